//! New R objects. Each is protected from the moment that it is made.

use unbiasedsample_core::Result;
use unbiasedsample_core::memory::advise_fill;

use super::ffi::{self, R_xlen_t, SEXP};
use super::object::{Element, slice};
use super::{Failure, Name, Object, Outcome, Reply, Session, Type};

/// From this length on, R's failure to allocate is caught, to be raised as this package's error.
/// Shorter vectors are not worth the cost of catching.
const CAUGHT_LEN: usize = 1 << 18;

/// An object that R's collector leaves alone while this value lives. Values may be dropped in any
/// order, but none may outlast the call from R.
pub struct Protected(SEXP);

impl Protected {
    /// # Safety
    /// `object` must be alive.
    #[inline]
    pub(super) unsafe fn new(object: SEXP) -> Self {
        // SAFETY: the caller vouches for it, and the routine's entry has reserved room.
        Self(unsafe { ffi::Rf_protect(object) })
    }

    /// # Safety
    /// `make` must return an object. It must not panic, or own anything with a destructor.
    #[inline]
    pub(super) unsafe fn made(session: &Session, make: impl FnOnce() -> SEXP) -> Result<Self> {
        // SAFETY: the shield allocates nothing after `make` has returned.
        Ok(unsafe { Self::new(session.shield.call(make)?) })
    }

    pub fn null() -> Self {
        Object::null().into()
    }

    /// A new vector. Numbers in it are not initialised.
    #[inline]
    pub(super) fn allocate(session: &Session, kind: Type, len: usize) -> Reply {
        let length = R_xlen_t::try_from(len).unwrap_or(R_xlen_t::MAX);
        // SAFETY: R gives a vector, or jumps.
        unsafe { Self::made_long(session, len, || ffi::Rf_allocVector(kind, length)) }
    }

    /// # Safety
    /// As for `made`, where `make` allocates about `len` elements.
    #[inline]
    pub(super) unsafe fn made_long(
        session: &Session,
        len: usize,
        make: impl FnOnce() -> SEXP,
    ) -> Reply {
        // SAFETY: the caller vouches for `make`, and the holder has one slot.
        unsafe {
            if len < CAUGHT_LEN {
                return Ok(Self::made(session, make)?);
            }
            // The way back from catching errors runs R code, so a list holds the vector meanwhile.
            // Emptying it again leaves the vector unshared.
            let holder = Self::made(session, || ffi::Rf_allocVector(Type::VECSXP, 1))?;
            let store = || ffi::SET_VECTOR_ELT(holder.0, 0, make());
            session.shield.try_call(store, Failure::Allocation)?;
            let vector = Self::new(ffi::VECTOR_ELT(holder.0, 0));
            ffi::SET_VECTOR_ELT(holder.0, 0, ffi::R_NilValue);
            Ok(vector)
        }
    }

    pub fn list(session: &Session, entries: &[Self]) -> Reply {
        Self::list_of(session, entries.len(), |place| {
            Ok(entries[place].object().into())
        })
    }

    pub(super) fn pairlist(session: &Session, [first, second]: &[Self; 2]) -> Reply {
        // SAFETY: both are protected.
        Ok(unsafe { Self::made(session, || ffi::Rf_list2(first.0, second.0)) }?)
    }

    /// A list whose entries are made in turn. R can protect only so many objects at a time.
    pub fn list_of(session: &Session, len: usize, mut entry: impl FnMut(usize) -> Reply) -> Reply {
        let list = Self::allocate(session, Type::VECSXP, len)?;
        for place in 0..len {
            let entry = entry(place)?;
            // SAFETY: the list is new, and has this slot.
            unsafe { ffi::SET_VECTOR_ELT(list.0, place as R_xlen_t, entry.0) };
        }
        Ok(list)
    }

    pub fn with_attribute(self, session: &Session, name: Name, value: Object) -> Reply {
        // SAFETY: both objects are protected, and the shield stops R's refusal of the value.
        let set = || unsafe { ffi::Rf_setAttrib(self.0, name.symbol(), value.sexp()) };
        session.shield.call(set)?;
        Ok(self)
    }

    /// Gives it all the attributes of `model`, but for names and dimensions.
    pub fn with_attributes_of(self, session: &Session, model: Object) -> Reply {
        // SAFETY: both objects are protected.
        let copy = || unsafe { ffi::Rf_copyMostAttrib(model.sexp(), self.0) };
        session.shield.call(copy)?;
        Ok(self)
    }

    /// Gives it just the attributes of `model`, in their order.
    pub fn with_all_attributes_of(self, session: &Session, model: Object) -> Reply {
        // SAFETY: both objects are protected.
        let copy = || unsafe { ffi::SHALLOW_DUPLICATE_ATTRIB(self.0, model.sexp()) };
        session.shield.call(copy)?;
        Ok(self)
    }

    pub fn object(&self) -> Object<'_> {
        // SAFETY: it is protected while `self` lives.
        unsafe { Object::new(self.0) }
    }
}

impl From<Object<'_>> for Protected {
    #[inline]
    fn from(object: Object) -> Self {
        // SAFETY: it is protected already.
        unsafe { Self::new(object.sexp()) }
    }
}

impl Drop for Protected {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: the object is on R's protection stack.
        unsafe { ffi::Rf_unprotect_ptr(self.0) }
    }
}

/// Allocates a vector, and has `fill` write every element.
#[inline]
pub fn filled<T: Element>(
    session: &Session,
    len: usize,
    fill: impl FnOnce(&mut [T]) -> Outcome<()>,
) -> Reply {
    fill_new(Protected::allocate(session, T::TYPE, len)?, len, fill)
}

/// Like `filled`, for use while a generator is open: it runs no R code unless it fails. It can't
/// catch R's failure to allocate, so the R code must.
pub fn filled_at_once<T: Element>(
    session: &Session,
    len: usize,
    fill: impl FnOnce(&mut [T]) -> Outcome<()>,
) -> Reply {
    // SAFETY: R gives a vector, or jumps.
    let new = unsafe { Protected::made(session, || ffi::Rf_allocVector(T::TYPE, len as R_xlen_t)) };
    fill_new(new?, len, fill)
}

#[inline]
fn fill_new<T: Element>(
    vector: Protected,
    len: usize,
    fill: impl FnOnce(&mut [T]) -> Outcome<()>,
) -> Reply {
    // SAFETY: both callers pass a new vector of `len` such elements.
    let elements = unsafe { slice(T::data(vector.0), len).as_mut() };
    advise_fill(elements);
    fill(elements)?;
    Ok(vector)
}

pub fn copied<T: Element>(session: &Session, elements: &[T]) -> Reply {
    filled(session, elements.len(), |copy| {
        copy.copy_from_slice(elements);
        Ok(())
    })
}

/// A vector of each of `values`, converted.
pub fn mapped<S: Copy, T: Element>(
    session: &Session,
    values: &[S],
    convert: impl Fn(S) -> T,
) -> Reply {
    filled(session, values.len(), |out| {
        Ok(session.host.sweep(values.len(), |range| {
            let pairs = out[range.clone()].iter_mut().zip(&values[range]);
            pairs.for_each(|(slot, &value)| *slot = convert(value));
        })?)
    })
}

/// Like `filled`, for indices: `$fill` is compiled for integers and for doubles.
macro_rules! filled_indices {
    ($session:expr, $len:expr, $doubles:expr, $fill:expr) => {
        if $doubles {
            $crate::r::filled::<f64>($session, $len, $fill)
        } else {
            $crate::r::filled::<u32>($session, $len, $fill)
        }
    };
}
pub(crate) use filled_indices;
