//! The set of drawn values, where they are a fair share of the population.

use super::distinct::Set;
use super::reject::keep_new;
use crate::memory::{CACHED_BYTES, LOOKAHEAD, prefetch, zeroed};
use crate::{Host, Isa, Result, Value};

/// How many values are added before they are judged.
const BATCH: usize = 256;

/// One bit for each value from 0 to a largest.
pub struct BitSet {
    /// An even number of them.
    words: Vec<u32>,
    /// Room for the words of a batch of values, as they were before those were added.
    befores: [u32; BATCH],
}

impl BitSet {
    pub fn new(largest: u64, host: &Host) -> Result<Self> {
        let words = zeroed(2 * (largest / 64 + 1), host)?;
        let befores = [0; BATCH];
        Ok(Self { words, befores })
    }

    #[inline(always)]
    pub fn contains(&self, value: usize) -> bool {
        self.words[value / 32] >> (value % 32) & 1 == 1
    }

    /// Adds `value`, and returns whether it is new.
    #[inline(always)]
    pub fn add(&mut self, value: usize) -> bool {
        add(&mut self.words, value) >> (value % 32) & 1 == 0
    }

    /// Empties a set whose members are all below `end`.
    pub fn clear_below(&mut self, end: usize) {
        self.words[..end.div_ceil(32)].fill(0);
    }

    /// Writes the members in ascending order.
    pub fn list(&self, host: &Host, out: &mut [u32]) -> Result<()> {
        let mut listed = 0;
        host.sweep(self.stretches(), |range| {
            for stretch in range {
                let mut members = self.stretch(stretch);
                while members != 0 {
                    out[listed] = 64 * stretch as u32 + members.trailing_zeros();
                    (members, listed) = (members & (members - 1), listed + 1);
                }
            }
        })
    }

    /// How many stretches of 64 values there are.
    pub fn stretches(&self) -> usize {
        self.words.len() / 2
    }

    /// Bit `i` tells whether `64 * stretch + i` is a member.
    #[inline(always)]
    pub fn stretch(&self, stretch: usize) -> u64 {
        self.words[2 * stretch + 1].get() << 32 | self.words[2 * stretch].get()
    }
}

/// Adds `value`, and returns its word as it was.
#[inline(always)]
fn add(words: &mut [u32], value: usize) -> u32 {
    let word = &mut words[value / 32];
    std::mem::replace(word, *word | 1 << (value % 32))
}

impl<V: Value> Set<V> for BitSet {
    /// Many values are added before any is judged or moved. Then no store's address has to wait
    /// for a word of the set, and the judging is done in vectors.
    #[inline(always)]
    fn insert_all(&mut self, isa: Isa, values: &mut [V]) -> usize {
        let (words, befores) = (self.words.as_mut_slice(), &mut self.befores);
        let (is_large, mut kept) = (size_of_val(words) > CACHED_BYTES, 0);
        for start in (0..values.len()).step_by(BATCH) {
            let (rest, len) = (&values[start..], BATCH.min(values.len() - start));
            if is_large {
                add_all::<true, V>(words, rest, &mut befores[..len]);
            } else {
                add_all::<false, V>(words, rest, &mut befores[..len]);
            }
            kept += keep_new(isa, &mut values[kept..start + len], &befores[..len]);
        }
        kept
    }
}

/// Adds one of `values` for each of `befores`, and writes its word there as it was. On its own,
/// this loop has all that it needs in registers.
#[inline(never)]
fn add_all<const PREFETCH: bool, V: Value>(words: &mut [u32], values: &[V], befores: &mut [u32]) {
    let mut added = 0;
    for (group, befores) in values.chunks_exact(8).zip(befores.chunks_exact_mut(8)) {
        if let (true, Some(later)) = (
            PREFETCH,
            values.get(added + LOOKAHEAD..added + LOOKAHEAD + 8),
        ) {
            later
                .iter()
                .for_each(|value| prefetch(words, (value.get() / 32) as usize));
        }
        // They are loaded together, for the reason that `for_each_grouped` gives.
        let group: [V; 8] = std::array::from_fn(|i| group[i]);
        for (value, before) in group.into_iter().zip(befores) {
            *before = add(words, value.get() as usize);
        }
        added += 8;
    }
    for (value, before) in values[added..].iter().zip(&mut befores[added..]) {
        *before = add(words, value.get() as usize);
    }
}
