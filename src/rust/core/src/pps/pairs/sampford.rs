//! Pairs under Sampford's design.
//!
//! Give each open item, and the phantom, a coin that wins with its chance `p = 1 - q`. Let `m` be
//! the sum of the chances, `X` the number of wins, and `Y` that number without items `i` and `j`.
//! Sampford's formula for their chance can be written as `p[i] * p[j] * G / T`, where
//!
//! ```text
//! G = (q[i] + q[j]) * P(Y <= m - 2) + E(max(0, m - 2 - Y)),    T = E(max(0, m - X)).
//! ```
//!
//! For `i < j`, `Y` has two parts: the listed items before `j` except `i`, and all the rest. The
//! distribution of the first is built up coin by coin. The two terms of `G`, for each value of the
//! first, are tabulated beforehand from the last `j` back. The unlisted items enter that table
//! once.
//!
//! The far tails of each distribution are dropped. `Y` lies from `X - 2` to `X`, also among the
//! first few coins, so it leaves a span that is widened by 2 no more often than `X` leaves its own.
//! That chance is at most the cutoff for each coin, and costs `G` at most `m` times as much. And
//! `G >= P(X <= m - 2)` for every pair, which sets the cutoff.
//!
//! For `k` listed items the table has `k` spans, and the pairs take `k^2` of them. A span has about
//! 20 times the square root of the listed items' chances, and never more than `m + 1`.

use std::array::from_fn;
use std::ops::Range;

use num_bigint::BigUint;

use super::count::{Coin, Count, Tail, Trim};
use super::{Listed, quotient};
use crate::memory::{Reserved, reserved, tabulate, zeroed};
use crate::pps::certainty::PpsDesign;
use crate::pps::levels::Levels;
use crate::pps::nearest::write_chances;
use crate::{Host, Result, Weight};

/// The relative error that dropping the far tails may cause.
const TOLERANCE: f64 = 1e-13;

/// A bound on `P(X <= m - 2)` that fails only if nearly every chance is close to 0 or 1.
const USUAL_FLOOR: f64 = 1e-3;

/// Up to this many coins are added one by one. Beyond it, joining two halves is quicker.
const LEAF: usize = 256;

/// How many items `i` are processed together, in SIMD lanes.
const LANES: usize = 8;
type Lanes = [f64; LANES];

pub fn pairs<W: Weight>(
    design: &PpsDesign,
    weights: &[W],
    items: &[Listed],
    host: &Host,
    mut report: impl FnMut(&Listed, &Listed, f64),
) -> Result<()> {
    let size = design.size.most();
    if size == 1 {
        return each_pair(items, host, |a, b| report(a, b, 0.0));
    }
    let frame = Frame::new(design, weights, host)?;
    let coins = tabulate(items.len() as u64, host, |i| {
        frame.coin(weights[items[i].place], items[i].chance)
    })?;
    let mut laws = Laws::new(&frame, items, &coins, USUAL_FLOOR, host)?;
    if laws.floor < USUAL_FLOOR {
        laws = Laws::new(&frame, items, &coins, laws.floor, host)?;
    }
    if laws.total < f64::MIN_POSITIVE {
        // Every chance is then 1 to the last digit, or has underflowed.
        return each_pair(items, host, |a, b| report(a, b, a.chance * b.chance));
    }
    let table = Table::new(&laws, &coins, host)?;
    let mut before = Count::new(laws.trim)?;
    let mut parts: Vec<Lanes> = zeroed(table.spans[items.len() - 1].end as u64, host)?;
    for first in (0..items.len()).step_by(LANES) {
        let batch = first..items.len().min(first + LANES);
        for (count, part) in parts.iter_mut().enumerate() {
            *part = [before.chance(count); LANES];
        }
        for j in first..items.len() {
            let (span, coin) = (table.spans[j].clone(), coins[j]);
            host.tick(span.len())?;
            let (parts, tails) = (&mut parts[span], table.row(j));
            let mut step = Step::new(coin, j - first);
            host.isa.run(
                #[inline(always)]
                || step.run(parts, tails),
            );
            for (lane, i) in (first..batch.end.min(j)).enumerate() {
                let losses = coins[i].loses + coin.loses;
                let sum = losses * step.chances[lane] + step.shortfalls[lane];
                let both = sum / laws.total * coins[i].wins * coin.wins;
                report(&items[i], &items[j], both);
            }
        }
        (coins[batch].iter()).try_for_each(|&coin| before.add(coin, host))?;
    }
    Ok(())
}

