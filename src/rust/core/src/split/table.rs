//! Splits in which each group has its own shares. The groups whose shares are equal, label by
//! label, are a *part*, and the parts are split one after another.

use super::{Along, Lists, Shares};
use crate::groups::{Groups, count_rows, cross, number};
use crate::memory::{tabulate, zeroed};
use crate::uniform::Indexer;
use crate::{Host, Result, Weight};

/// A table of valid weights, by columns, with a column for each label.
#[derive(Clone, Copy)]
pub struct ShareTable<'a, W> {
    pub cells: &'a [W],
    pub labels: usize,
    /// The row of each group, counted from 1. Each has a positive share.
    pub rows: &'a [u32],
}

impl<W: Weight> ShareTable<'_, W> {
    #[inline]
    pub fn share(self, group: usize, label: usize) -> W {
        self.cells[label * (self.cells.len() / self.labels) + self.rows[group] as usize - 1]
    }

    /// The shares of one group, or `None` if it has too many unequal ones.
    pub fn shares_of(self, group: usize, host: &Host) -> Result<Option<Shares>> {
        let row = tabulate(self.labels as u64, host, |label| self.share(group, label))?;
        Shares::weighted(&row, host)
    }

    /// The first group, counted from 0, that has too many unequal shares.
    pub fn first_unfit(self, host: &Host) -> Result<Option<usize>> {
        for group in (0..self.rows.len()).take_while(|_| self.labels > Shares::MOST_UNEQUAL) {
            if self.shares_of(group, host)?.is_none() {
                return Ok(Some(group));
            }
        }
        Ok(None)
    }

    /// Like [`Shares::split`], once [`first_unfit`](Self::first_unfit) has found no group.
    pub fn split(
        self,
        groups: Option<Groups>,
        along: Option<Along>,
        indexer: &mut Indexer,
        out: &mut [u32],
    ) -> Result<()> {
        let host = indexer.host();
        let (of_rows, count) = &self.find_parts(host)?;
        let counts = &mut zeroed(*count as u64, host)?;
        count_rows(of_rows, host, counts)?;
        let (parts, all) = (Groups { of_rows, counts }, [out.len() as u32]);
        let mut lists = Lists::new(groups, &all, along, host, out)?;
        for members in parts.split(&parts.list(host)?) {
            let shares = self.shares_of(members[0] as usize - 1, host)?;
            lists.split_part(&shares.expect("no group is unfit"), members, indexer)?;
        }
        lists.finish(host)
    }

    /// The part of each group, and how many parts there are.
    fn find_parts(self, host: &Host) -> Result<(Vec<u32>, usize)> {
        let len = self.rows.len();
        let (mut parts, mut by_label) = (zeroed(len as u64, host)?, zeroed(len as u64, host)?);
        let mut count = len.min(1);
        for label in 0..self.labels {
            if count == len {
                break;
            }
            let ranks = |groups: std::ops::Range<usize>| {
                groups.map(|group| self.share(group, label).rank())
            };
            let values = number(ranks, host, &mut by_label)?;
            count = cross(&mut parts, &by_label, values, host)?;
        }
        Ok((parts, count))
    }
}
