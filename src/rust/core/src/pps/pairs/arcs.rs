//! Pairs under systematic sampling.
//!
//! Wind the chances round a circle of length 1. The starts that take an item are then an arc, and
//! a pair's chance is the overlap of two arcs. The arcs' ends are sorted exactly, and each gap
//! between neighbors is rounded just once. An overlap is a sum of gaps.
//!
//! For `k` listed items, it takes a pass over the frame, `k^2` steps, and memory for `k`.

use num_bigint::BigUint;

use super::{Listed, quotient};
use crate::memory::{Reserved, reserved, tabulate, zeroed};
use crate::pps::certainty::PpsDesign;
use crate::{Host, Result, Weight};

pub fn overlaps<W: Weight>(
    design: &PpsDesign,
    weights: &[W],
    items: &[Listed],
    host: &Host,
    mut report: impl FnMut(&Listed, &Listed, f64),
) -> Result<()> {
    let Circle { arcs, gaps } = Circle::new(design, weights, items, host)?;
    let marks = gaps.len();
    // The lengths from an arc's start to each of its marks, and from each to its end.
    let mut heads: Vec<f64> = zeroed(marks as u64, host)?;
    let mut tails: Vec<f64> = zeroed(marks as u64, host)?;
    for (i, (item, &[origin, end])) in items.iter().zip(&arcs).enumerate() {
        host.tick(marks)?;
        let wrap = |mark: usize| if mark < marks { mark } else { mark - marks };
        let from_origin = |mark: usize| wrap(mark + marks - origin);
        let len = from_origin(end);
        tails[len] = 0.0;
        for step in 0..len {
            let back = len - 1 - step;
            heads[step + 1] = heads[step] + gaps[wrap(origin + step)];
            tails[back] = tails[back + 1] + gaps[wrap(origin + back)];
        }
        for (other, arc) in items.iter().zip(&arcs).skip(i + 1) {
            let [start, end] = arc.map(from_origin);
            let overlap = if start > end {
                heads[end.min(len)] + tails[start.min(len)]
            } else if end < len {
                other.chance
            } else {
                tails[start.min(len)]
            };
            report(item, other, overlap);
        }
    }
    Ok(())
}

/// The ends of the arcs, as *marks* that are numbered round the circle. Ties may fall either way,
/// because their gap is 0, and no arc's two ends tie.
struct Circle {
    /// The marks at which each item starts and ends.
    arcs: Vec<[usize; 2]>,
    /// The length from each mark to the next.
    gaps: Vec<f64>,
}

impl Circle {
    fn new<W: Weight>(
        design: &PpsDesign,
        weights: &[W],
        items: &[Listed],
        host: &Host,
    ) -> Result<Self> {
        let (one, count) = (&design.denominator, items.len() as u64);
        let mut ends = reserved(2 * count)?;
        let (mut reached, mut passed) = (BigUint::ZERO, 0);
        for (i, item) in items.iter().enumerate() {
            for (side, until) in [item.place, item.place + 1].into_iter().enumerate() {
                reached += design.sum_open(&weights[passed..until], host)? * design.numerator;
                reached %= one;
                passed = until;
                ends.put((reached.clone(), i, side));
            }
        }
        // A square matrix of these items fits in memory, so the sort is too short to need a poll.
        ends.sort_unstable();
        let mut arcs: Vec<[usize; 2]> = zeroed(count, host)?;
        let gaps = tabulate(2 * count, host, |mark| {
            let (here, i, side) = &ends[mark];
            arcs[*i][*side] = mark;
            let gap = match ends.get(mark + 1) {
                Some((next, ..)) => next - here,
                None => one + &ends[0].0 - here,
            };
            quotient(&gap, one)
        })?;
        Ok(Self { arcs, gaps })
    }
}
