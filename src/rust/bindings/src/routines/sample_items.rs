//! Exact samples of indices.

use extendr_api::prelude::{Robj, extendr, extendr_module};
use unbiasedsample_core::weighted;
use unbiasedsample_core::{Value, Weight};

use super::arg_checks::Request;
use super::arg_weights::{Weights, with_weights};
use super::rng_objects::{Rng, advance};
use super::take_items::{LONG_SUBSET, is_quick_subset, is_quick_take};
use crate::r::{
    Argument, Name, Object, OrDecline, Outcome, Reply, Routine, Session, Type, answer_extendr,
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

/// The indices for `sample()`. It declines a lone number that does not stand for `1:x`.
fn sample(session: &Session, x: Object, size: f64, replace: bool, prob: Object) -> Reply {
    let len = x.len(session)?;
    if size < LONG_SUBSET as f64 && x.has_class() && x.has_labels(Name::Class, &[Name::DataFrame]) {
        // Taking a few of its columns can't fail either.
        return sample_int(session, len as f64, size, replace, prob, Rng::R);
    }
    if len != 1 || !matches!(x.kind(), Type::INTSXP | Type::REALSXP) {
        is_quick_subset(session, x, len as f64, size)?.or_decline()?;
        return sample_int(session, len as f64, size, replace, prob, Rng::R);
    }
    let n = f64::read(session, x)?;
    (n >= 1.0).or_decline()?;
    sample_int(session, n, size, replace, prob, Rng::R)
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
    is_quick_take(session, x, n, size)?.or_decline()?;
    sample_int(session, n, size, replace, prob, rng)
}

/// An order for `n` items. `x` holds the items if the R code would subset them with no guard.
fn shuffle(session: &Session, x: Object, n: f64, rng: Rng) -> Reply {
    (x.is_null() || is_quick_take(session, x, n, n)?).or_decline()?;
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
    (!prob.has_class()).or_decline()?;
    indices(session, Request::new(n, size, replace)?, prob, rng)
}

/// `sample_int`, once the R code has accepted the class of `prob`.
#[extendr]
fn unbiased_sample(n: f64, size: f64, replace: bool, prob: &Robj, rng: &Robj) -> Robj {
    answer_extendr(|session| {
        let rng = Rng::read(session, rng.into())?;
        indices(session, Request::new(n, size, replace)?, prob.into(), rng)
    })
}

fn indices(session: &Session, ask: Request, prob: Object, rng: Rng) -> Reply {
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
