//! Exact arithmetic and exact chances, for the samplers that need more than `index(n)`.
//!
//! Their one further source of chance is to ask whether a uniform real number is below some `x`.
//! The number's digits are read until they decide, so the answer is yes with chance exactly `x`.
//! An estimate of `x` with a proven bound answers nearly every such question. It answers only where
//! `x` itself would give that answer from the digits already read, and leaves the rest to wide
//! integers. Its precision can therefore change no draw.
//!
//! `Digits` reads the generator in blocks. A uniform has three forms, which take the same digits:
//!
//! - `Uniform` has any number of digits, in a wide integer. It is the plain definition.
//! - `ShortUniform` has at most 48 bits, in a word. The counts make one or more for each draw, and
//!   can't afford an allocation. It becomes a `Uniform` when its estimate is in doubt.
//! - A split's coin and `Digits::pick_part` are used once, on an exact fraction that fits a word or
//!   two. So they keep only the remainder, which never grows.

pub(crate) mod digits;
pub(crate) mod estimate;
pub(crate) mod ratio;
pub(crate) mod scan;
pub(crate) mod sum;
pub(crate) mod uniform;
pub(crate) mod walk;

/// The whole number that a size is within a relative 2^-40 of, or else the size itself. Sizes are
/// often sums and products, which rounding leaves just short of what was meant.
#[inline]
pub fn near_whole(size: f64) -> f64 {
    const SLACK: f64 = 1.0 / (1_u64 << 40) as f64;
    let near = size.round_ties_even();
    if (size - near).abs() <= near * SLACK {
        near
    } else {
        size
    }
}
