//! The set of drawn values, for a sample that is much smaller than its population.

use super::distinct::Set;
use crate::memory::{LOOKAHEAD, prefetch, zeroed};
use crate::{Host, Isa, Result, Value};

const BUCKET: usize = 8;
const CACHE_LINE: usize = 64;

/// Positive values in buckets of eight, with a load factor of at most 1/2. A bucket is searched
/// whole, by vector instructions, and is rarely full, so a lookup has no branch to mispredict.
pub struct HashSet<V> {
    slots: Vec<V>,
    /// The buckets start at this slot, so that none straddles two cache lines.
    first: usize,
    buckets: usize,
}

impl<V: Value> HashSet<V> {
    pub fn new(capacity: usize, host: &Host) -> Result<Self> {
        let (buckets, spare) = (capacity / (BUCKET / 2) + 1, CACHE_LINE / size_of::<V>());
        let slots: Vec<V> = zeroed((buckets * BUCKET + spare) as u64, host)?;
        let first = slots.as_ptr().align_offset(CACHE_LINE).min(spare);
        Ok(Self {
            slots,
            first,
            buckets,
        })
    }

    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    /// The slot where a search starts. The multiplication spreads runs of values.
    #[inline(always)]
    pub fn home(&self, value: V) -> usize {
        let mixed = value.get().wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.first + BUCKET * ((u128::from(mixed) * self.buckets as u128) >> 64) as usize
    }

    #[inline(always)]
    pub fn prefetch(&self, value: V) {
        prefetch(&self.slots, self.home(value));
    }

    /// The start of the bucket that holds `value` or has room for it, and whether it holds it.
    #[inline(always)]
    fn bucket(&self, value: V) -> (usize, bool) {
        let mut at = self.home(value);
        loop {
            let bucket = &self.slots[at..at + BUCKET];
            let holds = bucket
                .iter()
                .fold(false, |any, &slot| any | (slot == value));
            if holds | (bucket[BUCKET - 1] == V::default()) {
                return (at, holds);
            }
            at = self.first + (at - self.first + BUCKET) % (self.buckets * BUCKET);
        }
    }

    /// The slot that holds `value`, or the empty one where it belongs.
    #[inline(always)]
    pub fn find(&self, value: V) -> usize {
        let (at, holds) = self.bucket(value);
        let wanted = if holds { value } else { V::default() };
        let bucket = self.slots[at..at + BUCKET].iter().enumerate();
        let matches = bucket.fold(0_u32, |mask, (i, &slot)| {
            mask | u32::from(slot == wanted) << i
        });
        at + matches.trailing_zeros() as usize
    }

    /// Puts `value` in the slot that `find` gave.
    #[inline(always)]
    pub fn occupy(&mut self, slot: usize, value: V) {
        self.slots[slot] = value;
    }
}

impl<V: Value> Set<V> for HashSet<V> {
    #[inline(always)]
    fn insert_all(&mut self, _: Isa, values: &mut [V]) -> usize {
        for &value in values.iter().take(LOOKAHEAD) {
            self.prefetch(value);
        }
        let mut kept = 0;
        for i in 0..values.len() {
            let value = values[i];
            if let Some(&ahead) = values.get(i + LOOKAHEAD) {
                self.prefetch(ahead);
            }
            // In a population this sparse, repeats are rare and the branch is predicted.
            if let (at, false) = self.bucket(value) {
                // Inserting at the front avoids a search for the first empty slot.
                let bucket = &mut self.slots[at..at + BUCKET];
                let entered: [V; BUCKET] =
                    std::array::from_fn(|i| if i == 0 { value } else { bucket[i - 1] });
                bucket.copy_from_slice(&entered);
                values[kept] = value;
                kept += 1;
            }
        }
        kept
    }
}
