//! Copies chosen elements of a vector, a block at a time so that Ctrl-C can stop it.
//!
//! | The vector | Is read |
//! |---|---|
//! | a range, such as `1:n` | only to recognize it: see `range.rs` |
//! | any other that has an address | from that, which is asked for afresh for each block |
//! | other ALTREP numbers | an element at a time |
//! | other ALTREP text | by R's `[`, since to read one string can expand them all |

use unbiasedsample_core::Value;
use unbiasedsample_core::memory::{LOOKAHEAD, Reserved, advise_fill, prefetch, reserved};

use super::ffi::{self, R_xlen_t, SEXP};
use super::object::{Element, slice};
use super::range::Range;
use super::{Failure, Object, OrDecline, Outcome, Protected, Reply, Session, Type};

/// There is no poll before the first block.
const BLOCK: usize = 1 << 12;

/// To give its address, an ALTREP vector may copy itself. So it is read whole only if a sample has
/// at least one element for this many of its own.
const SPARSEST: usize = 8;

/// A vector of any type but an expression, and its length.
#[derive(Clone, Copy)]
pub struct Vector<'a> {
    pub object: Object<'a>,
    pub len: usize,
}

impl<'a> Vector<'a> {
    #[inline]
    pub fn new(session: &Session, object: Object<'a>) -> Outcome<Self> {
        use Type::{CPLXSXP, INTSXP, LGLSXP, RAWSXP, REALSXP, STRSXP, VECSXP};
        let types = [INTSXP, REALSXP, STRSXP, LGLSXP, VECSXP, CPLXSXP, RAWSXP];
        types.contains(&object.kind()).or_decline()?;
        let len = object.len(session)?;
        Ok(Self { object, len })
    }

    /// The elements `at`, counted from 1. It may or may not have the attributes that `[` gives.
    pub fn gather(self, session: &Session, at: Object) -> Reply {
        let gathered = match at.elements::<u32>(session)? {
            Some(at) => self.copy(session, at),
            None => self.copy::<f64>(session, at.elements(session)?.or_decline()?),
        };
        match gathered {
            Err(Failure::Declined) => self.subset(session, at),
            gathered => gathered,
        }
    }

    /// The same, for new indices that are all in range. Integers are written over them.
    #[inline]
    pub fn gather_over(self, session: &Session, at: Protected) -> Reply {
        if (self.object.kind(), at.object().kind()) != (Type::INTSXP, Type::INTSXP) {
            return self.gather(session, at.object());
        }
        assert!(!at.object().is_altrep());
        // SAFETY: it is an ordinary vector of integers, which nothing else refers to.
        unsafe {
            let slots = slice(u32::data(at.object().sexp()), at.object().len(session)?);
            let (start, size) = (slots.cast().as_ptr(), slots.len());
            match Range::<i32>::find(session, self, size)? {
                Some(range) => range.shift(session, { slots }.as_mut())?,
                None => {
                    self.numbers::<u32, i32>(session, start, size, start.cast(), ffi::INTEGER_ELT)?
                }
            }
        }
        Ok(at)
    }

    /// R's own `x[at]`, with any method of its class.
    pub fn subset(self, session: &Session, at: Object) -> Reply {
        let size = at.len(session)?;
        // SAFETY: both are protected, and R gives an object or jumps.
        let taken = unsafe {
            let subset = || ffi::unbiasedsample_subset(self.object.sexp(), at.sexp());
            Protected::made_long(session, size, subset)?
        };
        // R's `[` need not poll, and a Ctrl-C during it must still put the generator back.
        session.host.tick(if size > BLOCK { size } else { 0 })?;
        Ok(taken)
    }

    /// Whether a sample of `size` makes it worth reading the whole vector.
    pub(super) fn is_dense(self, size: usize) -> bool {
        size >= self.len / SPARSEST
    }

    /// Whether a sample of `size` is copied with no poll and no ALTREP method.
    #[inline]
    pub fn is_copied_at_once(self, size: usize) -> bool {
        size <= BLOCK && !self.object.is_altrep()
    }

