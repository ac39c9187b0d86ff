//! Which items are certain, and the chances of the others.
//!
//! `f(p) = sum(min(1, w / p))` falls as `p` rises, and the chances are its terms at the `p` where
//! it equals the size. So a weight `p` is certain exactly if `f(p) <= size`. That can be asked of
//! any weight without knowing about the others, so bisection finds the least certain one.

use num_bigint::BigUint;

use crate::exact::ratio::Ratio;
use crate::exact::scan;
use crate::exact::sum::{Sum, Unit, only_if};
use crate::memory::reserved;
use crate::weighted::{Summary, Weight};
use crate::{Error, Host, Result, bit_length};

/// Rounds of capping that look only at the heavy items, before one that looks at all. Most frames
/// need one or two, and a round costs a small part of a search among all the items.
const QUICK_ROUNDS: usize = 3;

/// The chances of one population. An item is *open* if it may or may not be drawn.
#[derive(Default)]
pub struct Design {
    /// The weights above this rank are certain.
    last_open: u64,
    /// How many items are open.
    pub open: usize,
    /// How many of them to draw. It is 0 only if none is open.
    pub size: usize,
    /// Their total weight, in units.
    pub total: BigUint,
    pub unit: Unit,
}

impl Design {
    pub fn new<W: Weight>(weights: &[W], size: usize, host: &Host) -> Result<Self> {
        let summary = match Summary::of(weights, host) {
            Ok(_) | Err(Error::TooFewWeights { .. }) if size == 0 => {
                let last_open = W::MAX_RANK;
                return Ok(Self {
                    last_open,
                    ..Self::default()
                });
            }
            summary => summary?,
        };
        summary.check_size(size, false)?;
        if size == summary.positive {
            return Ok(Self::default());
        }
        let sum = Sum::of(weights, |weight| weight, host)?;
        let unit = sum.unit();
        let mut design = Self {
            last_open: W::MAX_RANK,
            open: summary.positive,
            size,
            total: sum.count(unit),
            unit,
        };
        if design.share(summary.largest::<W>()) >= design.total {
            design.cap(weights, host)?;
        }
        Ok(design)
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

    /// An open item's chance, times the total.
    pub fn share<W: Weight>(&self, weight: W) -> BigUint {
        self.unit.count(weight) * self.size
    }

    /// What turns an open item's weight into its chance.
    pub fn chance(&self) -> Ratio {
        Ratio::new(self.size.into(), self.total.clone(), self.unit)
    }

    /// Sets the certain items aside.
    fn cap<W: Weight>(&mut self, weights: &[W], host: &Host) -> Result<()> {
        for round in 0..=QUICK_ROUNDS {
            let is_quick = round < QUICK_ROUNDS && self.size < self.open / 4;
            let (floor, most) = if is_quick {
                (self.floor::<W>(), 4 * self.size)
            } else {
                (1, self.open)
            };
            let mut heavy = reserved(most as u64)?;
            let is_heavy = |weight: W| (weight.rank() >= floor) & !self.is_certain(weight);
            scan::for_each_passing(weights, is_heavy, host, |place| heavy.push(weights[place]))?;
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

    /// The least rank that reaches a certain power of two, which is below `total / size` and above
    /// a quarter of it. Fewer than `4 * size` open weights do, and the next certain item is one.
    fn floor<W: Weight>(&self) -> u64 {
        let top = self.total.bits() as i64 + self.unit.exponent() - 1;
        let power = top as i32 - bit_length(self.size as u64) as i32;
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

    /// Settles the heaviest open weights, which must be missing from the total, and puts back
    /// those that stay open. A pass halves the range of their ranks, so there are at most 64.
    fn bisect<W: Weight>(&mut self, mut unsettled: &mut [W], host: &Host) -> Result<()> {
        while !unsettled.is_empty() {
            let widen = |(least, most): (u64, u64), w: W| (least.min(w.rank()), most.max(w.rank()));
            let (least, most) = scan::fold(unsettled, (u64::MAX, 0), widen, host)?;
            let pivot = least + (most - least) / 2;
            let above = scan::count(unsettled, |weight| weight.rank() > pivot, host)?;
            let sum = Sum::of(unsettled, |w| only_if(w.rank() <= pivot, w), host)?;
            let up_to_pivot = sum.count(self.unit) + &self.total;
            let room = self.size.saturating_sub(above);
            if up_to_pivot <= self.unit.count(W::from_rank(pivot)) * room {
                let count = unsettled.len();
                unsettled = retain(unsettled, |rank| rank < pivot, host)?;
                self.size -= count - unsettled.len();
                self.open -= count - unsettled.len();
                self.last_open = pivot - 1;
            } else {
                unsettled = retain(unsettled, |rank| rank > pivot, host)?;
                self.total = up_to_pivot;
            }
        }
        Ok(())
    }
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
