//! The way in from C: the functions that `inst/include/unbiasedsample.h` finds and documents.

use std::ffi::c_int;

use unbiasedsample_core::Error;
use unbiasedsample_core::weighted::MAX_WEIGHTS;

use super::ffi::{self, R_xlen_t};
use super::object::slice;
use super::shield::Shield;
use super::{Failure, Session};
use crate::routines::header;

const OK: c_int = 0;
const BAD_ARGUMENT: c_int = 1;
const BAD_WEIGHTS: c_int = 2;
const NO_MEMORY: c_int = 3;
const INTERRUPTED: c_int = 4;
const FAILED: c_int = 5;

/// # Safety
/// R must be loading the library.
pub(super) unsafe fn register() {
    for (name, address) in [
        (c"unbiasedsample_index", index as *const _),
        (c"unbiasedsample_sample", sample as *const _),
        (c"unbiasedsample_below", below as *const _),
        (c"unbiasedsample_pick", pick as *const _),
    ] {
        // SAFETY: the header calls each function with its own signature.
        unsafe { ffi::R_RegisterCCallable(c"unbiasedsample".as_ptr(), name.as_ptr(), address) };
    }
}

extern "C" fn index(n: f64) -> f64 {
    Session::run(Shield::Absorb, |session| header::index(session, n)).unwrap_or(-1.0)
}

/// The header has checked that `n` is from 1 to 2^53.
extern "C" fn below(n: R_xlen_t, u: f64) -> R_xlen_t {
    let drawn = Session::run(Shield::Absorb, |session| {
        header::below(session, n as u64, u)
    });
    drawn.map_or(-1, |drawn| drawn as R_xlen_t)
}

/// # Safety
/// `prob` must hold `n` weights, and `n` must be positive.
unsafe extern "C" fn pick(n: c_int, prob: *const f64, u: Option<&f64>) -> c_int {
    // SAFETY: the caller vouches for the length.
    let weights = unsafe { slice(prob.cast_mut(), n as usize).as_ref() };
    let drawn = Session::run(Shield::Absorb, |session| {
        header::pick(session, weights, u.copied())
    });
    drawn.map_or(-1, |drawn| drawn as c_int)
}

/// # Safety
/// `prob` must be null or hold `n` weights, and `out` must have room for `size` draws.
unsafe extern "C" fn sample(
    n: f64,
    size: R_xlen_t,
    replace: c_int,
    prob: *const f64,
    out: *mut f64,
) -> c_int {
    let outcome = Session::run(Shield::Absorb, |session| {
        let ask = header::Request::new(n, size as f64, replace != 0)?;
        if (size > 0 && out.is_null()) || (!prob.is_null() && ask.n > MAX_WEIGHTS as u64) {
            return Err(Failure::Declined);
        }
        // SAFETY: the caller vouches for the lengths, and a null pointer has no elements.
        unsafe {
            let weights =
                (!prob.is_null()).then(|| slice(prob.cast_mut(), ask.n as usize).as_ref());
            header::sample(session, ask, weights, slice(out, ask.size).as_mut())
        }
    });
    match outcome {
        Ok(()) => OK,
        Err(Failure::Declined) => BAD_ARGUMENT,
        Err(Failure::Core(Error::BadWeight { .. } | Error::TooFewWeights { .. })) => BAD_WEIGHTS,
        Err(Failure::Core(Error::Memory { .. }) | Failure::Allocation(_)) => NO_MEMORY,
        Err(Failure::Core(Error::Stopped)) => INTERRUPTED,
        Err(_) => FAILED,
    }
}
