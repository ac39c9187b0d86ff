//! Inclusion proportional to size.

use unbiasedsample_core::exact::near_whole;
use unbiasedsample_core::groups::{Groups, Strata};
use unbiasedsample_core::pps::Method;
use unbiasedsample_core::weighted::Weight;

use super::arg_weights::{Weights, with_weights};
use super::rng_objects::Rng;
use super::take_items::LONG_SUBSET;
use crate::r::{
    Argument, Failure, Object, OrDecline, Outcome, Reply, Routine, Session, filled, filled_at_once,
    routines,
};

pub fn routines() -> Vec<Routine> {
    routines![
        inclusion_probability(prob, groups, sizes, repeats),
        plain_inclusion_probability(prob, size, by, round, cap, repeats),
        sample_pps(prob, groups, sizes, method, rng, repeats),
        plain_sample_pps(prob, size, by, method, rng, round, cap, repeats),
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

/// The R code has checked that each stratum can give its size.
fn inclusion_probability(
    session: &Session,
    prob: Object,
    groups: Option<Groups>,
    sizes: &[f64],
    repeats: bool,
) -> Reply {
    with_weights!(Weights::read(session, prob)?, |weights| {
        let strata = Strata {
            weights,
            groups,
            sizes,
        };
        filled(session, weights.len(), |out| {
            Ok(if repeats {
                strata.expected_hits(&session.host, out)
            } else {
                strata.chances(&session.host, out)
            }?)
        })
    })
}

/// Likewise. The R code also words a failure to allocate the result.
fn sample_pps(
    session: &Session,
    prob: Object,
    groups: Option<Groups>,
    sizes: &[f64],
    method: Method,
    rng: Rng,
    repeats: bool,
) -> Reply {
    (!repeats || matches!(method, Method::Randomized | Method::Systematic)).or_decline()?;
    with_weights!(Weights::read(session, prob)?, |weights| {
        let strata = Strata {
            weights,
            groups,
            sizes,
        };
        sample(session, strata, method, rng, repeats)
    })
}

/// The result's length may be random, so it is allocated before the generator is stored.
fn sample<W: Weight>(
    session: &Session,
    strata: Strata<W>,
    method: Method,
    rng: Rng,
    repeats: bool,
) -> Reply {
    let mut drawn = None;
    rng.with_indexer(session, |indexer| {
        let host = indexer.host();
        drawn = Some(if repeats {
            let hits = strata.sample_hits(method == Method::Randomized, indexer)?;
            filled_at_once(session, hits.total(), |out| Ok(hits.list(host, out)?))
        } else {
            let (chosen, count) = strata.sample(method, indexer)?;
            filled_at_once(session, count, |out| Ok(chosen.list(host, out)?))
        }?);
        Ok(())
    })?;
    drawn.or_decline()
}

/// `cap` need only be valid, since a call that it would change is declined.
fn plain_inclusion_probability(
    session: &Session,
    prob: Object,
    size: f64,
    by: Object,
    round: &[u8],
    _cap: bool,
    repeats: bool,
) -> Reply {
    plainly(session, prob, size, by, round, |sizes| {
        inclusion_probability(session, prob, None, sizes, repeats)
    })
}

#[expect(clippy::too_many_arguments, reason = "they are the R function's")]
fn plain_sample_pps(
    session: &Session,
    prob: Object,
    size: f64,
    by: Object,
    method: Method,
    rng: Rng,
    round: &[u8],
    _cap: bool,
    repeats: bool,
) -> Reply {
    plainly(session, prob, size, by, round, |sizes| {
        sample_pps(session, prob, None, sizes, method, rng, repeats)
    })
}

/// Runs `job` for a short frame with no strata and a size that `round` leaves as it is. Nobody has
/// checked them.
fn plainly(
    session: &Session,
    prob: Object,
    size: f64,
    by: Object,
    round: &[u8],
    job: impl FnOnce(&[f64]) -> Reply,
) -> Reply {
    (by.is_null() && !prob.has_class() && prob.len(session)? < LONG_SUBSET).or_decline()?;
    (0.0..LONG_SUBSET as f64).contains(&size).or_decline()?;
    match round {
        b"down" | b"up" | b"nearest" => f64::from(size as u32) == size,
        b"random" => near_whole(size) == size,
        _ => false,
    }
    .or_decline()?;
    job(&[size]).map_err(Failure::declining_weights)
}
