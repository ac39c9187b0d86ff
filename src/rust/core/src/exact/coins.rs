//! Uniform real numbers whose digits are read as needed, and the coins that they toss.

use std::ops::Range;

use num_bigint::BigUint;

use super::ratio::PLACES;
use crate::memory::Scratch;
use crate::uniform::Indexer;
use crate::{Host, Result};

/// A numerator and a denominator.
pub type Fraction = (BigUint, BigUint);

/// Where a uniform gets its further digits.
pub trait DigitSource {
    fn digit_bits(&self) -> u32;

    /// The next digit, after `work` steps are reported to the host.
    fn further_digit(&mut self, work: usize) -> Result<u32>;
}

/// The generator, read as digits.
pub struct Coins<'a, 'b> {
    indexer: &'a mut Indexer<'b>,
    pub digit_bits: u32,
    /// Draws of `index(base)`, each one more than its digit.
    block: Scratch<u32>,
    /// Those that `peek` has drawn and nothing has used yet.
    unused: Range<usize>,
}

impl<'a, 'b> Coins<'a, 'b> {
    pub fn new(indexer: &'a mut Indexer<'b>, digit_bits: u32) -> Self {
        Self {
            indexer,
            digit_bits,
            block: Scratch::default(),
            unused: 0..0,
        }
    }

    pub fn host(&self) -> &'b Host<'b> {
        self.indexer.host()
    }

    pub fn indexer(&mut self) -> &mut Indexer<'b> {
        debug_assert!(self.unused.is_empty());
        self.indexer
    }

    pub fn index(&mut self, n: u64) -> Result<u64> {
        self.indexer().one(n)
    }

    /// Some of the next digits, each plus 1. The caller must be sure to use `certain` more.
    pub fn peek(&mut self, certain: usize) -> Result<&[u32]> {
        if self.unused.is_empty() {
            let block = self.block.take(certain)?;
            self.unused = 0..self.indexer.some(1 << self.digit_bits, block)?;
        }
        Ok(&self.block.take(self.unused.end)?[self.unused.start..])
    }

    /// Uses up digits that `peek` has shown.
    pub fn skip(&mut self, count: usize) {
        self.unused.start += count;
    }

    fn digit(&mut self) -> Result<u32> {
        let draw = match self.unused.next() {
            Some(next) => self.block.take(next + 1)?[next],
            None => self.index(1 << self.digit_bits)? as u32,
        };
        Ok(draw - 1)
    }

    /// A fresh uniform, with its first digit.
    pub fn uniform(&mut self) -> Result<Uniform> {
        Ok(Uniform::starting(self.digit()?.into(), self.digit_bits))
    }

    /// Whether a fresh uniform is below a fraction.
    pub fn toss(&mut self, numerator: &BigUint, denominator: &BigUint) -> Result<bool> {
        self.uniform()?.is_below(numerator, denominator, self)
    }
}

impl DigitSource for Coins<'_, '_> {
    fn digit_bits(&self) -> u32 {
        self.digit_bits
    }

    fn further_digit(&mut self, work: usize) -> Result<u32> {
        self.host().tick(work)?;
        self.digit()
    }
}

/// The values that a uniform's digits leave possible, as far as an estimate's places can show.
#[derive(Clone, Copy)]
pub struct Cell {
    low: i64,
    width: i64,
}

impl Cell {
    #[inline(always)]
    pub fn new(digit: u32, digit_bits: u32) -> Self {
        Self::starting(digit.into(), digit_bits)
    }

    #[inline(always)]
    fn starting(known: u64, bits: u32) -> Self {
        let shift = PLACES - bits;
        let (low, width) = ((known as i64) << shift, 1 << shift);
        Self { low, width }
    }

    /// Whether the uniform is below a number from `estimate` to `estimate + slack`, if it is plain.
    #[inline(always)]
    pub fn is_below(self, estimate: i64, slack: i64) -> Option<bool> {
        if estimate + slack <= self.low {
            Some(false)
        } else {
            (estimate >= self.low + self.width).then_some(true)
        }
    }

    /// Whether every such number lies strictly inside the cell.
    fn surrounds(self, estimate: i64, slack: i64) -> bool {
        self.low < estimate && estimate + slack < self.low + self.width
    }
}

/// A uniform that is known to lie in `[known, known + 1) / 2^bits`.
pub struct Uniform {
    pub cell: Cell,
    known: BigUint,
    bits: u64,
}

impl Uniform {
    /// The uniform whose leading `bits`, which are at most an estimate's places, are `known`.
    pub fn starting(known: u64, bits: u32) -> Self {
        Self {
            cell: Cell::starting(known, bits),
            known: known.into(),
            bits: bits.into(),
        }
    }

    /// The exact comparison with a fraction, which reads digits until they decide.
    pub fn is_below(
        &mut self,
        numerator: &BigUint,
        denominator: &BigUint,
        coins: &mut impl DigitSource,
    ) -> Result<bool> {
        loop {
            let (target, low) = (numerator << self.bits, &self.known * denominator);
            if target <= low {
                return Ok(false);
            }
            if target >= low + denominator {
                return Ok(true);
            }
            self.read_digit(coins)?;
        }
    }

    /// As much of that comparison as an estimate allows. It reads a digit only where the exact
    /// comparison would.
    pub fn is_plainly_below(
        &mut self,
        estimate: i64,
        slack: i64,
        coins: &mut impl DigitSource,
    ) -> Result<Option<bool>> {
        while self.is_cell_exact() && self.cell.surrounds(estimate, slack) {
            self.read_digit(coins)?;
        }
        Ok(self.cell.is_below(estimate, slack))
    }

    /// Likewise, for a number that lies strictly between two fractions.
    pub fn is_below_between(
        &mut self,
        lower: &Fraction,
        upper: &Fraction,
        coins: &mut impl DigitSource,
    ) -> Result<Option<bool>> {
        loop {
            let against = |(numerator, denominator): &Fraction, edge: &BigUint| {
                (numerator << self.bits).cmp(&(edge * denominator))
            };
            let (low, high) = (&self.known, &(&self.known + 1_u32));
            if against(upper, low).is_le() {
                return Ok(Some(false));
            }
            if against(lower, high).is_ge() {
                return Ok(Some(true));
            }
            if against(lower, low).is_lt() || against(upper, high).is_gt() {
                return Ok(None);
            }
            self.read_digit(coins)?;
        }
    }

    fn is_cell_exact(&self) -> bool {
        self.bits <= PLACES.into()
    }

    fn read_digit(&mut self, coins: &mut impl DigitSource) -> Result<()> {
        // The work on a uniform grows with its length.
        let digit = coins.further_digit(self.bits as usize)?;
        self.known <<= coins.digit_bits();
        self.known += digit;
        self.bits += u64::from(coins.digit_bits());
        if self.is_cell_exact() {
            self.cell.width >>= coins.digit_bits();
            self.cell.low += i64::from(digit) * self.cell.width;
        }
        Ok(())
    }
}
