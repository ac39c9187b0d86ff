//! R objects that Rust reads.
//!
//! An ordinary vector is read in place. An ALTREP one may move its elements whenever R code runs, so
//! it is copied, through what R offers for any vector.

use std::ffi::CStr;
use std::marker::PhantomData;
use std::ptr::NonNull;

use extendr_api::prelude::{GetSexp, Robj};
use unbiasedsample_core::Result;

use super::ffi::{self, SEXP};
use super::text::Text;
use super::{Name, Outcome, Protected, Session, Type};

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

    pub(super) fn sexp(self) -> SEXP {
        self.0
    }

    pub fn kind(self) -> Type {
        // SAFETY: the object is alive.
        unsafe { ffi::TYPEOF(self.0) }
    }

    pub fn is_null(self) -> bool {
        // SAFETY: R sets this at start-up.
        self.0 == unsafe { ffi::R_NilValue }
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
    pub(super) fn is_altrep(self) -> bool {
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
        // SAFETY: R sets this at start-up.
        self.find_attribute(name) != unsafe { ffi::R_NilValue }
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
        let kind = self.kind();
        if kind != T::TYPE && (kind, T::TYPE) != (Type::LGLSXP, Type::INTSXP) {
            return Ok(None);
        }
        // SAFETY: the type fits.
        unsafe { self.slice(session).map(Some) }
    }

    /// Like `elements`, for a character vector.
    pub fn strings(self, session: &'a Session) -> Outcome<Option<&'a [Text<'a>]>> {
        if self.kind() != Type::STRSXP {
            return Ok(None);
        }
        // SAFETY: the vector holds strings, and protects them.
        unsafe { self.slice(session) }.map(Some)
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

    /// # Safety
    /// The object must be a vector of `T`.
    #[inline]
    unsafe fn slice<T>(self, session: &'a Session) -> Outcome<&'a [T]> {
        let ordinary = match self.is_altrep() {
            true => session.keep(self.copy(session)?),
            false => self,
        };
        // SAFETY: the caller vouches for the type.
        Ok(unsafe { ordinary.in_place() }.unwrap_or_default())
    }

    /// An ordinary vector with the same elements, and no attributes.
    fn copy(self, session: &Session) -> Outcome<Protected> {
        const BLOCK: usize = 1 << 14;
        let len = self.len(session)?;
        let (copy, mut done) = (Protected::allocate(session, self.kind(), len)?, 0);
        let (from, to) = (self.0, copy.object().0);
        while done < len {
            let (start, count) = (
                done as ffi::R_xlen_t,
                BLOCK.min(len - done) as ffi::R_xlen_t,
            );
            // SAFETY: both vectors have this type, and `to` is new and has room for the block.
            let copied = session.shield.call(|| unsafe {
                match self.kind() {
                    Type::LGLSXP => {
                        ffi::LOGICAL_GET_REGION(from, start, count, ffi::LOGICAL(to).add(done))
                    }
                    Type::INTSXP => {
                        ffi::INTEGER_GET_REGION(from, start, count, ffi::INTEGER(to).add(done))
                    }
                    Type::REALSXP => {
                        ffi::REAL_GET_REGION(from, start, count, ffi::REAL(to).add(done))
                    }
                    Type::RAWSXP => ffi::RAW_GET_REGION(from, start, count, ffi::RAW(to).add(done)),
                    _ => {
                        let copy = |i| ffi::SET_STRING_ELT(to, i, ffi::STRING_ELT(from, i));
                        (start..start + count).for_each(copy);
                        count
                    }
                }
            })?;
            assert!(copied > 0, "an ALTREP vector is shorter than its length");
            done += copied as usize;
            session.host.tick(copied as usize)?;
        }
        Ok(copy)
    }
}

/// R gives an empty vector an address that is not aligned.
pub(super) fn slice<T>(data: *mut T, len: usize) -> NonNull<[T]> {
    let data = NonNull::new(data).filter(|_| len > 0);
    NonNull::slice_from_raw_parts(data.unwrap_or(NonNull::dangling()), len)
}
