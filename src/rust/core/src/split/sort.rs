//! Sorts that Ctrl-C can stop.

use crate::{Host, Result, bit_length};

/// The most values that are sorted in one call, which can't be interrupted.
const MOST_AT_ONCE: usize = 1 << 16;

/// Sorts `items`, which count from 1, stably by the `rank` of their zero-based places. `entries`
/// has a slot for each.
///
/// One word holds an item's place and the leading half of its rank, which takes about half the time
/// and memory of two words. The items that tie in that half are then sorted by the rest.
pub fn sort_by_rank(
    items: &mut [u32],
    rank: &impl Fn(usize) -> u64,
    entries: &mut [u64],
    host: &Host,
) -> Result<()> {
    let (len, mut least, mut most) = (items.len(), u64::MAX, 0);
    host.sweep(len, |places| {
        for (entry, &item) in entries[places.clone()].iter_mut().zip(&items[places]) {
            *entry = rank(item as usize - 1);
            (least, most) = (least.min(*entry), most.max(*entry));
        }
    })?;
    if least >= most {
        return Ok(());
    }
    let shift = bit_length(most - least).saturating_sub(32);
    host.sweep(len, |places| {
        places.for_each(|i| entries[i] = (entries[i] - least) >> shift << 32 | i as u64);
    })?;
    sort(entries, host)?;
    host.sweep(len, |places| {
        for entry in &mut entries[places] {
            *entry = *entry >> 32 << 32 | u64::from(items[*entry as u32 as usize]);
        }
    })?;
    host.sweep(len, |places| {
        places.for_each(|i| items[i] = entries[i] as u32)
    })?;
    let mut start = 0;
    for tied in entries
        .chunk_by_mut(|a, b| a >> 32 == b >> 32)
        .take_while(|_| shift > 0)
    {
        host.tick(1)?;
        if tied.len() > 1 {
            sort_by_rank(&mut items[start..][..tied.len()], rank, tied, host)?;
        }
        start += tied.len();
    }
    Ok(())
}

/// Quicksort, down to pieces that the standard library sorts. No value may occur more than twice.
pub fn sort(mut values: &mut [u64], host: &Host) -> Result<()> {
    while values.len() > MOST_AT_ONCE {
        let mut samples: [u64; 63] = std::array::from_fn(|i| values[values.len() / 63 * i]);
        let (pivot, mut below) = (*samples.select_nth_unstable(31).1, 0);
        host.sweep(values.len(), |places| {
            for place in places {
                let is_below = values[place] < pivot;
                values.swap(below, place);
                below += usize::from(is_below);
            }
        })?;
        let (mut shorter, mut longer) = values.split_at_mut(below);
        if shorter.len() > longer.len() {
            std::mem::swap(&mut shorter, &mut longer);
        }
        sort(shorter, host)?;
        values = longer;
    }
    values.sort_unstable();
    host.tick(values.len())
}
