//! Exact samples of indices.

use extendr_api::prelude::{Robj, extendr, extendr_module};
use unbiasedsample_core::weighted;
use unbiasedsample_core::{Value, Weight};

use super::arg_checks::Request;
use super::arg_weights::{Weights, with_weights};
use super::rng_objects::{Rng, advance};
use super::take_items::{LONG_SUBSET, can_subset_unguarded, can_take_unguarded};
use crate::r::{
    Argument, Name, Object, OrDecline, Outcome, Reply, Returned, Routine, Session, Type, answer,
    copied, filled, filled_indices, routines,
};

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
        let (size, replace) = (
            f64::read(session, size.into())?,
            bool::read(session, replace.into())?,
        );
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
    let len = x.len(session)?;
    if size < LONG_SUBSET as f64 && x.has_class() && x.has_labels(Name::Class, &[Name::DataFrame]) {
        // Taking a few of its columns can't fail either.
        return sample_int(session, len as f64, size, replace, prob, rng);
    }
    if len != 1 || !matches!(x.kind(), Type::INTSXP | Type::REALSXP) {
        can_subset_unguarded(session, x, len as f64, size)?.or_decline()?;
        return sample_int(session, len as f64, size, replace, prob, rng);
    }
    let n = f64::read(session, x)?;
    (n >= 1.0).or_decline()?;
    sample_int(session, n, size, replace, prob, rng)
}

/// Indices into the `n` items of `x`, if the R code can then subset it with no guard.
fn sample_from(
    session: &Session,
    x: Object,
    n: f64,
    size: f64,
    replace: bool,
    prob: Object,
    rng: Rng,
) -> Reply {
    can_take_unguarded(session, x, n, size)?.or_decline()?;
    sample_int(session, n, size, replace, prob, rng)
}

/// An order for `n` items. `x` holds the items if the R code would subset them with no guard.
fn shuffle(session: &Session, x: Object, n: f64, rng: Rng) -> Reply {
    (x.is_null() || can_take_unguarded(session, x, n, n)?).or_decline()?;
    let ask = Request::new(n, n, false)?;
    filled_indices!(session, ask.size, ask.gives_doubles(), |out| match rng {
        Rng::R => fill_uniform(session, ask, rng, out),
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
            fill_uniform(session, ask, rng, out)
        }),
        Some(weights) => with_weights!(weights, |weights| {
            let plan = weighted::Plan::new(weights, ask.size, ask.replace, &session.host)?;
            filled::<u32>(session, ask.size, |out| {
                fill_weighted(session, plan, rng, out)
            })
        }),
    }
}

pub fn fill_uniform<V: Value>(
    session: &Session,
    ask: Request,
    rng: Rng,
    out: &mut [V],
) -> Outcome<()> {
    rng.with_indexer(session, |indexer| {
        Ok(indexer.sample(ask.n, ask.replace, out)?)
    })
}

pub fn fill_weighted<W: Weight, V: Value>(
    session: &Session,
    plan: weighted::Plan<W>,
    rng: Rng,
    out: &mut [V],
) -> Outcome<()> {
    rng.with_indexer(session, |indexer| Ok(plan.sample(indexer, out)?))
}

/// For the tests, to tell which path they are on.
fn uses_avx2(session: &Session) -> Reply {
    copied(session, &[i32::from(session.host.isa.has_avx2())])
}

extendr_module! {
    mod sample_items;
    fn unbiased_sample;
}
