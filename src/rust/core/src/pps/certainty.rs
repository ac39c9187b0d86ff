//! Which items are certain, and the chances of the others.
//!
//! `f(p) = sum(min(1, w / p))` falls as `p` rises, and the chances are its terms at the `p` where
//! it equals the size. So a weight `p` is certain exactly if `f(p) <= size`. That can be asked of
//! any weight without knowing about the others, so bisection finds the least certain one.

use num_bigint::BigUint;

use super::Target;
use crate::exact::ratio::Ratio;
use crate::exact::scan;
use crate::exact::sum::{Sum, Unit, only_if};
use crate::memory::{Reserved, reserved};
use crate::weighted::Summary;
use crate::{Host, Result, Weight, bit_length};

/// How many rounds of capping examine only the heaviest items, before one examines them all. Most
/// frames need one or two, and such a round is much cheaper than a search among all the items.
const QUICK_ROUNDS: usize = 3;

/// The chances of one population. An item is *open* if its chance is strictly between 0 and 1.
#[derive(Default)]
pub struct PpsDesign {
    /// The weights above this rank are certain.
    last_open: u64,
    /// How many items are open.
    pub open: usize,
    /// The sum of their chances. It is 0 only if none is open.
    pub size: Target,
    /// Their total weight, in units.
    pub total: BigUint,
    pub unit: Unit,
    /// An open item's chance is its weight in units, times `numerator / denominator`.
    pub numerator: u64,
    pub denominator: BigUint,
}

impl PpsDesign {
    /// The design without repeats, whose chances are capped at 1.
    pub fn new<W: Weight>(weights: &[W], size: Target, host: &Host) -> Result<Self> {
        let summary = Summary::of_any(weights, host)?;
        summary.check_size(size.most(), false)?;
        if size == summary.positive.into() {
            return Ok(Self::default());
        }
        let mut design = Self::proportional(weights, &summary, size, host)?;
        if design.open > 0 && design.share(summary.largest::<W>()) >= design.denominator {
            design.cap(weights, host)?;
            design.set_fraction();
        }
        Ok(design)
    }

    /// The design with repeats. Expected hits take the place of chances, and may exceed 1. No item
    /// is certain.
    pub fn with_repeats<W: Weight>(weights: &[W], size: Target, host: &Host) -> Result<Self> {
        let summary = Summary::of_any(weights, host)?;
        summary.check_size(size.most(), true)?;
        Self::proportional(weights, &summary, size, host)
    }

    fn proportional<W: Weight>(
        weights: &[W],
        summary: &Summary,
        size: Target,
        host: &Host,
    ) -> Result<Self> {
        let mut design = Self {
            last_open: W::MAX_RANK,
            size,
            ..Self::default()
        };
        if size.most() > 0 {
            let sum = Sum::of(weights, |weight| weight, host)?;
            (design.open, design.unit) = (summary.positive, sum.unit());
            design.total = sum.count(design.unit);
            design.set_fraction();
        }
        Ok(design)
    }

    fn set_fraction(&mut self) {
        let (numerator, places) = self.size.fraction();
        (self.numerator, self.denominator) = (numerator, &self.total << places);
    }

    #[inline(always)]
    pub fn is_certain<W: Weight>(&self, weight: W) -> bool {
        weight.rank() > self.last_open
    }

    /// Whether a weight is positive and not certain.
    #[inline(always)]
    pub fn is_open<W: Weight>(&self, weight: W) -> bool {
        weight.rank().wrapping_sub(1) < self.last_open
    }

    /// The weight if it is open, and otherwise zero.
    #[inline(always)]
    pub fn if_open<W: Weight>(&self, weight: W) -> W {
        only_if(!self.is_certain(weight), weight)
    }

    /// The total of the open weights among these, in units.
    pub fn sum_open<W: Weight>(&self, weights: &[W], host: &Host) -> Result<BigUint> {
        Ok(Sum::of(weights, |weight| self.if_open(weight), host)?.count(self.unit))
    }

    /// The greatest open weight.
    pub fn largest_open<W: Weight>(&self, weights: &[W], host: &Host) -> Result<W> {
        let raise = |most: u64, weight: W| self.if_open(weight).rank().max(most);
        Ok(W::from_rank(scan::fold(weights, 0, raise, host)?))
    }

    /// An open item's chance, times the denominator.
    pub fn share<W: Weight>(&self, weight: W) -> BigUint {
        self.unit.count(weight) * self.numerator
    }

