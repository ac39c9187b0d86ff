//! With replacement: a search among running sums, which starts from a guide table (Chen and Asau,
//! 1974).

use super::coupled::{FIRST_BITS, Layout, settle};
use super::rounded::{Point, scale_for};
use super::settle::Cell;
use crate::memory::{Reserved, reserved, tabulate};
use crate::uniform::Indexer;
use crate::{Host, Result, Weight};

pub struct Running<'a, W> {
    weights: &'a [W],
    /// 0, and then the end of each item.
    boundaries: Vec<f64>,
    total: f64,
    error: f64,
    /// The item at each of `2^guide_bits + 1` evenly spread points. It only guides a search, whose
    /// answer is then checked, so its rounding does not matter.
    guide: Vec<u32>,
    guide_bits: u32,
}

impl<'a, W: Weight> Running<'a, W> {
    #[inline]
    pub fn new(weights: &'a [W], largest: W, draws: usize, host: &Host) -> Result<Self> {
        let (n, boundaries) = (weights.len(), sum_up(weights, scale_for(largest), host)?);
        let total = boundaries[n];
        // With many more parts than items, few parts hold a boundary, and the search is predictable.
        let parts = (draws / 4).min(n.max(n.saturating_mul(64).min(1 << 13)));
        let guide_bits = parts.max(1).ilog2();
        let (parts, mut item) = (1 << guide_bits, 0);
        let guide = tabulate(parts as u64 + 1, host, |part| {
            let point = total / parts as f64 * part as f64;
            while part < parts && item + 1 < n && boundaries[item + 1] <= point {
                item += 1;
            }
            (if part < parts { item } else { n - 1 }) as u32
        })?;
        Ok(Self {
            weights,
            boundaries,
            total,
            error: 2.0 * (2.0 + n as f64 * n as f64 / (1_u64 << 52) as f64),
            guide,
            guide_bits,
        })
    }
}

/// Running sums that carry their rounding errors along, as in `Sum2` of Ogita, Rump and Oishi
/// (2005). Each is within `1 + n^2 * 2^-52` steps, and one more if a weight is rounded to a double.
#[inline]
fn sum_up<W: Weight>(weights: &[W], scale: f64, host: &Host) -> Result<Vec<f64>> {
    let mut boundaries = reserved(weights.len() as u64 + 1)?;
    boundaries.put(0.0);
    let mut carried = (0.0, 0.0);
    host.sweep(weights.len(), |range| {
        let (mut sum, mut lost) = carried;
        boundaries.put_all(weights[range].iter().map(|weight| {
            let (before, term) = (sum, weight.rounded() * scale);
            sum += term;
            let kept = sum - before;
            lost += (before - (sum - kept)) + (term - kept);
            sum + lost
        }));
        carried = (sum, lost);
    })?;
    Ok(boundaries)
}

impl<W: Weight> Layout<u32> for Running<'_, W> {
    #[inline(always)]
    fn estimate(&mut self, _: &[u32], digit: u64) -> Option<u64> {
        let point = Point::new(digit, self.total, self.error);
        let part = (digit >> (FIRST_BITS - self.guide_bits)) as usize;
        let (mut item, last) = (self.guide[part] as usize, self.guide[part + 1] as usize);
        if item < last {
            item += self.boundaries[item + 1..=last].partition_point(|&end| end <= point.at);
        }
        let (start, end) = (self.boundaries[item], self.boundaries[item + 1]);
        (point.is_past(start) && point.is_before(end)).then_some(item as u64)
    }

    fn settle(&mut self, _: &[u32], first: Cell, indexer: &mut Indexer) -> Result<u64> {
        settle(self.weights, first, indexer)
    }
}
