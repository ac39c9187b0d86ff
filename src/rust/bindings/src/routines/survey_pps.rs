//! Inclusion proportional to size: its samples, and the chances of items and pairs.

use unbiasedsample_core::Host;
use unbiasedsample_core::groups::Strata;
use unbiasedsample_core::memory::tabulate;
use unbiasedsample_core::pps::Method;

use super::arg_checks::{Size, fast_path};
use super::arg_weights::{Weights, with_weights};
use super::cnd_design::Warning;
use super::group_units::Units;
use super::rng_objects::Rng;
use super::size_quota::{Amount, Limits, Quota, Rounding, of_group, plain_amount, sum_groups};
use super::take_rows::LONG_SUBSET;
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![
        fast_sample_pps(prob, size, by, method, rng, round, cap, repeats),
        fast_pps_chances(prob, size, by, round, cap, repeats),
        check_survey(design),
        draw_sample_pps(design, method, rng),
        pps_chances(design),
        pps_pairs(design, method, items),
    ]
}

impl Argument<'_> for Method {
    fn read(session: &Session, method: Object) -> Outcome<Self> {
        let choices = [
            ("randomized", Self::Randomized),
            ("systematic", Self::Systematic),
            ("sampford", Self::Sampford),
            ("poisson", Self::Poisson),
        ];
        choice(session, method, &choices)
    }
}

#[expect(clippy::too_many_arguments, reason = "they are the R function's")]
fn fast_sample_pps(
    session: &Session,
    prob: Object,
    size: Object,
    by: Object,
    method: Method,
    rng: Rng,
    round: Rounding,
    cap: bool,
    repeats: bool,
) -> Reply {
    fast_path(|| {
        (!repeats || matches!(method, Method::Randomized | Method::Systematic)).or_decline()?;
        let survey = Survey::from_plain(session, [prob, size, by], round, [cap, repeats])?;
        // Only repeats can make a result so long that it runs out of memory, which R must word.
        let longest = survey.quota.targets[0] * survey.units.count_groups() as f64;
        (!repeats || longest < LONG_SUBSET as f64).or_decline()?;
        draw_sample_pps(session, survey, method, rng)
    })
}

fn fast_pps_chances(
    session: &Session,
    prob: Object,
    size: Object,
    by: Object,
    round: Rounding,
    cap: bool,
    repeats: bool,
) -> Reply {
    let survey = || Survey::from_plain(session, [prob, size, by], round, [cap, repeats]);
    fast_path(|| pps_chances(session, survey()?))
}

/// Fails if the survey can't be drawn, and otherwise lists what to warn of.
fn check_survey(session: &Session, survey: Survey) -> Reply {
    report_findings(session, &[survey.check(&session.host)?])
}

/// The result's length may be random, so it is allocated before the generator is stored.
fn draw_sample_pps(session: &Session, survey: Survey, method: Method, rng: Rng) -> Reply {
    let sizes = &survey.sizes(&session.host)?;
    let most = |stratum| of_group(sizes, stratum).ceil();
    Size::of_result(sum_groups(
        survey.units.count_groups(),
        &session.host,
        most,
    )?)?;
    with_weights!(survey.prob, |all| rng.with_result(session, |indexer| {
        let (host, strata) = (indexer.host(), survey.strata(all, sizes));
        if survey.repeats {
            let hits = strata.sample_hits(method == Method::Randomized, indexer)?;
            return filled_at_once(session, hits.total(), |out| Ok(hits.list(host, out)?));
        }
        let (chosen, count) = strata.sample(method, indexer)?;
        filled_at_once(session, count, |out| Ok(chosen.list(host, out)?))
    }))
}

fn pps_chances(session: &Session, survey: Survey) -> Reply {
    let (host, sizes) = (&session.host, &survey.sizes(&session.host)?);
    with_weights!(survey.prob, |all| filled(session, all.len(), |out| {
        let strata = survey.strata(all, sizes);
        Ok(strata.chances(survey.repeats, host, out)?)
    }))
}

/// `items` is `NULL` for all, or else distinct integer indices. The matrix is allocated first, so
/// that one too large fails at once.
fn pps_pairs(session: &Session, survey: Survey, method: Method, items: Object) -> Reply {
    let (host, items) = (&session.host, items.elements::<u32>(session)?);
    let len = items.map_or(survey.units.items as usize, <[_]>::len);
    let matrix = filled(session, len.saturating_mul(len), |out| {
        let place = |entry: usize| items.map_or(entry, |items| items[entry] as usize - 1);
        let (places, sizes) = (&tabulate(len as u64, host, place)?, &survey.sizes(host)?);
        Ok(with_weights!(survey.prob, |all| survey
            .strata(all, sizes)
            .pair_chances(method, places, host, out))?)
    })?;
    let dim = copied(session, &[u32::try_from(len).ok().or_decline()?; 2])?;
    matrix.with_attribute(session, Name::Dim, dim.object())
}

struct Survey<'a> {
    units: Units<'a>,
    prob: Weights<'a>,
    quota: Quota<'a>,
    cap: bool,
    repeats: bool,
}

/// The list that `read_survey()` makes in R.
impl<'a> Argument<'a> for Survey<'a> {
    fn read(session: &'a Session, fields: Object<'a>) -> Outcome<Self> {
        let fields = Record::read(session, fields)?;
        let (units, size) = (Units::from_checked(&fields)?, fields.get("size")?);
        Ok(Self {
            prob: Weights::read(session, fields.get("prob")?)?,
            quota: Quota::new(session, Amount::Size, size, fields.get("round")?, &units)?,
            cap: fields.get("cap")?,
            repeats: fields.get("repeats")?,
            units,
        })
    }
}

impl<'a> Survey<'a> {
    /// From the user's arguments, if they are plain and valid and there is nothing to warn of.
    fn from_plain(
        session: &'a Session,
        [prob, size, by]: [Object<'a>; 3],
        round: Rounding,
        [cap, repeats]: [bool; 2],
    ) -> Outcome<Self> {
        (!prob.has_class()).or_decline()?;
        let (size, none) = (plain_amount(session, size)?, Object::null());
        let units = Units::from_plain(session, [prob, none, by, none])?;
        let survey = Self {
            prob: Weights::read(session, prob)?,
            quota: Quota::new(session, Amount::Size, &size, round, &units)?,
            units,
            cap,
            repeats,
        };
        survey.check(&session.host)?.is_none().or_decline()?;
        Ok(survey)
    }

    /// Fails if a weight is invalid.
    fn limits(&self, host: &Host) -> Outcome<Limits> {
        let available = with_weights!(self.prob, |all| self.units.count_positive(all, host)?);
        let replace = self.repeats;
        Ok(Limits { available, replace })
    }

    /// One for all the strata, or one for each, rounded and capped.
    fn sizes(&self, host: &Host) -> Outcome<Vec<f64>> {
        let sizes = self.quota.rounded(host)?;
        match self.cap {
            true => Ok(self.limits(host)?.cap(&sizes, host)?),
            false => Ok(sizes),
        }
    }

    fn check(&self, host: &Host) -> Warning {
        self.limits(host)?.check(&self.sizes(host)?, host)?;
        let is_dropped =
            |size: &&f64| self.quota.rounding == Rounding::Default && size.fract() > 0.0;
        let dropped = self.quota.targets.iter().find(is_dropped);
        Ok(dropped.map(|&size| Finding::Fraction { size }))
    }

    fn strata<'s, W>(&'s self, weights: &'s [W], sizes: &'s [f64]) -> Strata<'s, W> {
        let groups = self.units.groups;
        Strata {
            weights,
            groups,
            sizes,
        }
    }
}
