//! ALTREP vectors, read only through what R offers for any vector. Their class may move or free the
//! elements whenever R code runs, so a slice of them is either a copy or a *loan*.
//!
//! A copy of long weights can take longer than the sample. So one long vector at a time is read in
//! place, and the [`Shield`](super::shield::Shield) asks for its address again after everything
//! that can run R code. If it has moved, the routine fails before its next read, and is run again
//! with copies. The generator has not advanced by then, so the result is the same. There is only one
//! loan because to ask one vector for its address could move another.

use std::cell::Cell;
use std::ffi::c_void;

use super::ffi::{self, SEXP};
use super::protected::allocating;
use super::{Object, Outcome, Protected, Session, Type};

/// A shorter vector costs less to copy than to watch.
const LEAST_LENT: usize = 256;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Stage {
    #[default]
    Lending,
    /// The loan has moved, and the routine must be run again.
    Moved,
    Copying,
    /// The generator is being stored, so it is too late to run the routine again.
    Committed,
    MovedLate,
}

/// The state of lending, for one call from R.
#[derive(Default)]
pub struct Lender {
    pub stage: Cell<Stage>,
    /// The vector, which a session protects, and the address that it gave.
    loan: Cell<Option<(SEXP, *const c_void)>>,
}

impl Lender {
    #[inline]
    pub fn has_loan(&self) -> bool {
        self.loan.get().is_some()
    }

    pub fn end_loan(&self) {
        self.loan.set(None);
    }

    /// Whether the loan is still where it was.
    ///
    /// # Safety
    /// It may jump.
    pub unsafe fn is_in_place(&self) -> bool {
        // SAFETY: the vector is protected while it is lent.
        let has_moved = |(x, address)| unsafe { ffi::DATAPTR_RO(x) } != address;
        if self.loan.get().is_some_and(has_moved) {
            self.stage.set(match self.stage.get() {
                Stage::Committed | Stage::MovedLate => Stage::MovedLate,
                _ => Stage::Moved,
            });
        }
        !matches!(self.stage.get(), Stage::Moved | Stage::MovedLate)
    }
}

/// The address of the `len` elements of `x`, which holds for as long as the session has not failed.
pub fn address(session: &Session, x: Object, len: usize) -> Outcome<*const c_void> {
    let may_lend = |lender: &&Lender| len >= LEAST_LENT && lender.stage.get() == Stage::Lending;
    if let Some(lender) = session.shield.lender().filter(may_lend) {
        match lender.loan.get() {
            Some((lent, address)) if lent == x.sexp() => return Ok(address),
            Some(_) => {}
            None => return lend(session, lender, x, len),
        }
    }
    let copy = session.keep(copy(session, x, len)?);
    // SAFETY: it is an ordinary vector.
    Ok(unsafe { ffi::DATAPTR_RO(copy.sexp()) })
}

fn lend(session: &Session, lender: &Lender, x: Object, len: usize) -> Outcome<*const c_void> {
    // SAFETY: `x` is a protected vector, and both calls are under a shield.
    let (laid_out, expand) = unsafe {
        let laid_out = session.shield.call(|| ffi::DATAPTR_OR_NULL(x.sexp()))?;
        (laid_out, || ffi::DATAPTR_RO(x.sexp()))
    };
    let mut address = laid_out;
    if address.is_null() {
        // The way back from catching a failure to allocate runs R code.
        allocating(session, len, expand)?;
        address = session.shield.call(expand)?;
    }
    session.lent.set(Some(x.into()));
    lender.loan.set(Some((x.sexp(), address)));
    Ok(address)
}

/// An ordinary vector with the `len` elements of `x`.
fn copy(session: &Session, x: Object, len: usize) -> Outcome<Protected> {
    let copy = Protected::allocate(session, x.kind(), len)?;
    let (from, to, places) = (x.sexp(), copy.object().sexp(), 0..len as ffi::R_xlen_t);
    // SAFETY: both are protected vectors of one type and length, and `to` is new. Nothing runs
    // between the giving of an address and its use.
    allocating(session, len, || unsafe {
        let copy_bytes = |to: *mut u8, width: usize| {
            to.copy_from_nonoverlapping(ffi::DATAPTR_RO(from).cast(), len * width);
        };
        match x.kind() {
            _ if len == 0 => {}
            Type::STRSXP => {
                places.for_each(|i| ffi::SET_STRING_ELT(to, i, ffi::STRING_ELT(from, i)))
            }
            Type::LGLSXP => copy_bytes(ffi::LOGICAL(to).cast(), size_of::<i32>()),
            Type::INTSXP => copy_bytes(ffi::INTEGER(to).cast(), size_of::<i32>()),
            Type::REALSXP => copy_bytes(ffi::REAL(to).cast(), size_of::<f64>()),
            Type::CPLXSXP => copy_bytes(ffi::COMPLEX(to).cast(), size_of::<ffi::Rcomplex>()),
            _ => copy_bytes(ffi::RAW(to), 1),
        }
    })?;
    Ok(copy)
}
