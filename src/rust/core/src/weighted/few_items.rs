//! The fast path for a few weighted draws from a short list: one ticket at a time, with no table.

use std::cmp::Reverse;

use super::one_draw::{one_draw, search};
use super::table::{final_scale, round_limit, trial_scale};
use crate::uniform::Indexer;
use crate::{Result, Value, Weight};

/// Up to this many items and draws, a linear search costs less than a table.
pub const SHORT: usize = 64;

pub fn is_short(items: usize, draws: usize) -> bool {
    items <= SHORT && draws <= SHORT
}

/// Fills `out`. Enough of the weights must be positive, and `largest` must be their maximum.
#[inline(always)]
pub fn sample<W: Weight, V: Value>(
    weights: &[W],
    largest: W,
    replace: bool,
    indexer: &mut Indexer,
    out: &mut [V],
) -> Result<()> {
    let mut done = round(weights, largest, replace, indexer, out)?;
    while done < out.len() {
        let (drawn, rest) = out.split_at_mut(done);
        done += later_round(weights, drawn, indexer, rest)?;
    }
    Ok(())
}

/// A round after the first, over the undrawn positive weights in order of falling magnitude.
/// Returns the number of draws. Forcing this inline slows a single draw, which never gets here.
fn later_round<W: Weight, V: Value>(
    weights: &[W],
    drawn: &[V],
    indexer: &mut Indexer,
    out: &mut [V],
) -> Result<usize> {
    let drawn = drawn
        .iter()
        .fold(0_u64, |set, item| set | 1 << (item.get() - 1));
    let (mut places, mut len) = ([0; SHORT], 0);
    for (place, weight) in weights.iter().enumerate() {
        places[len] = place;
        len += usize::from(drawn >> place & 1 == 0 && weight.rank() != 0);
    }
    #[expect(clippy::disallowed_methods, reason = "so few are sorted on the stack")]
    places[..len].sort_by_key(|&place| Reverse(weights[place].magnitude()));
    let listed = places.map(|place| weights[place]);
    let count = round(&listed[..len], listed[0], false, indexer, out)?;
    for slot in &mut out[..count] {
        *slot = V::new(places[slot.get() as usize - 1] as u64 + 1);
    }
    Ok(count)
}

/// Draws until `out` is full or the round ends, and returns the number of draws. They are places in
/// `weights`, counted from 1.
#[inline(always)]
fn round<W: Weight, V: Value>(
    weights: &[W],
    largest: W,
    replace: bool,
    indexer: &mut Indexer,
    out: &mut [V],
) -> Result<usize> {
    let trial = trial_scale(weights.len(), largest);
    let sum = weights.iter().map(|weight| weight.scaled(trial)).sum();
    let scale = final_scale(weights.len(), trial, sum);
    // The last ticket of each item. A short list has under 2^18 tickets.
    let (mut ends, mut dealt) = ([0; SHORT], 0);
    for (end, weight) in ends.iter_mut().zip(weights) {
        dealt += weight.scaled(scale) + 1;
        *end = dealt as u32;
    }
    let total = dealt.next_multiple_of(2);
    let (mut done, mut drawn_tickets, mut drawn) = (0, 0, 0_u64);
    while done < out.len() && drawn_tickets < round_limit(total) {
        let holder = |ticket| search(ends[..weights.len()].iter().copied(), ticket);
        let undrawn = |place: usize| {
            weights
                .get(place)
                .copied()
                .filter(|_| drawn >> place & 1 == 0)
        };
        let place = one_draw(indexer, total, scale, holder, undrawn)?;
        out[done] = V::new(place as u64 + 1);
        done += 1;
        if !replace {
            drawn |= 1 << place;
            drawn_tickets += weights[place].scaled(scale) + 1;
        }
    }
    Ok(done)
}
