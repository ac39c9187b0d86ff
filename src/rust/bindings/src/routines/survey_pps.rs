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
use super::take_items::LONG_SUBSET;
use crate::r::{
    Argument, Failure, Finding, Name, Object, OrDecline, Outcome, Protected, Record, Reply,
    Routine, Session, copied, filled, filled_at_once, report_findings, routines,
};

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
        match <&[u8]>::read(session, method)? {
            b"randomized" => Ok(Self::Randomized),
            b"systematic" => Ok(Self::Systematic),
            b"sampford" => Ok(Self::Sampford),
            b"poisson" => Ok(Self::Poisson),
            _ => Err(Failure::Declined),
        }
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
        let survey = Survey::from_plain(session, [prob, size, by], round, cap, repeats)?;
        // A long result could run out of memory, which the R code words.
        (survey.longest(&session.host)? < LONG_SUBSET as f64).or_decline()?;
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
    fast_path(|| {
        pps_chances(
            session,
            Survey::from_plain(session, [prob, size, by], round, cap, repeats)?,
        )
    })
}

/// Fails if the survey can't be drawn, and otherwise lists what to warn of.
fn check_survey(session: &Session, survey: Survey) -> Reply {
    report_findings(session, &[survey.check(&session.host)?])
}

/// The result's length may be random, so it is allocated before the generator is stored.
fn draw_sample_pps(session: &Session, survey: Survey, method: Method, rng: Rng) -> Reply {
    Size::of_result(survey.longest(&session.host)?)?;
    rng.with_result(session, |indexer| {
        let host = indexer.host();
        if survey.repeats {
            let is_shuffled = method == Method::Randomized;
            let hits = with_weights!(survey.prob, |all| survey
                .strata(all)
                .sample_hits(is_shuffled, indexer)?);
            return filled_at_once(session, hits.total(), |out| Ok(hits.list(host, out)?));
        }
        let (chosen, count) = with_weights!(survey.prob, |all| survey
            .strata(all)
            .sample(method, indexer)?);
        filled_at_once(session, count, |out| Ok(chosen.list(host, out)?))
    })
}

fn pps_chances(session: &Session, survey: Survey) -> Reply {
    with_weights!(survey.prob, |all| filled(session, all.len(), |out| {
        Ok(survey
            .strata(all)
            .chances(survey.repeats, &session.host, out)?)
    }))
}

/// `items` is `NULL` for all, or else distinct integer indices. The matrix is allocated first, so
/// that one too large fails at once.
fn pps_pairs(session: &Session, survey: Survey, method: Method, items: Object) -> Reply {
    let (host, items) = (&session.host, items.elements::<u32>(session)?);
    let len = items.map_or(survey.units.items as usize, <[_]>::len);
    let matrix = filled(session, len.saturating_mul(len), |out| {
        let place = |entry: usize| items.map_or(entry, |items| items[entry] as usize - 1);
        let places = &tabulate(len as u64, host, place)?;
        with_weights!(survey.prob, |all| Ok(survey
            .strata(all)
            .pair_chances(method, places, host, out)?))
    })?;
    let dim = copied(session, &[u32::try_from(len).ok().or_decline()?; 2])?;
    matrix.with_attribute(session, Name::Dim, dim.object())
}

struct Survey<'a> {
    units: Units<'a>,
    prob: Weights<'a>,
    /// One for all the strata, or one for each. They are rounded and capped.
    sizes: Vec<f64>,
    /// The first size whose fraction was dropped by default.
    truncated: Option<f64>,
    repeats: bool,
}

/// The list that `read_survey()` makes in R.
impl<'a> Argument<'a> for Survey<'a> {
    fn read(session: &'a Session, fields: Object<'a>) -> Outcome<Self> {
        let fields = Record::read(session, fields)?;
        let (units, prob) = (Units::from_checked(&fields)?, fields.get("prob")?);
        let flags = [fields.get("cap")?, fields.get("repeats")?];
        Self::new(
            session,
            units,
            prob,
            fields.get("size")?,
            fields.get("round")?,
            flags,
        )
    }
}

impl<'a> Survey<'a> {
    fn new(
        session: &'a Session,
        units: Units<'a>,
        prob: Object<'a>,
        size: &[f64],
        round: Rounding,
        [cap, repeats]: [bool; 2],
    ) -> Outcome<Self> {
        let host = &session.host;
        let quota = Quota::new(Amount::Size, size, round, &units, host)?;
        let is_truncated = |target: &f64| round == Rounding::Default && target.fract() > 0.0;
        let mut survey = Self {
            prob: Weights::read(session, prob)?,
            sizes: quota.rounded(host)?,
            truncated: quota.targets.iter().copied().find(is_truncated),
            units,
            repeats,
        };
        if cap {
            survey.sizes = survey.limits(host)?.cap(&survey.sizes, host)?;
        }
        Ok(survey)
    }

    /// From the user's arguments, if they are plain and valid and there is nothing to warn of.
    fn from_plain(
        session: &'a Session,
        [prob, size, by]: [Object<'a>; 3],
        round: Rounding,
        cap: bool,
        repeats: bool,
    ) -> Outcome<Self> {
        (!prob.has_class()).or_decline()?;
        let (size, none) = (plain_amount(session, size)?, Protected::null());
        let units = Units::from_plain(session, [prob, none.object(), by, none.object()])?;
        let survey = Self::new(session, units, prob, &size, round, [cap, repeats])?;
        survey.check(&session.host)?.is_none().or_decline()?;
        Ok(survey)
    }

    /// Fails if a weight is invalid.
    fn limits(&self, host: &Host) -> Outcome<Limits> {
        let available = with_weights!(self.prob, |all| self.units.count_positive(all, host)?);
        Ok(Limits {
            available,
            replace: self.repeats,
        })
    }

    fn check(&self, host: &Host) -> Warning {
        self.limits(host)?.check(&self.sizes, host)?;
        Ok(self.truncated.map(|size| Finding::Fraction { size }))
    }

    /// The greatest length that a sample can have.
    fn longest(&self, host: &Host) -> Outcome<f64> {
        let most = |stratum| of_group(&self.sizes, stratum).ceil();
        Ok(sum_groups(self.units.count_groups(), host, most)?)
    }

    fn strata<'s, W>(&'s self, weights: &'s [W]) -> Strata<'s, W> {
        let (groups, sizes) = (self.units.groups, &self.sizes);
        Strata {
            weights,
            groups,
            sizes,
        }
    }
}
