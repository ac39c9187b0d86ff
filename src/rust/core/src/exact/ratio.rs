//! Chances that are proportional to weights: as exact fractions, and as fixed-point estimates.

use num_bigint::BigUint;

use super::sum::Unit;
use crate::Weight;

/// The binary places of an estimate. The other bits leave room to sum `scan::GROUP` of them.
pub const PLACES: u32 = 56;
pub const ONE: i64 = 1 << PLACES;

/// An estimate is at most its chance, and falls short by less than this. It truncates the weight,
/// the factor and three partial products, and `pps/leader.rs` adds one truncated term. Each of
/// those costs less than 1.
pub const SLACK: i64 = 6;

/// A positive rational by which to multiply weights.
pub struct Ratio {
    /// One `unit` of weight times the ratio is `numerator / denominator`.
    numerator: BigUint,
    denominator: BigUint,
    unit: Unit,
    /// The ratio's leading 128 bits: it lies in `[leading, leading + 1) * 2^exponent`.
    pub leading: u128,
    pub exponent: i64,
}

impl Ratio {
    pub fn new(numerator: BigUint, denominator: BigUint, unit: Unit) -> Self {
        let shift = 128 + denominator.bits() as i64 - numerator.bits() as i64;
        let quotient = shifted(&numerator, shift) / &denominator;
        let excess = quotient.bits() as i64 - 128;
        Self {
            leading: u128::try_from(quotient >> excess).expect("128 bits are left"),
            exponent: excess - shift - unit.exponent(),
            numerator,
            denominator,
            unit,
        }
    }

    /// The ratio times a positive weight, as a numerator and a denominator.
    pub fn exact<W: Weight>(&self, weight: W) -> (BigUint, &BigUint) {
        (self.unit.count(weight) * &self.numerator, &self.denominator)
    }

    /// The ratio times `weight`, as about `product * 2^exponent`. For a positive weight the product
    /// has 126 or 127 bits, and falls short by less than 2.
    #[inline(always)]
    pub fn wide<W: Weight>(&self, weight: W) -> (u128, i64) {
        let (significand, exponent) = weight.parts();
        let spare = significand.leading_zeros() - 1;
        let wide = u128::from(significand << spare);
        let (upper, lower) = (self.leading >> 64, u128::from(self.leading as u64));
        let product = wide * upper + ((wide * lower) >> 64);
        (product, exponent - i64::from(spare) + self.exponent + 64)
    }

    #[inline(always)]
    pub fn estimator(&self) -> Estimator {
        Estimator {
            scale: self.exponent as i32 + 128 + PLACES as i32,
            upper: (self.leading >> 96) as u32,
            lower: (self.leading >> 64) as u32,
        }
    }
}

/// A ratio as `2^scale` times a factor from 1/2 to 1, in fixed point.
#[derive(Clone, Copy)]
pub struct Estimator {
    pub scale: i32,
    /// The factor's leading 64 bits. They are in halves because vector units multiply 32 bits.
    upper: u32,
    lower: u32,
}

impl Estimator {
    /// The ratio times `weight`, which must come to at most 2.
    #[inline(always)]
    pub fn of<W: Weight>(self, weight: W) -> i64 {
        self.of_scaled(weight.scaled(self.scale))
    }

    #[inline(always)]
    pub fn of_scaled(self, scaled: u64) -> i64 {
        let (high, low) = (scaled >> 32, u64::from(scaled as u32));
        let (upper, lower) = (u64::from(self.upper), u64::from(self.lower));
        (high * upper + ((high * lower) >> 32) + ((low * upper) >> 32)) as i64
    }
}

/// `floor(value * 2^shift)`.
pub fn shifted(value: &BigUint, shift: i64) -> BigUint {
    if shift >= 0 {
        value << shift
    } else {
        value >> -shift
    }
}
