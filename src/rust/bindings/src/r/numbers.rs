//! A vector of numbers, read as doubles a block at a time, so that an ALTREP one is not expanded.

use unbiasedsample_core::Result;

use super::ffi::{self, R_xlen_t, SEXP};
use super::{Argument, Object, OrDecline, Outcome, Session, Type};

const BLOCK: usize = 512;

/// An integer or double vector without a class.
#[derive(Clone, Copy)]
pub struct Numbers<'a>(Object<'a>, usize);

impl<'a> Argument<'a> for Numbers<'a> {
    #[inline]
    fn read(session: &'a Session, object: Object<'a>) -> Outcome<Self> {
        let is_numeric = matches!(object.kind(), Type::INTSXP | Type::REALSXP);
        (is_numeric && !object.has_class()).or_decline()?;
        Ok(Self(object, object.len(session)?))
    }
}

type Region<T> = unsafe extern "C" fn(SEXP, R_xlen_t, R_xlen_t, *mut T) -> R_xlen_t;

impl Numbers<'_> {
    pub fn len(self) -> usize {
        self.1
    }

    /// Visits the first `count` numbers in blocks, each with the place of its first. A missing
    /// integer is read as -2^31.
    #[inline]
    pub fn scan(
        self,
        session: &Session,
        count: usize,
        mut visit: impl FnMut(usize, &[f64]),
    ) -> Result<()> {
        let visit = |start: usize, block: &[f64]| {
            visit(start, block);
            None::<()>
        };
        self.find(session, count, visit).map(drop)
    }

    /// Like `scan`, until `visit` finds something.
    #[inline]
    pub fn find<F>(
        self,
        session: &Session,
        count: usize,
        mut visit: impl FnMut(usize, &[f64]) -> Option<F>,
    ) -> Result<Option<F>> {
        // SAFETY: each arm suits the type, which `read` has checked.
        unsafe {
            if self.0.kind() == Type::REALSXP {
                return self.find_as(session, count, ffi::REAL_GET_REGION, visit);
            }
            let mut doubles = Vec::new();
            self.find_as(session, count, ffi::INTEGER_GET_REGION, |start, block| {
                doubles.clear();
                doubles.extend(block.iter().map(|&integer| f64::from(integer)));
                visit(start, &doubles)
            })
        }
    }

    /// # Safety
    /// The vector must hold `T`, which `region` reads.
    #[inline]
    unsafe fn find_as<T: Copy + Default, F>(
        self,
        session: &Session,
        count: usize,
        region: Region<T>,
        mut visit: impl FnMut(usize, &[T]) -> Option<F>,
    ) -> Result<Option<F>> {
        // SAFETY: the caller vouches for the type.
        let (in_place, mut copy) = (unsafe { self.0.in_place::<T>() }, Vec::new());
        let count = count.min(self.len());
        for start in (0..count).step_by(BLOCK) {
            let len = BLOCK.min(count - start);
            session.host.tick(len)?;
            let block = if let Some(numbers) = in_place {
                &numbers[start..start + len]
            } else {
                copy.resize(len, T::default());
                let (vector, room) = (self.0.sexp(), copy.as_mut_ptr());
                // SAFETY: R copies no more than there is room for.
                let read = || unsafe { region(vector, start as R_xlen_t, len as R_xlen_t, room) };
                session.shield.call(read)?;
                &copy
            };
            if let found @ Some(_) = visit(start, block) {
                return Ok(found);
            }
        }
        Ok(None)
    }
}
