//! Numbers keys of any range, by hashing. The standard map can't be interrupted as it grows, and
//! can't prefetch a slot.

use std::hash::{BuildHasher, RandomState};
use std::ops::Range;

use super::Key;
use crate::memory::{CACHED_BYTES, Reserved, prefetch, reserve, zeroed};
use crate::{Host, Result};

/// Keys are hashed, and their slots prefetched, this many at a time.
const BATCH: usize = 128;

/// Open addressing with linear probing.
pub struct KeyTable {
    /// A group counted from 1, or 0 for an empty slot. The length is a power of two.
    slots: Vec<u32>,
    /// The key of each group.
    keys: Vec<Key>,
    /// New for each table, so that no set of keys is slow every time.
    salt: u64,
}

impl KeyTable {
    /// [`number`](super::number), for any keys.
    pub fn number<I: Iterator<Item = Key>>(
        keys: impl Fn(Range<usize>) -> I,
        host: &Host,
        groups: &mut [u32],
    ) -> Result<usize> {
        let mut table = Self {
            slots: Vec::new(),
            keys: Vec::new(),
            salt: RandomState::new().hash_one(0),
        };
        let mut batch = [(0, 0); BATCH];
        for (start, groups) in (0..).step_by(BATCH).zip(groups.chunks_mut(BATCH)) {
            let batch = &mut batch[..groups.len()];
            host.tick(batch.len())?;
            table.make_room(batch.len(), host)?;
            for (entry, key) in batch.iter_mut().zip(keys(start..start + groups.len())) {
                *entry = (key, table.home(key));
                prefetch(&table.slots, entry.1);
            }
            if size_of_val(table.keys.as_slice()) > CACHED_BYTES {
                for &(_, home) in &*batch {
                    prefetch(&table.keys, (table.slots[home] as usize).saturating_sub(1));
                }
            }
            for (group, &(key, home)) in groups.iter_mut().zip(&*batch) {
                *group = table.group(key, home);
            }
        }
        Ok(table.keys.len())
    }

    /// The slot where a search starts. Each product's high half is folded into its low one, so
    /// every bit of a key affects every bit of the hash.
    #[inline(always)]
    fn home(&self, key: Key) -> usize {
        let fold = |word: u64, factor: u64| {
            let product = u128::from(word) * u128::from(factor);
            product as u64 ^ (product >> 64) as u64
        };
        let mixed = fold(
            fold(key ^ self.salt, 0x9e37_79b9_7f4a_7c15),
            0xd1b5_4a32_d192_ed03,
        );
        mixed as usize & (self.slots.len() - 1)
    }

    #[inline(always)]
    fn group(&mut self, key: Key, mut at: usize) -> u32 {
        loop {
            match self.slots[at].checked_sub(1) {
                Some(group) if self.keys[group as usize] == key => return group,
                Some(_) => at = (at + 1) & (self.slots.len() - 1),
                None => {
                    self.keys.put(key);
                    self.slots[at] = self.keys.len() as u32;
                    return self.slots[at] - 1;
                }
            }
        }
    }

    /// A collision costs a mispredicted branch, so a table is kept sparse while it fits the cache,
    /// and at most half full beyond.
    fn make_room(&mut self, more: usize, host: &Host) -> Result<()> {
        let most = self.keys.len() + more;
        let wanted = (16 * most).min(CACHED_BYTES / 4).max(2 * most);
        if wanted <= self.slots.len() {
            return Ok(());
        }
        let len = wanted.next_power_of_two();
        self.slots = Vec::new();
        reserve(&mut self.keys, len as u64 / 2)?;
        self.slots = zeroed(len as u64, host)?;
        host.sweep(self.keys.len(), |range| {
            for group in range {
                if let Some(&ahead) = self.keys.get(group + BATCH) {
                    prefetch(&self.slots, self.home(ahead));
                }
                let mut at = self.home(self.keys[group]);
                while self.slots[at] != 0 {
                    at = (at + 1) & (len - 1);
                }
                self.slots[at] = group as u32 + 1;
            }
        })
    }
}