    /// The gap from the size up to the next whole number, times the denominator, if the size has a
    /// fraction. Sampford's design gives that chance to a *phantom*: a dummy item after the last
    /// one.
    pub fn phantom_share(&self) -> Option<BigUint> {
        let most = self.size.most();
        (self.size < most.into()).then(|| &self.denominator * most - &self.total * self.numerator)
    }

    /// The lesser of a chance and its complement. The argument and the result are both scaled by
    /// the denominator.
    pub fn margin(&self, share: BigUint) -> BigUint {
        (&self.denominator - &share).min(share)
    }

    /// The factor that converts an open item's weight to its chance.
    pub fn chance(&self) -> Ratio {
        Ratio::new(self.numerator.into(), self.denominator.clone(), self.unit)
    }

    /// Finds the certain items, and removes them from `open`, `size` and `total`.
    fn cap<W: Weight>(&mut self, weights: &[W], host: &Host) -> Result<()> {
        for round in 0..=QUICK_ROUNDS {
            let is_quick = round < QUICK_ROUNDS && self.size.most() < self.open / 4;
            let (floor, most) = if is_quick {
                (self.least_heavy_rank::<W>(), 4 * self.size.most())
            } else {
                (1, self.open)
            };
            let mut heavy = reserved(most as u64)?;
            let is_heavy = |weight: W| (weight.rank() >= floor) & !self.is_certain(weight);
            scan::for_each_passing(weights, is_heavy, host, |place| heavy.put(weights[place]))?;
            let (open, count) = (self.open, heavy.len());
            self.total -= Sum::of(&heavy, |weight| weight, host)?.count(self.unit);
            self.bisect(&mut heavy, host)?;
            // The light items can be certain only if all the heavy ones proved to be.
            if count == 0 || open - self.open < count {
                break;
            }
        }
        Ok(())
    }

    /// The rank from which a weight counts as heavy. It is that of a power of two which is below
    /// `total / size` and above a quarter of it, with the size rounded up. So fewer than `4 * size`
    /// open weights are heavy, and the next certain item is among them.
    fn least_heavy_rank<W: Weight>(&self) -> u64 {
        let top = self.total.bits() as i64 + self.unit.exponent() - 1;
        least_rank::<W>(top as i32 - bit_length(self.size.most() as u64) as i32)
    }

    /// Decides which of the heaviest open weights are certain. The caller has subtracted them from
    /// the total, and those that stay open are added back. Each pass halves the range of their
    /// ranks, so there are at most 64 passes.
    fn bisect<W: Weight>(&mut self, mut undecided: &mut [W], host: &Host) -> Result<()> {
        while !undecided.is_empty() {
            let widen = |(least, most): (u64, u64), w: W| (least.min(w.rank()), most.max(w.rank()));
            let (least, most) = scan::fold(undecided, (u64::MAX, 0), widen, host)?;
            let pivot = least + (most - least) / 2;
            let above = scan::count(undecided, |weight| weight.rank() > pivot, host)?;
            let sum = Sum::of(undecided, |w| only_if(w.rank() <= pivot, w), host)?;
            let up_to_pivot = sum.count(self.unit) + &self.total;
            let (room, places) = self.size.less(above).fraction();
            if &up_to_pivot << places <= self.unit.count(W::from_rank(pivot)) * room {
                let count = undecided.len();
                undecided = retain(undecided, |rank| rank < pivot, host)?;
                self.size = self.size.less(count - undecided.len());
                self.open -= count - undecided.len();
                self.last_open = pivot - 1;
            } else {
                undecided = retain(undecided, |rank| rank > pivot, host)?;
                self.total = up_to_pivot;
            }
        }
        Ok(())
    }
}

/// The rank of the least weight that reaches `2^power`, or of the largest if none does.
pub fn least_rank<W: Weight>(power: i32) -> u64 {
    let (mut least, mut most) = (1, W::MAX_RANK);
    while least < most {
        let middle = least + (most - least) / 2;
        if W::from_rank(middle).magnitude() < power {
            least = middle + 1;
        } else {
            most = middle;
        }
    }
    least
}

fn retain<'a, W: Weight>(
    weights: &'a mut [W],
    keep: impl Fn(u64) -> bool,
    host: &Host,
) -> Result<&'a mut [W]> {
    let mut kept = 0;
    host.sweep(weights.len(), |range| {
        for i in range {
            let weight = weights[i];
            weights[kept] = weight;
            kept += usize::from(keep(weight.rank()));
        }
    })?;
    Ok(&mut weights[..kept])
}
