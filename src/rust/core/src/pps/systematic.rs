//! Systematic sampling, in the given order or a shuffled one.
//!
//! The chances are laid end to end, from 0 to the size `m`, and an item is taken if its stretch
//! holds one of `u, u + 1, ..., u + m - 1`. Each stretch is shorter than 1, so those are `m`
//! distinct items, and the values of `u` that take an item measure exactly its chance. That holds
//! for every order, and so for a random one.

use num_bigint::BigUint;

use super::certainty::Design;
use crate::exact::coins::Coins;
use crate::exact::ratio::Estimator;
use crate::exact::scan;
use crate::exact::walk::{Lengths, walk};
use crate::memory::{LOOKAHEAD, prefetch, reserved, tabulate, zeroed};
use crate::uniform::without_replacement;
use crate::weighted::Weight;
use crate::{Host, Result};

pub fn in_order<W: Weight>(
    design: &Design,
    weights: &[W],
    coins: &mut Coins,
    chosen: impl FnMut(usize),
) -> Result<()> {
    let estimator = design.chance().estimator();
    let chances = Chances { design, estimator };
    walk(weights, &chances, design.size, coins, chosen)
}

pub fn shuffled<W: Weight>(
    design: &Design,
    weights: &[W],
    coins: &mut Coins,
    mut chosen: impl FnMut(usize),
) -> Result<()> {
    let (open, host) = (design.open as u64, coins.host());
    // Places count from 1 here, as draws do.
    let mut order: Vec<u32> = zeroed(open, host)?;
    without_replacement(coins.indexer(), open, &mut order)?;
    if design.open < weights.len() {
        let mut places = reserved(open)?;
        let list = |place| places.push(place as u32 + 1);
        scan::for_each_passing(weights, |weight| design.is_open(weight), host, list)?;
        host.sweep(order.len(), |range| {
            for i in range {
                order[i] = look_up(&places, &order, i);
            }
        })?;
    }
    let list = tabulate(open, host, |i| look_up(weights, &order, i))?;
    in_order(design, &list, coins, |i| chosen(order[i] as usize - 1))
}

/// The entry of `table` that draw `i` names, in a loop over the draws.
#[inline(always)]
fn look_up<T: Copy>(table: &[T], draws: &[u32], i: usize) -> T {
    if let Some(&ahead) = draws.get(i + LOOKAHEAD) {
        prefetch(table, ahead as usize - 1);
    }
    table[draws[i] as usize - 1]
}

/// An item that is not open has no length. It then holds no point, and calls for no digit.
struct Chances<'a> {
    design: &'a Design,
    estimator: Estimator,
}

impl<W: Weight> Lengths<W> for Chances<'_> {
    #[inline(always)]
    fn estimate(&self, weight: W) -> i64 {
        self.estimator.of(self.design.if_open(weight))
    }

    fn numerator(&self, weights: &[W], host: &Host) -> Result<BigUint> {
        Ok(self.design.sum_open(weights, host)? * self.design.size)
    }

    fn denominator(&self) -> &BigUint {
        &self.design.total
    }
}
