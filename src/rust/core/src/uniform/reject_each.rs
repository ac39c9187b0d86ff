//! The rejection step for a block of draws that each have a bound of their own.

use crate::memory::for_each_grouped;
use crate::{BLOCK, Isa, Result, Value};

/// Replaces each of at most a block of `bounds` by a draw. `fill` writes candidates of `bits` bits,
/// which are enough for any of the bounds, and `scratch` has a slot for each bound.
///
/// A draw uses only the leading bits of its candidate. Instead of shifting each candidate down, each
/// bound is shifted up to a limit beforehand. The serial loop then only compares, and the shifts
/// before and after it vectorise.
pub fn reject_each<V: Value>(
    isa: Isa,
    bits: u32,
    bounds: &mut [V],
    scratch: &mut [u32],
    fill: &mut dyn FnMut(&mut [u32]) -> Result<()>,
) -> Result<()> {
    isa.run(
        #[inline(always)]
        || {
            // A bound of 1 takes no candidate, and is its own draw.
            let (mut lasts, mut len) = ([0; BLOCK], bounds.len());
            for (last, bound) in lasts.iter_mut().zip(&*bounds) {
                *last = (bound.get() - 1) as u32;
            }
            let has_one = lasts[..len].iter().min() == Some(&0);
            if has_one {
                len = 0;
                for_each_grouped(bounds, |bound| {
                    lasts[len] = (bound.get() - 1) as u32;
                    len += usize::from(bound.get() > 1);
                });
            }
            let (mut limits, mut kept) = ([0; BLOCK + 3], 0);
            for (limit, &last) in limits.iter_mut().zip(&lasts[..len]) {
                *limit = !(!last << (bits - bit_length(last)));
            }
            while kept < len {
                let candidates = &mut scratch[..len - kept];
                fill(candidates)?;
                kept += keep_within(candidates, &mut limits[kept..]);
            }
            for (candidate, &last) in limits.iter_mut().zip(&lasts[..len]) {
                *candidate >>= bits - bit_length(last);
            }
            let mut used = 0;
            if has_one {
                for slot in bounds {
                    let takes = slot.get() > 1;
                    *slot = V::new(limits[used].get() * u64::from(takes) + 1);
                    used += usize::from(takes);
                }
            } else {
                for (slot, candidate) in bounds.iter_mut().zip(&limits) {
                    *slot = V::new(candidate.get() + 1);
                }
            }
            Ok(())
        },
    )
}

/// The bit length of a positive word, from a float's exponent: AVX2 can't count leading zeros.
/// With the bit after the first cleared, rounding can't reach the next power of two.
#[inline(always)]
fn bit_length(word: u32) -> u32 {
    let half = word >> 1;
    let exponent = ((half & !(half >> 1)) as i32 as f32).to_bits() >> 23;
    exponent.max(126) - 125
}

/// Replaces each limit in turn by the next candidate that is within it, and returns how many were
/// replaced. There are at least three more limits than candidates.
#[inline(always)]
fn keep_within(candidates: &[u32], limits: &mut [u32]) -> usize {
    // Two limits wait in registers, so that no comparison has to wait for a load.
    let (mut kept, mut limit, mut next) = (0, limits[0], limits[1]);
    for_each_grouped(
        candidates,
        #[inline(always)]
        |candidate| {
            let later = limits[kept + 2];
            limits[kept] = candidate;
            let passes = candidate <= limit;
            // Select with masks, because the compiler would turn an `if` into a branch.
            let mask = u32::from(passes).wrapping_neg();
            (limit, next) = (limit ^ (limit ^ next) & mask, next ^ (next ^ later) & mask);
            kept += usize::from(passes);
        },
    );
    limits[kept] = limit;
    kept
}
