//! No weights. Without replacement, each draw is a rank among the items that remain, and the ranks
//! become items once they are all drawn.

use super::coupled::{FIRST_BITS, Layout, fill, next_digit};
use super::settle::{Cell, settle_equal};
use crate::memory::zeroed;
use crate::uniform::Indexer;
use crate::{Error, Host, Result, Value};

/// Fills `out` with draws from `1..=n`, which must have enough items.
pub fn sample_equal<V: Value>(
    n: u64,
    replace: bool,
    indexer: &mut Indexer,
    out: &mut [V],
) -> Result<()> {
    fill(&mut Equal { n, replace }, indexer, out)?;
    if !replace && out.len() > 1 {
        ranks_to_items(out, indexer.host())?;
    }
    Ok(())
}

struct Equal {
    n: u64,
    replace: bool,
}

impl Equal {
    #[inline(always)]
    fn remaining(&self, drawn: usize) -> u64 {
        self.n - if self.replace { 0 } else { drawn as u64 }
    }
}

impl<V> Layout<V> for Equal {
    #[inline(always)]
    fn estimate(&mut self, drawn: &[V], digit: u64) -> Option<u64> {
        let (n, first) = (self.remaining(drawn.len()), Cell::binary(digit, FIRST_BITS));
        settle_equal(n, first, 0, || Err(Error::Stopped)).ok()
    }

    fn settle(&mut self, drawn: &[V], first: Cell, indexer: &mut Indexer) -> Result<u64> {
        let (n, bits) = (self.remaining(drawn.len()), indexer.digit_bits);
        settle_equal(n, first, bits, || next_digit(indexer))
    }
}

/// A draw's rank among the items that remained when its run of draws began, and its turn.
#[derive(Clone, Copy, Default)]
struct Draw<V> {
    rank: V,
    turn: V,
}

/// The length of the first runs. Up to here, comparing all pairs is faster than merging.
const RUN: usize = 64;

/// A merge sort by rank. Each merge of two runs restates the later one's ranks as those before the
/// earlier one was drawn. So in the end they are ranks among all the items.
fn ranks_to_items<V: Value>(out: &mut [V], host: &Host) -> Result<()> {
    let size = out.len();
    let mut runs = zeroed(size as u64, host)?;
    for (start, (ranks, run)) in (0..)
        .step_by(RUN)
        .zip(out.chunks_mut(RUN).zip(runs.chunks_mut(RUN)))
    {
        host.tick(RUN)?;
        host.isa.run(
            #[inline(always)]
            || first_run(start, ranks, run),
        );
    }
    let (mut merged, mut width) = (zeroed(if size > RUN { size as u64 } else { 0 }, host)?, RUN);
    while width < size {
        for (pair, into) in runs.chunks(2 * width).zip(merged.chunks_mut(2 * width)) {
            merge(pair, width.min(pair.len()), into, host)?;
        }
        (runs, merged, width) = (merged, runs, 2 * width);
    }
    host.sweep(size, |range| {
        for draw in &runs[range] {
            out[draw.turn.get() as usize] = draw.rank;
        }
    })
}

/// Makes a run of the draws from the turn `start` on, in quadratic time but with no branches.
#[inline(always)]
fn first_run<V: Value>(start: u64, ranks: &mut [V], run: &mut [Draw<V>]) {
    for turn in (0..ranks.len()).rev() {
        let own = ranks[turn];
        for later in &mut ranks[turn + 1..] {
            // For doubles, a conversion to an integer and back would be far slower.
            *later = *later + if *later >= own { V::new(1) } else { V::new(0) };
        }
    }
    for (turn, &rank) in (start..).zip(&*ranks) {
        let place: u32 = ranks.iter().map(|&other| u32::from(other < rank)).sum();
        let turn = V::new(turn);
        run[place as usize] = Draw { rank, turn };
    }
}

/// Merges `pair[..middle]` with the later run, whose ranks each rise by the number of earlier draws
/// that they pass.
#[inline(always)]
fn merge<V: Value>(
    pair: &[Draw<V>],
    middle: usize,
    into: &mut [Draw<V>],
    host: &Host,
) -> Result<()> {
    let (earlier, later) = pair.split_at(middle);
    let (mut passed, mut raised) = (0, 0);
    host.sweep(pair.len(), |range| {
        for place in range {
            let Some(&Draw { rank, turn }) = later.get(raised) else {
                into[place] = earlier[place - raised];
                continue;
            };
            let rank = rank + V::new(passed as u64);
            // Both heads are written, and the next step overwrites the greater. Compilers make a
            // choice between them a branch, which is mispredicted half the time.
            let mut is_earlier = 0;
            if let Some(&head) = earlier.get(passed) {
                is_earlier = usize::from(head.rank <= rank);
                into[place + 1 - is_earlier] = head;
            }
            into[place + is_earlier] = Draw { rank, turn };
            passed += is_earlier;
            raised += 1 - is_earlier;
        }
    })
}
