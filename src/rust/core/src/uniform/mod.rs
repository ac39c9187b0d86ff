//! Samples in which every item has the same chance.

mod bit_set;
mod bits;
mod byte_set;
mod distinct;
mod few_draws;
mod hash_set;
mod indexer;
mod pool;
mod reject;
#[cfg(target_arch = "x86_64")]
mod reject_avx2;
mod reject_each;
mod shuffle;
mod window;

pub use bit_set::BitSet;
pub(crate) use bits::join_chunks;
pub use bits::{Bits, LeadingBits, Order, Span, single_index};
pub(crate) use distinct::{replace_repeats, skip_repeats};
pub use indexer::Indexer;
pub(crate) use pool::draw_from_pool;

use crate::memory::zeroed;
use crate::{Result, Value};

/// The package's own sample without replacement from `1..=n`, where `out.len() <= n`.
///
/// Skips repeats for the first half of the population, at under 1.4 tries a draw on average, and
/// then shuffles what is left. Time and memory follow `out.len()`.
pub fn without_replacement<V: Value>(indexer: &mut Indexer, n: u64, out: &mut [V]) -> Result<()> {
    if out.len() < 2 {
        return indexer.fill(n, out);
    }
    if few_draws::suits_without_replacement(indexer, n, out.len()) {
        return few_draws::without_replacement(indexer, n, out);
    }
    if byte_set::suits(indexer, n, out.len()) {
        return byte_set::without_replacement(indexer, n, out);
    }
    let host = indexer.host();
    let draw = |block: &mut [V]| indexer.some(n, block);
    if out.len() as u64 <= n / 2 {
        return skip_repeats(n, draw, host, out);
    }
    let (first, rest) = out.split_at_mut((n / 2) as usize);
    let mut drawn = BitSet::new(n, host)?;
    distinct::skip_members(&mut drawn, draw, host, first)?;
    shuffle::shuffle_undrawn(indexer, n, &drawn, rest)
}

/// All of `1..=n`, by [`without_replacement`].
pub(crate) fn shuffled(indexer: &mut Indexer, n: usize) -> Result<Vec<u32>> {
    let mut order = zeroed(n as u64, indexer.host())?;
    without_replacement(indexer, n as u64, &mut order)?;
    Ok(order)
}
