//! Binomial draws.

use num_bigint::BigUint;

use super::law::{Law, Pair, Reflection, STEP_ERROR, scaled};
use super::variates::Variates;
use crate::exact::estimate::{Estimate, greater, lesser, power};
use crate::exact::uniform::Fraction;
use crate::{Result, Value, Weight};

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
        let chance = lesser(other, chance);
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

impl Binomial<Double> {
    /// The law with a chance of at most 1/2. If only one value is possible, its size is set to 0.
    #[inline(always)]
    fn reflected(size: u64, chance: f64) -> (Self, Reflection) {
        let (chance, is_flipped) = Double::reflected(chance);
        let reflection = Reflection::default().after(size, is_flipped);
        let size = size * u64::from(!chance.is_zero());
        (Self { size, chance }, reflection)
    }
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

impl Variates<'_, '_> {
    /// Replaces each size, of at most 2^53, by a binomial draw with its chance, from 0 to 1.
    pub fn binomials(&mut self, sizes: &mut [u64], chances: &[f64]) -> Result<()> {
        self.host().isa.run(
            #[inline(always)]
            || {
                if sizes.iter().all(|&size| size == 1) {
                    return self.bernoullis(sizes, chances);
                }
                self.draw_each(
                    sizes,
                    #[inline(always)]
                    |i, size| Binomial::reflected(size, chances[i]),
                )
            },
        )
    }

    /// Draws of size 1. Under the reflected chance `p` a draw is 1 if `1 - u <= p`, and the ends of
    /// that uniform's cell are doubles, so the comparisons here are exact.
    #[inline(always)]
    fn bernoullis(&mut self, out: &mut [u64], chances: &[f64]) -> Result<()> {
        let base = 1 << self.digits.bits;
        let is_open = |&&chance: &&f64| (0.0 < chance) & (chance < 1.0);
        let (mut open, mut done) = (chances.iter().filter(is_open).count(), 0);
        self.host().tick(out.len())?;
        while done < out.len() {
            let (digits, mut used) = (self.digits.buffered(), 0);
            for (slot, &chance) in out[done..].iter_mut().zip(&chances[done..]) {
                let Some(digit) = digits.get(used) else { break };
                let edge = lesser(1.0 - chance, chance) * f64::from(base);
                let top = f64::from(base - digit);
                if greater(top - 1.0 - edge, edge - top) < 0.0 {
                    break;
                }
                *slot = u64::from((top <= edge) != (chance > 0.5));
                (done, used) = (done + 1, used + usize::from(edge > 0.0));
            }
            self.digits.skip(used);
            open -= used;
            if let Some(slot) = out.get_mut(done) {
                let (law, reflection) = Binomial::reflected(1, chances[done]);
                open -= law.size as usize;
                self.digits.promised = open;
                *slot = reflection.of(if law.size == 0 { 0 } else { self.draw(&law)? });
                done += 1;
            }
        }
        Ok(())
    }

    /// Fills `out` with binomial draws of one size and chance.
    pub fn repeat_binomial<V: Value>(
        &mut self,
        size: u64,
        chance: f64,
        out: &mut [V],
    ) -> Result<()> {
        let (law, reflection) = Binomial::reflected(size, chance);
        self.repeat(&law, reflection, out)
    }
}
