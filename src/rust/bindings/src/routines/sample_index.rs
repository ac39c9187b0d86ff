//! Independent draws, each below a bound of its own.

use unbiasedsample_core::{MAX_POPULATION, Value};

use super::arg_checks::Size;
use super::rng_objects::Rng;
use crate::r::*;

/// Validates the `bounds` of `size` draws, and says whether any is too large for an integer.
pub fn needs_doubles(session: &Session, bounds: Numbers, size: usize) -> Outcome<bool> {
    let least = size.min(1);
    let mut wide = false;
    let invalid = bounds.find(session, bounds.len(), |_, block| {
        let all_up_to = |most: f64| {
            let is_inside = |&bound: &f64| (least as f64 <= bound) & (bound <= most);
            let count = || block.iter().filter(|bound| is_inside(bound)).count();
            session.host.isa.run(count) == block.len()
        };
        wide = wide || !all_up_to(i32::MAX.into());
        (wide && !all_up_to(MAX_POPULATION as f64)).then_some(())
    })?;
    (invalid.is_none() && bounds.len() >= least).or_decline()?;
    Ok(wide)
}

#[inline]
pub fn unbiased_index(session: &Session, Size(size): Size, n: Numbers, rng: Rng) -> Reply {
    filled_indices!(session, size, needs_doubles(session, n, size)?, |out| {
        let single = write_bounds(session, n, out)?;
        rng.with_indexer(session, |indexer| match single {
            Some(bound) => Ok(indexer.fill(bound, out)?),
            None => Ok(indexer.replace_bounds(out)?),
        })
    })
}

/// Returns the only bound, or else fills `out` with the bounds, truncated and recycled.
fn write_bounds<V: Value>(session: &Session, n: Numbers, out: &mut [V]) -> Outcome<Option<u64>> {
    let given = n.len().min(out.len());
    n.scan(session, given, |start, block| {
        let slots = out[start..].iter_mut().zip(block);
        session
            .host
            .isa
            .run(|| slots.for_each(|(slot, &bound)| *slot = V::truncating(bound)));
    })?;
    if given == 1 {
        return Ok(Some(out[0].get()));
    }
    session.host.sweep(out.len() - given, |range| {
        range.for_each(|i| out[given + i] = out[i]);
    })?;
    Ok(None)
}
