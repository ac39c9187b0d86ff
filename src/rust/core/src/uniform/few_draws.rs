//! Fast paths for small samples, which read a generator's next words directly.
//!
//! The general path may take no more candidates than it has draws left to make, so its blocks
//! shrink as a sample fills. For a small sample their overhead exceeds the cost of the draws. These
//! loops peek instead, and consume only the words that they have used.

use super::{Indexer, Span};
use crate::memory::for_each_grouped;
use crate::{Result, Value};

/// Up to this many draws from a larger population, repeats are found by a linear search.
const FEW: usize = 16;

/// Up to this many items, each has a byte on the stack. It is a power of two.
const SMALL: u64 = 128;

/// Whether the loops here can serve a population of `n`.
fn is_supported(indexer: &Indexer, n: u64) -> bool {
    indexer.can_look_ahead() && (2..=1 << 32).contains(&n)
}

pub fn suits_with_replacement(indexer: &Indexer, n: u64, size: usize) -> bool {
    size <= 2 * FEW && is_supported(indexer, n)
}

pub fn suits_without_replacement(indexer: &Indexer, n: u64, size: usize) -> bool {
    (n <= SMALL || size <= FEW) && is_supported(indexer, n)
}

#[inline(always)]
pub fn with_replacement<V: Value>(indexer: &mut Indexer, n: u64, out: &mut [V]) -> Result<()> {
    let spare = 32 - Span::tight(n).bits;
    keep(indexer, out, |word, _| {
        let candidate = (word >> spare).get();
        (candidate + 1, candidate < n)
    })
}

pub fn without_replacement<V: Value>(indexer: &mut Indexer, n: u64, out: &mut [V]) -> Result<()> {
    let spare = 32 - Span::tight(n).bits;
    indexer.host().isa.run(
        #[inline(always)]
        || {
            if n <= SMALL {
                return from_small(indexer, n, spare, out);
            }
            keep(indexer, out, |word, drawn| {
                let value = (word >> spare).get() + 1;
                let is_repeat = drawn.iter().any(|earlier| earlier.get() == value);
                (value, value <= n && !is_repeat)
            })
        },
    )
}

#[inline(always)]
fn from_small<V: Value>(indexer: &mut Indexer, n: u64, spare: u32, out: &mut [V]) -> Result<()> {
    let half = n as usize / 2;
    let (first, rest) = out.split_at_mut(half.min(out.len()));
    // Candidates that are out of range start as drawn, so one test rejects them too.
    let mut undrawn: [u8; SMALL as usize] = std::array::from_fn(|i| u8::from((i as u8) < n as u8));
    keep(indexer, first, |word, _| {
        let candidate = (word >> spare).get() % SMALL;
        let is_new = std::mem::take(&mut undrawn[candidate as usize]);
        (candidate + 1, is_new != 0)
    })?;
    if rest.is_empty() {
        return Ok(());
    }
    let (mut list, mut len) = ([0_u8; SMALL as usize], 0);
    for (value, &is_undrawn) in (1..).zip(&undrawn[..n as usize]) {
        list[len % SMALL as usize] = value;
        len += usize::from(is_undrawn);
    }
    // The last step, `index(1)`, takes no word.
    let mut picks = [0_u32; SMALL as usize / 2];
    let steps = rest.len().min(len - 1);
    keep(indexer, &mut picks[..steps], |word, picked| {
        let last = (len - 1 - picked.len()) as u32;
        let candidate = word >> last.leading_zeros();
        (candidate.get(), candidate <= last)
    })?;
    for (i, (slot, &pick)) in rest.iter_mut().zip(&picks).enumerate() {
        let here = list[i];
        *slot = V::new(std::mem::replace(&mut list[i + pick as usize], here).into());
    }
    Ok(())
}

/// Up to this bound, falling draws are faster here than on the general path.
const MAX_FALLING_BOUND: u64 = 1024;

pub fn suits_falling(indexer: &Indexer, n: u64) -> bool {
    n <= MAX_FALLING_BOUND && is_supported(indexer, n)
}

/// Writes draws of `index(n)`, `index(n - 1)` and so on, stopping before `index(1)`, and returns
/// how many.
#[inline(always)]
pub fn falling<V: Value>(indexer: &mut Indexer, n: u64, out: &mut [V]) -> Result<usize> {
    let (len, mut kept) = (out.len().min(n as usize - 1), 0);
    while kept < len {
        let span = Span::tight(n - kept as u64);
        let (end, spare) = (len.min((n - span.least) as usize + 1), 32 - span.bits);
        let (words, mut used) = (indexer.look_ahead()?, 0);
        // Within a span the shift is constant, so only the comparison depends on the previous draw.
        let mut test = |word: u32, kept: &mut usize| {
            let candidate = (word >> spare).get();
            out[*kept] = V::new(candidate + 1);
            *kept += usize::from((*kept as i64) < n as i64 - candidate as i64);
        };
        while let (Some(group), true) = (words[used..].first_chunk::<8>(), kept + 8 <= end) {
            for_each_grouped(group, |word| test(word, &mut kept));
            used += 8;
        }
        while used < words.len() && kept < end {
            test(words[used], &mut kept);
            used += 1;
        }
        indexer.take_words(used);
    }
    Ok(len)
}

/// Fills `out` by rejection. `test` gets the next word and the values so far, and returns a value
/// and whether to keep it.
#[inline(always)]
pub fn keep<V: Value>(
    indexer: &mut Indexer,
    out: &mut [V],
    mut test: impl FnMut(u32, &[V]) -> (u64, bool),
) -> Result<()> {
    let mut kept = 0;
    while kept < out.len() {
        let (words, mut used) = (indexer.look_ahead()?, 0);
        while used < words.len() && kept < out.len() {
            let (value, is_kept) = test(words[used], &out[..kept]);
            out[kept] = V::new(value);
            kept += usize::from(is_kept);
            used += 1;
        }
        indexer.take_words(used);
    }
    Ok(())
}
