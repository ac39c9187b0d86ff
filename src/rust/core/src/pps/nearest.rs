//! Inclusion probabilities, or expected hits, as the nearest doubles.
//!
//! A chance is `c * w`. The leading 128 bits of `c` give it to within a relative 2^-124, which
//! decides the rounding unless a midpoint `h` between two doubles is as near as that. Then `c` is
//! compared exactly with `h / w`. But `h` has 54 bits and `w` has 63, so two such quotients that
//! differ do so by a relative 2^-118 or more, and only one can be that near to `c`. One exact
//! comparison thus serves every *doubtful* item: one that the leading bits can't decide.

use std::cmp::Ordering;

use super::certainty::PpsDesign;
use crate::exact::ratio::Ratio;
use crate::weight::LEAST_MAGNITUDE;
use crate::{Host, Result, Weight};

pub fn write_chances<W: Weight>(
    design: &PpsDesign,
    weights: &[W],
    host: &Host,
    out: &mut [f64],
) -> Result<()> {
    if design.open == 0 {
        return host.sweep(weights.len(), |range| {
            for (slot, &weight) in out[range.clone()].iter_mut().zip(&weights[range]) {
                *slot = design.is_certain(weight).into();
            }
        });
    }
    let (chance, mut side) = (design.chance(), None);
    host.sweep(weights.len(), |range| {
        let (weights, out) = (&weights[range.clone()], &mut out[range]);
        let is_doubtful = host.isa.run(
            #[inline(always)]
            || write_estimates(design, &chance, weights, out),
        );
        if !is_doubtful {
            return;
        }
        for (slot, &weight) in out.iter_mut().zip(weights) {
            let cut = Cut::new(&chance, design.if_open(weight));
            if cut.is_doubtful {
                *slot = cut.round(
                    match *side.get_or_insert_with(|| cut.side(&chance, weight)) {
                        Ordering::Equal => cut.kept % 2 == 1,
                        side => side.is_gt(),
                    },
                );
            }
        }
    })
}

/// Rounds by the leading bits alone, and returns whether any chance is doubtful.
#[inline(always)]
fn write_estimates<W: Weight>(
    design: &PpsDesign,
    chance: &Ratio,
    weights: &[W],
    out: &mut [f64],
) -> bool {
    let mut is_doubtful = false;
    for (slot, &weight) in out.iter_mut().zip(weights) {
        let cut = Cut::new(chance, design.if_open(weight));
        is_doubtful |= cut.is_doubtful;
        *slot = if design.is_certain(weight) {
            1.0
        } else {
            cut.round(cut.seems_above)
        };
    }
    is_doubtful
}

/// A chance, cut off at the last bit that a double can hold: about `kept * 2^exponent`.
struct Cut {
    kept: u64,
    exponent: i64,
    /// Whether the leading bits reach the midpoint between that and the next double.
    seems_above: bool,
    /// Whether they are too near that midpoint to decide the rounding.
    is_doubtful: bool,
}

const LEAST_EXPONENT: i64 = LEAST_MAGNITUDE as i64;

impl Cut {
    #[inline(always)]
    fn new<W: Weight>(chance: &Ratio, weight: W) -> Self {
        let (product, exponent) = chance.wide(weight);
        let (high, low) = ((product >> 64) as u64, product as u64);
        // The chance is about `high * 2^exponent`.
        let exponent = exponent + 64;
        let dropped = (9 + (high >> 62) as i64).max(LEAST_EXPONENT - exponent);
        // Such a chance is below half of the least double.
        let is_zero = (high == 0) | (dropped >= 64);
        let (high, shift) = if is_zero { (0, 1) } else { (high, dropped) };
        // What is dropped, with the midpoint at 2^63.
        let rest = high << (64 - shift);
        let carried = (high + u64::from(low == u64::MAX)) << (64 - shift);
        Self {
            kept: high >> shift,
            exponent: if is_zero {
                LEAST_EXPONENT
            } else {
                exponent + dropped
            },
            seems_above: rest >= 1 << 63,
            is_doubtful: !is_zero & (carried == 1 << 63) & (low.wrapping_add(1) <= 1),
        }
    }

    /// The exact comparison of the chance with the midpoint.
    #[cold]
    fn side<W: Weight>(&self, chance: &Ratio, weight: W) -> Ordering {
        let (numerator, denominator) = chance.exact(weight);
        (numerator << (1 - self.exponent)).cmp(&(denominator * (2 * self.kept + 1)))
    }

    #[inline(always)]
    fn round(&self, up: bool) -> f64 {
        // A normal number's leading bit adds 1 to the exponent field, as does a carry.
        let field = (self.exponent - LEAST_EXPONENT) as u64;
        f64::from_bits((field << 52) + self.kept + u64::from(up))
    }
}
