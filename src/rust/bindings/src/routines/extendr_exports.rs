//! The three functions that the library exposes through extendr.

#![allow(
    clippy::disallowed_macros,
    clippy::disallowed_methods,
    reason = "extendr's macros allocate a little, at loading and for an error"
)]

use extendr_api::prelude::{Robj, extendr, extendr_module};

use super::{legacy_sample, sample_index, sample_items};
use crate::r::*;

#[extendr]
fn unbiased_sample(x: &Robj, size: &Robj, replace: &Robj, prob: &Robj, rng: &Robj) -> Returned {
    let arguments = [x, size, replace, prob, rng].map(Object::from);
    answer(|session| sample_items::unbiased_sample(session, arguments))
}

#[extendr]
fn unbiased_index(size: &Robj, n: &Robj, rng: &Robj) -> Returned {
    answer(|session| {
        let (size, n) = (read(session, size)?, read(session, n)?);
        sample_index::unbiased_index(session, size, n, read(session, rng)?)
    })
}

#[extendr]
fn legacy_index(size: &Robj, n: &Robj) -> Returned {
    answer(|session| legacy_sample::legacy_index(session, read(session, size)?, read(session, n)?))
}

#[inline]
fn read<'a, T: Argument<'a>>(session: &'a Session, argument: &'a Robj) -> Outcome<T> {
    T::read(session, argument.into())
}

extendr_module! {
    mod unbiasedsample;
    fn unbiased_sample;
    fn unbiased_index;
    fn legacy_index;
}
