//! Joint inclusion probabilities: the chance that two items are both drawn.
//!
//! Only two open items of one population can depend on each other. `arcs.rs` gives their chance
//! under systematic sampling, and `sampford.rs` under Sampford's design. Both subtract only exact
//! numbers, and then add and multiply positive doubles. So a small chance is as precise as a large
//! one, and an impossible pair gets exactly 0.

mod arcs;
mod count;
mod sampford;

use num_bigint::BigUint;

use super::certainty::PpsDesign;
use super::nearest::write_chances;
use super::{Method, Target};
use crate::memory::{Reserved, reserved, tabulate, zeroed};
use crate::{Host, Result, Weight};

/// An open item whose pairs are wanted.
#[derive(Clone, Copy)]
struct Listed {
    place: usize,
    chance: f64,
    /// Where the caller listed it.
    entry: usize,
}

/// Reports a chance for each pair of the items at the ascending `places`, by their entries in that
/// list. A pair is reported once, and an item is paired with itself too.
///
/// # Panics
/// For the randomized method, whose pairs take a sum over all orders of the frame.
pub fn pair_chances<W: Weight>(
    method: Method,
    weights: &[W],
    size: Target,
    places: &[usize],
    host: &Host,
    mut report: impl FnMut(usize, usize, f64),
) -> Result<()> {
    let (design, len) = (&PpsDesign::new(weights, size, host)?, places.len() as u64);
    let listed_weights = tabulate(len, host, |entry| weights[places[entry]])?;
    let mut chances = zeroed(len, host)?;
    write_chances(design, &listed_weights, host, &mut chances)?;
    let is_dependent = |entry: usize| {
        method != Method::Poisson && design.open > 0 && design.is_open(listed_weights[entry])
    };
    let mut open = reserved(len)?;
    for (entry, (&place, &chance)) in places.iter().zip(&chances).enumerate() {
        report(entry, entry, chance);
        if is_dependent(entry) {
            open.put(Listed {
                place,
                chance,
                entry,
            });
            continue;
        }
        host.tick(places.len())?;
        for other in (0..places.len()).filter(|&other| other > entry || is_dependent(other)) {
            report(entry, other, chance * chances[other]);
        }
    }
    if open.len() < 2 {
        return Ok(());
    }
    // Rounding must not make a pair likelier than one of its items.
    let report = |a: &Listed, b: &Listed, both: f64| {
        report(a.entry, b.entry, both.min(a.chance).min(b.chance));
    };
    match method {
        Method::Systematic => arcs::overlaps(design, weights, &open, host, report),
        Method::Sampford => sampford::pairs(design, weights, &open, host, report),
        Method::Randomized | Method::Poisson => panic!("{method:?} has no rule for pairs"),
    }
}

/// A fraction of at most 1, to within a relative 2^-51 unless it underflows.
fn quotient(numerator: &BigUint, denominator: &BigUint) -> f64 {
    let leading = |value: &BigUint| {
        let dropped = value.bits().saturating_sub(64);
        let kept = u64::try_from(value >> dropped).expect("64 bits are left");
        (kept as f64, dropped)
    };
    let ((upper, raised), (lower, lowered)) = (leading(numerator), leading(denominator));
    // The power of two is applied in two steps, since it could underflow where the result does not.
    let power = lowered - raised;
    let halved = |times: u64| f64::from_bits(1023_u64.saturating_sub(times) << 52);
    upper / lower * halved(power / 2) * halved(power - power / 2)
}
