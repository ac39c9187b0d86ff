//! Inclusion proportional to size, with each group a population of its own.

use super::{Groups, weights_of};
use crate::memory::{Reserved, Scratch, reserved, tabulate, zeroed};
use crate::pps::{self, Hits, Method, Target};
use crate::uniform::{BitSet, Indexer};
use crate::{Host, Result, Weight};

/// The weights of a frame, and the sample size of each of its strata.
#[derive(Clone, Copy)]
pub struct Strata<'a, W> {
    pub weights: &'a [W],
    /// `None` if the whole frame is one stratum.
    pub groups: Option<Groups<'a>>,
    /// Recycled over the strata. They may have fractions.
    pub sizes: &'a [f64],
}

/// The rows of a stratum, ascending and counted from 1, or `None` for the whole frame.
#[derive(Clone, Copy)]
struct Rows<'a>(Option<&'a [u32]>);

impl Rows<'_> {
    /// From a zero-based place in the stratum to one in the frame.
    #[inline(always)]
    fn in_frame(self, place: usize) -> usize {
        self.0.map_or(place, |rows| rows[place] as usize - 1)
    }

    /// The inverse of `in_frame`.
    fn in_stratum(self, place: usize) -> usize {
        (self.0).map_or(place, |rows| {
            rows.partition_point(|&row| row as usize <= place)
        })
    }
}

impl<W: Weight> Strata<'_, W> {
    /// Visits each stratum's rows, weights and size.
    fn for_each(
        self,
        host: &Host,
        mut visit: impl FnMut(Rows, &[W], Target) -> Result<()>,
    ) -> Result<()> {
        let Some(groups) = self.groups else {
            return visit(Rows(None), self.weights, self.sizes[0].into());
        };
        let (listing, mut room) = (groups.list(host)?, Scratch::default());
        let mut strata = groups.split(&listing).zip(self.sizes.iter().cycle());
        strata.try_for_each(|(rows, &size)| {
            let weights = weights_of(rows, self.weights, &mut room, host)?;
            visit(Rows(Some(rows)), weights, size.into())
        })
    }

    /// Writes each item's chance of inclusion, or with `repeats` its mean number of hits.
    pub fn chances(self, repeats: bool, host: &Host, out: &mut [f64]) -> Result<()> {
        let mut room = Scratch::default();
        self.for_each(host, |rows, weights, size| {
            let Rows(Some(rows)) = rows else {
                return pps::inclusion_probabilities(weights, size, repeats, host, out);
            };
            let values = room.take(rows.len())?;
            pps::inclusion_probabilities(weights, size, repeats, host, values)?;
            host.sweep(rows.len(), |range| {
                range.for_each(|i| out[rows[i] as usize - 1] = values[i]);
            })
        })
    }

    /// Draws a sample, and returns the set of its items, counted from 1, and their number.
    pub fn sample(self, method: Method, indexer: &mut Indexer) -> Result<(BitSet, usize)> {
        let (mut chosen, mut count) = (BitSet::new(self.weights.len() as u64, indexer.host())?, 0);
        self.for_each(indexer.host(), |rows, weights, size| {
            pps::sample(method, weights, size, indexer, |place| {
                count += usize::from(chosen.add(rows.in_frame(place) + 1));
            })
        })?;
        Ok((chosen, count))
    }

    /// A systematic sample with repeats.
    pub fn sample_hits(self, is_shuffled: bool, indexer: &mut Indexer) -> Result<Hits> {
        let mut hits = Hits::new(self.weights.len(), indexer.host())?;
        self.for_each(indexer.host(), |rows, weights, size| {
            hits.make_room(weights.len(), size)?;
            pps::sample_hits(is_shuffled, weights, size, indexer, |place, count| {
                hits.add(rows.in_frame(place), count);
            })
        })?;
        Ok(hits)
    }

    /// Writes the square matrix of the chances that two of `items` are both drawn. Those are
    /// distinct zero-based places, and `method` is not the randomized one.
    pub fn pair_chances(
        self,
        method: Method,
        items: &[usize],
        host: &Host,
        out: &mut [f64],
    ) -> Result<()> {
        let len = items.len();
        assert_eq!(out.len(), len * len);
        // Touch the pages in order first. The writes below are scattered, so a few of them could
        // cause every page fault between two polls.
        host.sweep(out.len(), |range| out[range].fill(0.0))?;
        let stratum_of = |entry: usize| self.groups.map_or(0, |all| all.of_rows[items[entry]]);
        let strata = tabulate(len as u64, host, stratum_of)?;
        let mut entries = tabulate(len as u64, host, |entry| entry)?;
        // A square matrix of these fits in memory, so the sort is too short to need a poll.
        entries.sort_unstable_by_key(|&entry| (strata[entry], items[entry]));
        let (mut waiting, mut stratum) = (&entries[..], 0);
        let mut places = reserved(len as u64)?;
        let mut chances: Vec<f64> = zeroed(len as u64, host)?;
        self.for_each(host, |rows, weights, size| {
            let own;
            (own, waiting) = waiting.split_at(waiting.partition_point(|&e| strata[e] == stratum));
            stratum += 1;
            if own.is_empty() {
                return Ok(());
            }
            places.clear();
            places.put_all(own.iter().map(|&entry| rows.in_stratum(items[entry])));
            pps::pair_chances(method, weights, size, &places, host, |i, j, chance| {
                out[own[i] * len + own[j]] = chance;
                out[own[j] * len + own[i]] = chance;
            })?;
            own.iter().for_each(|&e| chances[e] = out[e * len + e]);
            Ok(())
        })?;
        if self.groups.is_none() {
            return Ok(());
        }
        for i in 0..len {
            host.tick(len)?;
            for j in (0..len).filter(|&j| strata[j] != strata[i]) {
                out[i * len + j] = chances[i] * chances[j];
            }
        }
        Ok(())
    }
}
