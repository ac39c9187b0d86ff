//! A population that is given as a count for each kind, and the three ways to sample it.

use super::multinomial::Multinomial;
use super::rarefy::{Census, Rarefier};
use super::room::Room;
use super::thinning::Thinner;
use super::variates::Variates;
use crate::exact::near_whole;
use crate::memory::Scratch;
use crate::value::UNIT_STEPS;
use crate::weighted::MAX_WEIGHTS;
use crate::{Error, Host, MAX_POPULATION, Result, Weight};

/// A number as it is stored, which may or may not be a count.
pub trait Count: Weight {
    /// The count, or anything from 2^53 up. It does not branch.
    fn plain(self) -> u64;

    /// The whole number up to 2^53 that this is, or is within a relative 2^-40 of.
    #[inline(always)]
    fn whole(self) -> Option<u64> {
        Some(self.plain()).filter(|&count| count <= MAX_POPULATION)
    }
}

impl Count for f64 {
    /// From 2^52 a double's low bits count in steps of 1. Unlike a cast, this vectorises.
    #[inline(always)]
    fn plain(self) -> u64 {
        let shifted = self + UNIT_STEPS;
        let is_count = (shifted - UNIT_STEPS == self) & (0.0..UNIT_STEPS).contains(&self);
        shifted.to_bits().wrapping_sub(UNIT_STEPS.to_bits()) | u64::from(!is_count).wrapping_neg()
    }

    fn whole(self) -> Option<u64> {
        let near = near_whole(self);
        let count = near as u64;
        (count as f64 == near && count <= MAX_POPULATION).then_some(count)
    }
}

impl Count for i32 {
    #[inline(always)]
    fn plain(self) -> u64 {
        self as u64
    }
}

impl Count for i64 {
    #[inline(always)]
    fn plain(self) -> u64 {
        self as u64
    }
}

/// Writes the `cells` as counts. A total above 2^53 is only known to be so.
pub fn read_counts<C: Count>(cells: &[C], counts: &mut [u64], host: &Host) -> Result<Census> {
    /// This many counts can't overflow their sum.
    const BLOCK: usize = 1 << 10;
    let mut census = Census::default();
    for (block, (cells, counts)) in cells
        .chunks(BLOCK)
        .zip(counts.chunks_mut(BLOCK))
        .enumerate()
    {
        host.tick(cells.len())?;
        let (all, mut total, mut positive) = host.isa.run(
            #[inline(always)]
            || {
                let (mut all, mut total, mut positive) = (0, 0_u64, 0);
                for (count, cell) in counts.iter_mut().zip(cells) {
                    *count = cell.plain();
                    (all, total) = (all | *count, total.wrapping_add(*count));
                    positive += u64::from(*count != 0);
                }
                (all, total, positive)
            },
        );
        if all >= MAX_POPULATION {
            (total, positive) = (0, 0);
            for (position, (count, cell)) in (block * BLOCK..).zip(counts.iter_mut().zip(cells)) {
                *count = cell.whole().ok_or(Error::BadWeight { position })?;
                (total, positive) = (total + *count, positive + u64::from(*count != 0));
            }
        }
        census.total = census.total.saturating_add(total);
        census.positive += positive;
    }
    Ok(census)
}

/// A law for a population's sample. With `cap`, one that has too little gives what it has.
#[derive(Clone, Copy, Debug)]
pub enum Design {
    /// Multivariate hypergeometric.
    Rarefy { size: u64, cap: bool },
    /// The cells may hold any weights.
    Multinomial { size: u64, cap: bool },
    /// A binomial for each count.
    Thin { chance: f64 },
}

/// Working memory for the samples of one population after another. It follows the cells of the
/// largest, and never their counts.
#[derive(Default)]
pub struct Sampler<C> {
    counts: Room<u64>,
    rarefier: Rarefier,
    thinner: Thinner,
    weights: Room<C>,
    draws: Scratch<u32>,
}

impl<C: Count> Sampler<C> {
    /// Draws `times` samples, and shows each to `take` as a count for each cell.
    ///
    /// A cell that the design can't take is a `BadWeight`, and so is the last of a population that
    /// is too large. One that is too small has `TooFewWeights`.
    pub fn sample(
        &mut self,
        variates: &mut Variates,
        cells: &[C],
        design: Design,
        times: usize,
        take: &mut dyn FnMut(&[u64]) -> Result<()>,
    ) -> Result<()> {
        let host = variates.host();
        let counts = self.counts.take(cells.len(), host)?;
        let too_large = Error::BadWeight {
            position: cells.len().saturating_sub(1),
        };
        if let Design::Multinomial { size, cap } = design {
            let weights = positive_weights(cells, self.weights.take(cells.len(), host)?, host)?;
            let positive = weights.len();
            if positive > MAX_WEIGHTS {
                return Err(too_large);
            }
            if positive == 0 && size > 0 && !cap {
                return Err(Error::TooFewWeights { positive });
            }
            let size = if positive == 0 { 0 } else { size };
            let law = Multinomial::new(weights, size, times, host)?;
            for _ in 0..times {
                host.tick(1)?;
                law.draw(
                    variates,
                    weights,
                    size,
                    &mut self.draws,
                    &mut counts[..positive],
                )?;
                spread(cells, positive, counts, host)?;
                take(counts)?;
            }
            return Ok(());
        }
        // The population is checked even if no sample is wanted.
        for done in 0..times.max(1) {
            host.tick(1)?;
            let census = read_counts(cells, counts, host)?;
            match design {
                _ if census.total > MAX_POPULATION => return Err(too_large),
                Design::Rarefy { size, cap: false } if size > census.total => {
                    let positive = census.positive as usize;
                    return Err(Error::TooFewWeights { positive });
                }
                _ if done == times => break,
                Design::Thin { chance } => self.thinner.thin(variates, counts, chance)?,
                Design::Rarefy { size, .. } | Design::Multinomial { size, .. } => {
                    let size = size.min(census.total);
                    self.rarefier.rarefy(variates, counts, census, size)?;
                }
            }
            take(counts)?;
        }
        Ok(())
    }
}

/// Copies the positive `cells` to the start of `room`.
fn positive_weights<'a, C: Count>(cells: &[C], room: &'a mut [C], host: &Host) -> Result<&'a [C]> {
    let (mut kept, mut top) = (0, 0);
    host.sweep(cells.len(), |range| {
        for &cell in &cells[range] {
            room[kept] = cell;
            (kept, top) = (kept + usize::from(cell.rank() > 0), cell.rank().max(top));
        }
    })?;
    let is_bad = |cell: &C| cell.rank() > C::MAX_RANK;
    match (top > C::MAX_RANK).then(|| cells.iter().position(is_bad)) {
        Some(Some(position)) => Err(Error::BadWeight { position }),
        _ => Ok(&room[..kept]),
    }
}

/// Moves the first `positive` counts to the places of the positive cells, with zeros between.
fn spread<C: Count>(
    cells: &[C],
    mut positive: usize,
    counts: &mut [u64],
    host: &Host,
) -> Result<()> {
    if positive == cells.len() {
        return Ok(());
    }
    host.sweep(cells.len(), |range| {
        for place in range.map(|i| cells.len() - 1 - i) {
            let is_positive = cells[place].rank() > 0;
            positive -= usize::from(is_positive);
            counts[place] = counts[positive] * u64::from(is_positive);
        }
    })
}
