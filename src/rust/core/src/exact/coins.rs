//! Uniform real numbers whose digits are read as needed, and the coins that they toss.

use std::ops::Range;

use num_bigint::BigUint;

use super::ratio::PLACES;
use crate::memory::Scratch;
use crate::uniform::Indexer;
use crate::{Host, Result};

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
        let digit = self.digit()?;
        Ok(Uniform {
            cell: Cell::new(digit, self.digit_bits),
            known: digit.into(),
            bits: self.digit_bits.into(),
        })
    }

    /// Whether a fresh uniform is below a fraction.
    pub fn toss(&mut self, numerator: &BigUint, denominator: &BigUint) -> Result<bool> {
        self.uniform()?.is_below(numerator, denominator, self)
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
        let shift = PLACES - digit_bits;
        let (low, width) = (i64::from(digit) << shift, 1 << shift);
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
    /// The exact comparison with a fraction, which reads digits until they decide.
    pub fn is_below(
        &mut self,
        numerator: &BigUint,
        denominator: &BigUint,
        coins: &mut Coins,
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
        coins: &mut Coins,
    ) -> Result<Option<bool>> {
        while self.is_cell_exact() && self.cell.surrounds(estimate, slack) {
            self.read_digit(coins)?;
        }
        Ok(self.cell.is_below(estimate, slack))
    }

    fn is_cell_exact(&self) -> bool {
        self.bits <= PLACES.into()
    }

    fn read_digit(&mut self, coins: &mut Coins) -> Result<()> {
        // The work on a uniform grows with its length.
        coins.host().tick(self.bits as usize)?;
        let digit = coins.digit()?;
        self.known <<= coins.digit_bits;
        self.known += digit;
        self.bits += u64::from(coins.digit_bits);
        if self.is_cell_exact() {
            self.cell.width >>= coins.digit_bits;
            self.cell.low += i64::from(digit) * self.cell.width;
        }
        Ok(())
    }
}
