//! What the chances of a population sum to.

use crate::Weight;

/// A size from 0 to 2^52. It may have a fraction, and is the exact rational that its double is.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Target(f64);

impl From<f64> for Target {
    fn from(size: f64) -> Self {
        Self(size)
    }
}

impl From<usize> for Target {
    fn from(size: usize) -> Self {
        Self(size as f64)
    }
}

impl Target {
    /// The target, rounded up. With repeats it can be too large for a 32-bit `usize`.
    pub(super) fn ceil(self) -> u64 {
        let whole = self.0 as u64;
        whole + u64::from((whole as f64) < self.0)
    }

    /// The same as a number of items. It saturates, which leaves it above any population's length.
    pub(super) fn most(self) -> usize {
        usize::try_from(self.ceil()).unwrap_or(usize::MAX)
    }

    /// What is left after `count` items, or 0. The subtraction is exact.
    pub(super) fn less(self, count: usize) -> Self {
        Self((self.0 - count as f64).max(0.0))
    }

    /// The target as `numerator / 2^places`, in lowest terms.
    pub(super) fn fraction(self) -> (u64, u32) {
        if self.0 == 0.0 {
            return (0, 0);
        }
        let (significand, exponent) = self.0.parts();
        let places = -exponent as u32;
        let spare = significand.trailing_zeros().min(places);
        (significand >> spare, places - spare)
    }
}
