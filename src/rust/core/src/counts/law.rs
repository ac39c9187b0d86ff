//! What the binomial and the hypergeometric law have in common.

use crate::exact::estimate::{Estimate, ROUNDING, greater, lesser, power};
use crate::exact::uniform::Fraction;

/// The error that each ratio brings to a product. A binomial's ratio has at most 8 roundings: 4 in
/// the odds, 1 in each of two factors, and 2 operations. A hypergeometric's has 7: 1 in each of
/// four factors and 3 operations, or 2 in the one factor that can exceed 2^53 and none in the
/// others. Multiplying it in makes 9. The rest of the 16 are spare.
pub const STEP_ERROR: f64 = 16.0 * ROUNDING;

/// The factor `(top - k) / (bottom + k)` of a ratio.
#[derive(Clone, Copy)]
pub struct Pair {
    pub top: u64,
    pub bottom: u64,
}

/// A probability distribution `f` on `0..=most`, where `f(k + 1) / f(k)` is the odds times a factor
/// for each pair. The first pair is `(most - k) / (1 + k)`, and no other has a lower top.
pub trait Law: Copy {
    fn pairs(&self) -> impl Iterator<Item = Pair>;

    /// The odds, within 4 roundings.
    fn odds(&self) -> f64;

    fn exact_odds(&self) -> Fraction;

    fn most(&self) -> u64;

    /// The least `k` whose ratio is below 1.
    fn mode(&self) -> u64;

    /// The whole part of the `v` of `envelope.rs`, which is about the variance.
    fn spread(&self, mode: u64) -> u64;

    /// A fast estimate of `f(0)`, whose error may be too large to use.
    fn first(&self) -> Estimate;

    /// `f(k + 1) / f(k)`, for a whole `k`. It is 0 at `k = most`, and finite beyond.
    #[inline(always)]
    fn ratio(&self, k: f64) -> f64 {
        let (mut above, mut below) = (self.odds(), 1.0);
        for Pair { top, bottom } in self.pairs() {
            above *= top as i64 as f64 - k;
            below *= bottom as i64 as f64 + k;
        }
        above / below
    }

    /// `f(k) / f(mode)`, as a power of the ratio halfway between.
    #[inline(always)]
    fn height_by_midpoint(&self, mode: u64, k: u64) -> Estimate {
        let twice = (mode + k) as i64 - 1;
        let (mut above, mut below, mut least, mut count) = (self.odds(), 1.0, i64::MAX, 0.0);
        for Pair { top, bottom } in self.pairs() {
            let (top, bottom) = (2 * top as i64 - twice, 2 * bottom as i64 + twice);
            (above, below) = (above * top as f64, below * bottom as f64);
            (least, count) = (least.min(top).min(bottom), count + 1.0);
        }
        // In the direction away from the mode, that ratio is at most 1. If rounding says otherwise,
        // the inverse of the estimate is no further off than the estimate.
        let (ratio, steps) = (
            lesser(above, below) / greater(above, below),
            k.abs_diff(mode),
        );
        Estimate {
            value: power::<6>(ratio, steps),
            error: midpoint_error(steps, least as f64, count),
        }
    }

    /// `f(k) / f(mode)`, a ratio at a time. Below the mode each is inverted, so that it is at most
    /// 1.
    fn height_by_product(&self, mode: u64, k: u64) -> Estimate {
        let mut value = 1.0;
        for i in k.min(mode)..k.max(mode) {
            let ratio = self.ratio(i as i64 as f64);
            value *= if k < mode { 1.0 / ratio } else { ratio };
        }
        let error = (k.abs_diff(mode) + 1) as f64 * STEP_ERROR;
        Estimate { value, error }
    }
}

/// The error of taking a product of `steps` ratios as a power of the middle one. A ratio has
/// `count` factors in its numerator and as many in its denominator, whose middle values are at
/// least `least / 2`.
///
/// The `d` values of a factor lie in pairs `M - i` and `M + i`, whose product is
/// `M^2 (1 - i^2 / M^2)`. The `i^2` sum to `d (d^2 - 1) / 24`. So the product of all `d` is `M^d`
/// times a number from `1 - d^3 / (24 M^2)` to 1. The numerator's factors lower the result, and the
/// denominator's raise it, so only one side counts in either direction. The roundings of this
/// formula are within the spare ones of `STEP_ERROR`.
#[inline(always)]
pub fn midpoint_error(steps: u64, least: f64, count: f64) -> f64 {
    let d = steps as i64 as f64;
    d * d * d * count / (6.0 * least * least) + (d + 1.0) * STEP_ERROR
}

/// `floor(a * b / divisor)`, which must fit a word.
#[inline(always)]
pub fn scaled(a: u64, b: u64, divisor: u64) -> u64 {
    match a.checked_mul(b) {
        Some(product) => product / divisor,
        None => (u128::from(a) * u128::from(b) / u128::from(divisor)) as u64,
    }
}

/// How a draw from a reflected law maps back: to `origin + k`, or to `origin - k`.
#[derive(Clone, Copy, Default)]
pub struct Reflection {
    origin: u64,
    /// All ones if the draw is subtracted.
    flip: u64,
}

impl Reflection {
    /// Composes this reflection with `k -> whole - k`, which is applied first. It changes nothing
    /// unless `applies`.
    #[inline(always)]
    pub fn after(self, whole: u64, applies: bool) -> Self {
        let mask = u64::from(applies).wrapping_neg();
        let (origin, flip) = (self.of(whole & mask), self.flip ^ mask);
        Self { origin, flip }
    }

    #[inline(always)]
    pub fn of(self, k: u64) -> u64 {
        self.origin
            .wrapping_add((k ^ self.flip).wrapping_sub(self.flip))
    }
}
