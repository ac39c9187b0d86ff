//! Gives each item a label, by shares.
//!
//! A group of `n` items is due `n * share` of each label. It gets the whole parts, and then some
//! *extras*: one more of a label, with a chance equal to that label's fraction. So its expected
//! count is exactly its due. Its labels are then shuffled, so each item has that count over `n` as
//! its chance, which is the share. The extras also keep each label's count over all the groups
//! within one of its due.
//!
//! Equal shares deal their extras round a cycle of the labels. The cycle is shuffled, so any
//! stretch of it is a uniform set, and no label gets two more than another. Unequal shares need
//! controlled rounding, for which `controlled.rs` has the argument. Both first shuffle the groups
//! and the labels, so that neither order affects the law.

mod controlled;
mod shares;

pub use shares::Shares;
use shares::{Parts, Whole};

use super::Groups;
use crate::exact::scan;
use crate::memory::{for_each_grouped, zeroed};
use crate::uniform::{Indexer, shuffled, without_replacement};
use crate::{Host, Result};

impl Shares {
    /// Writes each item's label, counted from 1. With no `groups`, the items are one group. For a
    /// given number of labels it takes linear time, and 4 bytes an item and 16 a group.
    pub fn split(
        &self,
        groups: Option<Groups>,
        indexer: &mut Indexer,
        out: &mut [u32],
    ) -> Result<()> {
        if out.is_empty() {
            return Ok(());
        }
        let (host, all) = (indexer.host(), [out.len() as u32]);
        let (counts, mut starts) = match groups {
            Some(groups) => (groups.counts, groups.starts(host)?),
            None => (&all[..], vec![0]),
        };
        let order = shuffled(indexer, counts.len())?;
        let mut lists = Lists {
            counts,
            starts: &starts,
            order: &order,
            labels: out,
        };
        match &self.parts {
            Parts::Equal => lists.deal(self, indexer)?,
            Parts::Narrow(parts) => lists.round(self, parts, indexer)?,
            Parts::Wide(parts) => lists.round(self, parts, indexer)?,
        }
        let arranged = lists.arrange(indexer)?;
        host.sweep(out.len(), |range| {
            let Some(groups) = groups else {
                return out[range.clone()].copy_from_slice(&arranged[range]);
            };
            let mut row = range.start;
            for_each_grouped(&groups.of_rows[range], |group| {
                let next = &mut starts[group as usize];
                out[row] = arranged[*next as usize];
                (*next, row) = (*next + 1, row + 1);
            });
        })
    }
}

/// The list of labels of each group in turn: the whole parts, and then the extras.
struct Lists<'a> {
    counts: &'a [u32],
    starts: &'a [u32],
    /// The groups as shuffled, counted from 1.
    order: &'a [u32],
    labels: &'a mut [u32],
}

impl Lists<'_> {
    fn of(&mut self, group: usize) -> &mut [u32] {
        &mut self.labels[self.starts[group] as usize..][..self.counts[group] as usize]
    }

    /// Makes the lists for equal shares. Only as much of the cycle is drawn as will be dealt.
    fn deal(&mut self, shares: &Shares, indexer: &mut Indexer) -> Result<()> {
        let (host, k) = (indexer.host(), shares.count);
        let extras = scan::fold(self.counts, 0, |extras, count| extras + count % k, host)?;
        let mut cycle: Vec<u32> = zeroed(extras.min(k).into(), host)?;
        without_replacement(indexer, k.into(), &mut cycle)?;
        let mut cycle = cycle.iter().cycle();
        for &group in self.order {
            let mut list = self.of(group as usize - 1);
            let each = list.len() / k as usize;
            for place in (0..k).take_while(|_| each > 0) {
                list = repeat(shares.label(place), each, list, host)?;
            }
            host.sweep(list.len(), |range| {
                for (slot, &drawn) in list[range].iter_mut().zip(&mut cycle) {
                    *slot = shares.label(drawn - 1);
                }
            })?;
        }
        Ok(())
    }

    /// Makes the lists for unequal shares, which are `parts` of their sum.
    fn round<N: Whole>(
        &mut self,
        shares: &Shares,
        parts: &[N],
        indexer: &mut Indexer,
    ) -> Result<()> {
        let (host, groups) = (indexer.host(), self.counts.len());
        let columns = shuffled(indexer, parts.len())?;
        let one = parts.iter().fold(N::default(), |sum, part| sum + part);
        let mut table = controlled::Table::new(parts.len(), &one);
        // Where each group's extras start, and where the next one goes.
        let mut firsts: Vec<u32> = zeroed(groups as u64, host)?;
        let mut nexts: Vec<u32> = zeroed(groups as u64, host)?;
        let mut fractions = parts.to_vec();
        for group in self
            .order
            .iter()
            .map(|&group| Some(group - 1))
            .chain([None])
        {
            let cells = parts.iter().zip(&mut fractions);
            if let Some(group) = group.map(|group| group as usize) {
                let (count, start) = (self.counts[group], self.starts[group]);
                let mut list = self.of(group);
                for (place, (part, fraction)) in (0..).zip(cells) {
                    let whole;
                    (whole, *fraction) = part.times(count, &one);
                    list = repeat(shares.label(place), whole as usize, list, host)?;
                }
                firsts[group] = start + count - list.len() as u32;
                nexts[group] = firsts[group];
            } else {
                // This row of no group makes the sum of each column whole.
                for (part, fraction) in cells {
                    *fraction = (one.clone() - part).times(self.labels.len() as u32, &one).1;
                }
            }
            table.add_row(group, &columns, &fractions, indexer, |group, place| {
                self.labels[nexts[group as usize] as usize] = shares.label(place);
                nexts[group as usize] += 1;
            })?;
        }
        (0..groups).try_for_each(|group| {
            let extras = &mut self.labels[firsts[group] as usize..nexts[group] as usize];
            extras.sort_unstable();
            host.tick(1 + extras.len())
        })
    }

    /// The lists, each in random order.
    fn arrange(&mut self, indexer: &mut Indexer) -> Result<Vec<u32>> {
        let host = indexer.host();
        let mut arranged = zeroed::<u32>(self.labels.len() as u64, host)?;
        for group in 0..self.counts.len() {
            let (start, list) = (self.starts[group] as usize, self.of(group));
            let places = &mut arranged[start..][..list.len()];
            without_replacement(indexer, list.len() as u64, places)?;
            host.sweep(list.len(), |range| {
                for place in &mut places[range] {
                    *place = list[*place as usize - 1];
                }
            })?;
        }
        Ok(arranged)
    }
}

/// Starts `list` with so many of `label`, and returns the rest of it.
#[inline]
fn repeat<'a>(label: u32, times: usize, list: &'a mut [u32], host: &Host) -> Result<&'a mut [u32]> {
    let (run, rest) = list.split_at_mut(times);
    host.sweep(times, |range| run[range].fill(label))?;
    Ok(rest)
}