/// The work for one item `j`, paired with the item `i` of each lane.
struct Step {
    wins: Lanes,
    loses: Lanes,
    /// The tails of `Y` at `m - 2`, once the step has run.
    chances: Lanes,
    shortfalls: Lanes,
}

impl Step {
    /// If `j` has a lane of its own, its coin always loses there.
    fn new(coin: Coin, own_lane: usize) -> Self {
        let (mut wins, mut loses) = ([coin.wins; LANES], [coin.loses; LANES]);
        if own_lane < LANES {
            (wins[own_lane], loses[own_lane]) = (0.0, 1.0);
        }
        Self {
            wins,
            loses,
            chances: [0.0; LANES],
            shortfalls: [0.0; LANES],
        }
    }

    /// Weighs `tails` by the distribution of the first part of `Y`, and then adds the coin to that
    /// distribution. As one loop, this defeats the vectorizer.
    #[inline(always)]
    fn run(&mut self, parts: &mut [Lanes], tails: &[Tail]) {
        let [mut chances, mut shortfalls, mut below] = [[0.0; LANES]; 3];
        for (part, tail) in parts.iter().zip(tails) {
            chances = from_fn(|lane| chances[lane] + part[lane] * tail.chance);
            shortfalls = from_fn(|lane| shortfalls[lane] + part[lane] * tail.shortfall);
        }
        (self.chances, self.shortfalls) = (chances, shortfalls);
        let (wins, loses) = (self.wins, self.loses);
        for part in parts {
            let old = *part;
            *part = from_fn(|lane| old[lane] * loses[lane] + below[lane] * wins[lane]);
            below = old;
        }
    }
}

fn each_pair(items: &[Listed], host: &Host, mut visit: impl FnMut(&Listed, &Listed)) -> Result<()> {
    for (j, later) in items.iter().enumerate() {
        host.tick(j)?;
        items[..j].iter().for_each(|item| visit(item, later));
    }
    Ok(())
}

/// The coins of a population.
struct Frame<'a, W> {
    design: &'a PpsDesign,
    weights: &'a [W],
    levels: Levels,
    /// The greatest open level and its coin. Subtracting a double from 1 would lose a tiny chance
    /// of losing to cancellation, so those of likely items are computed as offsets from this one.
    top: u64,
    top_coin: Coin,
}

impl<'a, W: Weight> Frame<'a, W> {
    fn new(design: &'a PpsDesign, weights: &'a [W], host: &Host) -> Result<Self> {
        let levels = Levels::new(&design.chance());
        let largest = design.largest_open(weights, host)?;
        Ok(Self {
            design,
            weights,
            levels,
            top: levels.of(largest),
            top_coin: exact_coin(design, design.share(largest)),
        })
    }

    /// The coin of an open item, whose chance is `wins`.
    fn coin(&self, weight: W, wins: f64) -> Coin {
        let mut loses = 1.0 - wins;
        if wins > 0.5 {
            let gap = (self.top - self.levels.of(weight)) as f64 / self.top as f64;
            loses = self.top_coin.loses + self.top_coin.wins * gap;
        }
        Coin { wins, loses }
    }

    /// The distribution for the open items at `places`, except those that are `listed`.
    fn unlisted(
        &self,
        places: Range<usize>,
        listed: &[Listed],
        trim: Trim,
        host: &Host,
    ) -> Result<Count> {
        if places.len() > LEAF {
            let middle = places.start + places.len() / 2;
            let (early, late) = listed.split_at(listed.partition_point(|item| item.place < middle));
            let early = self.unlisted(places.start..middle, early, trim, host)?;
            return early.plus(&self.unlisted(middle..places.end, late, trim, host)?, host);
        }
        let (weights, mut count) = (&self.weights[places.clone()], Count::new(trim)?);
        let chances = &mut [0.0; LEAF][..weights.len()];
        write_chances(self.design, weights, host, chances)?;
        for item in listed {
            chances[item.place - places.start] = 0.0;
        }
        for (&weight, &chance) in weights.iter().zip(&*chances) {
            if chance > 0.0 && self.design.is_open(weight) {
                count.add(self.coin(weight, chance), host)?;
            }
        }
        Ok(count)
    }
}

