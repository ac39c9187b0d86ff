//! Labels for a split.

use unbiasedsample_core::groups::{Groups, Shares};

use super::arg_checks::Size;
use super::arg_weights::{Weights, with_weights};
use super::rng_objects::Rng;
use crate::r::{Argument, Object, OrDecline, Outcome, Reply, Routine, Session, filled, routines};

pub fn routines() -> Vec<Routine> {
    routines![sample_split(groups, n, shares, rng)]
}

/// One number of equal shares, or weights that the R code has checked. It declines too many
/// unequal ones.
impl Argument<'_> for Shares {
    fn read(session: &Session, shares: Object) -> Outcome<Self> {
        if shares.len(session)? == 1 {
            return Ok(Self::equal(f64::read(session, shares)? as u32));
        }
        with_weights!(Weights::read(session, shares)?, |weights| {
            Self::weighted(weights, &session.host)?.or_decline()
        })
    }
}

/// The codes of a factor for `n` items.
fn sample_split(
    session: &Session,
    groups: Option<Groups>,
    Size(n): Size,
    shares: Shares,
    rng: Rng,
) -> Reply {
    filled(session, n, |out| {
        rng.with_indexer(session, |indexer| Ok(shares.split(groups, indexer, out)?))
    })
}
