//! A sort by digest that Ctrl-C can stop. Digests are spread evenly, so it takes linear time.

use super::Digest;
use crate::memory::zeroed;
use crate::{Host, Result};

/// Up to this many runs are sorted by comparison.
const FEW: usize = 24;

/// Runs are dealt into at most 2^11 piles, whose ends then stay in the cache.
const MOST_PILE_BITS: u32 = 11;

/// Neighboring rows that have one id and one group.
#[derive(Clone, Copy, Default)]
pub struct Run {
    pub digest: Digest,
    /// The first row, counted from 0.
    pub start: u64,
    pub len: u32,
    pub group: u32,
}

/// Sorts by digest. Runs that share one must be in the order of their rows, and stay so.
pub fn sort(runs: &mut [Run], host: &Host) -> Result<()> {
    sort_with(runs, &mut zeroed(runs.len() as u64, host)?, host)
}

/// Deals the runs into piles that split the range of their digests evenly, and sorts each pile.
fn sort_with(runs: &mut [Run], room: &mut [Run], host: &Host) -> Result<()> {
    if runs.len() <= FEW {
        runs.sort_unstable_by_key(|run| (run.digest, run.start));
        return host.tick(runs.len());
    }
    let (mut least, mut most) = (u128::MAX, 0);
    host.sweep(runs.len(), |range| {
        for run in &runs[range] {
            (least, most) = (least.min(run.digest.0), most.max(run.digest.0));
        }
    })?;
    let Some(top_bit) = (most - least).checked_ilog2() else {
        return Ok(());
    };
    let bits = runs.len().ilog2().min(MOST_PILE_BITS);
    let shift = (top_bit + 1).saturating_sub(bits);
    let pile = |run: &Run| ((run.digest.0 - least) >> shift) as usize;

    let mut ends: Vec<usize> = zeroed(1 << bits, host)?;
    host.sweep(runs.len(), |range| {
        runs[range].iter().for_each(|run| ends[pile(run)] += 1);
    })?;
    let mut dealt = 0;
    for end in &mut ends {
        (*end, dealt) = (dealt, dealt + *end);
    }
    host.sweep(runs.len(), |range| {
        for run in &runs[range] {
            let end = &mut ends[pile(run)];
            room[*end] = *run;
            *end += 1;
        }
    })?;
    host.sweep(runs.len(), |range| {
        runs[range.clone()].copy_from_slice(&room[range]);
    })?;
    let mut start = 0;
    for end in ends {
        if end - start > 1 {
            sort_with(&mut runs[start..end], room, host)?;
        }
        start = end;
    }
    Ok(())
}
