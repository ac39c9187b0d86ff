//! Calls of a class's own methods.

use super::{Object, Protected, Reply, Session, ffi};

impl Object<'_> {
    pub fn is_s4(self) -> bool {
        // SAFETY: the object is alive.
        unsafe { ffi::Rf_isS4(self.sexp()) == ffi::Rboolean::TRUE }
    }

    /// R's `length(x)`.
    pub fn length_by_method(self, session: &Session) -> Reply {
        // SAFETY: it is protected, and R gives an object or jumps.
        Ok(unsafe { Protected::made(session, || ffi::unbiasedsample_length(self.sexp())) }?)
    }

    /// R's `x[at]`. An error in the method is raised as this package's.
    pub fn subset_by_method(self, session: &Session, at: Object) -> Reply {
        // SAFETY: both are protected, and R gives an object or jumps.
        unsafe {
            let subset = || ffi::unbiasedsample_subset_by_method(self.sexp(), at.sexp());
            Ok(Protected::made(session, subset)?)
        }
    }
}
