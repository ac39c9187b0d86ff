//! The second half of a sample without replacement: a Fisher–Yates shuffle of what is left.

use super::reject::SET_BITS;
use super::{BitSet, Indexer};
use crate::memory::{CACHED_BYTES, LOOKAHEAD, for_each_grouped, prefetch, zeroed};
use crate::{BLOCK, Host, Result, Value};

/// Continues a sample from `1..=n` whose first `n / 2` values are in `drawn`.
pub fn shuffle_undrawn<V: Value>(
    indexer: &mut Indexer,
    n: u64,
    drawn: &BitSet,
    out: &mut [V],
) -> Result<()> {
    let host = indexer.host();
    shuffle_rest(indexer, n, out, |list| list_undrawn(drawn, host, list))
}

/// Like [`shuffle_undrawn`], for any kind of set. `list_undrawn` writes the values that are not yet
/// drawn, in ascending order.
pub fn shuffle_rest<V: Value>(
    indexer: &mut Indexer,
    n: u64,
    out: &mut [V],
    list_undrawn: impl Fn(&mut [V]) -> Result<()>,
) -> Result<()> {
    let host = indexer.host();
    let (undrawn, size) = (n - n / 2, out.len());
    if size == 0 {
        return Ok(());
    }
    if size as u64 == undrawn {
        list_undrawn(out)?;
        return shuffle_front(indexer, out, size);
    }
    let mut list = zeroed(undrawn, host)?;
    list_undrawn(&mut list)?;
    shuffle_front(indexer, &mut list, size)?;
    host.sweep(size, |range| {
        out[range.clone()].copy_from_slice(&list[range]);
    })
}

/// Fills `list` with the least positive values that are not in `drawn`, in ascending order.
fn list_undrawn<V: Value>(drawn: &BitSet, host: &Host, list: &mut [V]) -> Result<()> {
    let mut listed = 0;
    host.sweep(drawn.mask_count(), |range| {
        listed = host.isa.run(
            #[inline(always)]
            || {
                let mut listed = listed;
                for i in range {
                    let absent = !drawn.mask(i) & !u64::from(i == 0);
                    let (first, rest) = (64 * i as u64, &mut list[listed..]);
                    if let Some(slots) = rest.first_chunk_mut() {
                        listed += list_bits(absent, first, slots);
                    } else {
                        let mut slots = [V::default(); 64];
                        let count = list_bits(absent, first, &mut slots).min(rest.len());
                        rest[..count].copy_from_slice(&slots[..count]);
                        listed += count;
                    }
                }
                listed
            },
        );
    })
}

/// Writes `first + i` for each bit `i` that is set in `word`, and returns how many they are.
#[inline(always)]
fn list_bits<V: Value>(word: u64, first: u64, slots: &mut [V; 64]) -> usize {
    let mut listed = 0;
    for (i, byte) in word.to_le_bytes().into_iter().enumerate() {
        let first = first + 8 * i as u64;
        let values = SET_BITS.0[usize::from(byte)].map(|place| V::new(first + u64::from(place)));
        slots[listed..listed + 8].copy_from_slice(&values);
        listed += byte.count_ones() as usize;
    }
    listed
}

/// Runs the first `steps` steps of the shuffle, after which that many leading entries are final.
fn shuffle_front<V: Value>(indexer: &mut Indexer, list: &mut [V], steps: usize) -> Result<()> {
    let mut picks = [V::default(); BLOCK / 2];
    let mut done = 0;
    while done < steps {
        let (list, room) = (&mut list[done..], picks.len().min(steps - done));
        let count = indexer.fill_partial_falling(list.len() as u64, &mut picks[..room])?;
        let picks = &picks[..count];
        if size_of_val(list) > CACHED_BYTES {
            swap_picks::<true, V>(list, picks);
        } else {
            swap_picks::<false, V>(list, picks);
        }
        done += count;
    }
    Ok(())
}

/// Swaps each entry `i` in turn with entry `i + picks[i] - 1`.
#[inline(never)]
fn swap_picks<const PREFETCH: bool, V: Value>(list: &mut [V], picks: &[V]) {
    if PREFETCH {
        for (i, pick) in picks.iter().take(LOOKAHEAD).enumerate() {
            prefetch(list, i + pick.get() as usize - 1);
        }
    }
    let mut i = 0;
    for_each_grouped(picks, |pick| {
        if let (true, Some(ahead)) = (PREFETCH, picks.get(i + LOOKAHEAD)) {
            prefetch(list, i + LOOKAHEAD + ahead.get() as usize - 1);
        }
        list.swap(i, i + pick.get() as usize - 1);
        i += 1;
    });
}
