//! Samples without replacement from a population of counts.
//!
//! A cell's count is its number of *reads*, as in sequencing. A deep population takes a
//! hypergeometric for each cell. For a shallow one it is faster to draw a bit set of reads. Each
//! read joins the set independently, and reads that are drawn uniformly then join or leave until
//! its size is right. No step tells one read from another, so every set of that size is equally
//! likely.

use super::law::Reflection;
use super::room::Room;
use super::variates::Variates;
use crate::Result;
use crate::memory::{Scratch, for_each_grouped};

/// With more reads than this for each positive cell, a population is deep. Changing it changes the
/// draws. It also keeps the set, and the time to fill it, in proportion to the cells.
const DEEP: u64 = 256;

/// The binary places of the chance that a read starts in the set.
const PLACES: u32 = 6;

/// The sum of a population's counts, and how many of them are positive.
#[derive(Clone, Copy, Default)]
pub struct Census {
    pub total: u64,
    pub positive: u64,
}

/// Room for a set of reads.
#[derive(Default)]
pub struct Rarefier {
    words: Room<u32>,
    /// How many members come before each 64 reads.
    ranks: Room<u64>,
    reads: Scratch<u64>,
}

impl Rarefier {
    /// Replaces each count by how many of its reads are among `size` of the total.
    pub fn rarefy(
        &mut self,
        variates: &mut Variates,
        counts: &mut [u64],
        Census { total, positive }: Census,
        size: u64,
    ) -> Result<()> {
        variates.digits.promised = 0;
        variates.host().isa.run(
            #[inline(always)]
            || {
                if total > DEEP * positive {
                    return by_cells(variates, counts, total, size);
                }
                // The set holds either the drawn reads or the others, whichever are fewer.
                let members = size.min(total - size);
                self.draw_set(variates, total, members)?;
                self.count_members(variates, counts, total, members < size)
            },
        )
    }

    #[inline(always)]
    fn draw_set(&mut self, variates: &mut Variates, total: u64, members: u64) -> Result<()> {
        let host = variates.host();
        let words = self.words.take(word_count(total), host)?;
        host.sweep(words.len(), |range| words[range].fill(0))?;
        if members == 0 {
            return Ok(());
        }
        // OR with a fair bit takes a chance `x` to `(1 + x) / 2`, and AND to `x / 2`.
        let chance = (members << PLACES) / total;
        let filled = &mut words[..total.div_ceil(32) as usize];
        for place in chance.trailing_zeros()..PLACES {
            if chance >> place & 1 == 1 {
                variates.digits.fold_words(filled, |set, word| set | word)?;
            } else {
                variates.digits.fold_words(filled, |set, word| set & word)?;
            }
        }
        words[total as usize / 32] &= (1 << (total % 32)) - 1;
        let mut held = 0;
        for words in words.chunks(STRETCH) {
            host.tick(words.len())?;
            held += words.iter().map(|word| word.count_ones()).sum::<u32>() as u64;
        }
        // Each read changes the set's size by at most 1, so at least `off` more are certain to be
        // drawn.
        let (mut off, leaving) = (held.abs_diff(members), u32::from(held > members));
        while off > 0 {
            let reads = self.reads.take(off.min(crate::BLOCK as u64) as usize)?;
            variates.digits.indexer().fill(total, reads)?;
            for_each_grouped(reads, |read| {
                let (word, place) = (&mut words[(read - 1) as usize / 32], (read - 1) % 32);
                let moves = (*word >> place ^ !leaving) & 1;
                *word ^= moves << place;
                off -= u64::from(moves);
            });
        }
        Ok(())
    }

    #[inline(always)]
    fn count_members(
        &mut self,
        variates: &Variates,
        counts: &mut [u64],
        total: u64,
        are_left: bool,
    ) -> Result<()> {
        let host = variates.host();
        let words = &*self.words.take(word_count(total), host)?;
        let joined = |pair: &[u32]| u64::from(pair[0]) | u64::from(pair[1]) << 32;
        let (ranks, mut rank) = (self.ranks.take(words.len() / 2, host)?, 0);
        for (ranks, words) in ranks.chunks_mut(STRETCH).zip(words.chunks(2 * STRETCH)) {
            host.tick(ranks.len())?;
            for (slot, pair) in ranks.iter_mut().zip(words.chunks_exact(2)) {
                *slot = rank;
                rank += u64::from(joined(pair).count_ones());
            }
        }
        let (mut end, mut before) = (0, 0);
        for counts in counts.chunks_mut(STRETCH) {
            host.tick(counts.len())?;
            for count in counts {
                end += *count;
                let at = end as usize / 64;
                let within = joined(&words[2 * at..2 * at + 2]) & ((1 << (end % 64)) - 1);
                let rank = ranks[at] + u64::from(within.count_ones());
                *count = Reflection::default()
                    .after(*count, are_left)
                    .of(rank - before);
                before = rank;
            }
        }
        Ok(())
    }
}

/// How many items are handled between ticks.
const STRETCH: usize = 1 << 12;

/// An even number of words, with a bit for each read and one more.
fn word_count(total: u64) -> usize {
    2 * (total / 64 + 1) as usize
}

#[inline(always)]
fn by_cells(
    variates: &mut Variates,
    counts: &mut [u64],
    mut rest: u64,
    mut size: u64,
) -> Result<()> {
    for counts in counts.chunks_mut(STRETCH) {
        variates.host().tick(counts.len())?;
        for count in counts.iter_mut().filter(|count| **count > 0) {
            rest -= *count;
            *count = variates.hypergeometric(*count, rest, size)?;
            size -= *count;
        }
    }
    Ok(())
}
