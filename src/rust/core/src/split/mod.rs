//! Splits and folds: gives each item a random label, so that each label gets its share of the
//! items.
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
//! and the labels, so that neither order affects the distribution.
//!
//! In place of a shuffle, `along.rs` balances a group's labels along a numeric variable, with the
//! same chances. It uses `sort.rs`, and `means.rs` for clusters. `shares.rs` makes the shares
//! exact, and `table.rs` lets them differ between groups. `piles.rs` balances clusters by their rows.

mod along;
mod controlled;
mod means;
mod piles;
mod shares;
mod sort;
mod table;

pub use along::Along;
use along::Spreader;
pub use piles::Piles;
pub use shares::Shares;
use shares::{Numerators, Whole};
pub use table::ShareTable;

use crate::groups::Groups;
use crate::memory::{for_each_grouped, gathered, tabulate, zeroed};
use crate::uniform::{Indexer, shuffled, without_replacement};
use crate::{Host, Result};

impl Shares {
    /// Writes each item's label, counted from 1. With no `groups`, the items are one group. Without
    /// `along`, and for a given number of labels, it takes linear time, and 4 bytes an item and 20
    /// a group.
    pub fn split(
        &self,
        groups: Option<Groups>,
        along: Option<Along>,
        indexer: &mut Indexer,
        out: &mut [u32],
    ) -> Result<()> {
        let (host, all) = (indexer.host(), [out.len() as u32]);
        let mut lists = Lists::new(groups, &all, along, host, out)?;
        let members = tabulate(lists.counts.len() as u64, host, |group| group as u32 + 1)?;
        lists.split_part(self, &members, indexer)?;
        lists.finish(host)
    }
}

/// The list of labels of each group in turn: the whole parts, and then the extras.
struct Lists<'a> {
    groups: Option<Groups<'a>>,
    counts: &'a [u32],
    starts: Vec<u32>,
    labels: &'a mut [u32],
    /// Without `along`, each list after its shuffle. With it, the item that each label goes to.
    arranged: Vec<u32>,
    /// The variable to balance along, the groups' listing if there are groups, and working memory.
    along: Option<(Along<'a>, Option<Vec<u32>>, Spreader)>,
    /// Under unequal shares: where each group's extras start, and where the next one goes.
    extras: Vec<[u32; 2]>,
}

impl<'a> Lists<'a> {
    /// `all` holds the number of items. It stands in for the counts if there are no `groups`.
    fn new(
        groups: Option<Groups<'a>>,
        all: &'a [u32; 1],
        along: Option<Along<'a>>,
        host: &Host,
        labels: &'a mut [u32],
    ) -> Result<Self> {
        let listing = along
            .and(groups)
            .map(|groups| groups.list(host))
            .transpose()?;
        Ok(Self {
            groups,
            counts: groups.map_or(all, |groups| groups.counts),
            starts: groups.map_or_else(|| gathered([0]), |groups| groups.starts(host))?,
            arranged: zeroed(labels.len() as u64, host)?,
            labels,
            along: along.map(|along| (along, listing, Spreader::default())),
            extras: Vec::new(),
        })
    }

    fn span(&self, group: usize) -> std::ops::Range<usize> {
        let start = self.starts[group] as usize;
        start..start + self.counts[group] as usize
    }

    /// Splits the groups `members`, which count from 1 and ascend, as if there were no others.
    fn split_part(
        &mut self,
        shares: &Shares,
        members: &[u32],
        indexer: &mut Indexer,
    ) -> Result<()> {
        if self.labels.is_empty() {
            return Ok(());
        }
        let mut order = shuffled(indexer, members.len())?;
        indexer.host().sweep(order.len(), |turns| {
            turns.for_each(|turn| order[turn] = members[order[turn] as usize - 1] - 1);
        })?;
        match &shares.numerators {
            Numerators::Equal => self.deal(shares, &order, indexer)?,
            Numerators::Narrow(all) => self.round(shares, all, &order, indexer)?,
            Numerators::Wide(all) => self.round(shares, all, &order, indexer)?,
        }
        (members.iter()).try_for_each(|&group| self.arrange(group as usize - 1, indexer))
    }

