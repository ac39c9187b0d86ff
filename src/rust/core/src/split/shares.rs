//! The shares of a split, as whole numbers in the same proportion.

use std::ops::{Add, AddAssign, Mul, Sub, SubAssign};

use num_bigint::BigUint;

use crate::memory::{Reserved, gathered, reserved};
use crate::weighted::Summary;
use crate::{Host, Result, Weight, bit_length};

/// The positive shares. A label whose share is zero takes no part in a split.
pub struct Shares {
    pub(super) count: u32,
    /// The label of each, counted from 1. It is empty if they are 1, 2, and so on.
    labels: Vec<u32>,
    pub(super) numerators: Numerators,
}

pub(super) enum Numerators {
    Equal,
    /// Their sum is below 2^96, so it can be multiplied by a count of rows.
    Narrow(Vec<u128>),
    Wide(Vec<BigUint>),
}

impl Shares {
    /// The limit on the number of positive shares, unless they are all equal. Rounding one group
    /// can take time quadratic in their number.
    pub(super) const MOST_UNEQUAL: usize = 1024;

    /// `count` must be at least 1.
    pub fn equal(count: u32) -> Self {
        Self {
            count,
            labels: Vec::new(),
            numerators: Numerators::Equal,
        }
    }

    /// `None` if the positive shares are unequal and exceed `MOST_UNEQUAL` in number. Fails unless
    /// every weight is valid and one is positive.
    pub fn weighted<W: Weight>(weights: &[W], host: &Host) -> Result<Option<Self>> {
        let summary = Summary::of(weights, host)?;
        let (count, top) = (summary.positive(), summary.largest::<W>().rank());
        let (mut labels, mut are_equal) = (reserved(count as u64)?, true);
        host.sweep(weights.len(), |places| {
            for place in places.filter(|&place| weights[place].rank() > 0) {
                labels.put(place as u32 + 1);
                are_equal &= weights[place].rank() == top;
            }
        })?;
        let numerators = if are_equal {
            Numerators::Equal
        } else if count <= Self::MOST_UNEQUAL {
            Numerators::unequal(labels.iter().map(|&label| weights[label as usize - 1]))?
        } else {
            return Ok(None);
        };
        Ok(Some(Self {
            count: count as u32,
            labels,
            numerators,
        }))
    }

    /// The label of the positive share at this zero-based place.
    #[inline]
    pub(super) fn label(&self, place: u32) -> u32 {
        *self.labels.get(place as usize).unwrap_or(&(place + 1))
    }
}

impl Numerators {
    /// The positive `weights`, as multiples of the largest power of two that divides them all.
    fn unequal<W: Weight>(weights: impl ExactSizeIterator<Item = W> + Clone) -> Result<Self> {
        let odd = weights.clone().map(|weight| {
            let (significand, exponent) = weight.parts();
            let zeros = significand.trailing_zeros();
            (significand >> zeros, exponent + i64::from(zeros))
        });
        let unit = odd.clone().fold(i64::MAX, |least, (_, at)| least.min(at));
        let sum_bits = i64::from(bit_length(weights.len() as u64)) + 1 - unit;
        if weights
            .map(W::magnitude)
            .any(|top| i64::from(top) + sum_bits > 96)
        {
            return gathered(odd.map(|(odd, at)| BigUint::from(odd) << (at - unit)))
                .map(Self::Wide);
        }
        gathered(odd.map(|(odd, at)| u128::from(odd) << (at - unit))).map(Self::Narrow)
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
