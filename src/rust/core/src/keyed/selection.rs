//! The rows whose ids have the least digests, found in one pass.
//!
//! Each group has a bound on the tickets that can still be drawn, and the rows under it are kept.
//! Whenever those have doubled they are sorted, the surplus is dropped, and the bounds fall. Row `i`
//! then passes with a chance of about `size / i`, so nearly all rows cost one comparison, and
//! memory follows the sample of the rows so far.

use super::Digest;
use super::sort::{Run, sort};
use crate::groups::Groups;
use crate::memory::{Reserved, make_room, tabulate};
use crate::{Host, Result, Value};

/// Fewer runs than this are not worth sorting before the end.
const LEAST_LIMIT: usize = 1 << 10;

pub struct Selection<'a> {
    /// The group of each row, or `None` if all are in one.
    groups: Option<&'a [u32]>,
    /// How many ids each group gives, recycled, or `None` for all under its bound.
    sizes: Option<&'a [f64]>,
    /// For each group, a ticket that is known to be too large.
    bounds: Vec<u64>,
    runs: Vec<Run>,
    /// How many runs call for a pruning.
    limit: usize,
    rows: u64,
}

impl<'a> Selection<'a> {
    /// Keeps the ids whose ticket is less than their group's bound. `bounds` is recycled.
    pub fn below(bounds: &[f64], groups: Option<Groups<'a>>, host: &Host) -> Result<Self> {
        let count = groups.map_or(1, |groups| groups.counts.len());
        Ok(Self {
            groups: groups.map(|groups| groups.of_rows),
            sizes: None,
            bounds: tabulate(count as u64, host, |group| {
                bounds[group % bounds.len()] as u64
            })?,
            runs: Vec::new(),
            limit: usize::MAX,
            rows: 0,
        })
    }

    /// Keeps the ids with the least digests: of each group, as many as `sizes` says.
    pub fn least(sizes: &'a [f64], groups: Option<Groups<'a>>, host: &Host) -> Result<Self> {
        let (count, mut total) = (groups.map_or(1, |groups| groups.counts.len()), 0.0);
        let bounds = tabulate(count as u64, host, |group| {
            let size = sizes[group % sizes.len()];
            total += size;
            if size > 0.0 { u64::MAX } else { 0 }
        })?;
        Ok(Self {
            groups: groups.map(|groups| groups.of_rows),
            sizes: Some(sizes),
            bounds,
            runs: Vec::new(),
            limit: ((2.0 * total) as usize).max(count).max(LEAST_LIMIT),
            rows: 0,
        })
    }

    /// Takes the digests of the next few rows.
    pub fn offer(&mut self, digests: &[Digest], host: &Host) -> Result<()> {
        make_room(&mut self.runs, digests.len())?;
        for (row, &digest) in (self.rows..).zip(digests) {
            let group = self.groups.map_or(0, |groups| groups[row as usize]);
            if digest.ticket() < self.bounds[group as usize] {
                self.keep(digest, row, group);
            }
        }
        self.rows += digests.len() as u64;
        if self.runs.len() >= self.limit {
            self.prune(host)?;
            self.limit = self.limit.max(2 * self.runs.len());
        }
        Ok(())
    }

    #[inline]
    fn keep(&mut self, digest: Digest, row: u64, group: u32) {
        let is_continued = |run: &&mut Run| {
            let next = (run.digest, run.group, run.start + u64::from(run.len));
            next == (digest, group, row) && run.len < u32::MAX
        };
        match self.runs.last_mut().filter(is_continued) {
            Some(run) => run.len += 1,
            None => self.runs.put(Run {
                digest,
                start: row,
                len: 1,
                group,
            }),
        }
    }

    /// Leaves just the sample of the rows so far, in order.
    fn prune(&mut self, host: &Host) -> Result<()> {
        sort(&mut self.runs, host)?;
        let Some(sizes) = self.sizes else {
            return Ok(());
        };
        // For each group, how many more ids it may give, and the last that it gave.
        let mut quotas = tabulate(self.bounds.len() as u64, host, |group| {
            (sizes[group % sizes.len()] as u64, None)
        })?;
        let mut kept = 0;
        host.sweep(self.runs.len(), |range| {
            for place in range {
                let run = self.runs[place];
                let (left, last) = &mut quotas[run.group as usize];
                if *last != Some(run.digest) {
                    if *left == 0 {
                        continue;
                    }
                    (*left, *last) = (*left - 1, Some(run.digest));
                    if *left == 0 {
                        self.bounds[run.group as usize] = run.digest.ticket() + 1;
                    }
                }
                self.runs[kept] = run;
                kept += 1;
            }
        })?;
        self.runs.truncate(kept);
        Ok(())
    }

    /// The sample, once every row has been offered.
    pub fn finish(mut self, host: &Host) -> Result<Rows> {
        self.prune(host)?;
        Ok(Rows(self.runs))
    }
}

/// Rows in order of digest, and then in their given order.
pub struct Rows(Vec<Run>);

impl Rows {
    pub fn count(&self) -> usize {
        self.0.iter().map(|run| run.len as usize).sum()
    }

    /// Writes them all, counted from 1.
    pub fn write<V: Value>(&self, host: &Host, out: &mut [V]) -> Result<()> {
        let runs = self.0.iter();
        let mut rows = runs.flat_map(|run| run.start..run.start + u64::from(run.len));
        host.sweep(out.len(), |range| {
            for (slot, row) in out[range].iter_mut().zip(&mut rows) {
                *slot = V::new(row + 1);
            }
        })
    }
}
