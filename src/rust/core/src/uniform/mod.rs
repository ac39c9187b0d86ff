//! Samples in which every item has the same chance.
//!
//! # From bits to draws
//!
//! A draw of `index(n)` is uniform on `1..=n`. It takes *candidates*, which are integers of just
//! enough random bits, until one is below the *bound* `n`. The bound is *falling* if it drops by
//! one with each draw, as in a shuffle.
//!
//! | File | Job |
//! |---|---|
//! | `bits.rs` | makes candidates from a generator's chunks |
//! | `indexer.rs` | [`Indexer`], which makes draws of `index(n)` and chooses a method for them |
//! | `window.rs` | buffers the next words of a generator that allows peeking |
//! | `reject*.rs` | the rejection step on a block of candidates, in portable code and in SIMD |
//! | `few_draws.rs` | fast paths for small samples, one word at a time |
//! | `distinct.rs` | skips repeats, with the set of `bit_set.rs` or `hash_set.rs` |
//! | `byte_set.rs` | skips repeats in a small population |
//! | `shuffle.rs` | the Fisher–Yates shuffle that finishes a sample of over half the population |
//! | `pool.rs` | the method without replacement of R, CPython and cryptorandom |
//!
//! # Which method is used
//!
//! The choice never changes a draw. Each threshold is a constant in its method's file. The methods
//! marked † need a generator that allows peeking, and `n` of at most 2^32.
//!
//! | Draws | When | Method |
//! |---|---|---|
//! | with replacement | at most 32 draws | `few_draws.rs` † |
//! | | otherwise | `reject.rs` |
//! | a bound for each | at least 16 bounds, if [`Bits::nests`] | `reject_each.rs` |
//! | | otherwise | one draw at a time |
//! | a falling bound | `n` is at most 1,024 | `few_draws.rs` † |
//! | | otherwise | `reject.rs` |
//!
//! Without replacement, [`without_replacement`] takes the first row that applies. The last three
//! rows skip repeats for up to `n / 2` draws, and leave any more to `shuffle.rs`.
//!
//! | When | Method |
//! |---|---|
//! | at most one draw | as with replacement |
//! | at most 16 draws, or `n` is at most 128 | `few_draws.rs` † |
//! | `n` is at most 2,048, and at most 32 times the draws | `byte_set.rs` † |
//! | `n` is at most about 128 times the draws | `bit_set.rs` |
//! | otherwise | `hash_set.rs` |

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
#[cfg(target_arch = "aarch64")]
mod reject_neon;
mod shuffle;
mod window;

pub use bit_set::BitSet;
pub(crate) use bits::join_chunks;
pub use bits::{Bits, CandidateRequest, LeadingBits, Span, single_index};
pub(crate) use distinct::{replace_repeats, skip_repeats};
pub use indexer::Indexer;
pub(crate) use pool::draw_from_pool;

use crate::memory::zeroed;
use crate::{Result, Value};

/// The package's own sample without replacement from `1..=n`, where `out.len() <= n`.
///
/// Skips repeats for the first half of the population, at under 1.4 tries a draw on average, and
/// then shuffles what is left. Time and memory are proportional to `out.len()`.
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
    let draw = |block: &mut [V]| indexer.fill_partial(n, block);
    if out.len() as u64 <= n / 2 {
        return skip_repeats(n, draw, host, out);
    }
    let (first, rest) = out.split_at_mut((n / 2) as usize);
    let mut drawn = BitSet::new(n, host)?;
    distinct::skip_members(&mut drawn, draw, host, first)?;
    shuffle::shuffle_undrawn(indexer, n, &drawn, rest)
}

/// A random permutation of `1..=n`, by [`without_replacement`].
pub(crate) fn shuffled(indexer: &mut Indexer, n: usize) -> Result<Vec<u32>> {
    let mut order = zeroed(n as u64, indexer.host())?;
    without_replacement(indexer, n as u64, &mut order)?;
    Ok(order)
}
