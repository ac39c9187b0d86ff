//! Copies chosen elements of a vector. R's own subsetting can't be interrupted.

use unbiasedsample_core::memory::{LOOKAHEAD, advise_fill, prefetch};
use unbiasedsample_core::{Result, Value};

use super::ffi::{self, R_xlen_t, SEXP};
use super::object::{Element, slice};
use super::{Failure, Object, OrDecline, Outcome, Protected, Session, Type};

const BLOCK: usize = 1 << 12;

/// To give its address, an ALTREP vector may copy itself. So it is asked for that only if a sample
/// has at least one element for this many of its own.
const SPARSEST: usize = 8;

/// The elements `at`, counted from 1, of each of the `columns` equal parts of `x`, without
/// attributes. It declines an index that is out of range, as one of the old sampler's can be, and
/// ALTREP text with no address: reading one element of that can expand it all, which R's `[` knows
/// to avoid.
pub fn gather<V: Value>(
    session: &Session,
    x: Object,
    at: &[V],
    columns: usize,
) -> Outcome<Protected> {
    let copy: unsafe fn(&Part<V>, &Session) -> Outcome<()> = match x.kind() {
        // SAFETY: here and below, the caller of `copy` vouches for the part.
        Type::LGLSXP => |part, session| unsafe { part.numbers(session, ffi::LOGICAL_ELT) },
        // SAFETY: likewise.
        Type::INTSXP => |part, session| unsafe { part.numbers(session, ffi::INTEGER_ELT) },
        // SAFETY: likewise.
        Type::REALSXP => |part, session| unsafe { part.numbers(session, ffi::REAL_ELT) },
        // SAFETY: likewise.
        Type::CPLXSXP => |part, session| unsafe { part.numbers(session, ffi::COMPLEX_ELT) },
        // SAFETY: likewise.
        Type::RAWSXP => |part, session| unsafe { part.numbers(session, ffi::RAW_ELT) },
        // SAFETY: likewise.
        Type::VECSXP => |part, session| unsafe { part.entries(session) },
        // SAFETY: likewise.
        Type::STRSXP => |part, session| unsafe { part.strings(session) },
        _ => return Err(Failure::Declined),
    };
    let whole = x.len(session)?;
    let rows = whole.checked_div(columns).or_decline()?;
    let (size, len) = (at.len(), at.len().saturating_mul(columns));
    let is_dense = len >= rows * columns / SPARSEST;
    let result = Protected::allocate(session, x.kind(), len)?;
    for column in 0..columns {
        for (i, at) in at.chunks(BLOCK).enumerate() {
            session.host.tick(at.len())?;
            if x.len(session)? != whole {
                return Err(Failure::Changed);
            }
            if column == 0 {
                let (least, most) = (V::new(1), V::new(rows.min(V::MOST as usize) as u64));
                let is_inside = |index: &V| (least <= *index) & (*index <= most);
                at.iter()
                    .fold(true, |all, index| all & is_inside(index))
                    .or_decline()?;
            }
            let part = Part {
                from: x,
                to: result.object(),
                first_place: column * rows,
                first_slot: column * size + i * BLOCK,
                at,
                is_dense,
            };
            // SAFETY: the result is new and has the type of `x`, which `copy` suits, and every
            // index is within a column.
            unsafe { copy(&part, session) }?;
        }
    }
    Ok(result)
}

/// The slots of `to` from `first_slot` on, and the indices in one column of `from` that fill them.
///
/// Its methods are safe if `to` is new, both vectors have the method's type, and all the slots
/// and places are within them.
struct Part<'a, V> {
    from: Object<'a>,
    to: Object<'a>,
    first_place: usize,
    first_slot: usize,
    at: &'a [V],
    is_dense: bool,
}

impl<V: Value> Part<'_, V> {
    #[inline(always)]
    fn place(&self, index: V) -> usize {
        self.first_place + index.get() as usize - 1
    }

    /// Runs `copy` on the address of the elements, or on null if they must be read singly. The
    /// address holds only until R code next runs.
    #[inline(always)]
    fn reading<T, R>(&self, session: &Session, copy: impl FnOnce(*const T) -> R) -> Result<R> {
        // SAFETY: the vector is protected, and the shield is for the methods of an ALTREP one.
        let address = || unsafe { ffi::DATAPTR_OR_NULL(self.from.sexp()).cast() };
        if !self.from.is_altrep() {
            return Ok(copy(address()));
        }
        let address = || {
            if self.is_dense {
                address()
            } else {
                std::ptr::null()
            }
        };
        session.shield.call(|| copy(address()))
    }

    unsafe fn numbers<T: Element>(
        &self,
        session: &Session,
        element: unsafe extern "C" fn(SEXP, R_xlen_t) -> T,
    ) -> Outcome<()> {
        // SAFETY: the caller vouches for the part.
        unsafe {
            let to = slice(T::data(self.to.sexp()), self.to.len(session)?).as_mut();
            if self.first_slot == 0 {
                advise_fill(to);
            }
            let pairs = to[self.first_slot..].iter_mut().zip(self.at);
            Ok(self.reading(session, |from: *const T| {
                if from.is_null() {
                    let read = |index| element(self.from.sexp(), self.place(index) as R_xlen_t);
                    pairs.for_each(|(slot, &index)| *slot = read(index));
                } else {
                    pairs.for_each(|(slot, &index)| *slot = *from.add(self.place(index)));
                }
            })?)
        }
    }

    unsafe fn entries(&self, session: &Session) -> Outcome<()> {
        let (from, to) = (self.from.sexp(), self.to.sexp());
        // SAFETY: the caller vouches for the part. The shield is for an ALTREP list.
        let copy = |(slot, &index): (usize, &V)| unsafe {
            let entry = ffi::VECTOR_ELT(from, self.place(index) as R_xlen_t);
            ffi::SET_VECTOR_ELT(to, slot as R_xlen_t, entry);
        };
        let pairs = (self.first_slot..).zip(self.at);
        Ok(session.shield.call(|| pairs.for_each(copy))?)
    }

    /// Storing a string touches its header. So the addresses are read first, and each header is
    /// fetched ahead of its turn.
    unsafe fn strings(&self, session: &Session) -> Outcome<()> {
        let mut strings: Vec<SEXP> = Vec::with_capacity(self.at.len());
        // SAFETY: the caller vouches for the part. Storing in an ordinary vector runs no R code.
        let copy = |from: *const SEXP| unsafe {
            if from.is_null() {
                return false;
            }
            strings.extend(self.at.iter().map(|&index| *from.add(self.place(index))));
            for (i, &string) in strings.iter().enumerate() {
                if let Some(&ahead) = strings.get(i + LOOKAHEAD) {
                    prefetch(std::slice::from_raw_parts(ahead.cast::<u8>(), 0), 0);
                }
                ffi::SET_STRING_ELT(self.to.sexp(), (self.first_slot + i) as R_xlen_t, string);
            }
            true
        };
        self.reading(session, copy)?.or_decline()
    }
}
