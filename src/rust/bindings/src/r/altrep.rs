//! ALTREP vectors. Their methods may run any code, and their class may move or free the elements
//! whenever R code runs. So no address of theirs is kept: the elements are read from an ordinary
//! vector that is protected here.

use unbiasedsample_core::Result;

use super::ffi::{self, SEXP};
use super::{Object, Outcome, Protected, Session};

/// The ordinary vector in which `x` has its elements just now, if there is one. It is `x` itself
/// unless that is ALTREP. Nothing is expanded or copied.
pub fn backing(session: &Session, x: Object) -> Result<Option<Protected>> {
    if !x.is_altrep() {
        return Ok(Some(x.into()));
    }
    // SAFETY: `x` is protected, and the shield is for its methods.
    let found = unsafe { Protected::made(session, || find(x.sexp()).unwrap_or(ffi::R_NilValue))? };
    Ok((!found.object().is_null()).then_some(found))
}

/// An ordinary vector with the elements of `x`, which is expanded or else copied.
pub fn ordinary(session: &Session, x: Object) -> Outcome<Protected> {
    if let Some(backing) = backing(session, x)? {
        return Ok(backing);
    }
    let (len, kind, x) = (x.len(session)?, x.kind(), x.sexp());
    // SAFETY: `x` is protected, the copy has its type, and a jump restores the protection stack.
    unsafe {
        Protected::made_long(session, len, || {
            if kind != super::Type::VECSXP {
                ffi::DATAPTR_RO(x);
            }
            find(x).unwrap_or_else(|| {
                let copy = ffi::Rf_protect(ffi::Rf_allocVector(kind, ffi::Rf_xlength(x)));
                ffi::Rf_copyVector(copy, x);
                ffi::Rf_unprotect(1);
                copy
            })
        })
    }
}

/// Looks among the data of `x` for an ordinary vector with the same elements at the same address.
///
/// # Safety
/// `x` must be a protected vector. It may jump.
unsafe fn find(x: SEXP) -> Option<SEXP> {
    /// Wrappers can nest, and a class's data could lead back to its vector.
    const DEPTH: u32 = 4;
    // SAFETY: the caller vouches for `x`. The methods run first, so the data are then as they stay.
    unsafe {
        let (len, address) = (ffi::Rf_xlength(x), ffi::DATAPTR_OR_NULL(x));
        let fits = |part| {
            ffi::TYPEOF(part) == ffi::TYPEOF(x)
                && ffi::Rf_xlength(part) == len
                && ffi::DATAPTR_RO(part) == address
        };
        search(x, DEPTH, &fits)
    }
}

/// # Safety
/// `x` must be alive.
unsafe fn search(x: SEXP, depth: u32, fits: &dyn Fn(SEXP) -> bool) -> Option<SEXP> {
    // SAFETY: only an ALTREP object is asked for its data.
    unsafe {
        if ffi::ALTREP(x) == 0 {
            return fits(x).then_some(x);
        }
        let depth = depth.checked_sub(1)?;
        [ffi::R_altrep_data1(x), ffi::R_altrep_data2(x)]
            .into_iter()
            .find_map(|part| search(part, depth, fits))
    }
}
