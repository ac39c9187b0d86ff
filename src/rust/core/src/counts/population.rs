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

/// A stored number that has not yet been validated as a count.
pub trait Count: Weight {
    /// The branch-free fast path: the count, or any value from 2^53 up if `whole` must decide.
    fn fast_count(self) -> u64;

    /// The count, if this is within a relative 2^-40 of a whole number from 0 to 2^53.
    #[inline(always)]
    fn whole(self) -> Option<u64> {
        Some(self.fast_count()).filter(|&count| count <= MAX_POPULATION)
    }
}

impl Count for f64 {
    /// Adding 2^52 puts the integer in the double's low bits. Unlike a cast, this vectorises.
    #[inline(always)]
    fn fast_count(self) -> u64 {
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
    fn fast_count(self) -> u64 {
        self as u64
    }
}

impl Count for i64 {
    #[inline(always)]
    fn fast_count(self) -> u64 {
        self as u64
    }
}

/// Validates the `cells`, and writes them as counts. A total above 2^53 may saturate, so it shows
/// only that the limit is exceeded.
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
                    *count = cell.fast_count();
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

/// How to sample a population. With `cap`, a population that is too small gives all that it has
/// instead of an error.
#[derive(Clone, Copy, Debug)]
pub enum CountsDesign {
    /// Multivariate hypergeometric.
    Rarefy { size: u64, cap: bool },
    /// The cells may hold any weights.
    Multinomial { size: u64, cap: bool },
    /// A binomial for each count.
    Thin { chance: f64 },
}

/// Working memory for the samples of one population after another. Its size is proportional to the
/// largest number of cells, whatever their counts.
#[derive(Default)]
pub struct Sampler<C> {
    counts: Room<u64>,
    rarefier: Rarefier,
    thinner: Thinner,
    weights: Room<C>,
    draws: Scratch<u32>,
}

impl<C: Count> Sampler<C> {
    /// Draws `times` samples, and passes each to `take` as a count for each cell.
    ///
    /// An invalid cell gives `BadWeight`. So does a population that is too large, with the position
    /// of its last cell. One that is too small gives `TooFewWeights`.
    pub fn sample(
        &mut self,
        variates: &mut Variates,
        cells: &[C],
        design: CountsDesign,
        times: usize,
        take: &mut dyn FnMut(&[u64]) -> Result<()>,
    ) -> Result<()> {
        let host = variates.host();
        let counts = self.counts.take(cells.len(), host)?;
        let too_large = Error::BadWeight {
            position: cells.len().saturating_sub(1),
        };
        if let CountsDesign::Multinomial { size, cap } = design {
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
                CountsDesign::Rarefy { size, cap: false } if size > census.total => {
                    let positive = census.positive as usize;
                    return Err(Error::TooFewWeights { positive });
                }
                _ if done == times => break,
                CountsDesign::Thin { chance } => self.thinner.thin(variates, counts, chance)?,
                CountsDesign::Rarefy { size, .. } | CountsDesign::Multinomial { size, .. } => {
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
