//! Uniform real numbers whose digits are read as needed.

use num_bigint::BigUint;

use super::digits::Digits;
use super::ratio::PLACES;
use crate::Result;

/// A numerator and a denominator.
pub type Fraction = (BigUint, BigUint);

/// The interval that a uniform's digits so far confine it to, in the fixed point of an estimate.
#[derive(Clone, Copy)]
pub struct Cell {
    low: i64,
    width: i64,
}

impl Cell {
    #[inline(always)]
    pub fn starting(known: u64, bits: u32) -> Self {
        let shift = PLACES - bits;
        let (low, width) = ((known as i64) << shift, 1 << shift);
        Self { low, width }
    }

    /// Whether the uniform is below a number from `estimate` to `estimate + slack`. It is `None` if
    /// the cell and the estimate can't decide.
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
    /// The uniform whose leading `bits` bits are `known`. `bits` must be at most `PLACES`.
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
        digits: &mut Digits,
    ) -> Result<bool> {
        loop {
            let (target, low) = (numerator << self.bits, &self.known * denominator);
            if target <= low {
                return Ok(false);
            }
            if target >= low + denominator {
                return Ok(true);
            }
            self.read_digit(digits)?;
        }
    }

    /// Like `is_below`, for a number from `estimate` to `estimate + slack`, or `None` if the
    /// estimate can't decide. It reads a digit only where the exact comparison would.
    pub fn is_below_estimate(
        &mut self,
        estimate: i64,
        slack: i64,
        digits: &mut Digits,
    ) -> Result<Option<bool>> {
        while self.is_cell_exact() && self.cell.surrounds(estimate, slack) {
            self.read_digit(digits)?;
        }
        Ok(self.cell.is_below(estimate, slack))
    }

    /// Like `is_below_estimate`, for a number that lies strictly between two fractions.
    pub fn is_below_between(
        &mut self,
        lower: &Fraction,
        upper: &Fraction,
        digits: &mut Digits,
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
            self.read_digit(digits)?;
        }
    }

    fn is_cell_exact(&self) -> bool {
        self.bits <= PLACES.into()
    }

    fn read_digit(&mut self, digits: &mut Digits) -> Result<()> {
        // The work on a uniform grows with its length.
        digits.host().tick(self.bits as usize)?;
        let digit = digits.digit()?;
        self.known <<= digits.bits;
        self.known += digit;
        self.bits += u64::from(digits.bits);
        if self.is_cell_exact() {
            self.cell.width >>= digits.bits;
            self.cell.low += i64::from(digit) * self.cell.width;
        }
        Ok(())
    }
}
