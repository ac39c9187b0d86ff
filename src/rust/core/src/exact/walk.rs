//! The walk that finds which items hold the points `u`, `u + 1`, ... for one uniform `u`, when
//! their lengths are laid end to end from 0.

use num_bigint::BigUint;

use super::coins::{Cell, Coins};
use super::ratio::{ONE, SLACK};
use super::scan::GROUP;
use crate::{BLOCK, Host, Result};

/// A length from 0 to 1 for each item, by its weight.
pub trait Lengths<W> {
    /// It is at most the length, and falls short by less than `SLACK`. It should not branch.
    fn estimate(&self, weight: W) -> i64;

    /// The exact total length of these items, times the denominator.
    fn numerator(&self, weights: &[W], host: &Host) -> Result<BigUint>;

    fn denominator(&self) -> &BigUint;
}

/// How far a walk has come.
#[derive(Clone, Copy, Default)]
struct Progress {
    passed: usize,
    found: usize,
    /// An estimate of where the passed items end, less the number of points found.
    end: i64,
}

impl Progress {
    /// Notes that the last item passed holds a point, and returns its place.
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
    coins: &mut Coins,
    mut report: impl FnMut(usize),
) -> Result<()> {
    let (host, slack) = (coins.host(), SLACK * weights.len() as i64);
    let mut start = coins.uniform()?;
    let mut progress = Progress::default();
    // The exact sum catches up only when it is needed, which costs one pass at most.
    let (mut reached, mut summed) = (BigUint::ZERO, 0);
    while progress.found < points && progress.passed < weights.len() {
        let block = &weights[progress.passed..weights.len().min(progress.passed + BLOCK)];
        host.tick(block.len())?;
        let is_doubtful = host.isa.run(
            #[inline(always)]
            || {
                advance(
                    block,
                    lengths,
                    start.cell,
                    slack,
                    &mut progress,
                    &mut report,
                )
            },
        );
        if !is_doubtful {
            continue;
        }
        let holds_point = match start.is_plainly_below(progress.end, slack, coins)? {
            Some(is_below) => is_below,
            None => {
                reached += lengths.numerator(&weights[summed..progress.passed], host)?;
                summed = progress.passed;
                let denominator = lengths.denominator();
                let whole = denominator * progress.found;
                reached > whole && start.is_below(&(&reached - whole), denominator, coins)?
            }
        };
        if holds_point {
            report(progress.find());
        }
    }
    Ok(())
}

/// Passes the items of `block`. It stops after one that `cell` leaves in doubt, and says so.
#[inline(always)]
fn advance<W: Copy>(
    block: &[W],
    lengths: &impl Lengths<W>,
    cell: Cell,
    slack: i64,
    progress: &mut Progress,
    mut report: impl FnMut(usize),
) -> bool {
    let (mut now, mut estimates) = (*progress, [0; GROUP]);
    for group in block.chunks(GROUP) {
        let mut end = now.end;
        for (estimate, &weight) in estimates.iter_mut().zip(group) {
            *estimate = lengths.estimate(weight);
            end += *estimate;
        }
        if cell.is_below(end, slack) == Some(false) {
            (now.passed, now.end) = (now.passed + group.len(), end);
            continue;
        }
        for estimate in &estimates[..group.len()] {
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
