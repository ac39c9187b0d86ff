//! Many samples, one after another in one vector.

use unbiasedsample_core::groups::{self, Groups, Sizes};
use unbiasedsample_core::many::Samples;

use super::arg_checks::{Request, Size};
use super::arg_weights::{Weights, with_weights};
use super::rng_objects::Rng;
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![
        sample_many(n, size, times, replace, prob, rng),
        sample_many_by(groups, sizes, len, times, replace, prob, rng)
    ]
}

/// `prob` is `NULL`, or `n` weights, or a matrix with a row of them for each sample.
fn sample_many(
    session: &Session,
    n: f64,
    size: f64,
    Size(times): Size,
    replace: bool,
    prob: Object,
    rng: Rng,
) -> Reply {
    let ask = Request::new(n, size, replace)?;
    let (n, size, len) = (ask.n, ask.size, ask.size.saturating_mul(times));
    let samples = Samples {
        size,
        times,
        replace,
    };
    if prob.is_null() {
        return filled_indices!(session, len, ask.gives_doubles(), |out| {
            rng.with_indexer(session, |indexer| Ok(samples.uniform(n, indexer, out)?))
        });
    }
    with_weights!(Weights::read(session, prob)?, |weights| {
        filled(session, len, |out| {
            rng.with_indexer(session, |indexer| {
                Ok(if weights.len() as u64 == n {
                    samples.weighted(weights, indexer, out)
                } else {
                    samples.weighted_by_row(weights, n as usize, indexer, out)
                }?)
            })
        })
    })
}

/// Samples of `len` from a design that `check_sample_by` has passed. `sizes` is `NULL` if each group
/// gives as many as it has, in its own places.
#[expect(clippy::too_many_arguments, reason = "they are the R function's")]
fn sample_many_by(
    session: &Session,
    groups: Option<Groups>,
    sizes: Object,
    Size(len): Size,
    Size(times): Size,
    replace: bool,
    prob: Object,
    rng: Rng,
) -> Reply {
    let groups = groups.or_decline()?;
    let sizes = sizes
        .elements(session)?
        .map_or(Sizes::InPlace, Sizes::Given);
    let weights = Weights::of_items(session, prob, groups.of_rows.len() as u64)?;
    filled(session, len.saturating_mul(times), |out| {
        rng.with_indexer(session, |indexer| {
            Ok(match weights {
                None => {
                    groups::sample_many::<f64>(groups, sizes, replace, None, times, indexer, out)
                }
                Some(weights) => with_weights!(weights, |all| {
                    groups::sample_many(groups, sizes, replace, Some(all), times, indexer, out)
                }),
            }?)
        })
    })
}