    /// Whether `copy` is the best way to gather: there are no integers to write over, and no text
    /// that may be left to R.
    #[inline]
    pub fn suits_copy(self) -> bool {
        match self.object.kind() {
            Type::STRSXP => !self.object.is_altrep(),
            kind => kind != Type::INTSXP,
        }
    }

    /// The elements `at`, without attributes. It declines text that has no address, and an index that
    /// is out of range, as one of the old sampler's can be.
    pub fn copy<V: Value>(self, session: &Session, at: &[V]) -> Reply {
        let kind = self.object.kind();
        (kind != Type::STRSXP || self.has_address(session, at.len())?).or_decline()?;
        let range =
            match kind {
                Type::INTSXP => Range::<i32>::find(session, self, at.len())?
                    .map(|range| range.take(session, at)),
                Type::REALSXP => Range::<i64>::find(session, self, at.len())?
                    .map(|range| range.take(session, at)),
                _ => None,
            };
        if let Some(taken) = range {
            return taken;
        }
        let result = Protected::allocate(session, kind, at.len())?;
        let to = result.object().sexp();
        // SAFETY: `to` is new, has a slot for each index, and has the type that each arm suits.
        unsafe {
            match kind {
                Type::LGLSXP => self.fill(session, at, to, ffi::LOGICAL_ELT),
                Type::INTSXP => self.fill(session, at, to, ffi::INTEGER_ELT),
                Type::REALSXP => self.fill(session, at, to, ffi::REAL_ELT),
                Type::CPLXSXP => self.fill(session, at, to, ffi::COMPLEX_ELT),
                Type::RAWSXP => self.fill(session, at, to, ffi::RAW_ELT),
                Type::STRSXP => self.strings(session, at, to),
                _ => self.entries(session, at, to),
            }?;
        }
        Ok(result)
    }

    /// Whether a sample of `size` reads the elements from an address.
    pub(super) fn has_address(self, session: &Session, size: usize) -> Outcome<bool> {
        let is_given = || self.reading(session, size, |from: *const u8| !from.is_null());
        Ok(!self.object.is_altrep() || (self.is_dense(size) && is_given()?))
    }

    /// Runs `read` on the address of the elements, or on null if a sample of `size` must read them
    /// singly. The address holds only until R code next runs.
    #[inline(always)]
    fn reading<T, R>(
        self,
        session: &Session,
        size: usize,
        read: impl FnOnce(*const T) -> R,
    ) -> Outcome<R> {
        // SAFETY: the vector is protected, and the shield is for the methods of an ALTREP one.
        let address = || unsafe { ffi::DATAPTR_OR_NULL(self.object.sexp()).cast() };
        if !self.object.is_altrep() {
            return Ok(read(address()));
        }
        let is_dense = self.is_dense(size);
        let address = || {
            if is_dense {
                address()
            } else {
                std::ptr::null()
            }
        };
        Ok(session.shield.call(|| read(address()))?)
    }

    /// Calls `copy` on each block of `0..size`, with the address that `reading` gives. It declines
    /// if that gives `None`, or before a block with an index that is out of range. With the indices
    /// checked first, the loads of many elements overlap.
    ///
    /// # Safety
    /// `at` must have `size` indices.
    #[inline(always)]
    unsafe fn by_blocks<V: Value, T>(
        self,
        session: &Session,
        (at, size): (*const V, usize),
        mut copy: impl FnMut(*const T, std::ops::Range<usize>) -> Option<()>,
    ) -> Outcome<()> {
        for start in (0..size).step_by(BLOCK) {
            let block = start..size.min(start + BLOCK);
            session.host.tick(start.min(BLOCK))?;
            // data.table shortens a list in place.
            if !self.object.is_altrep() && self.object.len(session)? != self.len {
                return Err(Failure::Changed);
            }
            // SAFETY: the caller vouches for the indices.
            let indices = unsafe { std::slice::from_raw_parts(at.add(start), block.len()) };
            are_inside(indices, self.len).or_decline()?;
            self.reading(session, size, |from| copy(from, block))?
                .or_decline()?;
        }
        Ok(())
    }

