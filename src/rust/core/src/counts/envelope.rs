//! Rejection from under a staircase, for a law whose mode `m` is 32 or more.
//!
//! The stairs are `W` values wide. On either side of the mode, the first three have height 1, and
//! stair `j` beyond them has height `2^(2 - j)`. Its values are at least `j W` from the mode, so
//! the method is exact if `f(m ± j W) / f(m) <= 2^(2 - j)` for every `j >= 3`.
//!
//! # The chances fall fast enough
//!
//! Let `H = V + 2`, where `V` is the whole part of `v` below. We show that step `i` away from the
//! mode, counted from 0, multiplies the chance by at most `1 / (1 + i / H)`. Say that the first
//! step multiplies it by `r <= 1`, and let `s` be the sum of the inverses of the factors in that
//! ratio. Each factor moves by 1 with each step, in the direction that lowers the ratio. As
//! `1 - x <= 1 / (1 + x)`, step `i` multiplies by at most `r / (1 + i s)`. That is at most
//! `1 / (1 + i s / r)` times a number not above 1, so it is enough that `s >= r / H`.
//!
//! * Binomial, with `v = (m + 1) (n - m) / (n + 1)`. Upward, `s = 1 / (n - m) + 1 / (m + 1)`, which
//!   is `1 / v`. Downward, `1 / s = m (n - m + 1) / (n + 1) = v + (2 m - n) / (n + 1)`, and that is
//!   below `v + 1` because `p <= 1/2`.
//! * Hypergeometric. In either direction `r = a b / (c d)`, where `a + b + c + d = N + 2`. So
//!   `s >= r (1 / a + 1 / b) + 1 / c + 1 / d = (N + 2) / (c d)`, and likewise
//!   `s >= r (N + 2) / (a b)`. Upward `c d / (N + 2)` is `v`, and downward `a b / (N + 2)` is below it.
//!
//! # The stairs are wide enough
//!
//! By `ln(1 + x) >= 2 x / (2 + x)`, after `D` steps `ln(f(m) / f)` is at least
//! `D (D - 1) / (2 H + D)`. A mode of 32 makes `V >= 8`, so `W >= 2`. The choice of `W` makes
//! `3 V < (4 W - 2)^2`, so `3 H <= 16 W^2 - 16 W + 9`, which is at most `16 W^2 - 11.5 W`. With
//! `D = j W` the bound is then at least `3 j (j W - 1) / (32 W + 3 j - 23)`. It exceeds
//! `0.7 (j - 2)`, and so `ln(2^(j - 2))`, if
//!
//! `W (3 j^2 - 22.4 j + 44.8) - 3 j - 0.7 (j - 2) (3 j - 23) > 0`.
//!
//! The first quadratic has no real root, so the left side rises with `W`. At `W = 2` it is
//! `3.9 j^2 - 27.5 j + 57.4`, which has none either.
//!
//! A try succeeds with chance `1 / (8 W f(m))`, which is from 42% to 73%.

use super::dice::Dice;
use super::law::Law;
use super::wide;
use crate::Result;
use crate::exact::digits::Digits;
use crate::exact::estimate::{Estimate, ShortUniform};

/// Up to this many doublings, a coin's chance is estimated. One try in 2^62 has more.
const MOST_DOUBLINGS: u64 = 60;

/// A product of more ratios than this takes longer than `wide.rs` does.
const LONGEST_PRODUCT: u64 = 1 << 16;

#[derive(Clone, Copy, Default)]
pub struct Envelope {
    mode: u64,
    width: u64,
}

impl Envelope {
    #[inline(always)]
    pub fn new(law: &impl Law, mode: u64) -> Self {
        // This is below 2^53, so its root is rounded just once, and never past a whole number.
        let square = 3 * law.spread(mode) as i64;
        let root = (square as f64).sqrt() as i64;
        let root = root - i64::from(root * root > square);
        let width = (root as u64 + 6) / 4;
        Self { mode, width }
    }

    #[inline(always)]
    pub fn draw(self, law: &impl Law, dice: &mut Dice) -> Result<u64> {
        loop {
            let stair = pick_stair(&mut dice.digits)?;
            let place = dice.digits.pick_part(2 * self.width)?;
            let distance = stair * self.width + place / 2;
            // An odd place gives `mode - 1 - distance`, which below 0 wraps to above the most.
            let k = self
                .mode
                .wrapping_add(distance ^ (place % 2).wrapping_neg());
            if k <= law.most() && self.toss(law, k, stair.saturating_sub(2), dice)? {
                return Ok(k);
            }
        }
    }

    /// A coin of chance `2^doublings f(k) / f(mode)`.
    #[inline(always)]
    fn toss(self, law: &impl Law, k: u64, doublings: u64, dice: &mut Dice) -> Result<bool> {
        let uniform = ShortUniform::new(&mut dice.digits)?;
        let (low, high) = uniform.ends();
        let chance = coin(law.height_by_midpoint(self.mode, k), doublings, dice.blur);
        if chance.exceeds(high) {
            Ok(true)
        } else if chance.is_under(low) {
            Ok(false)
        } else {
            self.settle(*law, k, doublings, uniform, dice)
        }
    }

    /// The rest of a toss that the midpoint has left in doubt. For a given coin that has a chance
    /// of about `1 / W`, so the product of about `W` ratios adds a constant to the expected time.
    #[cold]
    #[inline(never)]
    fn settle(
        self,
        law: impl Law,
        k: u64,
        doublings: u64,
        mut uniform: ShortUniform,
        dice: &mut Dice,
    ) -> Result<bool> {
        let (blur, digits) = (dice.blur, &mut dice.digits);
        let chance = coin(law.height_by_midpoint(self.mode, k), doublings, blur);
        let mut wins = uniform.is_below(chance, digits)?;
        if wins.is_none() && k.abs_diff(self.mode) <= LONGEST_PRODUCT {
            let chance = coin(law.height_by_product(self.mode, k), doublings, blur);
            wins = uniform.is_below(chance, digits)?;
        }
        match wins {
            Some(wins) => Ok(wins),
            None => wide::toss(&law, self.mode, k, doublings, uniform.lengthened(), digits),
        }
    }
}

#[inline(always)]
fn coin(height: Estimate, doublings: u64, blur: f64) -> Estimate {
    if doublings > MOST_DOUBLINGS {
        return height.widened(1.0);
    }
    let value = height.value * f64::from_bits((1023 + doublings) << 52);
    Estimate { value, ..height }.widened(blur)
}

/// A pick from the chances 1/4, 1/4, 1/4, 1/8, and so on. The uniform's binary digits start with
/// 00, 01, 10, 110, and so on.
#[inline(always)]
fn pick_stair(digits: &mut Digits) -> Result<u64> {
    let spare = 32 - digits.bits;
    let leading = digits.digit()? << spare;
    let mut ones = leading.leading_ones();
    let mut stair = u64::from(ones) + u64::from(leading >> 30 != 0);
    while ones == digits.bits {
        ones = (digits.digit()? << spare).leading_ones();
        stair += u64::from(ones);
    }
    Ok(stair)
}
