//! Systematic sampling, in the given order or a shuffled one.
//!
//! The chances are laid end to end, from 0 to the size `m`, and an item is taken if its interval
//! holds one of `u, u + 1, ..., u + m - 1`. Each interval is shorter than 1, so those are `m`
//! distinct items, and the chance that an interval holds a point is exactly its length. That is
//! true for every order, and so for a random one.
//!
//! If `m` has a fraction, the last point may lie beyond the end, and then takes nothing. With
//! repeats an interval may have any length. It holds that many points, rounded down or up, and that
//! many on average.

use num_bigint::BigUint;

use super::certainty::{PpsDesign, least_rank};
use crate::exact::digits::Digits;
use crate::exact::ratio::{Estimator, PLACES};
use crate::exact::scan;
use crate::exact::walk::{Lengths, Walk, walk};
use crate::memory::{LOOKAHEAD, Reserved, prefetch, reserved, tabulate};
use crate::uniform::shuffled;
use crate::{BLOCK, Host, Result, Weight};

pub fn in_order<W: Weight>(
    design: &PpsDesign,
    weights: &[W],
    digits: &mut Digits,
    chosen: impl FnMut(usize),
) -> Result<()> {
    let estimator = design.chance().estimator();
    let chances = Chances { design, estimator };
    walk(weights, &chances, design.size.most(), digits, chosen)
}

/// Reports each item that holds a point, and how many it holds.
pub fn with_repeats<W: Weight>(
    design: &PpsDesign,
    weights: &[W],
    digits: &mut Digits,
    mut hit: impl FnMut(usize, u64),
) -> Result<()> {
    let (ratio, points, host) = (design.chance(), design.size.ceil(), digits.host());
    let estimator = ratio.estimator();
    let chances = Chances { design, estimator };
    let mut walk = Walk::new(weights, &chances, points, digits)?;
    // Weights below this rank have lengths below 1, and the others have 1/2 or more.
    let least_long = least_rank::<W>(PLACES as i32 - estimator.scale);
    let mut long = reserved(weights.len().min(BLOCK) as u64)?;
    for (start, block) in (0..).step_by(BLOCK).zip(weights.chunks(BLOCK)) {
        let is_long = |weight: W| weight.rank() >= least_long;
        scan::for_each_passing(block, is_long, host, |offset| long.put(start + offset))?;
        for place in long.drain(..) {
            walk.pass_until(place, digits, |place| hit(place, 1))?;
            let (product, exponent) = ratio.wide(weights[place]);
            let shift = -(exponent + i64::from(PLACES)) as u32;
            match walk.pass_long(product.checked_shr(shift).unwrap_or(0), digits)? {
                0 => {}
                hits => hit(place, hits),
            }
        }
        walk.pass_until(start + block.len(), digits, |place| hit(place, 1))?;
    }
    Ok(())
}

/// The open items in a random order.
pub struct Shuffled<W> {
    pub weights: Vec<W>,
    /// Their places in the frame, counted from 1 as draws are.
    order: Vec<u32>,
}

impl<W: Weight> Shuffled<W> {
    /// The zero-based place in the frame of entry `i`.
    pub fn place(&self, i: usize) -> usize {
        self.order[i] as usize - 1
    }

    pub fn new(design: &PpsDesign, weights: &[W], digits: &mut Digits) -> Result<Self> {
        let (open, host) = (design.open as u64, digits.host());
        let mut order = shuffled(digits.indexer(), design.open)?;
        if design.open < weights.len() {
            let mut places = reserved(open)?;
            let list = |place| places.put(place as u32 + 1);
            scan::for_each_passing(weights, |weight| design.is_open(weight), host, list)?;
            host.sweep(order.len(), |range| {
                for i in range {
                    order[i] = look_up(&places, &order, i);
                }
            })?;
        }
        let weights = tabulate(open, host, |i| look_up(weights, &order, i))?;
        Ok(Self { weights, order })
    }
}

/// `table[draws[i] - 1]`, with a prefetch for a later `i`.
#[inline(always)]
fn look_up<T: Copy>(table: &[T], draws: &[u32], i: usize) -> T {
    if let Some(&ahead) = draws.get(i + LOOKAHEAD) {
        prefetch(table, ahead as usize - 1);
    }
    table[draws[i] as usize - 1]
}

/// An item that is not open has no length. It then holds no point, and causes no digit to be read.
struct Chances<'a> {
    design: &'a PpsDesign,
    estimator: Estimator,
}

impl<W: Weight> Lengths<W> for Chances<'_> {
    #[inline(always)]
    fn estimate(&self, weight: W) -> i64 {
        self.estimator.of(self.design.if_open(weight))
    }

    fn numerator(&self, weights: &[W], host: &Host) -> Result<BigUint> {
        Ok(self.design.sum_open(weights, host)? * self.design.numerator)
    }

    fn denominator(&self) -> &BigUint {
        &self.design.denominator
    }
}
