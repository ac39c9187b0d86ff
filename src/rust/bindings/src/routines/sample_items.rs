//! Exact samples of indices.

use extendr_api::prelude::{Robj, extendr, extendr_module};
use unbiasedsample_core::weighted;

use super::arg_checks::Request;
use super::arg_weights::{Weights, with_weights};
use super::rng_objects::{Rng, advance};
use super::take_items::{LONG_SUBSET, subset_cannot_fail, take_cannot_fail};
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![
        sample(x, size, replace, prob),
        sample_int(n, size, replace, prob, rng),
        sample_from(x, n, size, replace, prob, rng),
        shuffle(x, n, rng),
        uses_avx2(),
    ]
}

fn sample(session: &Session, x: Object, size: f64, replace: bool, prob: Object) -> Reply {
    sample_elements(session, x, size, replace, prob, Rng::R)
}

#[extendr]
fn unbiased_sample(x: &Robj, size: &Robj, replace: &Robj, prob: &Robj, rng: &Robj) -> Returned {
    answer(|session| {
        let size = f64::read(session, size.into())?;
        let replace = bool::read(session, replace.into())?;
        let rng = Rng::read(session, rng.into())?;
        sample_elements(session, x.into(), size, replace, prob.into(), rng)
    })
}

/// Indices into `x`, or into `1:x`. It declines a lone number that does not stand for that range.
#[inline]
fn sample_elements(
    session: &Session,
    x: Object,
    size: f64,
    replace: bool,
    prob: Object,
    rng: Rng,
) -> Reply {
    let mut n = x.len(session)? as f64;
    if n == 1.0 && matches!(x.kind(), Type::INTSXP | Type::REALSXP) {
        n = f64::read(session, x)?;
        (n >= 1.0).or_decline()?;
    } else if x.has_class() && x.has_labels(Name::Class, &[Name::DataFrame]) {
        // Taking a few of its columns can't fail either.
        (size < LONG_SUBSET as f64).or_decline()?;
    } else {
        subset_cannot_fail(session, x, n, size)?.or_decline()?;
    }
    sample_int(session, n, size, replace, prob, rng)
}

/// Indices into the `n` items of `x`. The fast path goes on only if subsetting `x` can't fail
/// afterwards.
fn sample_from(
    session: &Session,
    x: Object,
    n: f64,
    size: f64,
    replace: bool,
    prob: Object,
    rng: Rng,
) -> Reply {
    take_cannot_fail(session, x, n, size)?.or_decline()?;
    sample_int(session, n, size, replace, prob, rng)
}

/// An order for `n` items. The fast path gives them as `x`, and the fallback gives `NULL`.
fn shuffle(session: &Session, x: Object, n: f64, rng: Rng) -> Reply {
    (x.is_null() || take_cannot_fail(session, x, n, n)?).or_decline()?;
    let ask = Request::new(n, n, false)?;
    filled_indices!(session, ask.size, ask.gives_doubles(), |out| match rng {
        Rng::R => rng.with_indexer(session, |indexer| Ok(indexer.sample(ask.n, false, out)?)),
        Rng::Object(rng) => advance(session, rng, |peer, host| Ok(peer.shuffle(host, out)?)),
    })
}

fn sample_int(
    session: &Session,
    n: f64,
    size: f64,
    replace: bool,
    prob: Object,
    rng: Rng,
) -> Reply {
    (!prob.has_class() || prob.has_labels(Name::Class, &[Name::Integer64])).or_decline()?;
    let ask = Request::new(n, size, replace)?;
    match Weights::of_items(session, prob, ask.n)? {
        None => filled_indices!(session, ask.size, ask.gives_doubles(), |out| {
            rng.with_indexer(session, |indexer| Ok(indexer.sample(ask.n, replace, out)?))
        }),
        Some(weights) => with_weights!(weights, |weights| {
            let plan = weighted::Plan::new(weights, ask.size, ask.replace, &session.host)?;
            filled::<u32>(session, ask.size, |out| {
                rng.with_indexer(session, |indexer| Ok(plan.sample(indexer, out)?))
            })
        }),
    }
}

/// For the tests, to tell which path they are on.
fn uses_avx2(session: &Session) -> Reply {
    copied(session, &[i32::from(session.host.isa.has_avx2())])
}

extendr_module! {
    mod sample_items;
    fn unbiased_sample;
}
