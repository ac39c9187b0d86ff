//! A Rust value that is cached in an external pointer. A pointer that was saved and read back is empty.

use std::marker::PhantomData;
use std::rc::Rc;

use unbiasedsample_core::Result;

use super::ffi::{self, Rboolean, SEXP};
use super::{Name, Object, Protected, Session, Type};

pub trait Cached {
    /// The tag of the pointers to this type, and to no other.
    const TAG: Name;
}

/// Its address tells this copy of the library from any other that the process has loaded.
static OWNER: u8 = 0;

/// What a pointer with the tag of `T` points to.
#[repr(C)]
struct Entry<T> {
    /// Another copy of the library may lay out the rest differently.
    owner: *const u8,
    /// A list of the object that the value was made from. R keeps it while the pointer lives.
    holder: SEXP,
    value: Rc<T>,
}

/// An external pointer that is known to have the tag of `T`.
pub struct Cache<'a, T>(Object<'a>, PhantomData<T>);

impl<'a, T: Cached> Cache<'a, T> {
    /// A new, empty pointer.
    pub fn allocate(session: &Session) -> Result<Protected> {
        // SAFETY: the shield stops any jump, and symbols are permanent.
        unsafe {
            Protected::made(session, || {
                ffi::R_MakeExternalPtr(std::ptr::null_mut(), T::TAG.symbol(), ffi::R_NilValue)
            })
        }
    }

    pub fn new(pointer: Object<'a>) -> Option<Self> {
        // SAFETY: the tag is read only from an external pointer.
        let tag = || unsafe { ffi::R_ExternalPtrTag(pointer.sexp()) };
        (pointer.kind() == Type::EXTPTRSXP && tag() == T::TAG.symbol())
            .then_some(Self(pointer, PhantomData))
    }

    fn address(&self) -> *mut Entry<T> {
        // SAFETY: it is an external pointer.
        unsafe { ffi::R_ExternalPtrAddr(self.0.sexp()).cast() }
    }

    fn own_entry(&self) -> Option<*mut Entry<T>> {
        let entry = self.address();
        // SAFETY: with the tag, the address is null or has at least a word there.
        (!entry.is_null() && unsafe { (*entry).owner } == &raw const OWNER).then_some(entry)
    }

    /// The value that was made from `source`. R copies that object before any change, since it is
    /// held here too, so the same address means the same contents.
    pub fn get(&self, source: Object) -> Option<Rc<T>> {
        // SAFETY: the entry and its holder live as long as the pointer.
        unsafe {
            let entry = &*self.own_entry()?;
            (ffi::VECTOR_ELT(entry.holder, 0) == source.sexp()).then(|| entry.value.clone())
        }
    }

    /// Keeps `value`, unless another copy of the library is using the pointer.
    pub fn set(&self, session: &Session, source: Object, value: Rc<T>) -> Result<()> {
        let pointer = self.0.sexp();
        // SAFETY: the pointer gets its finalizer before it gets an entry. R may copy the holder.
        unsafe {
            if self.address().is_null() {
                let holder = Protected::made(session, || ffi::Rf_allocVector(Type::VECSXP, 1))?;
                let (holder, owner) = (holder.object().sexp(), &raw const OWNER);
                let attach = || ffi::R_MakeWeakRefC(pointer, holder, Self::empty, Rboolean::FALSE);
                let holder = ffi::R_WeakRefValue(session.shield.call(attach)?);
                let value = value.clone();
                let entry = Box::new(Entry {
                    owner,
                    holder,
                    value,
                });
                ffi::R_SetExternalPtrAddr(pointer, Box::into_raw(entry).cast());
            }
            if let Some(entry) = self.own_entry() {
                ffi::SET_VECTOR_ELT((*entry).holder, 0, source.sexp());
                (*entry).value = value;
            }
        }
        Ok(())
    }

    /// The finalizer. A call in progress has its own reference to the value.
    unsafe extern "C" fn empty(pointer: SEXP) {
        // SAFETY: R keeps the pointer meanwhile, and its own entry came from `Box::into_raw`.
        unsafe {
            if let Some(entry) = Self(Object::new(pointer), PhantomData).own_entry() {
                ffi::R_ClearExternalPtr(pointer);
                drop(Box::from_raw(entry));
            }
        }
    }
}

/// Runs R's collector, which empties the caches that were discarded.
pub fn collect_garbage(session: &Session) -> Result<()> {
    // SAFETY: the shield stops any jump.
    session
        .shield
        .call(|| unsafe { ffi::unbiasedsample_collect_garbage() })
}
