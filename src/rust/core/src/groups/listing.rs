//! The listing: the rows of each group in turn, in their given order and counted from 1.

use super::Groups;
use crate::memory::{Reserved, for_each_grouped, reserved, tabulate, zeroed};
use crate::{Host, Result};

/// With at least this many rows for each wanted place, finding just those places is faster than
/// building the whole listing.
const SPARSITY: usize = 128;

/// The most places that are sorted in one call, which can't be interrupted.
const MOST_SORTED: usize = 1 << 18;

impl<'a> Groups<'a> {
    /// The listing, by a counting sort.
    pub fn list(self, host: &Host) -> Result<Vec<u32>> {
        const BLOCK: usize = 512;
        let (mut next, mut rows) = (self.starts(host)?, zeroed(self.of_rows.len() as u64, host)?);
        // A block's slots are all found before any is written, so that no store's address has to
        // wait for a count.
        let (mut slots, mut row) = ([0; BLOCK], 0);
        for groups in self.of_rows.chunks(BLOCK) {
            host.tick(groups.len())?;
            let mut found = 0;
            for_each_grouped(groups, |group| {
                let slot = &mut next[group as usize];
                slots[found % BLOCK] = *slot;
                (*slot, found) = (*slot + 1, found + 1);
            });
            for_each_grouped(&slots[..found], |slot| {
                row += 1;
                rows[slot as usize] = row;
            });
        }
        Ok(rows)
    }

    /// Each group's part of the `listing`.
    pub fn split(self, mut listing: &'a [u32]) -> impl Iterator<Item = &'a [u32]> {
        self.counts.iter().map(move |&count| {
            let rows;
            (rows, listing) = listing.split_at(count as usize);
            rows
        })
    }

    /// Where each group starts in the listing.
    pub(crate) fn starts(self, host: &Host) -> Result<Vec<u32>> {
        let mut listed = 0;
        tabulate(self.counts.len() as u64, host, |group| {
            listed += self.counts[group];
            listed - self.counts[group]
        })
    }

    /// Replaces each place in the listing, counted from 0, by the row at that place.
    pub fn look_up(self, places: &mut [u32], host: &Host) -> Result<()> {
        if places.len() <= MOST_SORTED.min(self.of_rows.len() / SPARSITY) {
            return self.look_up_few(places, host);
        }
        let listing = self.list(host)?;
        host.sweep(places.len(), |range| {
            places[range]
                .iter_mut()
                .for_each(|place| *place = listing[*place as usize]);
        })
    }

    /// `look_up` without building the listing. In one pass over the rows, each group counts down to
    /// its next wanted place. If that place is in a later group, the count never reaches 0.
    fn look_up_few(self, places: &mut [u32], host: &Host) -> Result<()> {
        let mut wanted = reserved(places.len() as u64 + 1)?;
        wanted.put_all(places.iter().copied().chain([u32::MAX]));
        wanted.sort_unstable();
        wanted.dedup();
        let (mut waits, mut next) = (self.starts(host)?, 0);
        let mut turns = tabulate(waits.len() as u64, host, |group| {
            let start = waits[group];
            next += wanted[next..]
                .iter()
                .take_while(|&&place| place < start)
                .count();
            waits[group] = wanted[next] - start;
            next as u32
        })?;
        let (mut rows, mut row) = (zeroed(wanted.len() as u64, host)?, 0);
        host.sweep(self.of_rows.len(), |range| {
            let waits = waits.as_mut_slice();
            for_each_grouped(
                &self.of_rows[range],
                #[inline(always)]
                |group| {
                    let wait = &mut waits[group as usize];
                    row += 1;
                    if *wait == 0 {
                        let turn = turns[group as usize] as usize;
                        (rows[turn], *wait) = (row, wanted[turn + 1] - wanted[turn]);
                        turns[group as usize] += 1;
                    }
                    *wait -= 1;
                },
            );
        })?;
        host.sweep(places.len(), |range| {
            for place in &mut places[range] {
                *place = rows[wanted.partition_point(|other| other < place)];
            }
        })
    }
}
