//! Splits rows into groups by their keys, and samples within each.
//!
//! Groups are numbered in order of first appearance, so neither a locale nor a hash function can
//! change a draw. Time is linear in the rows.
//!
//! | File | Job |
//! |---|---|
//! | `numbering.rs` | numbers the groups, with `key_table.rs` for keys that need hashing |
//! | `listing.rs` | sorts the rows by group |
//! | `rounding.rs` | rounds fractional sample sizes at random |
//! | `sample.rs` | a sample from each group |
//! | `strata.rs` | a sample from each group with inclusion proportional to size |
//! | `clusters.rs` | expands drawn clusters to their rows |

mod clusters;
mod key_table;
mod listing;
mod numbering;
mod rounding;
mod sample;
mod strata;

pub use numbering::{Key, MISSING_KEY, cross, double_key, first_rows, merge, number};
pub use rounding::{Targets, most_of_total};
pub use sample::{Sizes, sample, sample_many};
pub use strata::Strata;

use crate::memory::{Scratch, for_each_grouped, zeroed};
use crate::weighted::Summary;
use crate::{Host, Result, Weight};

/// The most rows that can be grouped.
pub const MAX_ROWS: usize = i32::MAX as usize;

#[derive(Clone, Copy)]
pub struct Groups<'a> {
    /// The group of each row, counted from 0.
    pub of_rows: &'a [u32],
    /// How many rows each group has.
    pub counts: &'a [u32],
}

/// Writes the `counts` that go with `of_rows`.
pub fn count_rows(of_rows: &[u32], host: &Host, counts: &mut [u32]) -> Result<()> {
    host.sweep(counts.len(), |range| counts[range].fill(0))?;
    host.sweep(of_rows.len(), |range| {
        for_each_grouped(&of_rows[range], |group| counts[group as usize] += 1);
    })
}

impl Groups<'_> {
    /// The first row of each group, counted from 1.
    pub fn firsts(self, host: &Host) -> Result<Vec<u32>> {
        let mut firsts = zeroed(self.counts.len() as u64, host)?;
        first_rows(self.of_rows, host, &mut firsts).map(|()| firsts)
    }

    /// Writes how many of each group's weights are positive. Fails if any weight is invalid.
    pub fn count_positive<W: Weight>(
        self,
        weights: &[W],
        host: &Host,
        out: &mut [u32],
    ) -> Result<()> {
        out.copy_from_slice(self.counts);
        if Summary::of_any(weights, host)?.positive() == weights.len() {
            return Ok(());
        }
        host.sweep(weights.len(), |range| {
            for row in range {
                out[self.of_rows[row] as usize] -= u32::from(weights[row].rank() == 0);
            }
        })
    }
}

/// Copies the weights of `rows`, which count from 1, into a contiguous slice.
fn weights_of<'a, W: Weight>(
    rows: &[u32],
    weights: &[W],
    room: &'a mut Scratch<W>,
    host: &Host,
) -> Result<&'a [W]> {
    let gathered = room.take(rows.len())?;
    host.sweep(rows.len(), |range| {
        for (slot, &row) in gathered[range.clone()].iter_mut().zip(&rows[range]) {
            *slot = weights[row as usize - 1];
        }
    })?;
    Ok(gathered)
}
