//! The distribution of the number of wins among independent coins.
//!
//! It is the list of coefficients of the product of `loses + wins * z` over the coins. Nearly all
//! of it lies within a dozen standard deviations of its mean, and only that part is kept.

use std::ops::Range;

use crate::memory::{Reserved, gathered, make_room, zeroed};
use crate::{Host, Result};

/// Both chances are held, because subtracting one that is near 1 from 1 would lose the other's
/// precision.
#[derive(Clone, Copy, Default)]
pub struct Coin {
    pub wins: f64,
    pub loses: f64,
}

/// Which counts are dropped from a distribution.
#[derive(Clone, Copy)]
pub struct Trim {
    /// Counts above this one.
    pub most: usize,
    /// Counts at either end whose chance is no more than this. Each coin adds one possible count,
    /// so no more counts are dropped than there are coins.
    pub cutoff: f64,
}

pub struct Count {
    least: usize,
    /// The chances of `least` wins and more. It is never empty.
    chances: Vec<f64>,
    trim: Trim,
}

impl Count {
    /// The distribution for no coins.
    pub fn new(trim: Trim) -> Result<Self> {
        Ok(Self {
            least: 0,
            chances: gathered([1.0])?,
            trim,
        })
    }

    /// The counts that are kept.
    pub fn span(&self) -> Range<usize> {
        self.least..self.least + self.chances.len()
    }

    pub fn chance(&self, count: usize) -> f64 {
        let kept = self.chances.get(count.wrapping_sub(self.least));
        kept.copied().unwrap_or(0.0)
    }

    pub fn add(&mut self, coin: Coin, host: &Host) -> Result<()> {
        let len = self.chances.len();
        host.tick(len)?;
        make_room(&mut self.chances, 1)?;
        let mut below = 0.0;
        for chance in &mut self.chances {
            (*chance, below) = (*chance * coin.loses + below * coin.wins, *chance);
        }
        self.chances.put(below * coin.wins);
        self.shorten();
        Ok(())
    }

    /// The convolution: the distribution for the coins of both.
    pub fn plus(&self, other: &Self, host: &Host) -> Result<Self> {
        let len = self.chances.len() + other.chances.len() - 1;
        let mut chances: Vec<f64> = zeroed(len as u64, host)?;
        for (shift, &factor) in self.chances.iter().enumerate() {
            host.tick(other.chances.len())?;
            for (sum, chance) in chances[shift..].iter_mut().zip(&other.chances) {
                *sum += factor * chance;
            }
        }
        let mut sum = Self {
            least: self.least + other.least,
            chances,
            trim: self.trim,
        };
        sum.shorten();
        Ok(sum)
    }

    /// For each bound in `bounds`, the chance that the count is at most the bound, and the mean of
    /// how far it falls short of the bound.
    pub fn lower_tails(&self, bounds: Range<usize>) -> impl Iterator<Item = Tail> {
        let (first, mut tail) = (self.least.min(bounds.start), Tail::default());
        let tails = (first..bounds.end).map(move |bound| {
            tail.shortfall += tail.chance;
            tail.chance += self.chance(bound);
            tail
        });
        tails.skip(bounds.start - first)
    }

    fn shorten(&mut self) {
        let Trim { most, cutoff } = self.trim;
        let chances = &mut self.chances;
        chances.truncate(most.saturating_sub(self.least) + 1);
        let is_kept = |&chance: &f64| chance > cutoff;
        chances.truncate(chances.iter().rposition(is_kept).unwrap_or(0) + 1);
        let dropped = chances.iter().position(is_kept).unwrap_or(0);
        if dropped > 0 {
            chances.drain(..dropped);
            self.least += dropped;
        }
    }
}

/// `P(X <= bound)` and `E(max(0, bound - X))`.
#[derive(Clone, Copy, Default)]
pub struct Tail {
    pub chance: f64,
    pub shortfall: f64,
}
