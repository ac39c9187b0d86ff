//! Spreads a group's labels evenly along a numeric variable, by Chromy's sequential method (1979).
//!
//! To choose `c` of `n` items in order, let `r = (i * c) mod n` after `i` of them. The number taken
//! so far is `i * c / n` rounded down, or else it is *ahead*: rounded up. By induction it is ahead
//! with the chance `r / n`. Let `s = r + c`.
//!
//! - If `s < n`, the floor stays. A count that is ahead stays so, and one that is not takes the
//!   item with the chance `c / (n - r)`. It is then ahead with the chance `(r + c) / n`.
//! - Otherwise the floor rises by 1. A count that is not ahead takes the item, and so equals the
//!   floor again. One that is ahead takes it with the chance `(s - n) / r`. It is then ahead with
//!   the chance `(s - n) / n`.
//!
//! So the mean number taken is `i * c / n` for every `i`, and each item has the chance `c / n`.
//! With more labels, the items of half of them are chosen first, and so on within each half. An
//! item's chances multiply to its label's count over `n`, just as in a shuffle. Each level of
//! halving moves a prefix's count by less than 1, and there are `ceil(log2(k))` levels for `k`
//! labels.
//!
//! The items are shuffled before a stable sort, so tied ones are exchangeable. The labels are
//! shuffled before they are halved, so their order does not affect the distribution.

use super::sort::{sort, sort_by_rank};
use crate::memory::{Reserved, Scratch, reserve};
use crate::uniform::{Indexer, without_replacement};
use crate::{Host, Result};

/// The variable's value for each item. R stores a missing integer as the minimum of its type.
#[derive(Clone, Copy)]
pub enum Along<'a> {
    Doubles(&'a [f64]),
    Integers(&'a [i32]),
    Integers64(&'a [i64]),
}

// A rank is an unsigned integer that sorts as its value does, with missing values last.

fn rank_double(number: f64) -> u64 {
    // Adding 0 makes -0 equal to 0.
    let bits = (number + 0.0).to_bits();
    let rank = bits ^ ((bits as i64 >> 63) as u64 | 1 << 63);
    if number.is_nan() { u64::MAX } else { rank }
}

fn rank_integer(number: i32) -> u64 {
    (number as u32 ^ 1 << 31).wrapping_sub(1).into()
}

fn rank_long(number: i64) -> u64 {
    (number as u64 ^ 1 << 63).wrapping_sub(1)
}

/// Working memory that is reused from group to group.
#[derive(Default)]
pub(super) struct Spreader {
    entries: Scratch<u64>,
    /// Each holds a label in its high 32 bits, and its count in the low 32.
    runs: Vec<u64>,
    ends: Scratch<u32>,
    left: Scratch<u32>,
}

impl Spreader {
    /// For a group of more items than this, each buffer is freed after use, to lower peak memory.
    const MOST_KEPT: usize = 1 << 16;

    /// Orders a group's `labels`, and writes the item that each goes to. `rows` are its items, or
    /// `None` for all. Items count from 1. It takes `n log n` time, and 8 bytes an item.
    pub fn spread(
        &mut self,
        along: Along,
        rows: Option<&[u32]>,
        labels: &mut [u32],
        indexer: &mut Indexer,
        items: &mut [u32],
    ) -> Result<()> {
        let host = indexer.host();
        without_replacement(indexer, items.len() as u64, items)?;
        if let Some(rows) = rows {
            host.sweep(items.len(), |places| {
                places.for_each(|place| items[place] = rows[items[place] as usize - 1]);
            })?;
        }
        let entries = self.entries.take(items.len())?;
        match along {
            Along::Doubles(all) => sort_by_rank(items, &|at| rank_double(all[at]), entries, host),
            Along::Integers(all) => sort_by_rank(items, &|at| rank_integer(all[at]), entries, host),
            Along::Integers64(all) => sort_by_rank(items, &|at| rank_long(all[at]), entries, host),
        }?;
        if items.len() > Self::MOST_KEPT {
            self.entries = Scratch::default();
        }
        self.count_labels(labels, host)?;
        let ends = self.ends.take(self.runs.len())?;
        without_replacement(indexer, ends.len() as u64, ends)?;
        let mut rest = labels;
        for end in ends.iter_mut() {
            let run = self.runs[*end as usize - 1];
            rest = super::repeat((run >> 32) as u32, run as u32 as usize, rest, host)?;
            *end = (items.len() - rest.len()) as u32;
        }
        if items.len() > Self::MOST_KEPT {
            self.runs = Vec::new();
        }
        halve(items, 0, ends, self.left.take(items.len())?, indexer)
    }

    /// Lists the distinct labels in ascending order. Each has at most two runs in `labels`: its
    /// whole part, and an extra.
    fn count_labels(&mut self, labels: &[u32], host: &Host) -> Result<()> {
        let (runs, mut count) = (&mut self.runs, 0);
        let starts_run = |place: usize| place == 0 || labels[place] != labels[place - 1];
        host.sweep(labels.len(), |places| {
            count += places.filter(|&place| starts_run(place)).count();
        })?;
        runs.clear();
        reserve(runs, count as u64)?;
        host.sweep(labels.len(), |places| {
            for run in labels[places].chunk_by(|a, b| a == b) {
                let (label, len) = (u64::from(run[0]), run.len() as u64);
                match runs.last_mut() {
                    Some(last) if *last >> 32 == label => *last += len,
                    _ => runs.put(label << 32 | len),
                }
            }
        })?;
        sort(runs, host)?;
        runs.dedup_by(|later, earlier| {
            let is_same = *later >> 32 == *earlier >> 32;
            *earlier += u64::from(is_same) * u64::from(*later as u32);
            is_same
        });
        Ok(())
    }
}

/// Partitions `items` among the labels, recursively. `ends` holds the place where each label's
/// items end, and `start` is the place of `items[0]`.
fn halve(
    items: &mut [u32],
    start: u32,
    ends: &[u32],
    left: &mut [u32],
    indexer: &mut Indexer,
) -> Result<()> {
    let (first, second) = ends.split_at(ends.len() / 2);
    let Some(&middle) = first.last() else {
        return Ok(());
    };
    let count = (middle - start) as usize;
    choose(items, count as u64, left, indexer)?;
    let (chosen, others) = items.split_at_mut(count);
    halve(chosen, start, first, left, indexer)?;
    halve(others, middle, second, left, indexer)
}

/// Chooses `c` of the items by Chromy's method, and moves them to the front. Both they and the
/// others keep their order.
fn choose(items: &mut [u32], c: u64, left: &mut [u32], indexer: &mut Indexer) -> Result<()> {
    let (host, n) = (indexer.host(), items.len() as u64);
    let (mut r, mut is_ahead, mut taken) = (0, false, 0);
    for place in 0..items.len() {
        host.tick(1)?;
        let s = r + c;
        let takes = match (s < n, is_ahead) {
            (true, true) => false,
            (false, false) => true,
            (true, false) => {
                is_ahead = indexer.one(n - r)? <= c;
                is_ahead
            }
            (false, true) => {
                is_ahead = indexer.one(r)? <= s - n;
                is_ahead
            }
        };
        r = if s < n { s } else { s - n };
        let item = items[place];
        (items[taken], left[place - taken]) = (item, item);
        taken += usize::from(takes);
    }
    let others = &mut items[taken..];
    host.sweep(others.len(), |range| {
        others[range.clone()].copy_from_slice(&left[range]);
    })
}
