//! R objects that Rust reads.
//!
//! An ordinary vector is read in place. An ALTREP one may move its elements whenever R code runs, so
//! it is copied, through what R offers for any vector.

use std::ffi::CStr;
use std::marker::PhantomData;
use std::ptr::NonNull;

use extendr_api::prelude::{GetSexp, Robj};
use unbiasedsample_core::Result;

use super::ffi::{self, R_xlen_t, SEXP};
use super::text::Text;
use super::{Name, Outcome, Protected, Session, Type, filled};

/// The type of a plain R vector's elements, or one with the same layout.
pub trait Element: Copy {
    const TYPE: Type;

    /// # Safety
    /// `vector` must have this type, and not be ALTREP.
    unsafe fn data(vector: SEXP) -> *mut Self;
}

macro_rules! element {
    ($element:ty, $type:ident, $accessor:ident) => {
        impl Element for $element {
            const TYPE: Type = Type::$type;

            unsafe fn data(vector: SEXP) -> *mut Self {
                // SAFETY: the caller vouches for the type.
                unsafe { ffi::$accessor(vector).cast() }
            }
        }
    };
}

element!(u8, RAWSXP, RAW);
element!(i32, INTSXP, INTEGER);
element!(u32, INTSXP, INTEGER);
element!(f64, REALSXP, REAL);
element!(i64, REALSXP, REAL);
element!(ffi::Rcomplex, CPLXSXP, COMPLEX);

/// `NA_real_`.
pub fn missing_double() -> f64 {
    // SAFETY: R sets this at start-up.
    unsafe { ffi::R_NaReal }
}

/// Whether a double is `NA`, and not another NaN.
#[inline(always)]
pub fn is_missing_double(double: f64) -> bool {
    // SAFETY: it only looks at the number.
    double.is_nan() && unsafe { ffi::R_IsNA(double) } != 0
}

/// An R object that something else protects for `'a`. Two are equal if they have one address.
#[derive(Clone, Copy, PartialEq)]
#[repr(transparent)]
pub struct Object<'a>(SEXP, PhantomData<&'a ()>);

impl<'a> From<&'a Robj> for Object<'a> {
    fn from(object: &'a Robj) -> Self {
        // SAFETY: an `Robj` protects its object.
        unsafe { Self::new(object.get()) }
    }
}

impl<'a> Object<'a> {
    /// # Safety
    /// `object` must stay protected for `'a`.
    pub(super) unsafe fn new(object: SEXP) -> Self {
        Self(object, PhantomData)
    }

    pub fn null() -> Self {
        // SAFETY: R sets this at start-up, and it is permanent.
        unsafe { Self::new(ffi::R_NilValue) }
    }

    pub(super) fn sexp(self) -> SEXP {
        self.0
    }

    pub fn kind(self) -> Type {
        // SAFETY: the object is alive.
        unsafe { ffi::TYPEOF(self.0) }
    }

    pub fn is_null(self) -> bool {
        self == Self::null()
    }

    #[inline]
    pub fn len(self, session: &Session) -> Result<usize> {
        // SAFETY: the object is alive, and every object has a length.
        let len = || unsafe { ffi::Rf_xlength(self.0) as usize };
        // These two may run code to find it.
        if self.is_altrep() || self.kind() == Type::ENVSXP {
            session.shield.call(len)
        } else {
            Ok(len())
        }
    }

    #[inline]
    pub fn is_altrep(self) -> bool {
        // SAFETY: the object is alive.
        unsafe { ffi::ALTREP(self.0) != 0 }
    }

    pub fn has_class(self) -> bool {
        // SAFETY: the object is alive.
        unsafe { ffi::Rf_isObject(self.0) == ffi::Rboolean::TRUE }
    }

    pub fn has_attributes(self) -> bool {
        // SAFETY: the object is alive.
        unsafe { ffi::unbiasedsample_has_attributes(self.0) != 0 }
    }

    /// An attribute, or `NULL`. It needs protection, since data.table replaces attributes in place.
    #[inline]
    pub fn attribute(self, name: Name) -> Protected {
        // SAFETY: the attribute is alive, and nothing has run since it was found.
        unsafe { Protected::new(self.find_attribute(name)) }
    }

    #[inline]
    pub fn has(self, name: Name) -> bool {
        self.find_attribute(name) != Self::null().0
    }

    /// It is always `NULL` for a pairlist's names and for row names, which R would allocate.
    #[inline]
    fn find_attribute(self, name: Name) -> SEXP {
        // SAFETY: R finds any other attribute that has a `Name` without allocating.
        unsafe {
            match self.kind() {
                Type::LISTSXP | Type::LANGSXP | Type::DOTSXP => ffi::R_NilValue,
                _ if matches!(name, Name::RowNames) => ffi::R_NilValue,
                _ => ffi::Rf_getAttrib(self.0, name.symbol()),
            }
        }
    }