    /// Makes the lists of the groups in `order`, for equal shares. Only as much of the cycle is
    /// drawn as will be dealt.
    fn deal(&mut self, shares: &Shares, order: &[u32], indexer: &mut Indexer) -> Result<()> {
        let (host, k, mut extras) = (indexer.host(), shares.count, 0);
        host.sweep(order.len(), |turns| {
            extras += turns
                .map(|turn| self.counts[order[turn] as usize] % k)
                .sum::<u32>();
        })?;
        let mut cycle: Vec<u32> = zeroed(extras.min(k).into(), host)?;
        without_replacement(indexer, k.into(), &mut cycle)?;
        let mut cycle = cycle.iter().cycle();
        for &group in order {
            let span = self.span(group as usize);
            let mut list = &mut self.labels[span];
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

    /// Like `deal`, for unequal shares, which are these `numerators` over their sum.
    fn round<N: Whole>(
        &mut self,
        shares: &Shares,
        numerators: &[N],
        order: &[u32],
        indexer: &mut Indexer,
    ) -> Result<()> {
        let host = indexer.host();
        let columns = shuffled(indexer, numerators.len())?;
        let one = numerators.iter().fold(N::default(), |sum, own| sum + own);
        let mut table = controlled::Table::new(numerators.len(), &one)?;
        if self.extras.is_empty() {
            self.extras = zeroed(self.counts.len() as u64, host)?;
        }
        let (mut fractions, mut items) = (gathered(numerators.iter().cloned())?, 0);
        for group in order.iter().copied().map(Some).chain([None]) {
            let cells = numerators.iter().zip(&mut fractions);
            if let Some(group) = group.map(|group| group as usize) {
                let (count, span) = (self.counts[group], self.span(group));
                let mut list = &mut self.labels[span.clone()];
                for (place, (numerator, fraction)) in (0..).zip(cells) {
                    let whole;
                    (whole, *fraction) = numerator.times(count, &one);
                    list = repeat(shares.label(place), whole as usize, list, host)?;
                }
                self.extras[group] = [(span.end - list.len()) as u32; 2];
                items += count;
            } else {
                // A dummy row, which belongs to no group, makes the sum of each column whole.
                for (numerator, fraction) in cells {
                    *fraction = (one.clone() - numerator).times(items, &one).1;
                }
            }
            table.add_row(group, &columns, &fractions, indexer, |group, place| {
                let [_, next] = &mut self.extras[group as usize];
                self.labels[*next as usize] = shares.label(place);
                *next += 1;
            })?;
        }
        order.iter().try_for_each(|&group| {
            let [first, end] = self.extras[group as usize].map(|place| place as usize);
            self.labels[first..end].sort_unstable();
            host.tick(1 + end - first)
        })
    }

    /// Shuffles a group's list, or balances it along the variable.
    #[inline]
    fn arrange(&mut self, group: usize, indexer: &mut Indexer) -> Result<()> {
        let span = self.span(group);
        let (list, places) = (
            &mut self.labels[span.clone()],
            &mut self.arranged[span.clone()],
        );
        if let Some((along, listing, spreader)) = &mut self.along {
            let rows = listing.as_ref().map(|listing| &listing[span]);
            return spreader.spread(*along, rows, list, indexer, places);
        }
        without_replacement(indexer, list.len() as u64, places)?;
        indexer.host().sweep(list.len(), |range| {
            for place in &mut places[range] {
                *place = list[*place as usize - 1];
            }
        })
    }

    /// Replaces the lists by the label of each item.
    fn finish(mut self, host: &Host) -> Result<()> {
        let (out, arranged) = (self.labels, self.arranged);
        if self.along.take().is_some() {
            let lists = tabulate(out.len() as u64, host, |place| out[place])?;
            return host.sweep(out.len(), |places| {
                places.for_each(|place| out[arranged[place] as usize - 1] = lists[place]);
            });
        }
        host.sweep(out.len(), |range| {
            let Some(groups) = self.groups else {
                return out[range.clone()].copy_from_slice(&arranged[range]);
            };
            let mut row = range.start;
            for_each_grouped(&groups.of_rows[range], |group| {
                let next = &mut self.starts[group as usize];
                out[row] = arranged[*next as usize];
                (*next, row) = (*next + 1, row + 1);
            });
        })
    }
}

/// Fills the first `times` slots of `list` with `label`, and returns the rest of it.
#[inline]
fn repeat<'a>(label: u32, times: usize, list: &'a mut [u32], host: &Host) -> Result<&'a mut [u32]> {
    let (run, rest) = list.split_at_mut(times);
    host.sweep(times, |range| run[range].fill(label))?;
    Ok(rest)
}
