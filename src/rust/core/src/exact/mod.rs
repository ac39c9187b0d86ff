//! Exact arithmetic and exact chances, for the samplers that need more than `index(n)`.
//!
//! Their only other random step is to ask whether a *uniform*, a random real number from 0 to 1, is
//! below some `x`. Its digits are drawn lazily until they decide, so the answer is yes with chance
//! exactly `x`. The digits so far confine it to an interval, its *cell*.
//!
//! An estimate of `x` with a proven error bound answers nearly every such question. It answers only
//! where `x` itself would give that answer from the digits already read, and otherwise falls back
//! to big integers. Its precision can therefore change no draw.
//!
//! `Digits` reads the generator in blocks. A uniform has three forms, which take the same digits:
//!
//! - `Uniform` has any number of digits, in a big integer. It is the plain definition.
//! - `ShortUniform` has at most 48 bits, in a word. `counts/` makes one or more for each draw, and
//!   can't afford an allocation. It becomes a `Uniform` if an estimate can't decide.
//! - A split's coin and `Digits::pick_part` are used once, on an exact fraction that fits a word or
//!   two. So they keep only the remainder, which never grows.

pub(crate) mod digits;
pub(crate) mod estimate;
pub(crate) mod ratio;
pub(crate) mod scan;
pub(crate) mod sum;
pub(crate) mod uniform;
pub(crate) mod walk;

/// Snaps `size` to a whole number if it is within a relative 2^-40 of one. Sizes are often sums and
/// products, which rounding leaves just short of what was meant.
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
