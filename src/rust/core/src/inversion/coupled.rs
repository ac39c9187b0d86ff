//! The stream of `sample_coupled()`: a first digit of 53 bits for each draw, and seldom another.

use super::rows::sample_rows;
use super::running::Running;
use super::settle::{Cell, settle_weighted};
use super::tree::Tree;
use crate::uniform::Indexer;
use crate::weighted::Summary;
use crate::{Host, Result, Value, Weight};

pub(super) const FIRST_BITS: u32 = 53;

/// For one draw by this many weights or fewer, a scan is faster than allocating their sums.
const SCANNED: usize = 64;

/// Weights laid end to end. `drawn` is the sample so far, counted from 1, and the answers are
/// counted from 0.
pub(super) trait Layout<V> {
    /// About how many steps an estimate takes.
    fn steps(&self) -> usize {
        1
    }

    /// The item, if the first digit surely decides it. This is called once for each draw.
    fn estimate(&mut self, drawn: &[V], digit: u64) -> Option<u64>;

    /// The item, after `estimate` has declined.
    fn settle(&mut self, drawn: &[V], first: Cell, indexer: &mut Indexer) -> Result<u64>;
}

/// Fills `out` with draws.
///
/// A draw takes all its digits before the next begins, so first digits can't be fetched in blocks.
/// They can be peeked at, where the generator allows it.
#[inline(always)]
pub(super) fn fill<V: Value>(
    layout: &mut impl Layout<V>,
    indexer: &mut Indexer,
    out: &mut [V],
) -> Result<()> {
    let (host, steps) = (indexer.host(), layout.steps());
    let longest_run = 1 + (1 << 16) / steps;
    let mut done = 0;
    while done < out.len() {
        let start = done;
        let words = match indexer.can_look_ahead() {
            true => indexer.look_ahead()?,
            false => &[],
        };
        let pairs = words
            .chunks_exact(2)
            .take(longest_run.min(out.len() - done));
        let digits = pairs.map(|pair| (pair[0].get() << 32 | pair[1].get()) >> (64 - FIRST_BITS));
        let doubtful = if words.len() < 2 {
            let digit = indexer.one(1 << FIRST_BITS)? - 1;
            estimate_each(layout, [digit].into_iter(), out, &mut done)
        } else {
            let doubtful = estimate_each(layout, digits, out, &mut done);
            indexer.take_words(2 * (done - start + usize::from(doubtful.is_some())));
            doubtful
        };
        if let Some(digit) = doubtful {
            let first = Cell::binary(digit, FIRST_BITS);
            out[done] = V::new(layout.settle(&out[..done], first, indexer)? + 1);
            done += 1;
        }
        host.tick((done - start) * steps)?;
    }
    Ok(())
}

/// Makes a draw of each first digit, until one leaves a doubt, and returns that digit.
#[inline(always)]
fn estimate_each<V: Value>(
    layout: &mut impl Layout<V>,
    digits: impl Iterator<Item = u64>,
    out: &mut [V],
    done: &mut usize,
) -> Option<u64> {
    for digit in digits {
        let Some(item) = layout.estimate(&out[..*done], digit) else {
            return Some(digit);
        };
        out[*done] = V::new(item + 1);
        *done += 1;
    }
    None
}

/// A uniform's next digit.
pub(super) fn next_digit(indexer: &mut Indexer) -> Result<u64> {
    Ok(indexer.one(1 << indexer.digit_bits)? - 1)
}

/// `settle_weighted`, with further digits from `indexer`.
pub(super) fn settle<W: Weight>(weights: &[W], first: Cell, indexer: &mut Indexer) -> Result<u64> {
    let (bits, host) = (indexer.digit_bits, indexer.host());
    settle_weighted(weights, first, bits, || next_digit(indexer), host)
}

/// A weighted sample whose weights are valid, and enough of them positive.
pub struct Plan<'a, W> {
    weights: &'a [W],
    largest: W,
    replace: bool,
}

impl<'a, W: Weight> Plan<'a, W> {
    #[inline]
    pub fn new(weights: &'a [W], size: usize, replace: bool, host: &Host) -> Result<Self> {
        let summary = Summary::of_any(weights, host)?;
        summary.check_size(size, replace)?;
        let largest = summary.largest();
        Ok(Self {
            weights,
            largest,
            replace,
        })
    }

    /// `out` must have the size that was planned.
    pub fn sample(&self, indexer: &mut Indexer, out: &mut [u32]) -> Result<()> {
        let (weights, largest, host) = (self.weights, self.largest, indexer.host());
        if out.is_empty() {
            Ok(())
        } else if out.len() == 1 && weights.len() <= SCANNED {
            sample_rows(weights, weights.len(), indexer, out)
        } else if self.replace || out.len() == 1 {
            let mut running = Running::new(weights, largest, out.len(), host)?;
            fill(&mut running, indexer, out)
        } else {
            fill(&mut Tree::new(weights, largest, host)?, indexer, out)
        }
    }
}
