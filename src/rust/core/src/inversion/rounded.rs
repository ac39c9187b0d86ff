//! What the layouts share in working with rounded sums.
//!
//! Errors are counted in *steps* of `2^-53` times the exact total. One rounding of a number up to
//! the total costs at most a step, and a first digit's cell is one step wide.

use super::coupled::FIRST_BITS;
use crate::Weight;

const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

/// A total from this up is so far above the subnormals that all underflow together costs less than
/// a millionth of a step.
pub const LEAST_TOTAL: f64 = power_of_two(-900);

/// No sum of 2^31 weights up to this can overflow.
pub const MOST_WEIGHT: f64 = power_of_two(900);

/// A power of two that brings the `largest` weight well within those limits.
pub fn scale_for<W: Weight>(largest: W) -> f64 {
    match largest.magnitude() {
        ..-500 => power_of_two(600),
        800.. => power_of_two(-200),
        _ => 1.0,
    }
}

/// Where a first digit's cell starts, on a line as long as a rounded total.
#[derive(Clone, Copy)]
pub struct Point {
    pub at: f64,
    margin: f64,
}

impl Point {
    /// `error` bounds, in steps, the error of `total` plus that of any boundary that is compared.
    ///
    /// Rounding the point adds a step, its cell another, and rounding a sum with the margin a
    /// third. A fourth covers products of errors and underflow, so long as `error` is below 2^25.
    /// A caller with a greater one must leave that room itself.
    #[inline(always)]
    pub fn new(digit: u64, total: f64, error: f64) -> Self {
        let step = total * power_of_two(-(FIRST_BITS as i32));
        Self {
            at: digit as i64 as f64 * step,
            margin: (error + 4.0) * step,
        }
    }

    /// Whether the whole cell is surely at or above the exact boundary.
    #[inline(always)]
    pub fn is_past(self, boundary: f64) -> bool {
        boundary <= self.at - self.margin
    }

    /// Whether it is surely below it.
    #[inline(always)]
    pub fn is_before(self, boundary: f64) -> bool {
        self.at + self.margin <= boundary
    }
}
