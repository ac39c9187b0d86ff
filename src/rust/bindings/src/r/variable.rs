//! A variable in an environment.

use unbiasedsample_core::Result;
use unbiasedsample_core::memory::joined;

use super::ffi::{self, R_xlen_t, SEXP};
use super::object::{Element, slice};
use super::shield::Shield;
use super::{Failure, Name, Object, OrDecline, Protected, Session, Type};

#[derive(Clone, Copy)]
pub struct Variable<'a> {
    symbol: SEXP,
    environment: Object<'a>,
}

impl<'a> Variable<'a> {
    /// `None` if `environment` is not one.
    pub fn new(environment: Object<'a>, name: Name) -> Option<Self> {
        (environment.kind() == Type::ENVSXP).then(|| Self {
            symbol: name.symbol(),
            environment,
        })
    }

    pub fn random_seed() -> Self {
        // SAFETY: both are permanent.
        unsafe {
            Self {
                symbol: ffi::R_SeedsSymbol,
                environment: Object::new(ffi::R_GlobalEnv),
            }
        }
    }

    /// The value, or `None` if the environment itself has none.
    #[inline]
    pub fn get(self, session: &Session) -> Result<Option<Protected>> {
        // SAFETY: the shield is for an active binding, and allocates nothing on the way back.
        unsafe {
            let find = || ffi::unbiasedsample_find(self.symbol, self.environment.sexp());
            let protect = |value: SEXP| (!value.is_null()).then(|| Protected::new(value));
            session.shield.call(find).map(protect)
        }
    }

    pub fn is_locked(self, session: &Session) -> Result<bool> {
        // SAFETY: the shield is for a variable that is absent.
        let is_locked = || unsafe { ffi::R_BindingIsLocked(self.symbol, self.environment.sexp()) };
        Ok(session.shield.call(is_locked)? != 0)
    }

    /// A copy of the value's elements, or `None` if it is absent or has another type.
    pub fn contents<T: Element>(self, session: &Session) -> Result<Option<Vec<T>>> {
        let Some(value) = self.get(session)? else {
            return Ok(None);
        };
        let copy = session.scoped(|session| {
            Ok(joined(&[value
                .object()
                .elements(session)?
                .or_decline()?])?)
        });
        match copy {
            Err(Failure::Core(error)) => Err(error),
            copy => Ok(copy.ok()),
        }
    }

    /// Makes the value a new, short vector of these elements.
    #[inline]
    pub fn set<T: Element>(self, session: &Session, elements: &[T]) -> Result<()> {
        let write = |vector: &mut [T]| vector.copy_from_slice(elements);
        // SAFETY: a shield stops any jump.
        let set = || unsafe { self.write(elements.len(), write) };
        session.shield.call(set)
    }

    /// Puts back what `contents` gave, after a failure. It removes a variable that had none.
    pub fn restore<T: Element>(self, contents: Option<&[T]>) {
        // SAFETY: the shield stops any jump, and the vector has room for the contents.
        let _ = Shield::Absorb.call(|| unsafe {
            match contents {
                Some(all) => self.write(all.len(), |vector| vector.copy_from_slice(all)),
                None => ffi::R_removeVarFromFrame(self.symbol, self.environment.sexp()),
            }
        });
    }

    /// # Safety
    /// It may jump. `fill` must write every element, and meet the conditions of a shield.
    #[inline]
    pub(super) unsafe fn write<T: Element>(self, len: usize, fill: impl FnOnce(&mut [T])) {
        let (symbol, environment, length) = (self.symbol, self.environment.sexp(), len as R_xlen_t);
        // SAFETY: the vector is new, and has this type and length. A jump restores the
        // protection stack.
        unsafe {
            let new = ffi::Rf_protect(ffi::Rf_allocVector(T::TYPE, length));
            fill(slice(T::data(new), len).as_mut());
            ffi::Rf_defineVar(symbol, new, environment);
            ffi::Rf_unprotect(1);
        }
    }
}
