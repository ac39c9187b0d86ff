//! Many samples, one after another in one vector.

use unbiasedsample_core::many::Samples;

use super::arg_checks::{Request, Size};
use super::arg_weights::{Weights, with_weights};
use super::rng_objects::Rng;
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![sample_many(n, size, times, replace, prob, rng)]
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
