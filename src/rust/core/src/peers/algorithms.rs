//! The peers' methods of sampling without replacement.

use crate::memory::{LOOKAHEAD, Scratch, prefetch, tabulate};
use crate::uniform::{Indexer, draw_from_pool, replace_repeats, skip_repeats};
use crate::{BLOCK, Host, Result, Value, bit_length};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PeerAlgorithm {
    /// `RandomState.choice()`: the start of a whole permutation. It takes O(n) time and memory,
    /// even for an empty sample.
    Permutation,
    /// `Generator.choice()`: Floyd's method, unless the sample is a large share of many items.
    Floyd,
    /// CPython's `sample()`: a pool wherever a list of `n` would take it less memory than a set of
    /// the draws, and otherwise `SkipRepeats`.
    PoolOrSet,
    /// cryptorandom's: draws from a list, and fills each gap with the list's last item.
    Pool,
    /// Rivest's: draws with replacement, and skips the repeats.
    SkipRepeats,
}

impl PeerAlgorithm {
    pub(crate) fn without_replacement<V: Value>(
        self,
        indexer: &mut Indexer,
        n: u64,
        out: &mut [V],
    ) -> Result<()> {
        let (host, size) = (indexer.host(), out.len() as u64);
        match self {
            Self::Permutation if size == n => permutation(indexer, out),
            Self::Permutation => {
                let mut list = tabulate(n, host, |place| V::new(place as u64 + 1))?;
                shuffle_from_end(indexer, &mut list)?;
                host.sweep(out.len(), |range| {
                    out[range.clone()].copy_from_slice(&list[range])
                })
            }
            // NumPy returns the tail of a partial shuffle, which is a pool's draws in reverse.
            Self::Floyd if n > 10_000 && size > n / 50 => {
                Self::Pool.without_replacement(indexer, n, out)?;
                reverse(out, host)
            }
            Self::Floyd => floyd(indexer, n, out),
            Self::PoolOrSet => {
                let power_of_four = |least: u64| 1 << bit_length(least - 1).next_multiple_of(2);
                let set_size = 21 + if size > 5 { power_of_four(3 * size) } else { 0 };
                let method = if n <= set_size {
                    Self::Pool
                } else {
                    Self::SkipRepeats
                };
                method.without_replacement(indexer, n, out)
            }
            Self::Pool => {
                let pick = |left, block: &mut [V]| indexer.fill_partial_falling(left, block);
                draw_from_pool(n, pick, host, out)
            }
            Self::SkipRepeats => skip_repeats(n, |block| indexer.fill_partial(n, block), host, out),
        }
    }
}

/// Fills `out` with a shuffle of `1..=out.len()`, as NumPy and CPython do.
pub fn permutation<V: Value>(indexer: &mut Indexer, out: &mut [V]) -> Result<()> {
    indexer.host().sweep(out.len(), |range| {
        range.for_each(|place| out[place] = V::new(place as u64 + 1));
    })?;
    shuffle_from_end(indexer, out)
}

fn shuffle_from_end<V: Value>(indexer: &mut Indexer, list: &mut [V]) -> Result<()> {
    let mut picks = Scratch::<V>::default();
    let mut left = list.len();
    while left > 1 {
        let picks = picks.take(BLOCK.min(left - 1))?;
        let count = indexer.fill_partial_falling(left as u64, picks)?;
        let place = |pick: &V| pick.get() as usize - 1;
        let mut ahead = picks[..count].iter().map(place);
        ahead
            .by_ref()
            .take(LOOKAHEAD)
            .for_each(|place| prefetch(list, place));
        for place in picks[..count].iter().map(place) {
            prefetch(list, ahead.next().unwrap_or(0));
            left -= 1;
            list.swap(left, place);
        }
    }
    Ok(())
}

/// Floyd's method: draws under a bound that rises to `n`, and replaces a repeat by the bound
/// itself. NumPy then shuffles the sample.
fn floyd<V: Value>(indexer: &mut Indexer, n: u64, out: &mut [V]) -> Result<()> {
    let (host, below) = (indexer.host(), n - out.len() as u64);
    let bound = |place: usize| V::new(below + place as u64 + 1);
    host.sweep(out.len(), |range| {
        range.for_each(|place| out[place] = bound(place))
    })?;
    indexer.replace_bounds(out)?;
    replace_repeats(n, bound, host, out)?;
    shuffle_from_end(indexer, out)
}

fn reverse<V>(list: &mut [V], host: &Host) -> Result<()> {
    let len = list.len();
    host.sweep(len / 2, |range| {
        range.for_each(|i| list.swap(i, len - 1 - i))
    })
}
