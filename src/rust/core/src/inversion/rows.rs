//! A row of weights for each draw: a sum and a scan along it.

use super::coupled::{Layout, fill, settle};
use super::rounded::{LEAST_TOTAL, MOST_WEIGHT, Point};
use super::settle::Cell;
use crate::memory::tabulate;
use crate::uniform::Indexer;
use crate::weighted::Summary;
use crate::{Error, Result, Weight};

/// Draws one of `n` items for each row of `matrix`, which is stored by columns and has a row for
/// each slot of `out`. A bad weight's position is within that matrix.
pub fn sample_rows<W: Weight>(
    matrix: &[W],
    n: usize,
    indexer: &mut Indexer,
    out: &mut [u32],
) -> Result<()> {
    let rows = out.len();
    assert!(matrix.len() == n * rows);
    fill(&mut Rows { matrix, n, rows }, indexer, out)
}

struct Rows<'a, W> {
    matrix: &'a [W],
    n: usize,
    rows: usize,
}

impl<W: Weight> Rows<'_, W> {
    #[inline(always)]
    fn cell(&self, row: usize, item: usize) -> usize {
        item * self.rows + row
    }
}

impl<W: Weight> Layout<u32> for Rows<'_, W> {
    fn steps(&self) -> usize {
        self.n.max(1)
    }

    #[inline(always)]
    fn estimate(&mut self, drawn: &[u32], digit: u64) -> Option<u64> {
        let row = (0..self.n).map(|item| self.matrix[self.cell(drawn.len(), item)].rounded());
        let (mut total, mut least) = (0.0, 0.0);
        for weight in row.clone() {
            total += weight;
            least = if weight < least { weight } else { least };
        }
        // A missing weight is NaN, or a negative integer.
        if least < 0.0 || !(LEAST_TOTAL..=MOST_WEIGHT).contains(&total) {
            return None;
        }
        // Each sum is within `n` steps, and a third `n` covers the products of errors.
        let point = Point::new(digit, total, 3.0 * self.n as f64);
        let (mut end, mut passed, mut before) = (0.0, 0, 0);
        for weight in row.take(self.n - 1) {
            end += weight;
            passed += usize::from(point.is_past(end));
            before += usize::from(point.is_before(end));
        }
        (passed + before == self.n - 1).then_some(passed as u64)
    }

    fn settle(&mut self, drawn: &[u32], first: Cell, indexer: &mut Indexer) -> Result<u64> {
        let (host, cell) = (indexer.host(), |item| self.cell(drawn.len(), item));
        let row = tabulate(self.n as u64, host, |item| self.matrix[cell(item)])?;
        match Summary::of(&row, host) {
            Err(Error::BadWeight { position }) => Err(Error::BadWeight {
                position: cell(position),
            }),
            summary => summary.and_then(|_| settle(&row, first, indexer)),
        }
    }
}
