//! Groups of rows that are drawn together. They have no stream of their own.

use super::Groups;
use crate::exact::scan;
use crate::memory::{LOOKAHEAD, prefetch};
use crate::weighted::Weight;
use crate::{Host, Result};

impl Groups<'_> {
    /// The first row, counted from 0, whose value is not the one that its group has in `of_groups`.
    pub fn first_stray<W: Weight>(
        self,
        values: &[W],
        of_groups: &[W],
        host: &Host,
    ) -> Result<Option<usize>> {
        let mut stray = None;
        host.sweep(values.len(), |mut range| {
            let differs =
                |&row: &usize| values[row].rank() != of_groups[self.of_rows[row] as usize].rank();
            stray = stray.or_else(|| range.find(differs));
        })?;
        Ok(stray)
    }

    /// How many rows the `drawn` groups have, which count from 1.
    pub fn count_drawn(self, drawn: &[u32], host: &Host) -> Result<usize> {
        let add =
            |rows: usize, group| rows.saturating_add(self.counts[group as usize - 1] as usize);
        scan::fold(drawn, 0, add, host)
    }

    /// Fills `out` with the rows of each of those groups in turn.
    pub fn list_drawn(self, drawn: &[u32], host: &Host, mut out: &mut [u32]) -> Result<()> {
        let (listing, starts) = (self.list(host)?, self.starts(host)?);
        for (turn, &group) in drawn.iter().enumerate() {
            if let Some(&ahead) = drawn.get(turn + LOOKAHEAD) {
                prefetch(&listing, starts[ahead as usize - 1] as usize);
            }
            let group = group as usize - 1;
            let listed = &listing[starts[group] as usize..][..self.counts[group] as usize];
            host.sweep(listed.len(), |range| {
                out[range.clone()].copy_from_slice(&listed[range]);
            })?;
            out = &mut out[listed.len()..];
        }
        Ok(())
    }
}
