//! A sample with repeats, collected in any order and listed in ascending order.

use super::Target;
use crate::memory::{Reserved, reserve, tabulate, zeroed};
use crate::uniform::BitSet;
use crate::{Error, Host, Result};

pub struct Hits {
    /// The items that are hit, counted from 1.
    items: BitSet,
    distinct: usize,
    /// The items that are hit more than once, each with its number of extra hits.
    repeated: Vec<(u32, usize)>,
    total: usize,
}

impl Hits {
    pub(crate) fn new(items: usize, host: &Host) -> Result<Self> {
        Ok(Self {
            items: BitSet::new(items as u64, host)?,
            distinct: 0,
            repeated: Vec::new(),
            total: 0,
        })
    }

    /// Reserves room for one more stratum, with this many `items` and a sample of `size`.
    pub(crate) fn make_room(&mut self, items: usize, size: Target) -> Result<()> {
        // The sample will be listed, so its length must fit a `usize`, even one of 32 bits.
        let longest = size.ceil().saturating_add(self.total as u64);
        let bytes = longest.saturating_mul(size_of::<u32>() as u64);
        usize::try_from(longest).map_err(|_| Error::Memory { bytes })?;
        let len = self.repeated.len();
        let most = len + items.min(size.most() / 2);
        if most > self.repeated.capacity() {
            reserve(&mut self.repeated, (most + len) as u64)?;
        }
        Ok(())
    }

    /// Adds one or more hits of a new item, by its zero-based place.
    pub(crate) fn add(&mut self, place: usize, count: u64) {
        let count = count as usize;
        self.distinct += usize::from(self.items.add(place + 1));
        self.total += count;
        if count > 1 {
            self.repeated.put((place as u32 + 1, count - 1));
        }
    }

    pub fn total(&self) -> usize {
        self.total
    }

    /// Writes each item, counted from 1, as often as it is hit.
    pub fn list(&self, host: &Host, out: &mut [u32]) -> Result<()> {
        // The distinct items go at the end of `out`, where each is read before it is overwritten.
        let spare = self.total - self.distinct;
        self.items.list(host, &mut out[spare..])?;
        if spare == 0 {
            return Ok(());
        }
        let mut listed = 0;
        for (rank, repeats) in self.repeats_by_rank(host)?.into_iter().enumerate() {
            let (item, run) = (out[spare + rank], &mut out[listed..=listed + repeats]);
            host.sweep(run.len(), |range| run[range].fill(item))?;
            listed += run.len();
        }
        Ok(())
    }

    /// The number of extra hits of each distinct item, in ascending order of the items.
    fn repeats_by_rank(&self, host: &Host) -> Result<Vec<usize>> {
        let mut members = 0;
        let ends = tabulate(self.items.mask_count() as u64, host, |index| {
            members += self.items.mask(index).count_ones();
            members
        })?;
        let mut by_rank = zeroed(self.distinct as u64, host)?;
        host.sweep(self.repeated.len(), |range| {
            for &(item, repeats) in &self.repeated[range] {
                let index = item as usize / 64;
                let onward = (self.items.mask(index) >> (item % 64)).count_ones();
                by_rank[(ends[index] - onward) as usize] = repeats;
            }
        })?;
        Ok(by_rank)
    }
}
