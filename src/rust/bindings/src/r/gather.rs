//! Copies chosen elements of a vector. R's own subsetting can't be interrupted.

use unbiasedsample_core::memory::{LOOKAHEAD, advise_fill, prefetch};
use unbiasedsample_core::{Result, Value};

use super::ffi::{self, R_xlen_t, SEXP};
use super::object::{Element, slice};
use super::{Failure, Object, OrDecline, Outcome, Protected, Session, Type, altrep};

const BLOCK: usize = 1 << 12;

/// The elements `at`, counted from 1, of each of the `columns` equal parts of `x`, without
/// attributes. It declines an index that is out of range, as one of the old sampler's can be, and
/// ALTREP text: reading one element of that can expand it all, which R's `[` knows to avoid.
pub fn gather<V: Value>(
    session: &Session,
    x: Object,
    at: &[V],
    columns: usize,
) -> Outcome<Protected> {
    let source = altrep::backing(session, x)?.unwrap_or_else(|| x.into());
    let x = source.object();
    let copy: unsafe fn(&Part<V>, &Session) -> Result<()> = match x.kind() {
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
        _ if x.laid_out_strings().is_some() => |part, session| unsafe { part.strings(session) },
        _ => return Err(Failure::Declined),
    };
    let rows = x.len(session)?.checked_div(columns).or_decline()?;
    let (size, len) = (at.len(), at.len().saturating_mul(columns));
    let result = Protected::allocate(session, x.kind(), len)?;
    for column in 0..columns {
        for (i, at) in at.chunks(BLOCK).enumerate() {
            session.host.tick(at.len())?;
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
}

impl<V: Value> Part<'_, V> {
    #[inline(always)]
    fn place(&self, index: V) -> usize {
        self.first_place + index.get() as usize - 1
    }

    /// The shield is for ALTREP vectors, which run code to give an element.
    fn each(&self, session: &Session, mut copy: impl FnMut(usize, R_xlen_t)) -> Result<()> {
        let pairs = (self.first_slot..).zip(self.at);
        let copy = |(slot, &index)| copy(slot, self.place(index) as R_xlen_t);
        session.shield.call(|| pairs.for_each(copy))
    }

    unsafe fn numbers<T: Element>(
        &self,
        session: &Session,
        element: unsafe extern "C" fn(SEXP, R_xlen_t) -> T,
    ) -> Result<()> {
        // SAFETY: the caller vouches for the part.
        unsafe {
            let to = slice(T::data(self.to.sexp()), self.to.len(session)?).as_mut();
            if self.first_slot == 0 {
                advise_fill(to);
            }
            let Some(from) = self.from.laid_out::<T>() else {
                let from = self.from.sexp();
                return self.each(session, |slot, place| to[slot] = element(from, place));
            };
            for (slot, &index) in to[self.first_slot..].iter_mut().zip(self.at) {
                *slot = *from.get_unchecked(self.place(index));
            }
        }
        Ok(())
    }

    unsafe fn entries(&self, session: &Session) -> Result<()> {
        let (from, to) = (self.from.sexp(), self.to.sexp());
        // SAFETY: the caller vouches for the part.
        self.each(session, |slot, place| unsafe {
            ffi::SET_VECTOR_ELT(to, slot as R_xlen_t, ffi::VECTOR_ELT(from, place));
        })
    }

    /// Storing a string touches its header. So the addresses are read first, and each header is
    /// fetched ahead of its turn.
    unsafe fn strings(&self, _: &Session) -> Result<()> {
        // SAFETY: the caller vouches for the part. Storing in an ordinary vector can't jump.
        unsafe {
            let from = self.from.laid_out::<SEXP>().unwrap_or_default();
            let strings: Vec<SEXP> = self.at.iter().map(|&i| from[self.place(i)]).collect();
            for (i, &string) in strings.iter().enumerate() {
                if let Some(&ahead) = strings.get(i + LOOKAHEAD) {
                    prefetch(std::slice::from_raw_parts(ahead.cast::<u8>(), 0), 0);
                }
                ffi::SET_STRING_ELT(self.to.sexp(), (self.first_slot + i) as R_xlen_t, string);
            }
        }
        Ok(())
    }
}
