//! Samples by group, of items or of clusters.

use unbiasedsample_core::Host;
use unbiasedsample_core::groups::{self, Sizes};
use unbiasedsample_core::uniform::Indexer;
use unbiasedsample_core::weighted::{Plan, Weight};

use super::arg_checks::{Given, Size, Stage};
use super::arg_weights::{Weights, with_weights};
use super::group_units::Units;
use super::rng_objects::Rng;
use super::size_quota::{Amount, Limits, Quota, of_group, sum_groups};
use super::take_items::is_quick_take;
use crate::r::{
    Failure, Object, OrDecline, Outcome, Protected, Reply, Routine, Session, filled_at_once,
    routines,
};

pub fn routines() -> Vec<Routine> {
    routines![sample_by(
        stage, x, row_names, by, cluster, round, size, prop, total, replace, prob, cap, rng
    )]
}

/// The drawn items. At the last stage they come in a list, and then the drawn units.
#[expect(clippy::too_many_arguments, reason = "they are the R function's")]
fn sample_by(
    session: &Session,
    stage: Stage,
    x: Object,
    row_names: Object,
    by: Object,
    cluster: Object,
    round: Given,
    Given(size): Given,
    Given(prop): Given,
    Given(total): Given,
    replace: bool,
    prob: Object,
    cap: bool,
    rng: Rng,
) -> Reply {
    stage.run(|| {
        let units = &Units::read(session, stage, [x, row_names, by, cluster])?;
        let amount = match (size, prop, total) {
            (None, None, None) if !cap && round.0.is_none() => None,
            (Some(size), None, None) => Some((Amount::Size, size)),
            (None, Some(prop), None) => Some((Amount::Prop, prop)),
            (None, None, Some(total)) => Some((Amount::Total, total)),
            _ => return Err(Failure::Declined),
        };
        let quota = amount.map(|amount| Quota::read(session, stage, amount, round, units));
        let design = Design {
            x,
            units,
            quota: quota.transpose()?,
            replace,
            cap,
        };
        (stage != Stage::Offer || !prob.has_class()).or_decline()?;
        match Weights::of_items(session, prob, units.items)? {
            None => design.run::<f64>(session, stage, None, rng),
            Some(weights) => with_weights!(weights, |weights| {
                design.run(
                    session,
                    stage,
                    Some(&units.weights(weights, &session.host)?),
                    rng,
                )
            }),
        }
    })
}

struct Design<'a> {
    x: Object<'a>,
    units: &'a Units<'a>,
    /// `None` if each group gives as many as it has.
    quota: Option<Quota<'a>>,
    replace: bool,
    cap: bool,
}

