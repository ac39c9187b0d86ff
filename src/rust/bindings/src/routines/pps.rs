//! Inclusion proportional to size.

use unbiasedsample_core::Error;
use unbiasedsample_core::groups::{Groups, Strata};
use unbiasedsample_core::pps::Method;
use unbiasedsample_core::weighted::Weight;

use super::arguments::Size;
use super::rng::Rng;
use super::subset::LONG_SUBSET;
use super::weights::{Weights, with_weights};
use crate::r::{
    Argument, Failure, Object, OrDecline, Outcome, Reply, Routine, Session, filled, filled_at_once,
    routines,
};

pub fn routines() -> Vec<Routine> {
    routines![
        inclusion_probability(prob, groups, sizes),
        plain_inclusion_probability(prob, size, by),
        sample_pps(prob, groups, sizes, method, rng),
        plain_sample_pps(prob, size, by, method, rng),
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
) -> Reply {
    with_weights!(Weights::read(session, prob)?, |weights| {
        let strata = Strata {
            weights,
            groups,
            sizes,
        };
        filled(session, weights.len(), |out| {
            Ok(strata.chances(&session.host, out)?)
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
) -> Reply {
    with_weights!(Weights::read(session, prob)?, |weights| {
        sample(
            session,
            Strata {
                weights,
                groups,
                sizes,
            },
            method,
            rng,
        )
    })
}

/// The result's length may be random, so it is allocated before the generator is stored.
fn sample<W: Weight>(session: &Session, strata: Strata<W>, method: Method, rng: Rng) -> Reply {
    let mut drawn = None;
    rng.with_indexer(session, |indexer| {
        let (chosen, count) = strata.sample(method, indexer)?;
        let list = |out: &mut [u32]| Ok(chosen.list(indexer.host(), out)?);
        drawn = Some(filled_at_once(session, count, list)?);
        Ok(())
    })?;
    drawn.or_decline()
}

fn plain_inclusion_probability(session: &Session, prob: Object, size: f64, by: Object) -> Reply {
    plainly(session, prob, size, by, |sizes| {
        inclusion_probability(session, prob, None, sizes)
    })
}

fn plain_sample_pps(
    session: &Session,
    prob: Object,
    size: f64,
    by: Object,
    method: Method,
    rng: Rng,
) -> Reply {
    plainly(session, prob, size, by, |sizes| {
        sample_pps(session, prob, None, sizes, method, rng)
    })
}

/// Runs `job` for a short frame with no strata and a whole size, which nobody has checked.
fn plainly(
    session: &Session,
    prob: Object,
    size: f64,
    by: Object,
    job: impl FnOnce(&[f64]) -> Reply,
) -> Reply {
    (by.is_null() && !prob.has_class() && prob.len(session)? < LONG_SUBSET).or_decline()?;
    (Size::new(size)?.0 as f64 == size).or_decline()?;
    job(&[size]).map_err(|failure| match failure {
        Failure::Core(Error::BadWeight { .. } | Error::TooFewWeights { .. }) => Failure::Declined,
        other => other,
    })
}
