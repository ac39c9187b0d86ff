//! `sample_by()`: samples by group, of items or of clusters.

use unbiasedsample_core::groups::{self, Sizes};
use unbiasedsample_core::uniform::Indexer;
use unbiasedsample_core::weighted::Plan;
use unbiasedsample_core::{Host, Weight};

use super::arg_checks::{Size, fast_path};
use super::arg_weights::{Weights, with_weights};
use super::cnd_design::{Warning, check_group_sizes, check_rounding, check_shuffled_labels};
use super::cnd_names::decline_reordered;
use super::group_units::Units;
use super::rng_objects::Rng;
use super::size_quota::{Amount, Limits, Quota, Rounding, of_group, plain_amount, sum_groups};
use super::take_items::Plain;
use super::take_rows::take_cannot_fail;
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![
        fast_sample_by(
            x, row_names, by, cluster, round, size, prop, total, replace, prob, cap, rng
        ),
        check_sample_by(design),
        draw_sample_by(design, rng),
    ]
}

/// The sample, if the user's arguments are plain and there is nothing to warn of. As in
/// `sample_items.rs`, a data frame gets the numbers of its rows, for `take_rows()`.
#[expect(clippy::too_many_arguments, reason = "they are the R function's")]
fn fast_sample_by(
    session: &Session,
    x: Object,
    row_names: Object,
    by: Object,
    cluster: Object,
    round: Rounding,
    size: Option<Object>,
    prop: Option<Object>,
    total: Option<Object>,
    replace: bool,
    prob: Object,
    cap: bool,
    rng: Rng,
) -> Reply {
    fast_path(|| {
        (!prob.has_class()).or_decline()?;
        let host = &session.host;
        let units = Units::from_plain(session, [x, row_names, by, cluster])?;
        decline_reordered(session, x, row_names, prob)?;
        let amounts = [Amount::Size, Amount::Prop, Amount::Total];
        let given = amounts.into_iter().zip([size, prop, total]);
        let mut given = given.filter_map(|(amount, x)| Some((amount, x.filter(|x| !x.is_null())?)));
        let quota = match (given.next(), given.next()) {
            (Some((amount, number)), None) => {
                let number = plain_amount(session, number)?;
                Some(Quota::new(session, amount, &number, round, &units)?)
            }
            _ if size.or(prop).or(total).is_none() && !cap && round == Rounding::Default => None,
            _ => return Err(Failure::Declined),
        };
        let prob = Weights::of_items(session, prob, units.items)?;
        let design = ByDesign {
            units,
            quota,
            prob,
            replace,
            cap,
        };
        let (units, most) = (&design.units, &design.most(host)?);
        design.check(session, x, most)?.is_none().or_decline()?;
        let widest = units.clusters.and_then(|all| all.counts.iter().max());
        let draws = sum_groups(units.count_groups(), host, |group| of_group(most, group))?;
        let items = draws * f64::from(*widest.unwrap_or(&1));
        take_cannot_fail(session, x, units.items as f64, items)?.or_decline()?;
        let draw = |indexer: &mut Indexer| design.draw(session, indexer).map(|[items, _]| items);
        let draw = || rng.with_result(session, draw);
        if !row_names.is_null() {
            return draw();
        }
        Plain::read(session, x)?.take_drawn(session, rng, items as usize, draw)
    })
}

/// Fails if the design can't be drawn, and otherwise gives a list of what to warn of, and the most
/// that each group can be asked for.
fn check_sample_by(session: &Session, fields: Record) -> Reply {
    let (host, design) = (&session.host, ByDesign::from_checked(session, &fields)?);
    let (units, most) = (&design.units, &design.most(host)?);
    if let Some(quota) = design.quota.as_ref().filter(|_| units.count() == 0) {
        // An empty `x` gives an empty sample, unless it is `NULL` or is asked for a total.
        let is_refused = fields.get("is_null")? || (quota.amount == Amount::Total && !design.cap);
        if is_refused && most.iter().any(|&most| most > 0.0) {
            let size = quota.targets.iter().copied().fold(0.0, f64::max);
            return Err(Finding::NoItems { size }.into());
        }
    }
    let warning = design.check(session, fields.get("values")?, most)?;
    let whole = design.is_whole(most, host)?.then_some(Finding::Whole {});
    let findings = report_findings(session, &[warning, whole])?;
    Protected::list(session, &[findings, copied(session, most)?])
}

/// A list of the drawn items and the drawn units.
fn draw_sample_by(session: &Session, fields: Record, rng: Rng) -> Reply {
    let design = ByDesign::from_checked(session, &fields)?;
    let draw = |indexer: &mut Indexer| Protected::list(session, &design.draw(session, indexer)?);
    rng.with_result(session, draw)
}

