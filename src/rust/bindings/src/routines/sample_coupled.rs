//! Samples by exact inversion, which stay in step when their weights change.

use unbiasedsample_core::inversion::sample_rows;
use unbiasedsample_core::weighted::MAX_WEIGHTS;

use super::arg_checks::{Request, fast_path, read_count};
use super::arg_weights::{Weights, has_stored_values, with_weights};
use super::cnd_design::is_cut_short;
use super::cnd_names::{decline_reordered, decline_reordered_columns};
use super::rng_objects::Rng;
use super::sample_stream::Stream;
use super::take_items::{Fill, Plain};
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![
        coupled_vector(x, size, replace, prob, rng),
        coupled_indices(n, size, replace, prob, rng),
        coupled_by_row(n, rows, prob, rng),
    ]
}

/// The fast path, for a plain vector. `size` is the number of rows of `prob` if it was not given.
fn coupled_vector(
    session: &Session,
    x: Object,
    size: Object,
    replace: bool,
    prob: Object,
    rng: Rng,
) -> Reply {
    let size = read_count(session, size)?;
    let is_table = x.has_attributes() && (x.has(Name::Dim) || x.kind() == Type::VECSXP);
    (!is_table && !is_cut_short(size)).or_decline()?;
    has_stored_values(prob).or_decline()?;
    let items = Plain::read(session, x)?;
    let n = items.vector.len as f64;
    let take = |size, fill: Fill| items.sample(session, rng, size, fill);
    let extents = prob.has_attributes().then(|| prob.attribute(Name::Dim));
    let extents = extents.as_ref().map_or(Object::null(), Protected::object);
    if let Some(&[rows, columns]) = extents.elements::<i32>(session)? {
        (f64::from(rows) == size && f64::from(columns) == n).or_decline()?;
        decline_reordered_columns(session, x, prob)?;
        let ask = Request::new(n, size, true)?;
        return fast_path(|| with_row_draws(session, ask, prob, rng, |fill| take(ask.size, fill)));
    }
    decline_reordered(session, x, Object::null(), prob)?;
    let ask = Request::new(n, size, replace)?;
    Stream::Inversion.with_draws(session, ask, prob, rng, |fill| take(ask.size, fill))
}

/// `prob` is `NULL`, or a weight for each of the `n` items.
fn coupled_indices(
    session: &Session,
    n: f64,
    size: f64,
    replace: bool,
    prob: Object,
    rng: Rng,
) -> Reply {
    Stream::Inversion.indices(session, Request::new(n, size, replace)?, prob, rng)
}

/// `prob` holds a matrix of so many `rows` and `n` columns.
fn coupled_by_row(session: &Session, n: f64, rows: f64, prob: Object, rng: Rng) -> Reply {
    let ask = Request::new(n, rows, true)?;
    with_row_draws(session, ask, prob, rng, |fill| {
        filled(session, ask.size, fill)
    })
}

/// Gives `make` the way to draw by a matrix, whose rows are validated as they are drawn from.
fn with_row_draws(
    session: &Session,
    ask: Request,
    prob: Object,
    rng: Rng,
    make: impl FnOnce(Fill) -> Reply,
) -> Reply {
    let cells = ask.n.checked_mul(ask.size as u64);
    (ask.n <= MAX_WEIGHTS as u64 && cells == Some(prob.len(session)? as u64)).or_decline()?;
    with_weights!(Weights::read(session, prob)?, |matrix| {
        make(&mut |out| {
            rng.with_indexer(session, |indexer| {
                Ok(sample_rows(matrix, ask.n as usize, indexer, out)?)
            })
        })
    })
}
