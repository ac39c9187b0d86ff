//! Exact comparisons of chances with 1/2, 3/4, 7/8 and so on, in one word.

use super::certainty::PpsDesign;
use crate::Weight;
use crate::exact::ratio::{Ratio, shifted};

/// A *level* is an open weight as a whole number, on a scale where the chance 1 is above 2^63 and
/// at most 2^64. A weight whose chance is over 1/2 then has a level of 63 bits or more, so it is
/// not truncated.
#[derive(Clone, Copy)]
pub struct Levels {
    pub scale: i32,
}

impl Levels {
    pub fn new(chance: &Ratio) -> Self {
        let scale = chance.exponent as i32 + 127 + 64;
        Self { scale }
    }

    #[inline(always)]
    pub fn of<W: Weight>(self, weight: W) -> u64 {
        weight.scaled(self.scale)
    }

    /// The level that a weight exceeds exactly if its chance exceeds `1 - 1 / q`, for `q >= 2`.
    pub fn at(self, q: u64, design: &PpsDesign) -> u64 {
        let shift = design.unit.exponent() + i64::from(self.scale);
        let divisor = u128::from(design.numerator) * u128::from(q);
        let level = shifted(&(&design.denominator * (q - 1)), shift) / divisor;
        u64::try_from(level).expect("a chance below 1 has a level below 2^64")
    }
}
