//! Validates weights, and finds their maximum and how many are positive, in one pass.

use super::MAX_WEIGHTS;
use crate::{Error, Host, Result, Weight};

pub struct Summary {
    top_rank: u64,
    pub positive: usize,
}

impl Summary {
    /// Fails unless every weight is valid and one is positive.
    pub fn of<W: Weight>(weights: &[W], host: &Host) -> Result<Self> {
        let summary = Self::of_any(weights, host)?;
        summary.check_size(1, true)?;
        Ok(summary)
    }

    /// Fails unless every weight is valid.
    #[inline]
    pub fn of_any<W: Weight>(weights: &[W], host: &Host) -> Result<Self> {
        assert!(weights.len() <= MAX_WEIGHTS);
        let (mut top_rank, mut positive) = (0, 0);
        let mut first_invalid = None;
        host.sweep(weights.len(), |range| {
            let (start, weights) = (range.start, &weights[range]);
            (top_rank, positive) = host.isa.run(
                #[inline(always)]
                || {
                    let ranks = weights.iter().map(|weight| weight.rank());
                    ranks.fold((top_rank, positive), |(top, positive), rank| {
                        (rank.max(top), positive + usize::from(rank != 0))
                    })
                },
            );
            if top_rank > W::MAX_RANK && first_invalid.is_none() {
                let offset = weights.iter().position(|w| w.rank() > W::MAX_RANK);
                first_invalid = offset.map(|offset| start + offset);
            }
        })?;
        match first_invalid {
            Some(position) => Err(Error::BadWeight { position }),
            None => Ok(Self { top_rank, positive }),
        }
    }

    pub fn positive(&self) -> usize {
        self.positive
    }

    pub fn largest<W: Weight>(&self) -> W {
        W::from_rank(self.top_rank)
    }

    /// Fails if too few weights are positive for a sample of `size`.
    pub fn check_size(&self, size: usize, replace: bool) -> Result<()> {
        let positive = self.positive;
        if positive < if replace { size.min(1) } else { size } {
            return Err(Error::TooFewWeights { positive });
        }
        Ok(())
    }
}
