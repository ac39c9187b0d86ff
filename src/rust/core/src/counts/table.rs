//! Tables of populations, as they are stored: dense by columns, or compressed.

use crate::memory::{Reserved, reserved, zeroed};
use crate::{Host, Result, Value};

/// Rows are copied out this many at a time, so that each cache line is loaded about once.
const TILE: usize = 16;

/// Calls `visit` on each row of a column-major matrix, with the row's number and a buffer that is
/// then copied to the same row of `out`. `out` has the shape of `cells`.
pub fn map_rows<C: Copy + Default, V: Value>(
    cells: &[C],
    rows: usize,
    host: &Host,
    out: &mut [V],
    mut visit: impl FnMut(usize, &[C], &mut [V]) -> Result<()>,
) -> Result<()> {
    let columns = cells.len().checked_div(rows).unwrap_or(0);
    let len = (TILE.min(rows) * columns) as u64;
    let (mut given, mut drawn) = (zeroed(len, host)?, zeroed(len, host)?);
    for first in (0..rows).step_by(TILE) {
        let tile = first..rows.min(first + TILE);
        host.sweep(columns, |range| {
            for column in range {
                for (row, &cell) in cells[column * rows..][tile.clone()].iter().enumerate() {
                    given[row * columns + column] = cell;
                }
            }
        })?;
        for row in 0..tile.len() {
            let span = row * columns..(row + 1) * columns;
            visit(first + row, &given[span.clone()], &mut drawn[span])?;
        }
        host.sweep(columns, |range| {
            for column in range {
                for (row, slot) in out[column * rows..][tile.clone()].iter_mut().enumerate() {
                    *slot = drawn[row * columns + column];
                }
            }
        })?;
    }
    Ok(())
}

/// A compressed matrix of the counts that are not zero, which grows a population at a time.
pub struct SparseCounts {
    /// Where each population starts, and where the last ends.
    pub starts: Vec<u32>,
    pub kinds: Vec<u32>,
    pub counts: Vec<f64>,
}

impl SparseCounts {
    /// Reserves memory without initializing it.
    pub fn with_room(populations: usize, entries: usize) -> Result<Self> {
        let mut starts = reserved(populations as u64 + 1)?;
        let (kinds, counts) = (reserved(entries as u64)?, reserved(entries as u64)?);
        starts.put(0);
        Ok(Self {
            starts,
            kinds,
            counts,
        })
    }

    pub fn push(&mut self, kinds: &[u32], counts: &[u64], host: &Host) -> Result<()> {
        const BLOCK: usize = 256;
        let (mut some_kinds, mut some_counts) = ([0; BLOCK], [0; BLOCK]);
        for (kinds, counts) in kinds.chunks(BLOCK).zip(counts.chunks(BLOCK)) {
            host.tick(kinds.len())?;
            let mut kept = 0;
            for (&kind, &count) in kinds.iter().zip(counts) {
                (some_kinds[kept % BLOCK], some_counts[kept % BLOCK]) = (kind, count);
                kept += usize::from(count > 0);
            }
            self.kinds.put_all(some_kinds[..kept].iter().copied());
            let doubles = some_counts[..kept].iter().map(|&count| f64::new(count));
            self.counts.put_all(doubles);
        }
        self.starts.put(self.kinds.len() as u32);
        Ok(())
    }
}
