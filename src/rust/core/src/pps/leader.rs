//! The first item of a try at Sampford's design, with chance proportional to `pi * (1 - pi)`.
//!
//! An item's *margin* is the lesser of `pi` and `1 - pi`. An item is drawn in proportion to its
//! margin, and then rejected with a chance equal to its margin. That is at most 1/2, however near
//! to 0 and 1 the chances are.

use num_bigint::BigUint;

use super::certainty::PpsDesign;
use super::levels::Levels;
use crate::exact::digits::Digits;
use crate::exact::ratio::{Estimator, PLACES, Ratio};
use crate::exact::scan;
use crate::exact::sum::{Sum, only_if};
use crate::exact::walk::{Lengths, walk};
use crate::{Host, Result, Weight};

/// Each item's share of all the margins. An item is *likely* if its chance is above 1/2.
pub struct Margins<'a> {
    design: &'a PpsDesign,
    levels: Levels,
    /// The level of the chance 1/2.
    half: u64,
    /// The sum of the margins, with the phantom's, times the design's denominator.
    sum: BigUint,
    /// Converts a weight to its chance divided by the sum of the margins.
    estimator: Estimator,
    /// The greatest likely level, and an estimate of its share. Subtracting an estimate from 1
    /// would lose a tiny margin to cancellation, so the margins of likely items are computed as
    /// offsets from this one.
    top: u64,
    top_share: i64,
}

impl<'a> Margins<'a> {
    pub fn new<W: Weight>(
        design: &'a PpsDesign,
        weights: &[W],
        levels: Levels,
        host: &Host,
    ) -> Result<Self> {
        let half = levels.at(2, design);
        let largest = design.largest_open(weights, host)?;
        let top = levels.of(largest);
        let mut sum = if top > half {
            sum_margins(design, weights, &design.total, levels, half, host)?
        } else {
            &design.total * design.numerator
        };
        if let Some(share) = design.phantom_share() {
            sum += design.margin(share);
        }
        let mut top_share = 0;
        if top > half {
            let share = (design.margin(design.share(largest)) << PLACES) / &sum;
            top_share = share.try_into().expect("a share is at most 1");
        }
        let estimator = Ratio::new(design.numerator.into(), sum.clone(), design.unit).estimator();
        Ok(Self {
            design,
            levels,
            half,
            sum,
            estimator,
            top,
            top_share,
        })
    }

    /// The place of a leader, or `None` if it is rejected. The phantom's place is `weights.len()`.
    pub fn draw_leader<W: Weight>(
        &self,
        weights: &[W],
        digits: &mut Digits,
    ) -> Result<Option<usize>> {
        let (design, mut leader) = (self.design, weights.len());
        walk(weights, self, 1, digits, |place| leader = place)?;
        let share = match weights.get(leader) {
            Some(&weight) => design.share(weight),
            None => design.phantom_share().expect("the margins sum to 1"),
        };
        Ok((!digits.toss(&design.margin(share), &design.denominator)?).then_some(leader))
    }
}

/// The sum of these items' margins, times the denominator. Their open weights sum to `open`.
fn sum_margins<W: Weight>(
    design: &PpsDesign,
    weights: &[W],
    open: &BigUint,
    levels: Levels,
    half: u64,
    host: &Host,
) -> Result<BigUint> {
    let is_likely = |weight| design.is_open(weight) & (levels.of(weight) > half);
    let count = scan::count(weights, is_likely, host)?;
    let likely = Sum::of(weights, |weight| only_if(is_likely(weight), weight), host)?;
    let likely = likely.count(design.unit);
    let unlikely = (open - &likely) * design.numerator;
    Ok(unlikely + &design.denominator * count - likely * design.numerator)
}

impl<W: Weight> Lengths<W> for Margins<'_> {
    #[inline(always)]
    fn estimate(&self, weight: W) -> i64 {
        let weight = self.design.if_open(weight);
        let level = self.levels.of(weight);
        let (base, scaled) = if level > self.half {
            let gap = (self.top - level) as i64;
            (
                self.top_share,
                gap.scaled(self.estimator.scale - self.levels.scale),
            )
        } else {
            (0, weight.scaled(self.estimator.scale))
        };
        base + self.estimator.of_scaled(scaled)
    }

    fn numerator(&self, weights: &[W], host: &Host) -> Result<BigUint> {
        let open = self.design.sum_open(weights, host)?;
        sum_margins(self.design, weights, &open, self.levels, self.half, host)
    }

    fn denominator(&self) -> &BigUint {
        &self.sum
    }
}