impl Design<'_> {
    fn run<W: Weight>(
        &self,
        session: &Session,
        stage: Stage,
        weights: Option<&[W]>,
        rng: Rng,
    ) -> Reply {
        let (host, units) = (&session.host, self.units);
        let is_capped = self.cap || units.count() == 0;
        let limits = || {
            let (available, replace) = (units.available(weights, host)?, self.replace);
            Outcome::Ok(Limits { available, replace })
        };
        if stage != Stage::Draw {
            let (counts, limits) = (units.available::<W>(None, host)?, limits()?);
            let most = self
                .quota
                .as_ref()
                .map(|quota| quota.most(host))
                .transpose()?;
            let most = most.as_deref().unwrap_or(&counts);
            self.check_items(most, host)?;
            if !is_capped {
                limits.check(most, host)?;
            }
            self.doubt(host)?;
            if stage == Stage::Check {
                let differs = |group| f64::from(of_group(most, group) != counts[group]);
                let is_whole = sum_groups(counts.len(), host, differs)? == 0.0;
                return Err(Failure::Finding(
                    if is_whole { "whole" } else { "none" },
                    [0.0; 3],
                ));
            }
            let each = units.clusters().and_then(|all| all.counts.iter().max());
            let drawn = sum_groups(counts.len(), host, |group| of_group(most, group))?;
            is_quick_take(
                session,
                self.x,
                units.items as f64,
                drawn * f64::from(*each.unwrap_or(&1)),
            )?
            .or_decline()?;
        }
        let limits = is_capped.then(limits).transpose()?;
        rng.with_result(session, |indexer| {
            let drawn = self.draw(session, limits.as_ref(), weights, indexer)?;
            let items = match units.clusters() {
                None => drawn.object().into(),
                Some(clusters) => {
                    let drawn = drawn.object().elements(session)?.or_decline()?;
                    let host = indexer.host();
                    filled_at_once(session, clusters.count_drawn(drawn, host)?, |out| {
                        Ok(clusters.list_drawn(drawn, host, out)?)
                    })?
                }
            };
            match stage {
                Stage::Offer => Ok(items),
                _ => Protected::list(session, &[items, drawn]),
            }
        })
    }

    /// An empty `x` gives an empty sample, unless it is `NULL` or is asked for a total.
    fn check_items(&self, most: &[f64], host: &Host) -> Outcome<()> {
        let Some(quota) = self.quota.as_ref().filter(|_| self.units.count() == 0) else {
            return Ok(());
        };
        let is_refused = self.x.is_null() || (quota.amount == Amount::Total && !self.cap);
        if is_refused && sum_groups(most.len(), host, |i| most[i])? > 0.0 {
            let largest = quota.targets.iter().copied().fold(0.0, f64::max);
            return Err(Failure::Finding("no_items", [largest, 0.0, 0.0]));
        }
        Ok(())
    }

    /// Finds what the caller should be warned of.
    fn doubt(&self, host: &Host) -> Outcome<()> {
        let Some(quota) = self.quota.as_ref().filter(|quota| quota.truncates()) else {
            return Ok(());
        };
        let targets = &quota.targets;
        let sum = |term: fn(f64) -> f64| sum_groups(targets.len(), host, |i| term(targets[i]));
        if quota.amount == Amount::Size && sum(f64::floor)? == 0.0 && sum(f64::ceil)? > 0.0 {
            return Err(Failure::Finding("below_one", [0.0; 3]));
        }
        Ok(())
    }

    /// Settles the sizes, and draws the units.
    fn draw<W: Weight>(
        &self,
        session: &Session,
        limits: Option<&Limits>,
        weights: Option<&[W]>,
        indexer: &mut Indexer,
    ) -> Reply {
        let (host, units, replace) = (indexer.host(), self.units, self.replace);
        let (n, count) = (
            units.count(),
            units.groups().map_or(1, |all| all.counts.len()),
        );
        let sizes = match (&self.quota, limits) {
            (Some(quota), None) => Some(quota.settle(count, indexer)?),
            (Some(quota), Some(limits)) => Some(limits.cap(&quota.settle(count, indexer)?, host)?),
            (None, _) => units
                .clusters()
                .map(|_| units.available::<W>(None, host))
                .transpose()?,
        };
        let total = match &sizes {
            Some(sizes) => sum_groups(count, host, |group| of_group(sizes, group))?,
            None => n as f64,
        };
        let too_long = |_| Failure::Finding("too_long", [total, 0.0, 0.0]);
        let Size(total) = Size::new(total).map_err(too_long)?;
        if n > i32::MAX as u64 {
            return filled_at_once::<f64>(session, total, |out| {
                Ok(indexer.sample(n, replace, out)?)
            });
        }
        let sizes = sizes.as_deref().map_or(Sizes::InPlace, Sizes::Given);
        filled_at_once(session, total, |out| {
            Ok(match (units.groups(), weights) {
                (Some(groups), _) => groups::sample(groups, sizes, replace, weights, indexer, out),
                (None, None) => indexer.sample(n, replace, out),
                (None, Some(weights)) => {
                    Plan::new(weights, total, replace, host)?.sample(indexer, out)
                }
            }?)
        })
    }
}
