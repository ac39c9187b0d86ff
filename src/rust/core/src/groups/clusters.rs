//! Clusters: groups of rows that are drawn together. This maps a result for clusters back to rows,
//! and draws nothing itself.

use super::Groups;
use crate::exact::scan;
use crate::memory::{LOOKAHEAD, prefetch};
use crate::{Host, Result};

impl Groups<'_> {
    /// Gives each row the value of its group. On entry, `values` begins with a value for each
    /// group. No group's number exceeds the index of its first row, so going backwards reads each
    /// value before it is overwritten.
    pub fn spread(self, host: &Host, values: &mut [u32]) -> Result<()> {
        let len = values.len();
        host.sweep(len, |turns| {
            for row in turns.map(|turn| len - 1 - turn) {
                values[row] = values[self.of_rows[row] as usize];
            }
        })
    }

    /// The total number of rows in the `drawn` groups, which are numbered from 1.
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