    /// Whether the attribute `name` holds just these strings.
    pub fn has_labels(self, name: Name, labels: &[Name]) -> bool {
        // SAFETY: no R code runs before the last use of the attribute.
        let own = unsafe { Self::new(self.find_attribute(name)) };
        // SAFETY: such a vector holds strings.
        let strings = (own.kind() == Type::STRSXP).then(|| unsafe { own.in_place::<Text>() });
        strings.flatten().is_some_and(|strings| {
            strings.len() == labels.len() && strings.iter().zip(labels).all(|(a, &b)| a.is(b))
        })
    }

    pub fn inherits(self, session: &Session, class: &CStr) -> Result<bool> {
        // SAFETY: the object is alive, and the shield is for the class lookup of an S4 object.
        let inherits = || unsafe { ffi::Rf_inherits(self.0, class.as_ptr()) != 0 };
        Ok(self.has_class() && session.shield.call(inherits)?)
    }

    /// The elements, or `None` for another type. A logical vector counts as an integer one.
    #[inline]
    pub fn elements<T: Element>(self, session: &'a Session) -> Outcome<Option<&'a [T]>> {
        if !self.holds::<T>() {
            return Ok(None);
        }
        let copy = |out: &mut [T]| self.read_region(session, 0, out);
        let ordinary = match self.is_altrep() {
            true => session.keep(filled(session, self.len(session)?, copy)?),
            false => self,
        };
        // SAFETY: the type fits.
        Ok(unsafe { ordinary.in_place() })
    }

    #[inline]
    fn holds<T: Element>(self) -> bool {
        self.kind() == T::TYPE || (self.kind(), T::TYPE) == (Type::LGLSXP, Type::INTSXP)
    }

    /// Copies the elements from `start` on, without expanding an ALTREP vector.
    pub(super) fn read_region<T: Element>(
        self,
        session: &Session,
        start: usize,
        out: &mut [T],
    ) -> Outcome<()> {
        assert!(self.holds::<T>() && start + out.len() <= self.len(session)?);
        let mut done = 0;
        while done < out.len() {
            let (from, room) = ((start + done) as R_xlen_t, out[done..].as_mut_ptr());
            let len = (out.len() - done).min(1 << 14) as R_xlen_t;
            // SAFETY: the type fits, and no more is copied than there is room for. R's own copy
            // would call the length's method between asking for an address and reading it.
            let count = session.shield.call(|| unsafe {
                if let Some(all) = NonNull::new(ffi::DATAPTR_OR_NULL(self.0) as *mut T) {
                    room.copy_from_nonoverlapping(all.as_ptr().offset(from), len as usize);
                    return len;
                }
                match self.kind() {
                    Type::LGLSXP => ffi::LOGICAL_GET_REGION(self.0, from, len, room.cast()),
                    Type::INTSXP => ffi::INTEGER_GET_REGION(self.0, from, len, room.cast()),
                    Type::REALSXP => ffi::REAL_GET_REGION(self.0, from, len, room.cast()),
                    Type::CPLXSXP => ffi::COMPLEX_GET_REGION(self.0, from, len, room.cast()),
                    _ => ffi::RAW_GET_REGION(self.0, from, len, room.cast()),
                }
            })?;
            assert!(count > 0, "an ALTREP vector is shorter than its length");
            session.host.tick(count as usize)?;
            done += count as usize;
        }
        Ok(())
    }

    /// Like `elements`, for a character vector.
    pub fn strings(self, session: &'a Session) -> Outcome<Option<&'a [Text<'a>]>> {
        if self.kind() != Type::STRSXP {
            return Ok(None);
        }
        let mut ordinary = self;
        if self.is_altrep() {
            let len = self.len(session)?;
            ordinary = session.keep(Protected::allocate(session, Type::STRSXP, len)?);
            // SAFETY: both are character vectors of this length, and the copy is new.
            let copy =
                |i| unsafe { ffi::SET_STRING_ELT(ordinary.0, i, ffi::STRING_ELT(self.0, i)) };
            for start in (0..len).step_by(1 << 10) {
                let block = start as R_xlen_t..len.min(start + (1 << 10)) as R_xlen_t;
                // To make a string from a number takes about a microsecond.
                session.host.tick(4 * start.min(1 << 10))?;
                session.shield.call(|| block.for_each(copy))?;
            }
        }
        // SAFETY: the vector holds strings.
        Ok(unsafe { ordinary.in_place() })
    }

    /// The elements, unless the vector is ALTREP.
    ///
    /// # Safety
    /// The object must be a vector of `T`.
    #[inline]
    pub(super) unsafe fn in_place<T>(self) -> Option<&'a [T]> {
        // SAFETY: an ordinary vector keeps its elements there for as long as it lives, and neither
        // call runs any other code for it.
        (!self.is_altrep()).then(|| unsafe {
            let data = ffi::DATAPTR_RO(self.0).cast::<T>().cast_mut();
            slice(data, ffi::Rf_xlength(self.0) as usize).as_ref()
        })
    }
}

/// R gives an empty vector an address that is not aligned.
pub(super) fn slice<T>(data: *mut T, len: usize) -> NonNull<[T]> {
    let data = NonNull::new(data).filter(|_| len > 0);
    NonNull::slice_from_raw_parts(data.unwrap_or(NonNull::dangling()), len)
}
