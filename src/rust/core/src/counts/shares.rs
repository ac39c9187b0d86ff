//! The chances of a multinomial's successive binomials: each weight, divided by the sum of itself
//! and the later weights.

use std::cell::RefCell;

use num_bigint::BigUint;

use super::binomial::Chance;
use crate::exact::estimate::ROUNDING;
use crate::exact::sum::{Sum, Unit};
use crate::exact::uniform::Fraction;
use crate::memory::{Reserved, reserved, tabulate};
use crate::{Host, Isa, Result, Weight};

/// Estimates of those chances, for positive weights.
pub struct Shares {
    /// For each weight but the last, the lesser of it and the later ones' sum, over the greater.
    /// It is negative if the weight is the greater.
    odds: Vec<f64>,
    total: BigUint,
    unit: Unit,
}

impl Shares {
    /// The sum of the later weights is kept exactly, since in doubles it would cancel or overflow.
    pub fn new<W: Weight>(weights: &[W], host: &Host) -> Result<Self> {
        let sum = Sum::of(weights, |weight| weight, host)?;
        let (total, unit) = (sum.count(sum.unit()), sum.unit());
        /// The exponents of doubles span 64 limbs, and a significand three more.
        const MOST_LIMBS: u64 = 67;
        let (mut rest, mut own, mut limbs) = (total.clone(), BigUint::ZERO, reserved(MOST_LIMBS)?);
        let odds = tabulate(weights.len() as u64 - 1, host, |place| {
            // This is `unit.count(weight)`, without an allocation for each weight.
            let (significand, exponent) = weights[place].parts();
            let shift = (exponent - unit.exponent()) as usize;
            let shifted = u128::from(significand) << (shift % 32);
            limbs.clear();
            limbs.pad_to(shift / 32, 0);
            limbs.put_all([0, 32, 64].map(|start| (shifted >> start) as u32));
            own.assign_from_slice(&limbs);
            rest -= &own;
            if own > rest {
                -quotient(&rest, &own)
            } else {
                quotient(&own, &rest)
            }
        })?;
        Ok(Self { odds, total, unit })
    }

    /// The shares of the `weights` that these were made from, for one pass through them.
    pub fn rests<'a, W>(&'a self, weights: &'a [W]) -> Rests<'a, W> {
        Rests {
            shares: self,
            weights,
            passed: RefCell::default(),
        }
    }
}

/// `lesser / greater`, with 3 roundings, and two truncations that together are less than one more.
/// Below 2^-1000 it is only known to be that small, as if it had underflowed.
fn quotient(lesser: &BigUint, greater: &BigUint) -> f64 {
    let leading = |number: &BigUint| {
        let mut limbs = number.iter_u64_digits();
        let mut limb = || u128::from(limbs.next_back().unwrap_or(0));
        let top = limb() << 64 | limb();
        (top << top.leading_zeros() >> 65) as i64 as f64
    };
    let halvings = (greater.bits() - lesser.bits()).min(1002);
    leading(lesser) / leading(greater) * f64::from_bits((1023 - halvings) << 52)
}

/// Gives the shares, which must be asked for in order. An exact share is seldom needed. It is
/// computed by extending the previous exact sum, so all of them together take one pass over the
/// weights.
pub struct Rests<'a, W> {
    shares: &'a Shares,
    weights: &'a [W],
    /// How many leading weights have been summed, and their sum.
    passed: RefCell<(usize, BigUint)>,
}

impl<W: Weight> Rests<'_, W> {
    /// The lesser of a weight's share and its complement, and whether that is the complement.
    #[inline(always)]
    pub fn share(&self, place: usize) -> (Share<'_, W>, bool) {
        let signed = self.shares.odds[place];
        let (rests, odds) = (self, signed.abs());
        (Share { rests, place, odds }, signed < 0.0)
    }

    #[cold]
    fn exact_odds(&self, place: usize) -> Fraction {
        let (Shares { total, unit, .. }, (count, sum)) =
            (self.shares, &mut *self.passed.borrow_mut());
        let unstopped = Host::new(Isa::PORTABLE, &|| Ok(()));
        let more = Sum::of(
            &self.weights[*count..place + 1],
            |weight| weight,
            &unstopped,
        );
        *sum += more.expect("nothing stops it").count(*unit);
        *count = place + 1;
        let (own, rest) = (unit.count(self.weights[place]), total - &*sum);
        if own > rest { (rest, own) } else { (own, rest) }
    }
}

#[derive(Clone, Copy)]
pub struct Share<'a, W> {
    rests: &'a Rests<'a, W>,
    place: usize,
    odds: f64,
}

impl<W: Weight> Chance for Share<'_, W> {
    #[inline(always)]
    fn odds(&self) -> f64 {
        self.odds
    }

    fn exact_odds(&self) -> Fraction {
        self.rests.exact_odds(self.place)
    }

    #[inline(always)]
    fn complement(&self) -> f64 {
        1.0 / (1.0 + self.odds)
    }

    /// The estimate has 13 roundings: 4 in the odds, 6 in the complement, and 3 here.
    #[inline(always)]
    fn share_of(&self, whole: u64) -> u64 {
        let estimate = whole as i64 as f64 * (self.odds * self.complement());
        let bound = |roundings: f64| (estimate * (1.0 + roundings * ROUNDING)) as i64 as u64;
        if bound(-32.0) == bound(32.0) {
            return bound(32.0);
        }
        let (part, other) = self.exact_odds();
        let share = &part * whole / (other + &part);
        share.iter_u64_digits().next().unwrap_or(0)
    }
}
