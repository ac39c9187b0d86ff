//! Inversion, for a law whose mode is below 32.
//!
//! Such a law has a short tail. `(k + 1)` times the ratio at `k` falls as `k` rises, and the ratio
//! at the mode is below 1. So from `k = 63` on every ratio is below 1/2, and the chances beyond
//! `k = 127` sum to less than 2^-63.

use super::law::{Law, STEP_ERROR};
use super::variates::Variates;
use super::wide;
use crate::Result;
use crate::exact::estimate::{Estimate, ShortUniform};

/// No estimate looks at more chances than this.
const TERMS: u64 = 128;

/// The error that a sum of up to `TERMS` chances adds to that of the first: `STEP_ERROR` for each
/// term, whose spare roundings cover the additions.
const SUM_ERROR: f64 = (TERMS + 1) as f64 * STEP_ERROR;

/// An estimate of `f(0)` with more error than this would leave over 1 draw in 100 undecided.
pub const ROUGH: f64 = 1.0 / (1 << 12) as f64;

/// The chances of a law, cumulated one at a time.
struct Cumulated {
    k: f64,
    term: f64,
    sum: Estimate,
}

impl Cumulated {
    #[inline(always)]
    fn new(first: Estimate, extra_error: f64) -> Self {
        let (k, term, sum) = (0.0, first.value, first.widened(SUM_ERROR + extra_error));
        Self { k, term, sum }
    }

    #[inline(always)]
    fn advance(&mut self, law: &impl Law) {
        self.term *= law.ratio(self.k);
        self.sum.value += self.term;
        self.k += 1.0;
    }
}

/// `f(0)`, as 1 over the sum of the `f(k) / f(0)`. Once a ratio is about 1/2 or less, all later
/// terms together are below twice the last, so the sum is short by less than twice `tail` of
/// itself.
#[inline(never)]
fn first_by_series(law: impl Law, tail: f64) -> Estimate {
    let (mut k, mut term, mut sum) = (0.0, 1.0, 1.0);
    loop {
        let ratio = law.ratio(k);
        (k, term) = (k + 1.0, term * ratio);
        sum += term;
        if ratio <= 0.5 && term <= sum * tail {
            let (value, error) = (1.0 / sum, SUM_ERROR + 2.0 * tail);
            return Estimate { value, error };
        }
    }
}

/// `f(0)`, precisely enough that a uniform's first digit decides nearly every draw.
#[inline(always)]
pub fn first(law: &impl Law) -> Estimate {
    let first = law.first();
    if first.error <= ROUGH {
        first
    } else {
        first_by_series(*law, ROUGH / 64.0)
    }
}

/// The least `k` whose cumulated chance is above a fresh uniform. `first` estimates `f(0)`.
#[inline(always)]
pub fn draw(law: &impl Law, first: Estimate, variates: &mut Variates) -> Result<u64> {
    let uniform = ShortUniform::new(&mut variates.digits)?;
    let (low, high) = uniform.ends();
    let mut chances = Cumulated::new(first, variates.extra_error);
    // Several sums are tested at a time, which avoids most mispredicted branches. Beyond the law's
    // last value the terms are 0. This ends within `TERMS`, because `low <= 1 - 2^-16`.
    const LANES: usize = 4;
    let (mut passed, mut reached) = (0, 0);
    loop {
        let mut last = chances.sum;
        for _ in 0..LANES {
            last = chances.sum;
            passed += u64::from(last.is_under(low));
            reached += u64::from(!last.exceeds(high));
            chances.advance(law);
        }
        if !last.is_under(low) {
            break;
        }
    }
    if passed == reached {
        return Ok(passed);
    }
    draw_precisely(*law, uniform, variates)
}

/// The fallback of [`draw`], for a uniform whose first digit did not decide.
#[cold]
#[inline(never)]
fn draw_precisely(
    law: impl Law,
    mut uniform: ShortUniform,
    variates: &mut Variates,
) -> Result<u64> {
    let mut chances = Cumulated::new(first_by_series(law, STEP_ERROR), variates.extra_error);
    // From `TERMS - 1` on, a cumulated chance is too near 1 for its estimate to answer.
    for k in 0..law.most() {
        match uniform.is_below(chances.sum, &mut variates.digits)? {
            Some(true) => return Ok(k),
            Some(false) => chances.advance(&law),
            None => return wide::invert(&law, k, uniform.lengthened(), &mut variates.digits),
        }
    }
    Ok(law.most())
}

/// In a guide table, this marks a part whose uniforms may not all give one draw.
pub const UNSURE: u8 = u8::MAX;

/// Builds a guide table, which maps a uniform's leading bits straight to a draw. It cuts the range
/// of a uniform into as many equal parts as `guide` has slots, which is a power of two, and writes
/// the draw that each part gives.
pub fn write_guide(law: &impl Law, extra_error: f64, guide: &mut [u8]) {
    let mut chances = Cumulated::new(first(law), extra_error);
    let (parts, keep) = (guide.len() as f64, 1.0 - chances.sum.error);
    guide.fill(UNSURE);
    if keep <= 0.0 {
        return;
    }
    // Each part from `start` on lies wholly above the chances cumulated before `k`.
    let mut start = 0;
    for k in 0..=law.most() {
        let (lower, upper) = (chances.sum.value * keep, chances.sum.value / keep);
        let end = if k == law.most() {
            guide.len()
        } else {
            (lower * parts) as usize
        };
        guide[start..end.max(start)].fill(k as u8);
        start = (upper * parts) as usize + 1;
        if start >= guide.len() {
            break;
        }
        chances.advance(law);
    }
}
