//! Samples by group. The R code has checked that each group can give its size.

use unbiasedsample_core::groups::{self, Groups, Sizes};

use super::arg_weights::{Weights, with_weights};
use super::rng_objects::Rng;
use crate::r::{Object, OrDecline, Reply, Routine, Session, filled, routines};

pub fn routines() -> Vec<Routine> {
    routines![sample_by(groups, sizes, total, replace, prob, rng)]
}

/// `total` rows. `sizes` is `NULL` for draws that take their own group's places.
fn sample_by(
    session: &Session,
    groups: Option<Groups>,
    sizes: Object,
    total: f64,
    replace: bool,
    prob: Object,
    rng: Rng,
) -> Reply {
    let groups = groups.or_decline()?;
    let sizes = sizes
        .elements(session)?
        .map_or(Sizes::InPlace, Sizes::Given);
    let weights = Weights::of_items(session, prob, groups.of_rows.len() as u64)?;
    filled(session, total as usize, |out| {
        rng.with_indexer(session, |indexer| {
            Ok(match weights {
                None => groups::sample::<f64>(groups, sizes, replace, None, indexer, out),
                Some(weights) => with_weights!(weights, |weights| {
                    groups::sample(groups, sizes, replace, Some(weights), indexer, out)
                }),
            }?)
        })
    })
}
