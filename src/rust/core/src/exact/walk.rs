//! Systematic selection. The items' lengths are laid end to end from 0, and a *walk* finds the
//! items that hold the points `u`, `u + 1`, ... for one uniform `u`.

use num_bigint::BigUint;

use super::digits::Digits;
use super::ratio::{ONE, PLACES, SLACK};
use super::scan::GROUP;
use super::uniform::{Cell, Uniform};
use crate::{Host, Result};

/// How many lengths are estimated in one loop. Rust 1.85 does not vectorise a loop over one group.
const STRIDE: usize = 8 * GROUP;

/// A length from 0 to 1 for each item, by its weight.
pub trait Lengths<W> {
    /// A fixed-point estimate, which is at most the length, and falls short by less than `SLACK`.
    /// It should not branch.
    fn estimate(&self, weight: W) -> i64;

    /// The exact total length of these items, times the denominator.
    fn numerator(&self, weights: &[W], host: &Host) -> Result<BigUint>;

    fn denominator(&self) -> &BigUint;
}

/// How far a walk has come.
#[derive(Clone, Copy, Default)]
struct Progress {
    passed: usize,
    found: u64,
    /// An estimate of where the passed items end, minus the number of points found.
    end: i64,
}

impl Progress {
    /// Records that the last item passed holds a point, and returns its place.
    fn find(&mut self) -> usize {
        self.found += 1;
        self.end -= ONE;
        self.passed - 1
    }
}

/// Draws `u`, and reports the place of the item that holds each point. The lengths must sum to
/// at most `points`.
pub fn walk<W: Copy>(
    weights: &[W],
    lengths: &impl Lengths<W>,
    points: usize,
    digits: &mut Digits,
    report: impl FnMut(usize),
) -> Result<()> {
    Walk::new(weights, lengths, points as u64, digits)?.pass_until(weights.len(), digits, report)
}

/// A walk that can pause, for an item whose length may exceed 1.
pub struct Walk<'a, W, L> {
    weights: &'a [W],
    lengths: &'a L,
    points: u64,
    start: Uniform,
    progress: Progress,
    /// The exact length of the first `summed` items. It is updated only when an estimate can't
    /// decide, so all updates together cost at most one pass.
    reached: BigUint,
    summed: usize,
}

impl<'a, W: Copy, L: Lengths<W>> Walk<'a, W, L> {
    /// Draws `u`. The lengths must sum to at most `points`.
    pub fn new(weights: &'a [W], lengths: &'a L, points: u64, digits: &mut Digits) -> Result<Self> {
        Ok(Self {
            weights,
            lengths,
            points,
            start: digits.uniform()?,
            progress: Progress::default(),
            reached: BigUint::ZERO,
            summed: 0,
        })
    }

    /// Passes the items before the place `end`, and reports those that hold a point.
    pub fn pass_until(
        &mut self,
        end: usize,
        digits: &mut Digits,
        mut report: impl FnMut(usize),
    ) -> Result<()> {
        let (host, slack, lengths) = (digits.host(), self.slack(), self.lengths);
        while self.progress.found < self.points && self.progress.passed < end {
            let (cell, progress) = (self.start.cell, &mut self.progress);
            let block = &self.weights[progress.passed..end.min(progress.passed + STRIDE)];
            host.tick(block.len())?;
            let is_undecided = host.isa.run(
                #[inline(always)]
                || advance(block, lengths, cell, slack, progress, &mut report),
            );
            if is_undecided && self.has_passed_point(digits)? {
                report(self.progress.find());
            }
        }
        Ok(())
    }

    /// Passes one item of any length, and returns how many points it holds. `estimate` is like that
    /// of [`Lengths`], but has 128 bits.
    pub fn pass_long(&mut self, estimate: u128, digits: &mut Digits) -> Result<u64> {
        let before = self.progress.found;
        if before == self.points {
            return Ok(0);
        }
        // Each whole unit of length holds a point. The digits that located the previous point
        // already prove this, so no more are read.
        self.progress.passed += 1;
        self.progress.found += (estimate >> PLACES) as u64;
        self.progress.end += estimate as i64 & (ONE - 1);
        while self.has_passed_point(digits)? {
            self.progress.find();
        }
        Ok(self.progress.found - before)
    }

    fn slack(&self) -> i64 {
        SLACK * self.weights.len() as i64
    }

    /// Whether the passed items end beyond the next point.
    fn has_passed_point(&mut self, digits: &mut Digits) -> Result<bool> {
        let Progress { passed, found, end } = self.progress;
        if let Some(is_below) = self.start.is_below_estimate(end, self.slack(), digits)? {
            return Ok(is_below);
        }
        let unsummed = &self.weights[self.summed..passed];
        self.reached += self.lengths.numerator(unsummed, digits.host())?;
        self.summed = passed;
        let denominator = self.lengths.denominator();
        let whole = denominator * found;
        Ok(self.reached > whole
            && (self.start).is_below(&(&self.reached - whole), denominator, digits)?)
    }
}

/// Passes the items of `block`. It stops and returns `true` after an item for which the estimate
/// and `cell` can't decide.
#[inline(always)]
fn advance<W: Copy>(
    block: &[W],
    lengths: &impl Lengths<W>,
    cell: Cell,
    slack: i64,
    progress: &mut Progress,
    mut report: impl FnMut(usize),
) -> bool {
    let (mut now, mut room) = (*progress, [0; STRIDE]);
    let estimates = &mut room[..block.len()];
    for (estimate, &weight) in estimates.iter_mut().zip(block) {
        *estimate = lengths.estimate(weight);
    }
    for group in estimates.chunks(GROUP) {
        let end = now.end + group.iter().sum::<i64>();
        if cell.is_below(end, slack) == Some(false) {
            (now.passed, now.end) = (now.passed + group.len(), end);
            continue;
        }
        for estimate in group {
            (now.passed, now.end) = (now.passed + 1, now.end + estimate);
            match cell.is_below(now.end, slack) {
                Some(false) => {}
                Some(true) => report(now.find()),
                None => {
                    *progress = now;
                    return true;
                }
            }
        }
    }
    *progress = now;
    false
}
