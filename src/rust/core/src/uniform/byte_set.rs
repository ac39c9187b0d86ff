//! The fast path for a sample without replacement from up to 2,048 items, with a byte for each.
//!
//! A candidate that is out of range has a byte too, which is marked from the start. So one test
//! rejects both those and the repeats, and no byte is read back as part of a word.

use super::reject::{SET_BITS, keep_new};
use super::shuffle::shuffle_rest;
use super::{Indexer, Span, few_draws};
use crate::memory::{Reserved, reserved};
use crate::{Result, Value};

/// The largest population. At 1,000 items this path takes about 70% of the bit set's time, and at
/// 4,100 a little more than it.
const MAX_ITEMS: u64 = 1 << 11;

/// With more items than this for each draw, clearing the bytes costs more than they save.
const SPARSITY: u64 = 32;

/// The largest and the smallest batch of candidates that are marked before any is tested.
const BATCH: usize = 256;
const MIN_BATCH: usize = 32;

const DRAWN: i8 = -1;

pub fn suits(indexer: &Indexer, n: u64, size: usize) -> bool {
    indexer.can_look_ahead() && n <= MAX_ITEMS.min(SPARSITY * size as u64)
}

pub fn without_replacement<V: Value>(indexer: &mut Indexer, n: u64, out: &mut [V]) -> Result<()> {
    let bits = Span::tight(n).bits;
    let mut marks = reserved(1 << bits)?;
    marks.pad_to(n as usize, 0);
    marks.pad_to(1 << bits, DRAWN);
    let (first, rest) = out.split_at_mut(out.len().min(n as usize / 2));
    let isa = indexer.host().isa;
    isa.run(
        #[inline(always)]
        || skip_marked(indexer, 32 - bits, &mut marks, first),
    )?;
    shuffle_rest(indexer, n, rest, |list| {
        isa.run(
            #[inline(always)]
            || list_unmarked(&marks, list),
        );
        Ok(())
    })
}

/// Fills `out` with unmarked values, and marks them. A batch is never longer than the number of
/// draws still needed, so no value is marked that does not end up in the sample.
#[inline(always)]
fn skip_marked<V: Value>(
    indexer: &mut Indexer,
    spare: u32,
    marks: &mut [i8],
    out: &mut [V],
) -> Result<()> {
    let (isa, mut befores, mut kept) = (indexer.host().isa, [0; BATCH], 0);
    while out.len() - kept >= MIN_BATCH {
        let words = indexer.look_ahead()?;
        let len = words.len().min(BATCH).min(out.len() - kept);
        let len = if len < MIN_BATCH {
            len
        } else {
            len / MIN_BATCH * MIN_BATCH
        };
        let values = &mut out[kept..kept + len];
        for (value, word) in values.iter_mut().zip(words) {
            *value = V::new((word >> spare).get() + 1);
        }
        mark_all(&words[..len], spare, marks, &mut befores);
        kept += keep_new(isa, values, &befores[..len]);
        indexer.take_words(len);
    }
    few_draws::keep(indexer, &mut out[kept..], |word, _| {
        let candidate = word >> spare;
        let before = std::mem::replace(&mut marks[candidate as usize], DRAWN);
        (candidate.get() + 1, before == 0)
    })
}

/// Marks each word's candidate, and writes its previous mark to `befores`. The mark is
/// sign-extended, so `keep_new` finds it whichever bit it tests.
#[inline(always)]
fn mark_all(words: &[u32], spare: u32, marks: &mut [i8], befores: &mut [u32; BATCH]) {
    let mut mark =
        |word: u32| std::mem::replace(&mut marks[(word >> spare) as usize], DRAWN) as u32;
    let mut groups = words.chunks_exact(8);
    for (words, befores) in (&mut groups).zip(befores.chunks_exact_mut(8)) {
        // Load all eight before any store: see `for_each_grouped`.
        let words: [u32; 8] = std::array::from_fn(|i| words[i]);
        for (word, before) in words.into_iter().zip(befores) {
            *before = mark(word);
        }
    }
    let rest = groups.remainder();
    for (&word, before) in rest.iter().zip(&mut befores[words.len() - rest.len()..]) {
        *before = mark(word);
    }
}

/// Fills `list` with the values that are not marked, in ascending order.
#[inline(always)]
fn list_unmarked<V: Value>(marks: &[i8], list: &mut [V]) {
    let (mut listed, mut seen) = (0, 0);
    for group in marks.chunks_exact(8) {
        let Some(slots) = list[listed..].first_chunk_mut::<8>() else {
            break;
        };
        // The product gathers one bit of each byte in its top byte.
        let word = u64::from_le_bytes(std::array::from_fn(|i| group[i] as u8));
        let free =
            ((!word & 0x8040_2010_0804_0201).wrapping_mul(0x0101_0101_0101_0101) >> 56) as u8;
        *slots = SET_BITS.0[usize::from(free)].map(|place| V::new(seen + place.get() + 1));
        (listed, seen) = (listed + free.count_ones() as usize, seen + 8);
    }
    while listed < list.len() {
        list[listed] = V::new(seen + 1);
        (listed, seen) = (listed + usize::from(marks[seen as usize] == 0), seen + 1);
    }
}
