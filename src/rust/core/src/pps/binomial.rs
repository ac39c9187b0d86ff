//! A coin whose chance is a ratio of binomial probabilities.
//!
//! Let `b(j, f)` be the chance of `j` successes and `f` failures in trials that each fail with
//! chance `1 / q`. Among all points with `j >= least`, it is greatest at `j = least` and
//! `f = floor(least / (q - 1))`. The coin walks from there to its goal, by steps of 1 along which
//! `b` never rises. A step multiplies `b` by a fraction of small integers, and succeeds with
//! exactly that chance. So the goal is reached with chance `b(goal) / b(start)`, and no factorial
//! is computed.

use crate::Result;
use crate::exact::digits::Digits;

/// The largest `q`. It keeps each denominator within 2^53.
pub const MOST_Q: u64 = 1 << 22;

/// The goal must have at least `least` successes.
pub fn toss(
    digits: &mut Digits,
    q: u64,
    least: u64,
    successes: u64,
    failures: u64,
) -> Result<bool> {
    let (mut j, mut f) = (least, least / (q - 1));
    while (j, f) != (successes, failures) {
        // The walk keeps to the ridge `f = floor(j / (q - 1))` until `j` or `f` has arrived.
        let (numerator, denominator);
        if f < failures && (j == successes || (f + 1) * (q - 1) <= j + 1) {
            f += 1;
            (numerator, denominator) = (j + f, q * f);
        } else if j < successes {
            j += 1;
            (numerator, denominator) = ((q - 1) * (j + f), q * j);
        } else {
            (numerator, denominator) = (q * f, j + f);
            f -= 1;
        }
        debug_assert!(numerator <= denominator);
        if digits.indexer().one(denominator)? > numerator {
            return Ok(false);
        }
    }
    Ok(true)
}
