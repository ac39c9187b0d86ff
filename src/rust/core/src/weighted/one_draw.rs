//! One weighted draw, one ticket at a time.

use super::table::Holder;
use crate::uniform::Indexer;
use crate::{Result, Weight};

/// The place of the winner, counted from 0. `holder` finds a ticket's holder, and `weight` gives
/// the weight at a place, or `None` if no item is there or it was already drawn.
#[inline(always)]
pub fn one_draw<W: Weight>(
    indexer: &mut Indexer,
    total: u64,
    scale: i32,
    holder: impl Fn(u64) -> Holder,
    weight: impl Fn(usize) -> Option<W>,
) -> Result<usize> {
    loop {
        let Holder { place, is_last, .. } = holder(indexer.one(total)?);
        let Some(weight) = weight(place as usize) else {
            continue;
        };
        let mut coin = || Ok(indexer.one(total)? % 2 == 0);
        if !is_last || is_below_fraction(weight, scale, &mut coin)? {
            return Ok(place as usize);
        }
    }
}

/// Finds a ticket's holder by a branch-free scan of `ends`, the last ticket of each item. The
/// result's `tickets` field is not set.
#[inline(always)]
pub fn search(ends: impl Iterator<Item = u32>, ticket: u64) -> Holder {
    let (mut place, mut is_last) = (0, false);
    for end in ends {
        place += u32::from(end < ticket as u32);
        is_last |= end == ticket as u32;
    }
    Holder {
        place,
        is_last,
        tickets: 0,
    }
}

/// Whether a uniform number, whose binary digits `coin` gives, lies below the fractional part of
/// `weight * 2^scale`. It stops at the first digit that decides: two on average.
#[cold]
pub fn is_below_fraction<W: Weight>(
    weight: W,
    scale: i32,
    coin: &mut dyn FnMut() -> Result<bool>,
) -> Result<bool> {
    let (significand, exponent) = weight.parts();
    let exponent = exponent + i64::from(scale);
    if significand == 0 {
        return Ok(false);
    }
    let last_one = i64::from(significand.trailing_zeros());
    for place in (last_one..-exponent).rev() {
        let digit = place < 64 && significand >> place & 1 == 1;
        if coin()? != digit {
            return Ok(digit);
        }
    }
    Ok(false)
}
