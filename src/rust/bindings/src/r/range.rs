//! Ranges such as `1:n`, whose sample is its indices plus a constant.
//!
//! R 4.6 can name an ALTREP class. On an older R, or under a wrapper, only reading every element
//! proves a range: its ends do not, since `c(1, 1, 3)` is sorted too. A range that has been expanded
//! may have been changed, so it is read like any other vector.

use unbiasedsample_core::memory::zeroed;
use unbiasedsample_core::{MAX_POPULATION, Value};

use super::gather::are_inside;
use super::object::Element;
use super::{OrDecline, Outcome, Reply, Session, Vector, ffi, mapped};

/// Fewer draws than this are read more quickly than a range is recognized.
const LEAST_DRAWS: usize = 48;

const BLOCK: usize = 1 << 11;

/// An integer, or the bits of a double, which compare exactly.
pub(super) trait Term: Element + Default + PartialEq {
    fn plus(self, steps: i32) -> Self;

    /// Whether every term within `len` of this one is held exactly.
    fn is_exact_within(self, _len: usize) -> bool {
        true
    }
}

impl Term for i32 {
    #[inline(always)]
    fn plus(self, steps: i32) -> Self {
        self.wrapping_add(steps)
    }
}

impl Term for i64 {
    #[inline(always)]
    fn plus(self, steps: i32) -> Self {
        (f64::from_bits(self as u64) + f64::from(steps)).to_bits() as Self
    }

    fn is_exact_within(self, len: usize) -> bool {
        f64::from_bits(self as u64).abs() < MAX_POPULATION as f64 - len as f64
    }
}

#[derive(Clone, Copy)]
pub(super) struct Range<T> {
    first: T,
    /// 1 or -1.
    step: i32,
    len: usize,
}

impl<T: Term> Range<T> {
    /// The range that `x` is, if to find that out pays for a sample of `size`.
    #[inline]
    pub fn find(session: &Session, x: Vector, size: usize) -> Outcome<Option<Self>> {
        let may_pay = size >= LEAST_DRAWS && (2..=i32::MAX as usize).contains(&x.len);
        match may_pay && x.object.is_altrep() {
            true => Self::recognize(session, x, size),
            false => Ok(None),
        }
    }

    fn recognize(session: &Session, x: Vector, size: usize) -> Outcome<Option<Self>> {
        // SAFETY: the vector is protected, and only the methods of R's own classes are called.
        let is_compact = unsafe { ffi::unbiasedsample_is_compact_range(x.object.sexp()) != 0 };
        if !is_compact && (!x.is_dense(size) || x.has_address(session, size)?) {
            return Ok(None);
        }
        let mut start = [T::default(); 2];
        x.object.read_region(session, 0, &mut start)?;
        let (first, len) = (start[0], x.len);
        // Beyond 2^53, neighbors can round alike, and so hide the direction.
        if !first.is_exact_within(len) {
            return Ok(None);
        }
        let step = if start[1] == first.plus(1) { 1 } else { -1 };
        let range = Self { first, step, len };
        Ok((is_compact || range.equals(session, x)?).then_some(range))
    }

    fn equals(self, session: &Session, x: Vector) -> Outcome<bool> {
        let mut room = zeroed(BLOCK.min(self.len) as u64, &session.host)?;
        for start in (0..self.len).step_by(BLOCK) {
            let block = &mut room[..BLOCK.min(self.len - start)];
            x.object.read_region(session, start, block)?;
            let terms = (start as i32..).zip(&*block);
            let matches = |all, (place, &own): (i32, &T)| all & (own == self.at(place));
            if !session.host.isa.run(|| terms.fold(true, matches)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The element at `place`, counted from 0.
    #[inline(always)]
    fn at(self, place: i32) -> T {
        self.first.plus(if self.step > 0 { place } else { -place })
    }

    /// The elements `at`, counted from 1. It declines an index that is out of range.
    pub fn take<V: Value>(self, session: &Session, at: &[V]) -> Reply {
        are_inside(at, self.len).or_decline()?;
        mapped(session, at, move |index| self.at(index.get() as i32 - 1))
    }
}

impl Range<i32> {
    /// Replaces each index, counted from 1, by its element.
    pub fn shift(self, session: &Session, at: &mut [u32]) -> Outcome<()> {
        if (self.first, self.step) == (1, 1) {
            return Ok(());
        }
        let shift = move |slot: &mut u32| *slot = self.at(*slot as i32 - 1) as u32;
        Ok(session.host.sweep(at.len(), |block| {
            session
                .host
                .isa
                .run(|| at[block].iter_mut().for_each(shift));
        })?)
    }
}
