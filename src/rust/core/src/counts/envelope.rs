//! Rejection sampling under a staircase-shaped envelope, for a law whose mode `m` is 32 or more.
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
//! `1 - x <= 1 / (1 + x)`, step `i` multiplies by at most `r / (1 + i s)`, which is at most
//! `1 / (1 + i s / r)`. So it is enough that `s >= r / H`.
//!
//! * Binomial, with `v = (m + 1) (n - m) / (n + 1)`. Upward, `s = 1 / (n - m) + 1 / (m + 1)`, which
//!   is `1 / v`. Downward, `1 / s = m (n - m + 1) / (n + 1) = v + (2 m - n) / (n + 1)`, and that is
//!   below `v + 1` because `p <= 1/2`.
//! * Hypergeometric. In either direction `r = a b / (c d)`, where `a + b + c + d = N + 2`. So
//!   `s >= r (1 / a + 1 / b) + 1 / c + 1 / d = (N + 2) / (c d)`, and likewise
//!   `s >= r (N + 2) / (a b)`. Upward `c d / (N + 2)` is `v`, and downward `a b / (N + 2)` is below
//!   it.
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
//! A try succeeds with chance `1 / (8 W f(m))`, which is least, at 35%, in a small urn, and nears
//! 72% as the law widens.

use super::law::{Law, Reflection};
use super::variates::Variates;
use super::wide;
use crate::exact::digits::Digits;
use crate::exact::estimate::{Estimate, ShortUniform};
use crate::{Result, Value};

/// The fewest digits of a try whose value is possible.
const TRY_DIGITS: usize = 3;

/// Up to this stair, a coin's chance is estimated. One try in 2^62 is further out.
const LAST_ESTIMATED: u64 = 62;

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
        // This is below 2^53, so its root is rounded just once, at worst up to a whole number.
        let square = 3 * law.spread(mode) as i64;
        let root = (square as f64).sqrt() as i64;
        let root = root - i64::from(root * root > square);
        let width = (root as u64 + 6) / 4;
        Self { mode, width }
    }

    #[inline(always)]
    pub fn draw(self, law: &impl Law, variates: &mut Variates) -> Result<u64> {
        loop {
            let next = variates.digits.buffered().first_chunk();
            let fast = next.and_then(|&next| {
                self.try_fast(law, next, variates.digits.bits, variates.extra_error)
            });
            let (k, wins) = match fast {
                Some(outcome) => {
                    variates.digits.skip(TRY_DIGITS);
                    outcome
                }
                None => self.try_general(*law, variates)?,
            };
            if wins {
                return Ok(k);
            }
        }
    }

    /// Runs `try_fast` on the buffered digits until it can't decide, and returns how many draws it
    /// wrote. It does not branch on whether a try is accepted.
    #[inline(always)]
    pub fn draw_fast<V: Value>(
        self,
        law: &impl Law,
        reflection: Reflection,
        variates: &mut Variates,
        out: &mut [V],
    ) -> usize {
        let (mut digits, mut done) = (variates.digits.buffered(), 0);
        // Only the address of a try's store depends on the previous coin, so the tries overlap.
        let mut tries = out.len();
        while let (Some((&next, later)), 1..) = (digits.split_first_chunk(), tries) {
            let Some((k, wins)) =
                self.try_fast(law, next, variates.digits.bits, variates.extra_error)
            else {
                break;
            };
            out[done] = V::new(reflection.of(k));
            (digits, done, tries) = (later, done + usize::from(wins), tries - 1);
        }
        variates.digits.skip(TRY_DIGITS * (out.len() - tries));
        done
    }

    /// The value in a `place` on a `stair`. An odd place is below the mode, and below 0 it wraps.
    #[inline(always)]
    fn value(self, stair: u64, place: u64) -> u64 {
        let distance = stair * self.width + place / 2;
        self.mode
            .wrapping_add(distance ^ (place % 2).wrapping_neg())
    }

    /// The fast path for one try: its value, and whether its coin wins. It is `None` unless one
    /// digit of each of its three uniforms, and the midpoint estimate, decide both.
    #[inline(always)]
    fn try_fast(
        self,
        law: &impl Law,
        [first, second, third]: [u32; TRY_DIGITS],
        bits: u32,
        extra_error: f64,
    ) -> Option<(u64, bool)> {
        let (stair, ones) = stair_of(first, bits);
        let (places, start) = (2 * self.width, 2 * self.width * u64::from(second));
        let k = self.value(stair, start >> bits);
        if ones == bits || start >> bits != (start + places - 1) >> bits || k > law.most() {
            return None;
        }
        let (low, high) = ShortUniform::starting(third, bits).ends();
        let chance = coin(law.height_by_midpoint(self.mode, k), stair, extra_error);
        let wins = chance.exceeds(high);
        (wins != chance.is_under(low)).then_some((k, wins))
    }

    /// The general path for one try. The midpoint estimate fails to decide a coin with a chance of
    /// about `1 / W`, so the product of about `W` ratios adds a constant to the expected time.
    #[inline(never)]
    fn try_general(self, law: impl Law, variates: &mut Variates) -> Result<(u64, bool)> {
        let (extra_error, digits) = (variates.extra_error, &mut variates.digits);
        let stair = pick_stair(digits)?;
        let k = self.value(stair, digits.pick_part(2 * self.width)?);
        if k > law.most() {
            return Ok((k, false));
        }
        let mut uniform = ShortUniform::new(digits)?;
        let chance = coin(law.height_by_midpoint(self.mode, k), stair, extra_error);
        let mut wins = uniform.is_below(chance, digits)?;
        if wins.is_none() && k.abs_diff(self.mode) <= LONGEST_PRODUCT {
            let chance = coin(law.height_by_product(self.mode, k), stair, extra_error);
            wins = uniform.is_below(chance, digits)?;
        }
        let wins = match wins {
            Some(wins) => wins,
            None => {
                let (uniform, doublings) = (uniform.lengthened(), stair.saturating_sub(2));
                wide::toss(&law, self.mode, k, doublings, uniform, digits)?
            }
        };
        Ok((k, wins))
    }
}

/// The chance of the coin for a value of this height on this stair.
#[inline(always)]
fn coin(height: Estimate, stair: u64, extra_error: f64) -> Estimate {
    if stair > LAST_ESTIMATED {
        return height.widened(1.0);
    }
    let value = height.value * f64::from_bits((1023 + stair.saturating_sub(2)) << 52);
    Estimate { value, ..height }.widened(extra_error)
}

/// A pick from the chances 1/4, 1/4, 1/4, 1/8, and so on. The uniform's binary digits start with
/// 00, 01, 10, 110, and so on.
#[inline(always)]
fn pick_stair(digits: &mut Digits) -> Result<u64> {
    let (mut stair, mut ones) = stair_of(digits.digit()?, digits.bits);
    while ones == digits.bits {
        ones = stair_of(digits.digit()?, digits.bits).1;
        stair += u64::from(ones);
    }
    Ok(stair)
}

/// The stair that a first digit shows, unless it is all ones, and how many ones it starts with.
#[inline(always)]
fn stair_of(digit: u32, bits: u32) -> (u64, u32) {
    let leading = digit << (32 - bits);
    let ones = leading.leading_ones();
    (u64::from(ones) + u64::from(leading >> 30 != 0), ones)
}
