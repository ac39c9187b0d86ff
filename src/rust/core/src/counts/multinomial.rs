//! Samples with replacement from a population of weights, as a count for each.

use num_bigint::BigUint;

use super::binomial::{Binomial, Chance};
use super::dice::Dice;
use super::law::Mirror;
use crate::exact::coins::Fraction;
use crate::exact::estimate::ROUNDING;
use crate::exact::sum::{Sum, Unit};
use crate::memory::{Scratch, for_each_grouped};
use crate::weighted::{Plan, Sampler, Weight};
use crate::{BLOCK, Host, Result};

/// Up to this many draws for each weight are made one by one. The streams depend on it.
const FEW_EACH: u64 = 16;

/// A way to spread `size` draws over some positive weights.
pub enum Multinomial {
    /// There is no choice to make.
    Forced,
    /// The weights are equal, and the draws are few.
    Equal,
    /// The draws are few. The table is there if it will serve more than one block of them.
    Weighted(Option<Sampler>),
    /// A binomial for each weight in turn, from this sum.
    Binomials(BigUint, Unit),
}

impl Multinomial {
    /// A way to draw `times` samples. There must be a weight, unless `size` is 0.
    pub fn new<W: Weight>(weights: &[W], size: u64, times: usize, host: &Host) -> Result<Self> {
        if size == 0 || weights.len() == 1 {
            return Ok(Self::Forced);
        }
        if size > FEW_EACH * weights.len() as u64 {
            let sum = Sum::of(weights, |weight| weight, host)?;
            return Ok(Self::Binomials(sum.count(sum.unit()), sum.unit()));
        }
        host.tick(weights.len())?;
        if weights
            .iter()
            .all(|other| other.rank() == weights[0].rank())
        {
            return Ok(Self::Equal);
        }
        let draws = times.saturating_mul(size as usize);
        let lasts = times > 1 || draws > BLOCK;
        let table = lasts.then(|| Sampler::new(weights, draws, host));
        Ok(Self::Weighted(table.transpose()?))
    }

    /// Writes a count for each of the weights that this was made for.
    pub fn draw<W: Weight>(
        &self,
        dice: &mut Dice,
        weights: &[W],
        size: u64,
        room: &mut Scratch<u32>,
        counts: &mut [u64],
    ) -> Result<()> {
        let host = dice.host();
        dice.digits.promised = 0;
        let start = if let Self::Forced = self { size } else { 0 };
        host.sweep(counts.len(), |range| counts[range].fill(start))?;
        match self {
            Self::Forced => return Ok(()),
            Self::Binomials(sum, unit) => {
                return host.isa.run(
                    #[inline(always)]
                    || by_binomials(dice, weights, sum.clone(), *unit, size, counts),
                );
            }
            Self::Equal | Self::Weighted(_) => {}
        }
        let (indexer, mut left) = (dice.digits.indexer(), size as usize);
        while left > 0 {
            let draws = room.take(left.min(BLOCK))?;
            match self {
                Self::Weighted(Some(table)) => {
                    Plan::prepared(table, weights, draws.len(), true)?.sample(indexer, draws)?
                }
                Self::Weighted(None) => {
                    Plan::new(weights, draws.len(), true, host)?.sample(indexer, draws)?
                }
                _ => indexer.fill(weights.len() as u64, draws)?,
            }
            for_each_grouped(draws, |draw| counts[draw as usize - 1] += 1);
            left -= draws.len();
        }
        Ok(())
    }
}

/// Each weight but the last takes a binomial of what is left, with its share of the `rest`.
#[inline(always)]
fn by_binomials<W: Weight>(
    dice: &mut Dice,
    weights: &[W],
    mut rest: BigUint,
    unit: Unit,
    mut size: u64,
    counts: &mut [u64],
) -> Result<()> {
    let (mut own, mut limbs) = (BigUint::ZERO, Vec::new());
    for (&weight, count) in weights[..weights.len() - 1].iter().zip(&mut *counts) {
        if size == 0 {
            break;
        }
        // This is `unit.count(weight)`, without an allocation for each weight.
        let (significand, exponent) = weight.parts();
        let place = (exponent - unit.exponent()) as usize;
        let shifted = u128::from(significand) << (place % 32);
        limbs.clear();
        limbs.resize(place / 32, 0);
        limbs.extend([0, 32, 64].map(|shift| (shifted >> shift) as u32));
        own.assign_from_slice(&limbs);
        rest -= &own;
        let is_flipped = own > rest;
        let chance = if is_flipped {
            Share::new(&rest, &own)
        } else {
            Share::new(&own, &rest)
        };
        let k = dice.draw(&Binomial { size, chance })?;
        *count = Mirror::default().after(size, is_flipped).of(k);
        size -= *count;
    }
    counts[weights.len() - 1] = size;
    Ok(())
}

/// The chance `part / (part + other)`.
#[derive(Clone, Copy)]
struct Share<'a> {
    part: &'a BigUint,
    other: &'a BigUint,
    odds: f64,
}

impl<'a> Share<'a> {
    /// The odds have 3 roundings, and two truncations that together are less than a fourth. Below
    /// 2^-1000 they are only known to be that small, as if they had underflowed.
    #[inline(always)]
    fn new(part: &'a BigUint, other: &'a BigUint) -> Self {
        let leading = |number: &BigUint| {
            let mut limbs = number.iter_u64_digits();
            let mut limb = || u128::from(limbs.next_back().unwrap_or(0));
            let top = limb() << 64 | limb();
            (top << top.leading_zeros() >> 65) as i64 as f64
        };
        let halvings = (other.bits() - part.bits()).min(1002);
        let odds = leading(part) / leading(other) * f64::from_bits((1023 - halvings) << 52);
        Self { part, other, odds }
    }
}

impl Chance for Share<'_> {
    #[inline(always)]
    fn odds(&self) -> f64 {
        self.odds
    }

    fn exact_odds(&self) -> Fraction {
        (self.part.clone(), self.other.clone())
    }

    #[inline(always)]
    fn complement(&self) -> f64 {
        1.0 / (1.0 + self.odds)
    }

    /// The estimate has 13 roundings: 4 in the odds, 6 in the complement, and 3 here.
    #[inline(always)]
    fn share_of(&self, whole: u64) -> u64 {
        let estimate = whole as i64 as f64 * self.odds * self.complement();
        let [lower, upper] = [-32.0, 32.0].map(|off| (estimate * (1.0 + off * ROUNDING)) as i64);
        if lower == upper {
            return lower as u64;
        }
        let share = self.part * whole / (self.part + self.other);
        share.iter_u64_digits().next().unwrap_or(0)
    }
}
