//! Exact sampling with inclusion proportional to size, in integer arithmetic.
//!
//! Every weight is a whole multiple of some power of two, so sums of weights are big integers.
//! Comparing those decides which items are *certain* to be drawn. Each other item of weight `w`
//! then has the rational chance `m * w / T`, where `T` is their total and `m` is what is left of
//! the size.
//!
//! Besides `index(n)`, a method has one random step: it asks whether a uniform real number is below
//! a rational, which `exact/` decides exactly.
//!
//! | File | Job |
//! |---|---|
//! | `target.rs` | the sample size, which may have a fraction |
//! | `certainty.rs` | finds the certain items, and the exact chances of the others |
//! | `nearest.rs` | rounds those chances to the nearest doubles |
//! | `poisson.rs` | Poisson sampling, which asks once for each item |
//! | `systematic.rs` | systematic sampling, with `hits.rs` to collect repeats |
//! | `sampford.rs` | Sampford's design, with `leader.rs`, `levels.rs` and `binomial.rs` |
//! | `pairs/` | joint inclusion probabilities |
//!
//! `systematic.rs`, `sampford.rs` and `nearest.rs` each open with their argument for exactness.
//!
//! Only `pairs/` uses floating point. It reports chances, and no draw depends on it.

mod binomial;
mod certainty;
mod hits;
mod leader;
mod levels;
mod nearest;
mod pairs;
mod poisson;
mod sampford;
mod systematic;
mod target;

use crate::exact::digits::Digits;
use crate::exact::scan;
use certainty::PpsDesign;
pub use hits::Hits;
pub(crate) use pairs::pair_chances;
use systematic::Shuffled;
pub use target::Target;

use crate::uniform::Indexer;
use crate::{Host, Result, Weight};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Systematic sampling from a shuffled list.
    Randomized,
    /// One uniform start, and then steps of 1 along the cumulated chances.
    Systematic,
    /// A set has chance proportional to `prod(pi / (1 - pi)) * sum(1 - pi)` over its items.
    Sampford,
    /// Each item independently, so the number drawn is random.
    Poisson,
}

/// Writes the double that is nearest to each item's chance of being in a sample of `size`.
/// With `repeats` it is the item's mean number of hits in [`sample_hits`].
pub fn inclusion_probabilities<W: Weight>(
    weights: &[W],
    size: impl Into<Target>,
    repeats: bool,
    host: &Host,
    out: &mut [f64],
) -> Result<()> {
    assert_eq!(weights.len(), out.len());
    let design = match repeats {
        true => PpsDesign::with_repeats(weights, size.into(), host),
        false => PpsDesign::new(weights, size.into(), host),
    };
    nearest::write_chances(&design?, weights, host, out)
}

/// Reports the zero-based place of each item of a sample once, in no particular order. It takes
/// linear expected time, and at most 16 bytes an item. After a failure, the caller must discard
/// what was reported.
pub fn sample<W: Weight>(
    method: Method,
    weights: &[W],
    size: impl Into<Target>,
    indexer: &mut Indexer,
    mut chosen: impl FnMut(usize),
) -> Result<()> {
    let (size, host) = (size.into(), indexer.host());
    let design = &PpsDesign::new(weights, size, host)?;
    if design.size < size {
        scan::for_each_passing(weights, |w| design.is_certain(w), host, &mut chosen)?;
    }
    if design.open == 0 {
        return Ok(());
    }
    let digits = &mut Digits::new(indexer);
    match method {
        Method::Randomized => {
            let list = Shuffled::new(design, weights, digits)?;
            systematic::in_order(design, &list.weights, digits, |i| chosen(list.place(i)))
        }
        Method::Systematic => systematic::in_order(design, weights, digits, chosen),
        Method::Sampford => sampford::sample(design, weights, digits, chosen),
        Method::Poisson => {
            let chance = &design.chance();
            let chances = poisson::Chances {
                ratio_for: |_| chance,
                greatest: chance,
            };
            poisson::sample(design, weights, 0..weights.len(), &chances, digits, chosen)
        }
    }
}

/// A systematic sample in which an item can be hit many times. Reports the zero-based place of each
/// item that is hit, once and in no particular order, with its number of hits.
pub fn sample_hits<W: Weight>(
    is_shuffled: bool,
    weights: &[W],
    size: impl Into<Target>,
    indexer: &mut Indexer,
    mut hit: impl FnMut(usize, u64),
) -> Result<()> {
    let design = &PpsDesign::with_repeats(weights, size.into(), indexer.host())?;
    if design.open == 0 {
        return Ok(());
    }
    let digits = &mut Digits::new(indexer);
    if !is_shuffled {
        return systematic::with_repeats(design, weights, digits, hit);
    }
    let list = Shuffled::new(design, weights, digits)?;
    let hit = |i, hits| hit(list.place(i), hits);
    systematic::with_repeats(design, &list.weights, digits, hit)
}
