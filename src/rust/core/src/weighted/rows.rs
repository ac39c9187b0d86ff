//! Draws with replacement from many short lists, which are the rows of a matrix.
//!
//! Assigning one short list's tickets is a chain of dependent steps. Here each step runs down a
//! column, for many rows at once, so it vectorises.

use super::few_items::SHORT;
use super::one_draw::{one_draw, search};
use super::table::{final_scale, trial_scale};
use crate::uniform::Indexer;
use crate::{Result, Weight};

/// How many rows are processed together.
pub const ROWS: usize = 64;

/// Fills `out` with equally many draws from each of the rows whose `n` weights `column` gives.
/// Returns `false`, having drawn nothing, if the rows are too long, or one has an invalid weight or
/// no positive one.
pub fn draw_from_rows<'a, W: Weight + 'a>(
    n: usize,
    column: impl Fn(usize) -> &'a [W; ROWS],
    indexer: &mut Indexer,
    out: &mut [u32],
) -> Result<bool> {
    if n > SHORT || out.is_empty() {
        return Ok(false);
    }
    indexer.host().tick(n * ROWS)?;
    indexer.host().isa.run(
        #[inline(always)]
        || {
            let mut top_ranks = [0; ROWS];
            for weights in (0..n).map(&column) {
                for (top, weight) in top_ranks.iter_mut().zip(weights) {
                    *top = weight.rank().max(*top);
                }
            }
            if !top_ranks.iter().all(|top| (1..=W::MAX_RANK).contains(top)) {
                return Ok(false);
            }
            let (mut scales, mut sums) = ([0; ROWS], [0; ROWS]);
            for row in 0..ROWS {
                scales[row] = trial_scale(n, W::from_rank(top_ranks[row]));
            }
            for weights in (0..n).map(&column) {
                for row in 0..ROWS {
                    sums[row] += weights[row].scaled(scales[row]);
                }
            }
            for row in 0..ROWS {
                scales[row] = final_scale(n, scales[row], sums[row]);
            }
            // The last ticket of each item of each row.
            let (mut ends, mut dealt) = ([[0; ROWS]; SHORT], [0; ROWS]);
            for (ends, weights) in ends.iter_mut().zip((0..n).map(&column)) {
                for row in 0..ROWS {
                    dealt[row] += weights[row].scaled(scales[row]) as u32 + 1;
                }
                *ends = dealt;
            }
            for (row, draws) in (0..ROWS).zip(out.chunks_exact_mut(out.len() / ROWS)) {
                let total = dealt[row].next_multiple_of(2).into();
                let holder = |ticket| search(ends[..n].iter().map(|ends| ends[row]), ticket);
                let weight = |place: usize| (place < n).then(|| column(place)[row]);
                for draw in draws {
                    *draw = one_draw(indexer, total, scales[row], holder, weight)? as u32 + 1;
                }
            }
            Ok(true)
        },
    )
}
