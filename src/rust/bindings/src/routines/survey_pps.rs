//! Inclusion proportional to size: its samples, and the chances of items and pairs.

use unbiasedsample_core::Weight;
use unbiasedsample_core::groups::Strata;
use unbiasedsample_core::memory::tabulate;
use unbiasedsample_core::pps::Method;

use super::arg_checks::{Size, Stage};
use super::arg_weights::{Weights, with_weights};
use super::group_units::Units;
use super::rng_objects::Rng;
use super::size_quota::{Amount, Limits, Quota, Rounding, of_group, sum_groups};
use super::take_items::LONG_SUBSET;
use crate::r::{
    Argument, Failure, Name, Object, OrDecline, Outcome, Protected, Reply, Routine, Session,
    copied, filled, filled_at_once, found, routines,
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
    round: Option<Object>,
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
        let (x, none) = (x.object(), none.object());
        let units = Units::read(session, stage, [x, none, by, none])?;
        let quota = Quota::read(session, stage, (Amount::Size, size), round, &units)?;
        let (groups, mut sizes) = (units.groups, quota.rounded(host)?);
        let method = || Method::read(session, method);
        with_weights!(Weights::read(session, prob)?, |weights| {
            let limits = || Outcome::Ok(Limits(units.available(Some(weights), host)?, repeats));
            if cap {
                sizes = limits()?.cap(&sizes, host)?;
            } else if stage != Stage::Draw {
                limits()?.check(&sizes, host)?;
            }
            if stage != Stage::Draw && quota.rounding == Rounding::Unsaid {
                let dropped = quota.targets.iter().find(|target| target.fract() > 0.0);
                dropped.map_or(Ok(()), |&target| found("fraction", &[target]))?;
            }
            let sizes = &sizes;
            let strata = Strata {
                weights,
                groups,
                sizes,
            };
            match job {
                _ if stage == Stage::Check => found("none", &[]),
                b"chances" => filled(session, weights.len(), |out| {
                    Ok(strata.chances(repeats, host, out)?)
                }),
                b"pairs" => pairs(session, strata, method()?, items.elements(session)?),
                _ => sample(session, stage, strata, method()?, rng, repeats),
            }
        })
    })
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
    Size::new(most).or_else(|_| found("too_long", &[most]))?;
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
    let host = &session.host;
    let len = items.map_or(strata.weights.len(), <[_]>::len);
    let matrix = filled(session, len.saturating_mul(len), |out| {
        let place = |entry: usize| items.map_or(entry, |items| items[entry] as usize - 1);
        let places = tabulate(len as u64, host, place)?;
        Ok(strata.pair_chances(method, &places, host, out)?)
    })?;
    let dim = copied(session, &[u32::try_from(len).ok().or_decline()?; 2])?;
    matrix.with_attribute(session, Name::Dim, dim.object())
}
