//! Without replacement: a binary tree of sums, in which a drawn item's leaf becomes 0.
//!
//! The sums above that leaf are added afresh. To subtract it would leave the rounding errors of a
//! large weight among the small ones that remain.

use super::coupled::{Layout, settle};
use super::rounded::{LEAST_TOTAL, Point, scale_for};
use super::settle::Cell;
use crate::memory::{prefetch, tabulate, zeroed};
use crate::uniform::Indexer;
use crate::weighted::Summary;
use crate::{Host, Result, Weight};

pub struct Tree<'a, W> {
    weights: &'a [W],
    /// Node 1 is the root, node `k` has the children `2 k` and `2 k + 1`, and the leaves are `n` to
    /// `2 n - 1`. From left to right, they start at `leftmost` and wrap round.
    sums: Vec<f64>,
    leftmost: usize,
}

impl<'a, W: Weight> Tree<'a, W> {
    pub fn new(weights: &'a [W], largest: W, host: &Host) -> Result<Self> {
        let mut tree = Self {
            weights,
            sums: zeroed(2 * weights.len() as u64, host)?,
            leftmost: weights.len().next_power_of_two(),
        };
        tree.build(weights, largest, host)?;
        Ok(tree)
    }

    fn build(&mut self, weights: &[W], largest: W, host: &Host) -> Result<()> {
        let (n, scale) = (weights.len(), scale_for(largest));
        host.sweep(n, |range| {
            for item in range {
                let leaf = self.leaf(item);
                self.sums[leaf] = weights[item].rounded() * scale;
            }
        })?;
        host.sweep(n - 1, |range| {
            for node in range.map(|place| n - 1 - place) {
                self.sums[node] = self.sums[2 * node] + self.sums[2 * node + 1];
            }
        })
    }

    #[inline(always)]
    fn leaf(&self, item: usize) -> usize {
        let (n, node) = (self.weights.len(), self.leftmost + item);
        if node < 2 * n { node } else { node - n }
    }

    #[inline(always)]
    fn remove(&mut self, item: usize) {
        let (mut node, mut sum) = (self.leaf(item), 0.0);
        while node > 1 {
            self.sums[node] = sum;
            (node, sum) = (node / 2, sum + self.sums[node ^ 1]);
        }
        self.sums[1] = sum;
    }
}

impl<W: Weight> Layout<u32> for Tree<'_, W> {
    fn steps(&self) -> usize {
        8
    }

    #[inline(always)]
    fn estimate(&mut self, drawn: &[u32], digit: u64) -> Option<u64> {
        if let Some(&last) = drawn.last() {
            self.remove(last as usize - 1);
        }
        // In a tree of height `h`, a weight is rounded once as a leaf, `h` times on its way to the
        // total, and at most `2 h + 1` times on its way to a boundary.
        let (n, total, height) = (self.weights.len(), self.sums[1], self.leftmost.ilog2());
        let point = Point::new(digit, total, f64::from(3 * height + 3));
        let (mut node, mut start) = (1, 0.0);
        // Each step waits for the one before, so it takes two levels where it can. A branch would be
        // mispredicted too often.
        while 2 * node + 1 < n {
            prefetch(&self.sums, 16 * node);
            prefetch(&self.sums, 16 * node + 8);
            let middle = start + self.sums[2 * node];
            let (left, right) = (
                start + self.sums[4 * node],
                middle + self.sums[4 * node + 2],
            );
            let passed = [left, middle, right].map(|end| usize::from(end <= point.at));
            let quarter = passed[0] + passed[1] + passed[2];
            (node, start) = (4 * node + quarter, [start, left, middle, right][quarter]);
        }
        while node < n {
            let middle = start + self.sums[2 * node];
            let half = usize::from(middle <= point.at);
            (node, start) = (2 * node + half, [start, middle][half]);
        }
        let is_sure = point.is_past(start) && point.is_before(start + self.sums[node]);
        let item = if node < self.leftmost { node + n } else { node } - self.leftmost;
        (is_sure && total >= LEAST_TOTAL).then_some(item as u64)
    }

    fn settle(&mut self, drawn: &[u32], first: Cell, indexer: &mut Indexer) -> Result<u64> {
        let host = indexer.host();
        let mut rest = tabulate(self.weights.len() as u64, host, |item| self.weights[item])?;
        host.sweep(drawn.len(), |range| {
            for &item in &drawn[range] {
                rest[item as usize - 1] = W::default();
            }
        })?;
        // Only tiny weights remain. Their new scale is the highest, so this happens at most once.
        if self.sums[1] < LEAST_TOTAL {
            self.build(&rest, Summary::of(&rest, host)?.largest(), host)?;
        }
        settle(&rest, first, indexer)
    }
}
