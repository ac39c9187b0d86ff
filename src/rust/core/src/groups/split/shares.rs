//! The shares of a split, as whole numbers in the same proportion.

use std::ops::{Add, AddAssign, Mul, Sub, SubAssign};

use num_bigint::BigUint;

use crate::exact::scan;
use crate::exact::sum::Sum;
use crate::memory::reserved;
use crate::weighted::{Summary, Weight};
use crate::{Host, Result};

/// The most positive shares, if they are not all equal. A group can take this many steps squared.
const MOST_UNEQUAL: usize = 1024;

/// The positive shares. A label whose share is zero takes no part in a split.
pub struct Shares {
    pub(super) count: u32,
    /// The label of each, counted from 1. It is empty if they are 1, 2, and so on.
    labels: Vec<u32>,
    pub(super) parts: Parts,
}

pub(super) enum Parts {
    Equal,
    /// Their sum is below 2^96, so it can be multiplied by a count of rows.
    Narrow(Vec<u128>),
    Wide(Vec<BigUint>),
}

impl Shares {
    /// `count` must be at least 1.
    pub fn equal(count: u32) -> Self {
        Self {
            count,
            labels: Vec::new(),
            parts: Parts::Equal,
        }
    }

    /// `None` if there are too many that are unequal. Fails unless every weight is valid and one
    /// is positive.
    pub fn weighted<W: Weight>(weights: &[W], host: &Host) -> Result<Option<Self>> {
        let summary = Summary::of(weights, host)?;
        let (count, top) = (summary.positive(), summary.largest::<W>().rank());
        let mut labels = reserved(count as u64)?;
        let list = |place| labels.push(place as u32 + 1);
        scan::for_each_passing(weights, |weight| weight.rank() > 0, host, list)?;
        let parts = if scan::count(weights, |weight| weight.rank() == top, host)? == count {
            Parts::Equal
        } else if count <= MOST_UNEQUAL {
            let unit = Sum::of(weights, |weight| weight, host)?.unit();
            let part = |&label: &u32| unit.count(weights[label as usize - 1]);
            Parts::unequal(labels.iter().map(part).collect())
        } else {
            return Ok(None);
        };
        Ok(Some(Self {
            count: count as u32,
            labels,
            parts,
        }))
    }

    /// The label of the positive share at this zero-based place.
    #[inline]
    pub(super) fn label(&self, place: u32) -> u32 {
        *self.labels.get(place as usize).unwrap_or(&(place + 1))
    }
}

impl Parts {
    fn unequal(mut parts: Vec<BigUint>) -> Self {
        let zeros = parts.iter().filter_map(BigUint::trailing_zeros).min();
        parts
            .iter_mut()
            .for_each(|part| *part >>= zeros.unwrap_or(0));
        if parts.iter().sum::<BigUint>().bits() > 96 {
            return Self::Wide(parts);
        }
        Self::Narrow(parts.iter().flat_map(u128::try_from).collect())
    }
}

/// A whole number that is wide enough for the shares. The default is 0.
pub(super) trait Whole:
    Clone
    + Default
    + Ord
    + From<u32>
    + Mul<Output = Self>
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
{
    /// The quotient and remainder of `self * count` by `one`, which is at least `self`.
    fn times(&self, count: u32, one: &Self) -> (u32, Self);
}

impl Whole for u128 {
    #[inline]
    fn times(&self, count: u32, one: &Self) -> (u32, Self) {
        let product = self * Self::from(count);
        ((product / one) as u32, product % one)
    }
}

impl Whole for BigUint {
    fn times(&self, count: u32, one: &Self) -> (u32, Self) {
        let product = self * count;
        let quotient = u32::try_from(&product / one).expect("it is at most the count");
        (quotient, product - one * quotient)
    }
}