fn exact_coin(design: &PpsDesign, share: BigUint) -> Coin {
    let one = &design.denominator;
    Coin {
        wins: quotient(&share, one),
        loses: quotient(&(one - share), one),
    }
}

/// The distributions that all the pairs share.
struct Laws {
    trim: Trim,
    unlisted: Count,
    /// For each listed item, the values that the first part of `Y` can have before and after it.
    spans: Vec<Range<usize>>,
    /// `P(X <= m - 2)`, or less if the cutoff was too high for it.
    floor: f64,
    /// `T`.
    total: f64,
}

impl Laws {
    /// The distributions are precise if their `floor` turns out to be at least the one that is
    /// given.
    fn new<W: Weight>(
        frame: &Frame<W>,
        items: &[Listed],
        coins: &[Coin],
        floor: f64,
        host: &Host,
    ) -> Result<Self> {
        let (design, size) = (frame.design, frame.design.size.most());
        let trim = Trim {
            most: size,
            cutoff: TOLERANCE * floor / (size as f64 * (design.open + 1) as f64),
        };
        let mut unlisted = frame.unlisted(0..frame.weights.len(), items, trim, host)?;
        if let Some(share) = design.phantom_share() {
            unlisted.add(exact_coin(design, share), host)?;
        }
        let (mut listed, mut spans, mut end) =
            (Count::new(trim)?, reserved(coins.len() as u64)?, 1);
        for &coin in coins {
            let start = listed.span().start.saturating_sub(2);
            listed.add(coin, host)?;
            end = listed.span().end.max(end);
            // No more than `m - 2` wins add anything to `G`.
            spans.put(start.min(size - 1)..end.min(size - 1));
        }
        let all = unlisted.plus(&listed, host)?;
        let tail = |bound| all.lower_tails(bound..bound + 1).next().unwrap_or_default();
        Ok(Self {
            trim,
            floor: tail(size - 2).chance,
            total: tail(size).shortfall,
            unlisted,
            spans,
        })
    }
}

/// A row for each listed item `j`. For each count in its span, it holds the tail of the second part
/// of `Y`, at `m - 2` less that count.
struct Table<'a> {
    spans: &'a [Range<usize>],
    width: usize,
    tails: Vec<Tail>,
}

impl<'a> Table<'a> {
    fn new(laws: &'a Laws, coins: &[Coin], host: &Host) -> Result<Self> {
        let (spans, last) = (&laws.spans[..], coins.len() - 1);
        let width = spans.iter().map(Range::len).max().unwrap_or(0);
        let mut tails: Vec<Tail> = zeroed(coins.len() as u64 * width as u64, host)?;
        let room = laws.trim.most - 1;
        let bounds = room - spans[last].end..room - spans[last].start;
        let row = tails[last * width..][..bounds.len()].iter_mut().rev();
        (row.zip(laws.unlisted.lower_tails(bounds))).for_each(|(slot, tail)| *slot = tail);
        for j in (1..=last).rev() {
            host.tick(width)?;
            let (earlier, later) = tails.split_at_mut(j * width);
            let (later, Coin { wins, loses }) = (&later[..spans[j].len()], coins[j]);
            let at = |count: usize| {
                let tail = later.get(count.wrapping_sub(spans[j].start));
                tail.copied().unwrap_or_default()
            };
            for (slot, count) in (earlier[(j - 1) * width..].iter_mut()).zip(spans[j - 1].clone()) {
                let (lost, won) = (at(count), at(count + 1));
                *slot = Tail {
                    chance: loses * lost.chance + wins * won.chance,
                    shortfall: loses * lost.shortfall + wins * won.shortfall,
                };
            }
        }
        Ok(Self {
            spans,
            width,
            tails,
        })
    }

    fn row(&self, j: usize) -> &[Tail] {
        &self.tails[j * self.width..][..self.spans[j].len()]
    }
}
