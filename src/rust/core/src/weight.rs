//! A weight as the exact rational that it is.

use crate::bit_length;

/// The binary exponent of the least positive double.
pub const LEAST_MAGNITUDE: i32 = -1074;

/// A type that holds weights: R's double, integer or `integer64`.
pub trait Weight: Copy + Default {
    /// The rank of the largest valid weight.
    const MAX_RANK: u64;

    /// An integer that sorts as the weight does. It is 0 for zero, and above `MAX_RANK` for a
    /// missing, negative or infinite weight.
    fn rank(self) -> u64;

    fn from_rank(rank: u64) -> Self;

    /// The nearest double. That of a missing integer is negative.
    fn rounded(self) -> f64;

    /// A valid weight is `significand * 2^exponent`.
    fn parts(self) -> (u64, i64);

    /// `floor(log2(self))`, for a positive weight.
    #[inline(always)]
    fn magnitude(self) -> i32 {
        let (significand, exponent) = self.parts();
        exponent as i32 + bit_length(significand) as i32 - 1
    }

    /// `floor(self * 2^scale)`, which must fit in 64 bits.
    #[inline(always)]
    fn scaled(self, scale: i32) -> u64 {
        let (significand, exponent) = self.parts();
        let left = (exponent + i64::from(scale)) as u64;
        let right = left.wrapping_neg();
        // Written so that each arm is one AVX2 shift, which gives 0 for a count above 63.
        (if left < 64 { significand << left } else { 0 })
            | (if right < 64 { significand >> right } else { 0 })
    }
}

impl Weight for f64 {
    const MAX_RANK: u64 = f64::MAX.to_bits();

    #[inline(always)]
    fn rank(self) -> u64 {
        let bits = self.to_bits();
        if bits == (-0.0_f64).to_bits() {
            0
        } else {
            bits
        }
    }

    fn from_rank(rank: u64) -> Self {
        Self::from_bits(rank)
    }

    #[inline(always)]
    fn rounded(self) -> f64 {
        self
    }

    #[inline(always)]
    fn parts(self) -> (u64, i64) {
        let bits = self.to_bits() & (u64::MAX >> 1);
        // Reducing a normal number's exponent field to 1 leaves its implicit leading bit in place.
        // A subnormal has none, and has the exponent of the least normal.
        let above_least = (bits >> 52) - u64::from(bits >> 52 != 0);
        let exponent = above_least as i64 + i64::from(LEAST_MAGNITUDE);
        (bits - (above_least << 52), exponent)
    }
}

macro_rules! integer_weight {
    ($integer:ty) => {
        impl Weight for $integer {
            const MAX_RANK: u64 = <$integer>::MAX as u64;

            #[inline(always)]
            fn rank(self) -> u64 {
                self as u64
            }

            fn from_rank(rank: u64) -> Self {
                rank as Self
            }

            #[inline(always)]
            fn rounded(self) -> f64 {
                self as f64
            }

            #[inline(always)]
            fn parts(self) -> (u64, i64) {
                (self as u64, 0)
            }
        }
    };
}

integer_weight!(i32);
integer_weight!(i64);
