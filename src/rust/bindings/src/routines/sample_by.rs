//! Samples by group, of items or of clusters.

use unbiasedsample_core::Weight;
use unbiasedsample_core::groups::{self, Sizes};
use unbiasedsample_core::uniform::Indexer;
use unbiasedsample_core::weighted::Plan;

use super::arg_checks::{Size, Stage};
use super::arg_weights::{Weights, with_weights};
use super::cnd_design::{doubt_groups, doubt_sizes};
use super::group_units::Units;
use super::rng_objects::Rng;
use super::size_quota::{Amount, Limits, Quota, of_group, sum_groups};
use super::take_items::is_quick_take;
use crate::r::{
    Object, OrDecline, Outcome, Protected, Reply, Routine, Session, filled_at_once, found, routines,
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
    round: Option<Object>,
    size: Option<Object>,
    prop: Option<Object>,
    total: Option<Object>,
    replace: bool,
    prob: Object,
    cap: bool,
    rng: Rng,
) -> Reply {
    stage.run(|| {
        let units = &Units::read(session, stage, [x, row_names, by, cluster])?;
        let given = [
            (Amount::Size, size),
            (Amount::Prop, prop),
            (Amount::Total, total),
        ];
        let given = given
            .iter()
            .filter_map(|&(amount, numbers)| Some((amount, numbers?)));
        let is_asked = given.clone().next().is_some();
        let mut given = given.filter(|(_, numbers)| !numbers.is_null());
        let amount = given.next();
        // `cap` and `round` need a size, and so does a size that is `NULL`.
        let needs_one = is_asked || cap || round.is_some();
        (given.next().is_none() && amount.is_some() == needs_one).or_decline()?;
        let quota = amount.map(|amount| Quota::read(session, stage, amount, round, units));
        let quota = quota.transpose()?;
        (stage != Stage::Offer || !prob.has_class()).or_decline()?;
        let design = Design {
            session,
            stage,
            x,
            units,
            quota,
            replace,
            cap,
            rng,
        };
        match Weights::of_items(session, prob, units.items)? {
            None => design.run::<f64>(None),
            Some(weights) => with_weights!(weights, |weights| {
                design.run(Some(&units.weights(weights, &session.host)?))
            }),
        }
    })
}

struct Design<'a, 's> {
    session: &'a Session<'s>,
    stage: Stage,
    x: Object<'a>,
    units: &'a Units<'a>,
    /// `None` if each group gives as many as it has.
    quota: Option<Quota<'a>>,
    replace: bool,
    cap: bool,
    rng: Rng<'a>,
}

impl Design<'_, '_> {
    fn run<W: Weight>(&self, weights: Option<&[W]>) -> Reply {
        let (session, host, units) = (self.session, &self.session.host, self.units);
        let is_capped = self.cap || units.count() == 0;
        let limits = || Outcome::Ok(Limits(units.available(weights, host)?, self.replace));
        if self.stage != Stage::Draw {
            self.check(Some(limits()?).filter(|_| !is_capped))?;
        }
        let limits = is_capped.then(limits).transpose()?;
        self.rng.with_result(session, |indexer| {
            let drawn = self.draw(limits, weights, indexer)?;
            let mut items = drawn.object().into();
            if let (Some(clusters), host) = (units.clusters, indexer.host()) {
                let drawn = drawn.object().elements(session)?.or_decline()?;
                items = filled_at_once(session, clusters.count_drawn(drawn, host)?, |out| {
                    Ok(clusters.list_drawn(drawn, host, out)?)
                })?;
            }
            match self.stage {
                Stage::Offer => Ok(items),
                _ => Protected::list(session, &[items, drawn]),
            }
        })
    }

    /// Succeeds only on offer, and if the drawn items can then be taken with no guard.
    fn check(&self, limits: Option<Limits>) -> Outcome<()> {
        let (host, units) = (&self.session.host, self.units);
        let most = &match &self.quota {
            Some(quota) => quota.most(host)?,
            None => units.available::<f64>(None, host)?,
        };
        if let Some(quota) = self.quota.as_ref().filter(|_| units.count() == 0) {
            // An empty `x` gives an empty sample, unless it is `NULL` or is asked for a total.
            let is_refused = self.x.is_null() || (quota.amount == Amount::Total && !self.cap);
            if is_refused && most.iter().any(|&most| most > 0.0) {
                let largest = quota.targets.iter().copied().fold(0.0, f64::max);
                return found("no_items", &[largest]);
            }
        }
        limits.map_or(Ok(()), |limits| limits.check(most, host))?;
        match &self.quota {
            Some(quota) => doubt_sizes(quota, host)?,
            None => doubt_groups(units, host)?,
        }
        let sum = |term: &dyn Fn(usize) -> f64| sum_groups(units.count_groups(), host, term);
        if self.stage == Stage::Check {
            let others = sum(&|group| f64::from(of_group(most, group) != units.count_in(group)))?;
            return found(if others == 0.0 { "whole" } else { "none" }, &[]);
        }
        let widest = units.clusters.and_then(|all| all.counts.iter().max());
        let items = sum(&|group| of_group(most, group))? * f64::from(*widest.unwrap_or(&1));
        is_quick_take(self.session, self.x, units.items as f64, items)?.or_decline()
    }

    /// Settles the sizes, and draws the units.
    fn draw<W: Weight>(
        &self,
        limits: Option<Limits>,
        weights: Option<&[W]>,
        indexer: &mut Indexer,
    ) -> Reply {
        let (host, units, replace) = (indexer.host(), self.units, self.replace);
        let (n, groups) = (units.count(), units.count_groups());
        let sizes = match (&self.quota, limits) {
            (Some(quota), None) => quota.settle(groups, indexer)?,
            (Some(quota), Some(limits)) => limits.cap(&quota.settle(groups, indexer)?, host)?,
            (None, _) => units.available::<W>(None, host)?,
        };
        let total = sum_groups(groups, host, |group| of_group(&sizes, group))?;
        let Size(total) = Size::new(total).or_else(|_| found("too_long", &[total]))?;
        if n > i32::MAX as u64 {
            let fill = |out: &mut [f64]| Ok(indexer.sample(n, replace, out)?);
            return filled_at_once(self.session, total, fill);
        }
        let sizes = match (&self.quota, units.clusters) {
            (None, None) => Sizes::InPlace,
            _ => Sizes::Given(&sizes),
        };
        filled_at_once(self.session, total, |out| {
            Ok(match (units.groups, weights) {
                (Some(groups), _) => groups::sample(groups, sizes, replace, weights, indexer, out),
                (None, None) => indexer.sample(n, replace, out),
                (None, Some(all)) => Plan::new(all, total, replace, host)?.sample(indexer, out),
            }?)
        })
    }
}
