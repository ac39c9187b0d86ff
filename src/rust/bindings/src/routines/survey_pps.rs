//! Inclusion proportional to size: its samples, and the chances of items and pairs.

use unbiasedsample_core::groups::Strata;
use unbiasedsample_core::memory::tabulate;
use unbiasedsample_core::pps::Method;
use unbiasedsample_core::weighted::Weight;

use super::arg_checks::{Given, Size, Stage};
use super::arg_weights::{Weights, with_weights};
use super::group_units::Units;
use super::rng_objects::Rng;
use super::size_quota::{Amount, Limits, Quota, of_group, sum_groups};
use super::take_items::LONG_SUBSET;
use crate::r::{
    Argument, Failure, Name, Object, OrDecline, Outcome, Protected, Reply, Routine, Session,
    copied, filled, filled_at_once, routines,
};

pub fn routines() -> Vec<Routine> {
    routines![survey(
        stage, job, prob, size, by, method, rng, round, cap, repeats, items
    )]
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

/// Does the `job` "sample", "chances" or "pairs". `items` is for the last: `NULL` for all, or else
/// distinct integer indices.
#[expect(clippy::too_many_arguments, reason = "they are the R functions'")]
fn survey(
    session: &Session,
    stage: Stage,
    job: &[u8],
    prob: Object,
    size: Object,
    by: Object,
    method: Object,
    rng: Rng,
    round: Given,
    cap: bool,
    repeats: bool,
    items: Object,
) -> Reply {
    stage.run(|| {
        let (host, none) = (&session.host, Protected::null());
        let x = match stage {
            Stage::Offer => (!prob.has_class()).then(|| prob.into()).or_decline()?,
            _ => copied(session, &[prob.len(session)? as f64])?,
        };
        let units = Units::read(
            session,
            stage,
            [x.object(), none.object(), by, none.object()],
        )?;
        let quota = Quota::read(session, stage, (Amount::Size, size), round, &units)?;
        with_weights!(Weights::read(session, prob)?, |weights| {
            let (groups, mut sizes) = (units.groups(), quota.rounded(host)?);
            if cap || stage != Stage::Draw {
                let available = units.available(Some(weights), host)?;
                let limits = Limits {
                    available,
                    replace: repeats,
                };
                match cap {
                    true => sizes = limits.cap(&sizes, host)?,
                    false => limits.check(&sizes, host)?,
                }
            }
            if stage != Stage::Draw {
                doubt(&quota)?;
            }
            let (strata, method) = (
                Strata {
                    weights,
                    groups,
                    sizes: &sizes,
                },
                || Method::read(session, method),
            );
            match job {
                _ if stage == Stage::Check => Err(Failure::Finding("none", [0.0; 3])),
                b"chances" => filled(session, weights.len(), |out| {
                    Ok(match repeats {
                        true => strata.expected_hits(host, out),
                        false => strata.chances(host, out),
                    }?)
                }),
                b"pairs" => pairs(session, strata, method()?, items.elements(session)?),
                _ => sample(session, stage, strata, method()?, rng, repeats),
            }
        })
    })
}

/// Finds the first "fraction" that is dropped although nobody said so.
fn doubt(quota: &Quota) -> Outcome<()> {
    match quota.targets.iter().find(|target| target.fract() > 0.0) {
        Some(&target) if quota.truncates() => Err(Failure::Finding("fraction", [target, 0.0, 0.0])),
        _ => Ok(()),
    }
}

/// The result's length may be random, so it is allocated before the generator is stored.
fn sample<W: Weight>(
    session: &Session,
    stage: Stage,
    strata: Strata<W>,
    method: Method,
    rng: Rng,
    repeats: bool,
) -> Reply {
    (!repeats || matches!(method, Method::Randomized | Method::Systematic)).or_decline()?;
    let count = strata.groups.map_or(1, |groups| groups.counts.len());
    let most = sum_groups(count, &session.host, |i| of_group(strata.sizes, i).ceil())?;
    Size::new(most).map_err(|_| Failure::Finding("too_long", [most, 0.0, 0.0]))?;
    (stage != Stage::Offer || most < LONG_SUBSET as f64).or_decline()?;
    rng.with_result(session, |indexer| {
        let host = indexer.host();
        if repeats {
            let hits = strata.sample_hits(method == Method::Randomized, indexer)?;
            filled_at_once(session, hits.total(), |out| Ok(hits.list(host, out)?))
        } else {
            let (chosen, count) = strata.sample(method, indexer)?;
            filled_at_once(session, count, |out| Ok(chosen.list(host, out)?))
        }
    })
}

/// The matrix is allocated first, so that one too large fails at once.
fn pairs<W: Weight>(
    session: &Session,
    strata: Strata<W>,
    method: Method,
    items: Option<&[u32]>,
) -> Reply {
    let (host, len) = (
        &session.host,
        items.map_or(strata.weights.len(), <[_]>::len),
    );
    let matrix = filled(session, len.saturating_mul(len), |out| {
        let place = |entry: usize| items.map_or(entry, |items| items[entry] as usize - 1);
        let places = tabulate(len as u64, host, place)?;
        Ok(strata.pair_chances(method, &places, host, out)?)
    })?;
    let dim = copied(session, &[u32::try_from(len).ok().or_decline()?; 2])?;
    matrix.with_attribute(session, Name::Dim, dim.object())
}
