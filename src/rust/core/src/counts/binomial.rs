//! Binomial draws.

use num_bigint::BigUint;

use super::dice::Dice;
use super::inversion;
use super::law::{Law, Mirror, Pair, STEP_ERROR, scaled};
use crate::exact::coins::Fraction;
use crate::exact::estimate::{Estimate, power};
use crate::weighted::Weight;
use crate::{Result, Value};

/// A chance `p` that is above 0 and at most 1/2.
pub trait Chance: Copy {
    /// `p / (1 - p)`, within 4 roundings.
    fn odds(&self) -> f64;

    fn exact_odds(&self) -> Fraction;

    /// `1 - p`, within 6 roundings.
    fn complement(&self) -> f64;

    /// `floor(whole * p)`, for a `whole` of at most `2^53 + 1`.
    fn share_of(&self, whole: u64) -> u64;
}

/// A chance that is a double.
#[derive(Clone, Copy, Default)]
pub struct Double {
    chance: f64,
    odds: f64,
}

impl Double {
    /// The lesser of a chance and its complement, and whether that is the complement. From 1/2 up,
    /// the subtraction is exact.
    #[inline(always)]
    pub fn reflected(chance: f64) -> (Self, bool) {
        let (other, is_flipped) = (1.0 - chance, chance > 0.5);
        let chance = if other < chance { other } else { chance };
        let odds = chance / (1.0 - chance);
        (Self { chance, odds }, is_flipped)
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.chance == 0.0
    }
}

impl Chance for Double {
    #[inline(always)]
    fn odds(&self) -> f64 {
        self.odds
    }

    fn exact_odds(&self) -> Fraction {
        let (significand, exponent) = self.chance.parts();
        let zeros = significand.trailing_zeros();
        let (part, places) = (significand >> zeros, -exponent - i64::from(zeros));
        (part.into(), (BigUint::from(1_u32) << places) - part)
    }

    #[inline(always)]
    fn complement(&self) -> f64 {
        1.0 - self.chance
    }

    #[inline(always)]
    fn share_of(&self, whole: u64) -> u64 {
        let (significand, exponent) = self.chance.parts();
        ((u128::from(whole) * u128::from(significand)) >> (-exponent).min(127)) as u64
    }
}

#[derive(Clone, Copy, Default)]
pub struct Binomial<C> {
    pub size: u64,
    pub chance: C,
}

impl<C: Chance> Law for Binomial<C> {
    #[inline(always)]
    fn pairs(&self) -> impl Iterator<Item = Pair> {
        let (top, bottom) = (self.size, 1);
        std::iter::once(Pair { top, bottom })
    }

    #[inline(always)]
    fn odds(&self) -> f64 {
        self.chance.odds()
    }

    fn exact_odds(&self) -> Fraction {
        self.chance.exact_odds()
    }

    #[inline(always)]
    fn most(&self) -> u64 {
        self.size
    }

    #[inline(always)]
    fn mode(&self) -> u64 {
        self.chance.share_of(self.size + 1)
    }

    #[inline(always)]
    fn spread(&self, mode: u64) -> u64 {
        scaled(mode + 1, self.size - mode, self.size + 1)
    }

    /// `(1 - p)^n`. Each of the `n` factors brings 7 roundings.
    #[inline(always)]
    fn first(&self) -> Estimate {
        Estimate {
            value: power::<10>(self.chance.complement(), self.size),
            error: self.size as i64 as f64 * STEP_ERROR,
        }
    }
}

impl Dice<'_, '_> {
    /// Replaces each size, of at most 2^53, by a binomial draw with its chance, from 0 to 1.
    pub fn binomials(&mut self, sizes: &mut [u64], chances: &[f64]) -> Result<()> {
        let is_open = |(&size, &chance): (&u64, &f64)| (size > 0) & (chance > 0.0) & (chance < 1.0);
        self.host().tick(sizes.len())?;
        self.host().isa.run(
            #[inline(always)]
            || {
                let mut open = sizes.iter().zip(chances).filter(|&x| is_open(x)).count();
                for (slot, &chance) in sizes.iter_mut().zip(chances) {
                    let (size, (chance, is_flipped)) = (*slot, Double::reflected(chance));
                    let mut k = 0;
                    if size > 0 && !chance.is_zero() {
                        open -= 1;
                        self.digits.promised = open;
                        let law = Binomial { size, chance };
                        k = match size {
                            1 => self.bernoulli(law)?,
                            _ => self.draw(&law)?,
                        };
                    }
                    *slot = Mirror::default().after(size, is_flipped).of(k);
                }
                Ok(())
            },
        )
    }

    /// A draw of size 1, without a branch on its result. The draw is 1 if `1 - u <= p`, and the
    /// ends of that cell are doubles, so the comparisons are exact.
    #[inline(always)]
    fn bernoulli(&mut self, law: Binomial<Double>) -> Result<u64> {
        if let Some(&digit) = self.digits.at_hand().first() {
            let base = 1 << self.digits.bits;
            let (top, chance) = (f64::from(base - digit), law.chance.chance * f64::from(base));
            let (is_one, is_zero) = (top <= chance, top - 1.0 >= chance);
            if is_one != is_zero {
                self.digits.skip(1);
                return Ok(is_one.into());
            }
        }
        inversion::draw(&law, law.first(), self)
    }

    /// Fills `out` with binomial draws of one size and chance.
    pub fn repeat_binomial<V: Value>(
        &mut self,
        size: u64,
        chance: f64,
        out: &mut [V],
    ) -> Result<()> {
        let (chance, is_flipped) = Double::reflected(chance);
        let mirror = Mirror::default().after(size, is_flipped);
        let size = if chance.is_zero() { 0 } else { size };
        self.repeat(&Binomial { size, chance }, mirror, out)
    }
}
