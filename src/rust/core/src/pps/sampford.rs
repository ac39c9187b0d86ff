//! Sampford's design, in a bounded expected number of passes.
//!
//! Draw a *leader* with chance proportional to `pi * (1 - pi)`, and a Poisson sample from the other
//! items, and keep both if they come to `m` items. A set `s` then arises from its member `i` with
//! chance proportional to `(1 - pi[i]) * prod(pi[s] / (1 - pi[s]))`. The sum over `i` is Sampford's
//! distribution. But the size is right only once in about `sqrt(2 * 3.14 * sum(pi * (1 - pi)))`
//! tries.
//!
//! So the Poisson sample is drawn in two stages. Let `t = 1 - 1 / q`. A *heavy* item, with
//! `pi > t`, is drawn outright. Any other becomes a *candidate* with chance `pi / t`, and a
//! candidate is to be kept with chance `t`. That second stage need not be run. It gives the right
//! size with a binomial probability, and then keeps a uniform subset of the candidates. The try is
//! accepted with chance proportional to that probability, which leaves the distribution as it was.
//!
//! At least `least = m - 1 - (the number of heavy items)` candidates must always be kept. That
//! bounds the probability by about `sqrt(q / (2 * 3.14 * least))`, and the bound is divided out.
//! The `q` with the best bound cancels the square root above, up to a constant.
//!
//! Where the chances do not sum to a whole number, a phantom makes up the rest. It is drawn like
//! any other item, and is not reported.

use num_bigint::BigUint;

use super::binomial::{self, MOST_Q};
use super::certainty::PpsDesign;
use super::leader::Margins;
use super::levels::Levels;
use super::poisson::{self, Chances};
use crate::exact::digits::Digits;
use crate::exact::ratio::Ratio;
use crate::exact::scan;
use crate::memory::{Reserved, reserved, zeroed};
use crate::uniform::without_replacement;
use crate::{Host, Result, Weight};

pub fn sample<W: Weight>(
    design: &PpsDesign,
    weights: &[W],
    digits: &mut Digits,
    mut chosen: impl FnMut(usize),
) -> Result<()> {
    let (outright, host) = (design.chance(), digits.host());
    let levels = Levels::new(&outright);
    let margins = Margins::new(design, weights, levels, host)?;
    let split = Split::best(design, weights, levels, host)?;
    let numerator = BigUint::from(design.numerator) * split.q;
    let denominator = &design.denominator * (split.q - 1);
    let phantom = design.phantom_share().map(|share| {
        if split.is_phantom_heavy {
            (share, design.denominator.clone())
        } else {
            (share * split.q, denominator.clone())
        }
    });
    let candidacy = Ratio::new(numerator, denominator, design.unit);
    let is_heavy = |weight: W| levels.of(weight) > split.level;
    let chances = Chances {
        ratio_for: |weight| {
            if is_heavy(weight) {
                &outright
            } else {
                &candidacy
            }
        },
        greatest: &candidacy,
    };
    let mut heavy: Vec<u32> = reserved(split.heavy as u64)?;
    let mut candidates: Vec<u32> = reserved((design.open + 1 - split.heavy) as u64)?;
    let end = weights.len();
    let mut chosen = |place| {
        if place < end {
            chosen(place);
        }
    };
    loop {
        let Some(leader) = margins.draw_leader(weights, digits)? else {
            continue;
        };
        heavy.clear();
        candidates.clear();
        for others in [0..leader, end.min(leader + 1)..end] {
            poisson::sample(design, weights, others, &chances, digits, |place| {
                if is_heavy(weights[place]) {
                    heavy.put(place as u32);
                } else {
                    candidates.put(place as u32);
                }
            })?;
        }
        if let Some((numerator, denominator)) = &phantom {
            if leader < end && digits.toss(numerator, denominator)? {
                if split.is_phantom_heavy {
                    heavy.put(end as u32);
                } else {
                    candidates.put(end as u32);
                }
            }
        }
        let (count, wanted) = (candidates.len() as u64, design.size.most() as u64 - 1);
        let Some(kept) = wanted.checked_sub(heavy.len() as u64) else {
            continue;
        };
        if kept > count || !binomial::toss(digits, split.q, split.least, kept, count - kept)? {
            continue;
        }
        let mut picks: Vec<u32> = zeroed(kept, host)?;
        if kept > 0 {
            without_replacement(digits.indexer(), count, &mut picks)?;
        }
        chosen(leader);
        host.sweep(heavy.len(), |range| {
            for &place in &heavy[range] {
                chosen(place as usize);
            }
        })?;
        return host.sweep(picks.len(), |range| {
            for &pick in &picks[range] {
                chosen(candidates[pick as usize - 1] as usize);
            }
        });
    }
}

/// The division into heavy items and others at the chance `1 - 1 / q`.
struct Split {
    q: u64,
    /// The heavy items are those above this level.
    level: u64,
    is_phantom_heavy: bool,
    /// How many are heavy, the phantom among them.
    heavy: usize,
    /// The fewest candidates that a try can have to keep.
    least: u64,
}

impl Split {
    fn at<W: Weight>(
        q: u64,
        design: &PpsDesign,
        weights: &[W],
        levels: Levels,
        host: &Host,
    ) -> Result<Self> {
        let level = levels.at(q, design);
        let is_heavy = |weight| design.is_open(weight) & (levels.of(weight) > level);
        let is_phantom_heavy =
            (design.phantom_share()).is_some_and(|share| share * q > &design.denominator * (q - 1));
        let heavy = scan::count(weights, is_heavy, host)? + usize::from(is_phantom_heavy);
        let least = (design.size.most() - 1).saturating_sub(heavy) as u64;
        Ok(Self {
            q,
            level,
            is_phantom_heavy,
            heavy,
            least,
        })
    }

    /// The first power of two with the greatest `least / q`.
    fn best<W: Weight>(
        design: &PpsDesign,
        weights: &[W],
        levels: Levels,
        host: &Host,
    ) -> Result<Self> {
        let most = design.size.most() as u64 - 1;
        let (mut best, mut q) = (Self::at(2, design, weights, levels, host)?, 4);
        while q <= MOST_Q && most * best.q > best.least * q {
            let split = Self::at(q, design, weights, levels, host)?;
            if split.least * best.q > best.least * q {
                best = split;
            }
            q *= 2;
        }
        Ok(best)
    }
}
