//! Exact samples of a vector, of rows, or of indices.

use unbiasedsample_core::Value;

use super::arg_checks::{Request, read_count};
use super::arg_weights::has_stored_values;
use super::cnd_design::is_cut_short;
use super::cnd_names::decline_reordered;
use super::rng_objects::{Rng, advance};
use super::sample_stream::Stream;
use super::take_foreign::Foreign;
use super::take_items::Plain;
use super::take_rows::take_cannot_fail;
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![
        sample(x, size, replace, prob),
        sample_int(n, size, replace, prob, rng),
        sample_vector(x, size, replace, prob, rng),
        sample_rows(x, n, size, replace, prob, rng, row_names),
        shuffle_vector(x, rng),
        shuffle_rows(x, n, rng),
        shuffle_int(n, rng),
        uses_tuned_path(),
    ]
}

fn sample(session: &Session, x: Object, size: f64, replace: bool, prob: Object) -> Reply {
    sample_elements(session, x, size, replace, prob, Rng::R)
}

#[inline]
pub fn unbiased_sample(session: &Session, [x, size, replace, prob, rng]: [Object; 5]) -> Reply {
    let size = read_count(session, size)?;
    decline_reordered(session, x, Object::null(), prob)?;
    let (replace, rng) = (bool::read(session, replace)?, Rng::read(session, rng)?);
    sample_elements(session, x, size, replace, prob, rng)
}

/// A sample of `x`, or of `1:x`. It declines a lone number that does not stand for that range.
#[inline]
fn sample_elements(
    session: &Session,
    x: Object,
    size: f64,
    replace: bool,
    prob: Object,
    rng: Rng,
) -> Reply {
    let plain = match Plain::read(session, x) {
        Err(Failure::Declined) => return sample_foreign(session, x, size, replace, prob, rng),
        plain => plain?,
    };
    let Some(n) = plain.lone_number(session)? else {
        return sample_plain(session, plain, size, replace, prob, rng);
    };
    (n >= 1.0).or_decline()?;
    sample_int(session, n, size, replace, prob, rng)
}

/// The size of `sample_from()`, unless there may be something to warn of.
#[inline]
fn plain_size(session: &Session, [x, row_names, size, prob]: [Object; 4]) -> Outcome<f64> {
    decline_reordered(session, x, row_names, prob)?;
    let size = read_count(session, size)?;
    (!is_cut_short(size)).then_some(size).or_decline()
}

fn sample_vector(
    session: &Session,
    x: Object,
    size: Object,
    replace: bool,
    prob: Object,
    rng: Rng,
) -> Reply {
    let size = plain_size(session, [x, Object::null(), size, prob])?;
    match Plain::read(session, x) {
        Err(Failure::Declined) => sample_foreign(session, x, size, replace, prob, rng),
        plain => sample_plain(session, plain?, size, replace, prob, rng),
    }
}

#[inline(never)]
fn sample_foreign(
    session: &Session,
    x: Object,
    size: f64,
    replace: bool,
    prob: Object,
    rng: Rng,
) -> Reply {
    let x = Foreign::read(session, x)?;
    let ask = Request::new(x.len, size, replace)?;
    has_stored_values(prob).or_decline()?;
    Stream::Rejection.with_draws(session, ask, prob, rng, |fill| {
        x.sample(session, rng, ask.size, fill)
    })
}

fn sample_plain(
    session: &Session,
    x: Plain,
    size: f64,
    replace: bool,
    prob: Object,
    rng: Rng,
) -> Reply {
    let ask = Request::new(x.vector.len as f64, size, replace)?;
    has_stored_values(prob).or_decline()?;
    Stream::Rejection.with_draws(session, ask, prob, rng, |fill| {
        x.sample(session, rng, ask.size, fill)
    })
}

/// Indices into the `n` rows of `x`. The fast path goes on only if subsetting `x` can't fail
/// afterwards. `row_names` are those that `x` stores, if there are weights.
#[expect(clippy::too_many_arguments, reason = "they are the R function's")]
fn sample_rows(
    session: &Session,
    x: Object,
    n: f64,
    size: Object,
    replace: bool,
    prob: Object,
    rng: Rng,
    row_names: Object,
) -> Reply {
    let size = plain_size(session, [x, row_names, size, prob])?;
    take_cannot_fail(session, x, n, size)?.or_decline()?;
    sample_int(session, n, size, replace, prob, rng)
}

fn shuffle_vector(session: &Session, x: Plain, rng: Rng) -> Reply {
    let len = x.vector.len;
    (len <= i32::MAX as usize).or_decline()?;
    x.sample(session, rng, len, &mut |out| shuffle(session, rng, out))
}

/// An order for the `n` rows of `x`, on the same condition.
fn shuffle_rows(session: &Session, x: Object, n: f64, rng: Rng) -> Reply {
    take_cannot_fail(session, x, n, n)?.or_decline()?;
    shuffle_int(session, n, rng)
}

fn shuffle_int(session: &Session, n: f64, rng: Rng) -> Reply {
    let ask = Request::new(n, n, false)?;
    filled_indices!(session, ask.size, ask.gives_doubles(), |out| shuffle(
        session, rng, out
    ))
}

fn shuffle<V: Value>(session: &Session, rng: Rng, out: &mut [V]) -> Outcome<()> {
    let n = out.len() as u64;
    match rng {
        Rng::R => rng.with_indexer(session, |indexer| Ok(indexer.sample(n, false, out)?)),
        Rng::Object(rng) => advance(session, rng, |peer, host| Ok(peer.shuffle(host, out)?)),
    }
}

fn sample_int(
    session: &Session,
    n: f64,
    size: f64,
    replace: bool,
    prob: Object,
    rng: Rng,
) -> Reply {
    has_stored_values(prob).or_decline()?;
    Stream::Rejection.indices(session, Request::new(n, size, replace)?, prob, rng)
}

/// For the tests, to tell which path they are on.
fn uses_tuned_path(session: &Session) -> Reply {
    copied(session, &[i32::from(session.host.isa.is_tuned())])
}