    /// # Safety
    /// `to` must be a new vector of `T` with a slot for each index, and `element` must suit this one.
    unsafe fn fill<V: Value, T: Element>(
        self,
        session: &Session,
        at: &[V],
        to: SEXP,
        element: ReadElement<T>,
    ) -> Outcome<()> {
        // SAFETY: the caller vouches for both.
        unsafe {
            advise_fill(slice(T::data(to), at.len()).as_mut());
            self.numbers(session, at.as_ptr(), at.len(), T::data(to), element)
        }
    }

    /// # Safety
    /// `at` must have `size` indices, and `to` as many slots, which may be the same memory.
    /// `element` must suit the vector.
    #[inline(always)]
    unsafe fn numbers<V: Value, T: Copy>(
        self,
        session: &Session,
        at: *const V,
        size: usize,
        to: *mut T,
        element: ReadElement<T>,
    ) -> Outcome<()> {
        // SAFETY: the caller vouches for the slots, and `by_blocks` for each element.
        unsafe {
            self.by_blocks(session, (at, size), move |from: *const T, block| {
                let place = move |slot| place(*at.add(slot));
                if from.is_null() {
                    let read = |slot| element(self.object.sexp(), place(slot) as R_xlen_t);
                    block.for_each(|slot| *to.add(slot) = read(slot));
                } else {
                    block.for_each(move |slot| *to.add(slot) = *from.add(place(slot)));
                }
                Some(())
            })
        }
    }

    /// # Safety
    /// This must be a list, and `to` a new one with a slot for each index.
    unsafe fn entries<V: Value>(self, session: &Session, at: &[V], to: SEXP) -> Outcome<()> {
        // SAFETY: the caller vouches for the lists, and `by_blocks` for each entry.
        unsafe {
            self.by_blocks(session, (at.as_ptr(), at.len()), |_: *const SEXP, block| {
                for slot in block {
                    let entry = ffi::VECTOR_ELT(self.object.sexp(), place(at[slot]) as R_xlen_t);
                    ffi::SET_VECTOR_ELT(to, slot as R_xlen_t, entry);
                }
                Some(())
            })
        }
    }

    /// # Safety
    /// This must be a character vector, and `to` a new one with a slot for each index.
    unsafe fn strings<V: Value>(self, session: &Session, at: &[V], to: SEXP) -> Outcome<()> {
        /// The headers of this many strings stay in the cache.
        const FEW: usize = 1 << 12;
        let is_scattered = self.len > FEW && at.len() > 4 * LOOKAHEAD;
        let room = if is_scattered { at.len().min(BLOCK) } else { 0 };
        let mut strings = reserved(room as u64)?;
        // SAFETY: the caller vouches for the vectors, and `by_blocks` for each string. Storing in an
        // ordinary vector runs no R code.
        let copy = |from: *const SEXP, block: std::ops::Range<usize>| unsafe {
            (!from.is_null()).then_some(())?;
            let load = move |&index: &V| *from.add(place(index));
            let store = move |slot, string| ffi::SET_STRING_ELT(to, slot as R_xlen_t, string);
            if !is_scattered {
                block.for_each(|slot| store(slot, load(&at[slot])));
                return Some(());
            }
            // Storing a string touches its header, so that is fetched ahead of its turn.
            strings.clear();
            strings.put_all(at[block.clone()].iter().map(load));
            for (i, &string) in strings.iter().enumerate() {
                if let Some(&ahead) = strings.get(i + LOOKAHEAD) {
                    prefetch(std::slice::from_raw_parts(ahead.cast::<u8>(), 0), 0);
                }
                store(block.start + i, string);
            }
            Some(())
        };
        // SAFETY: the indices are a slice.
        unsafe { self.by_blocks(session, (at.as_ptr(), at.len()), copy) }
    }
}

type ReadElement<T> = unsafe extern "C" fn(SEXP, R_xlen_t) -> T;

/// Whether every index is from 1 to `len`.
#[inline(always)]
pub(super) fn are_inside<V: Value>(at: &[V], len: usize) -> bool {
    let (least, most) = (V::new(1), V::new((len as u64).min(V::MOST)));
    let is_inside = |all, &index: &V| all & (least <= index) & (index <= most);
    at.iter().fold(true, is_inside)
}

/// An index that is in range, counted from 0.
#[inline(always)]
fn place(index: impl Value) -> usize {
    index.get() as usize - 1
}
