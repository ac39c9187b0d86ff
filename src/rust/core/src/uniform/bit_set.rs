//! The set of drawn values, for a sample that is not much smaller than its population.

use super::distinct::Set;
use super::reject::keep_new;
use crate::memory::{CACHED_BYTES, LOOKAHEAD, prefetch, zeroed};
use crate::{Host, Isa, Result, Value};

/// How many values are added before any is tested for being a repeat.
const BATCH: usize = 256;

/// One bit for each value from 0 to a maximum.
pub struct BitSet {
    /// The length is even, so that they can be read in pairs as 64-bit masks.
    words: Vec<u32>,
    /// For each value of a batch, its word of the set just before it was added.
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
        host.sweep(self.mask_count(), |range| {
            for index in range {
                let mut members = self.mask(index);
                while members != 0 {
                    out[listed] = 64 * index as u32 + members.trailing_zeros();
                    (members, listed) = (members & (members - 1), listed + 1);
                }
            }
        })
    }

    /// How many 64-bit masks the set has.
    pub fn mask_count(&self) -> usize {
        self.words.len() / 2
    }

    /// Bit `i` tells whether `64 * index + i` is a member.
    #[inline(always)]
    pub fn mask(&self, index: usize) -> u64 {
        self.words[2 * index + 1].get() << 32 | self.words[2 * index].get()
    }
}

/// Adds `value`, and returns the previous contents of its word.
#[inline(always)]
fn add(words: &mut [u32], value: usize) -> u32 {
    let word = &mut words[value / 32];
    std::mem::replace(word, *word | 1 << (value % 32))
}

impl<V: Value> Set<V> for BitSet {
    /// A whole batch is added before any value is tested or moved. Then no store's address depends
    /// on a load from the set, and the test can use SIMD.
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

/// Adds the first `befores.len()` of `values`, and writes each one's previous word to `befores`. It
/// is not inlined, so that the loop's variables all fit in registers.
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
        // Load all eight before any store: see `for_each_grouped`.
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
