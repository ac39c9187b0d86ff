//! Sampling without replacement by skipping the values that were already drawn.

use super::bit_set::BitSet;
use super::hash_set::HashSet;
use crate::{Host, Isa, Result, Value};

/// The bit set is used up to this ratio of population to draws. At that ratio it takes 16 bytes a
/// draw, and its time is within a third of the hash table's, from 1e3 to 1e7 draws.
const BIT_SET_SPARSITY: u64 = 128;

pub trait Set<V> {
    /// Adds the values in turn, moves those that are new to the front, and returns how many they
    /// are.
    fn insert_all(&mut self, isa: Isa, values: &mut [V]) -> usize;
}

/// Fills `out` with the first distinct values that `draw` gives, none above `largest`. `draw`
/// writes at most a block of values at the start of its argument, and returns how many.
pub fn skip_repeats<V: Value>(
    largest: u64,
    draw: impl FnMut(&mut [V]) -> Result<usize>,
    host: &Host,
    out: &mut [V],
) -> Result<()> {
    if is_dense(largest, out.len()) {
        skip_members(&mut BitSet::new(largest, host)?, draw, host, out)
    } else {
        skip_members(&mut HashSet::new(out.len(), host)?, draw, host, out)
    }
}

/// Replaces each of `values` that equals an earlier one by `substitute(place)`, which must not be a
/// repeat itself. No value may exceed `largest`.
pub fn replace_repeats<V: Value>(
    largest: u64,
    substitute: impl Fn(usize) -> V,
    host: &Host,
    values: &mut [V],
) -> Result<()> {
    let mut drawn: Box<dyn Set<V>> = if is_dense(largest, values.len()) {
        Box::new(BitSet::new(largest, host)?)
    } else {
        Box::new(HashSet::new(values.len(), host)?)
    };
    host.sweep(values.len(), |range| {
        for place in range {
            if drawn.insert_all(host.isa, &mut [values[place]]) == 0 {
                values[place] = substitute(place);
                drawn.insert_all(host.isa, &mut [values[place]]);
            }
        }
    })
}

fn is_dense(largest: u64, draws: usize) -> bool {
    largest / BIT_SET_SPARSITY <= draws as u64
}

/// Fills `out` with the values from `draw` that are not in `drawn`, and adds them to it.
pub fn skip_members<V: Value>(
    drawn: &mut impl Set<V>,
    mut draw: impl FnMut(&mut [V]) -> Result<usize>,
    host: &Host,
    out: &mut [V],
) -> Result<()> {
    let mut done = 0;
    while done < out.len() {
        let count = draw(&mut out[done..])?;
        let block = &mut out[done..done + count];
        done += host.isa.run(
            #[inline(always)]
            || drawn.insert_all(host.isa, block),
        );
    }
    Ok(())
}
