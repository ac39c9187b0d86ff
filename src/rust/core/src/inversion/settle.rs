//! The rule of exact inversion, in exact arithmetic. `digit` gives a uniform's further digits, of
//! `digit_bits` each, and items are counted from 0.

use num_bigint::BigUint;

use crate::exact::sum::{Sum, Unit};
use crate::{Host, Result, Weight};

/// A uniform's first digit. It lies in `[digit, digit + 1) / (factor * 2^bits)`, where that base is
/// at most 2^53.
#[derive(Clone, Copy)]
pub struct Cell {
    pub digit: u64,
    pub factor: u32,
    pub bits: u32,
}

impl Cell {
    pub fn binary(digit: u64, bits: u32) -> Self {
        let factor = 1;
        Self {
            digit,
            factor,
            bits,
        }
    }

    fn base(self) -> u64 {
        u64::from(self.factor) << self.bits
    }
}

/// A draw from `n` equal weights, for `n` from 1 to 2^53.
#[inline(always)]
pub fn settle_equal(
    n: u64,
    first: Cell,
    digit_bits: u32,
    mut digit: impl FnMut() -> Result<u64>,
) -> Result<u64> {
    let (n, factor) = (u128::from(n), u128::from(first.factor));
    let (mut known, mut bits) = (u128::from(first.digit), first.bits);
    // A cell that is wider than an item has a boundary inside. The base ends below 2^69.
    while factor << bits < n {
        (known, bits) = (
            known << digit_bits | u128::from(digit()?),
            bits + digit_bits,
        );
    }
    let item = match factor {
        1 => (known * n) >> bits,
        _ => ((known * n) >> bits) / factor,
    };
    // In units that make the cell `n` wide, the next item starts `gap` above the cell's start.
    let mut gap = (((item + 1) * factor) << bits) - known * n;
    while gap < n {
        let passed = u128::from(digit()?) * n;
        if gap << digit_bits <= passed {
            return Ok(item as u64 + 1);
        }
        gap = (gap << digit_bits) - passed;
    }
    Ok(item as u64)
}

/// A draw by valid weights, of which one is positive. It takes a pass or two over them for each
/// boundary that it meets.
#[cold]
pub fn settle_weighted<W: Weight>(
    weights: &[W],
    first: Cell,
    digit_bits: u32,
    mut digit: impl FnMut() -> Result<u64>,
    host: &Host,
) -> Result<u64> {
    let sum = Sum::of(weights, |weight| weight, host)?;
    let (unit, total) = (sum.unit(), sum.count(sum.unit()));
    let (mut known, mut base) = (BigUint::from(first.digit), BigUint::from(first.base()));
    let (mut passed, mut end) = (0, BigUint::ZERO);
    loop {
        let start = &known * &total;
        passed += pass(&weights[passed..], unit, &mut end, &(&start / &base), host)?;
        if start + &total <= &end * &base {
            return Ok(passed as u64 - 1);
        }
        host.tick(base.bits() as usize)?;
        (known, base) = ((known << digit_bits) + digit()?, base << digit_bits);
    }
}

/// Adds weights to `end` until it is above `point`, and returns how many it added.
fn pass<W: Weight>(
    weights: &[W],
    unit: Unit,
    end: &mut BigUint,
    point: &BigUint,
    host: &Host,
) -> Result<usize> {
    /// A block is summed some fifty times as fast as its weights are added one by one.
    const BLOCK: usize = 1 << 9;
    let mut passed = 0;
    for block in weights.chunks_exact(BLOCK) {
        let next = &*end + Sum::of(block, |weight| weight, host)?.count(unit);
        if next > *point {
            break;
        }
        (*end, passed) = (next, passed + BLOCK);
    }
    while *end <= *point {
        if weights[passed].rank() > 0 {
            *end += unit.count(weights[passed]);
        }
        passed += 1;
    }
    Ok(passed)
}
