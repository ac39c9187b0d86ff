//! The rounds after the first, in a weighted sample without replacement.
//!
//! The remaining items are listed by falling binary exponent, so those that hold more than one
//! ticket come first, and a round need not look at the rest. Each round cuts the remaining weight
//! to about a quarter, and an item is looked at only once it has about `1 / (1024 * n)` of that
//! weight. So an item is looked at in some 20 rounds at most, whatever the weights are.

use super::lottery::Lottery;
use super::table::Table;
use crate::memory::zeroed;
use crate::uniform::BitSet;
use crate::weight::LEAST_MAGNITUDE;
use crate::{Host, Result, Value, Weight};

/// Fills `out` with further draws from the items that are not in `drawn`. Takes up to 24 bytes an
/// item.
pub fn finish<W: Weight, V: Value>(
    lottery: &mut Lottery,
    weights: &[W],
    mut drawn: BitSet,
    host: &Host,
    mut out: &mut [V],
) -> Result<()> {
    let (mut all_weights, mut all_items) = list_by_magnitude(weights, &drawn, host)?;
    let (mut weights, mut items) = (&mut all_weights[..], &mut all_items[..]);
    drawn.clear_below(drawn.mask_count() * 64);
    let mut table = Table::default();
    while !out.is_empty() {
        let reach = |scale: i32| weights.partition_point(|weight| weight.magnitude() >= -scale);
        table.rebuild(weights, weights[0], reach, out.len(), host)?;
        let count = lottery.round(&table, weights, &mut drawn, out)?;
        let mut touched = 0;
        host.sweep(count, |range| {
            for slot in &mut out[range] {
                let place = slot.get() as usize;
                touched = touched.max(place);
                *slot = V::new(items[place - 1].into());
            }
        })?;
        close_gaps(&mut weights[..touched], &mut items[..touched], &drawn, host)?;
        drawn.clear_below(touched);
        (weights, items) = (&mut weights[count..], &mut items[count..]);
        out = &mut out[count..];
    }
    Ok(())
}

/// A stable counting sort of the positive weights that remain, with their items counted from 1.
pub fn list_by_magnitude<W: Weight>(
    weights: &[W],
    drawn: &BitSet,
    host: &Host,
) -> Result<(Vec<W>, Vec<u32>)> {
    const CLASSES: usize = (f64::MAX_EXP - LEAST_MAGNITUDE) as usize;
    // To avoid a branch, drawn and zero weights go to an extra class, and all overwrite one spare
    // slot.
    let class = |place: usize| {
        let weight = weights[place];
        let class = (f64::MAX_EXP - 1 - weight.magnitude()) as usize;
        let is_out = drawn.contains(place) | (weight.rank() == 0);
        (if is_out { CLASSES } else { class }, is_out)
    };
    let mut next = [0_u32; CLASSES + 1];
    host.sweep(weights.len(), |range| {
        host.isa.run(
            #[inline(always)]
            || range.for_each(|place| next[class(place).0] += 1),
        );
    })?;
    let mut start = 0;
    for slot in &mut next {
        start += std::mem::replace(slot, start);
    }
    let len = next[CLASSES] as usize;
    let mut sorted = zeroed(len as u64 + 1, host)?;
    let mut items = zeroed(len as u64 + 1, host)?;
    host.sweep(weights.len(), |range| {
        host.isa.run(
            #[inline(always)]
            || {
                for place in range {
                    let (class, is_out) = class(place);
                    let slot = next[class] as usize;
                    (sorted[slot], items[slot]) = (weights[place], place as u32 + 1);
                    next[class] += u32::from(!is_out);
                }
            },
        );
    })?;
    sorted.truncate(len);
    items.truncate(len);
    Ok((sorted, items))
}

/// Moves the entries that were not drawn to the end, in order.
fn close_gaps<W: Weight>(
    weights: &mut [W],
    items: &mut [u32],
    drawn: &BitSet,
    host: &Host,
) -> Result<()> {
    let len = weights.len();
    let mut end = len;
    host.sweep(len, |range| {
        for place in (len - range.end..len - range.start).rev() {
            (weights[end - 1], items[end - 1]) = (weights[place], items[place]);
            end -= usize::from(!drawn.contains(place));
        }
    })
}
