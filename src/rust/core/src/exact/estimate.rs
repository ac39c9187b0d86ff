//! Floating-point estimates of positive numbers, with error bounds, for comparison with a uniform.
//!
//! Only IEEE 754's addition, subtraction, multiplication and division are trusted. Each multiplies
//! its exact result by a factor which, like its inverse, is at least `1 - 2^-53`. As a product of
//! factors `1 - e` is at least 1 minus the sum of the `e`, the errors of a product or a quotient
//! just add. A sum of positive terms has the largest of their errors, and one rounding more.
//!
//! Underflow breaks that rule, but only for numbers below 2^-1000. No caller scales one by more
//! than 2^200, and each is compared only with 0 and with numbers from 2^-48 up. So the estimate and
//! the number lie on the same side of those, or else the estimate is 0 and decides no comparison
//! with 0.

use super::digits::Digits;
use super::uniform::Uniform;
use crate::Result;

/// The error of one operation.
pub const ROUNDING: f64 = 1.0 / (1_u64 << 53) as f64;

/// An estimate of a positive number `x`, such that both `x / value` and `value / x` are above
/// `1 - error`. Every `error` has at least four roundings to spare, for the comparisons here. An
/// `error` of 1 or more decides no comparison.
#[derive(Clone, Copy, Debug, Default)]
pub struct Estimate {
    pub value: f64,
    pub error: f64,
}

impl Estimate {
    /// Whether `x` is certainly above `edge`.
    #[inline(always)]
    pub fn exceeds(self, edge: f64) -> bool {
        self.value * (1.0 - self.error) > edge
    }

    /// Whether `x` is certainly below `edge`.
    #[inline(always)]
    pub fn is_under(self, edge: f64) -> bool {
        self.value < edge * (1.0 - self.error)
    }

    #[inline(always)]
    pub fn widened(self, error: f64) -> Self {
        let (value, error) = (self.value, self.error + error);
        Self { value, error }
    }
}

/// `base^exponent`, for a `base` from 0 to 1. Each rounding is raised to the power that its product
/// has in the result, and those powers sum to less than `exponent`. An exponent of at most `BITS`
/// bits takes no branch.
#[inline(always)]
pub fn power<const BITS: u32>(mut base: f64, mut exponent: u64) -> f64 {
    let factor = |base: f64, exponent: u64| greater(base, [1.0, 0.0][exponent as usize % 2]);
    let mut product = factor(base, exponent);
    for _ in 1..BITS {
        (base, exponent) = (base * base, exponent / 2);
        product *= factor(base, exponent);
    }
    while exponent > 1 {
        (base, exponent) = (base * base, exponent / 2);
        product *= factor(base, exponent);
    }
    product
}

/// Unlike `f64::max`, this is one instruction.
#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// A uniform of which at most 48 bits are read, so that doubles hold the ends of its cell.
#[derive(Clone, Copy)]
pub struct ShortUniform {
    known: u64,
    bits: u32,
}

impl ShortUniform {
    const MOST_BITS: u32 = 48;

    #[inline(always)]
    pub fn new(digits: &mut Digits) -> Result<Self> {
        Ok(Self::starting(digits.digit()?, digits.bits))
    }

    #[inline(always)]
    pub fn starting(digit: u32, bits: u32) -> Self {
        let known = digit.into();
        Self { known, bits }
    }

    /// The ends of its cell: the interval that the digits so far confine it to.
    #[inline(always)]
    pub fn ends(self) -> (f64, f64) {
        let width = f64::from_bits(u64::from(1023 - self.bits) << 52);
        let low = self.known as i64 as f64 * width;
        (low, low + width)
    }

    /// Whether the uniform is below the number, if the estimate can tell. It reads a digit only
    /// where the number is sure to lie inside the cell, as the exact comparison then would.
    pub fn is_below(&mut self, number: Estimate, digits: &mut Digits) -> Result<Option<bool>> {
        loop {
            let (low, high) = self.ends();
            if number.is_under(low) || number.exceeds(high) {
                return Ok(Some(number.exceeds(high)));
            }
            let is_inside = number.exceeds(low) && number.is_under(high);
            if !is_inside || self.bits + digits.bits > Self::MOST_BITS {
                return Ok(None);
            }
            self.known = self.known << digits.bits | u64::from(digits.digit()?);
            self.bits += digits.bits;
        }
    }

    /// The same uniform, with room for any number of digits.
    pub fn lengthened(self) -> Uniform {
        Uniform::starting(self.known, self.bits)
    }
}