struct ByDesign<'a> {
    units: Units<'a>,
    /// `None` if each group gives as many as it has.
    quota: Option<Quota<'a>>,
    prob: Option<Weights<'a>>,
    replace: bool,
    cap: bool,
}

impl<'a> ByDesign<'a> {
    fn from_checked(session: &'a Session, fields: &Record<'a>) -> Outcome<Self> {
        let units = Units::from_checked(fields)?;
        let (numbers, round) = (fields.get::<Object>("numbers")?, fields.get("round")?);
        let quota = |numbers| Quota::new(session, fields.get("amount")?, numbers, round, &units);
        Ok(Self {
            quota: numbers.elements(session)?.map(quota).transpose()?,
            prob: Weights::of_items(session, fields.get("prob")?, units.items)?,
            replace: fields.get("replace")?,
            cap: fields.get("cap")?,
            units,
        })
    }

    /// The largest size that each group can be asked for.
    fn most(&self, host: &Host) -> Outcome<Vec<f64>> {
        Ok(match &self.quota {
            Some(quota) => quota.most(host)?,
            None => self.units.counts(host)?,
        })
    }

    /// Fails if a weight is invalid.
    fn limits(&self, host: &Host) -> Outcome<Limits> {
        let (units, replace) = (&self.units, self.replace);
        let available = match self.prob {
            None => units.counts(host)?,
            Some(prob) => with_weights!(prob, |all| {
                units.count_positive(&units.weights(all, host)?, host)?
            }),
        };
        Ok(Limits { available, replace })
    }

    fn is_capped(&self) -> bool {
        self.cap || self.units.count() == 0
    }

    /// Whether every group gives as many units as it has.
    fn is_whole(&self, most: &[f64], host: &Host) -> Outcome<bool> {
        let is_partial = |group| f64::from(of_group(most, group) != self.units.count_in(group));
        Ok(sum_groups(self.units.count_groups(), host, is_partial)? == 0.0)
    }

    /// Only a vector's `values` are looked at.
    fn check(&self, session: &Session, values: Object, most: &[f64]) -> Warning {
        let (host, units) = (&session.host, &self.units);
        let limits = self.limits(host)?;
        if !self.is_capped() {
            limits.check(most, host)?;
        }
        let warning = match &self.quota {
            Some(quota) => check_rounding(quota, host),
            None => check_group_sizes(units, host),
        }?;
        if warning.is_none()
            && units.clusters.is_some()
            && !self.replace
            && self.is_whole(most, host)?
        {
            return check_shuffled_labels(session, values, units);
        }
        Ok(warning)
    }

    /// The drawn items, and the drawn units.
    fn draw(&self, session: &Session, indexer: &mut Indexer) -> Outcome<[Protected; 2]> {
        let (host, units) = (indexer.host(), &self.units);
        let mut sizes = match &self.quota {
            Some(quota) => quota.draw_sizes(units.count_groups(), indexer)?,
            None => units.counts(host)?,
        };
        if self.is_capped() {
            sizes = self.limits(host)?.cap(&sizes, host)?;
        }
        let drawn = match self.prob {
            None => self.draw_units::<f64>(session, &sizes, None, indexer)?,
            Some(prob) => with_weights!(prob, |all| {
                self.draw_units(session, &sizes, Some(&units.weights(all, host)?), indexer)?
            }),
        };
        let Some(clusters) = units.clusters else {
            return Ok([drawn.object().into(), drawn]);
        };
        let chosen = drawn.object().elements(session)?.or_decline()?;
        let items = filled_at_once(session, clusters.count_drawn(chosen, host)?, |out| {
            Ok(clusters.list_drawn(chosen, host, out)?)
        })?;
        Ok([items, drawn])
    }

    fn draw_units<W: Weight>(
        &self,
        session: &Session,
        sizes: &[f64],
        weights: Option<&[W]>,
        indexer: &mut Indexer,
    ) -> Reply {
        let (host, units, replace) = (indexer.host(), &self.units, self.replace);
        let total = sum_groups(units.count_groups(), host, |group| of_group(sizes, group))?;
        let (n, Size(total)) = (units.count(), Size::of_result(total)?);
        if n > i32::MAX as u64 {
            let fill = |out: &mut [f64]| Ok(indexer.sample(n, replace, out)?);
            return filled_at_once(session, total, fill);
        }
        let sizes = match (&self.quota, units.clusters) {
            (None, None) => Sizes::InPlace,
            _ => Sizes::Given(sizes),
        };
        filled_at_once(session, total, |out| {
            Ok(match (units.groups, weights) {
                (Some(groups), _) => groups::sample(groups, sizes, replace, weights, indexer, out),
                (None, None) => indexer.sample(n, replace, out),
                (None, Some(all)) => Plan::new(all, total, replace, host)?.sample(indexer, out),
            }?)
        })
    }
}
