//! Samples with replacement from a population of weights, as a count for each.

use super::binomial::Binomial;
use super::law::Reflection;
use super::shares::Shares;
use super::variates::Variates;
use crate::memory::{Scratch, for_each_grouped};
use crate::weighted::{Plan, Sampler};
use crate::{BLOCK, Host, Result, Weight};

/// Up to this many draws for each weight are made one by one. Changing it changes the draws.
const FEW_EACH: u64 = 16;

/// The method for distributing `size` draws over some positive weights.
pub enum Multinomial {
    /// There is one weight or no draw, so nothing is random.
    Forced,
    /// The weights are equal, and the draws are few.
    Equal,
    /// The draws are few. A ticket table is kept if it will be used more than once.
    Weighted(Option<Sampler>),
    /// A binomial for each weight in turn.
    Binomials(Shares),
}

impl Multinomial {
    /// Chooses the method for `times` samples. There must be a weight, unless `size` is 0.
    pub fn new<W: Weight>(weights: &[W], size: u64, times: usize, host: &Host) -> Result<Self> {
        if size == 0 || weights.len() == 1 {
            return Ok(Self::Forced);
        }
        if size > FEW_EACH * weights.len() as u64 {
            return Ok(Self::Binomials(Shares::new(weights, host)?));
        }
        host.tick(weights.len())?;
        if weights
            .iter()
            .all(|other| other.rank() == weights[0].rank())
        {
            return Ok(Self::Equal);
        }
        let draws = times.saturating_mul(size as usize);
        let lasts = times > 1 || draws > BLOCK;
        let table = lasts.then(|| Sampler::new(weights, draws, host));
        Ok(Self::Weighted(table.transpose()?))
    }

    /// Writes a count for each of the weights that this was made for.
    pub fn draw<W: Weight>(
        &self,
        variates: &mut Variates,
        weights: &[W],
        size: u64,
        room: &mut Scratch<u32>,
        counts: &mut [u64],
    ) -> Result<()> {
        let host = variates.host();
        variates.digits.promised = 0;
        let start = if let Self::Forced = self { size } else { 0 };
        host.sweep(counts.len(), |range| counts[range].fill(start))?;
        match self {
            Self::Forced => return Ok(()),
            Self::Binomials(shares) => {
                return host.isa.run(
                    #[inline(always)]
                    || by_binomials(variates, weights, shares, size, counts),
                );
            }
            Self::Equal | Self::Weighted(_) => {}
        }
        let (indexer, mut left) = (variates.digits.indexer(), size as usize);
        while left > 0 {
            let draws = room.take(left.min(BLOCK))?;
            match self {
                Self::Weighted(Some(table)) => {
                    Plan::prepared(table, weights, draws.len(), true)?.sample(indexer, draws)?
                }
                Self::Weighted(None) => {
                    Plan::new(weights, draws.len(), true, host)?.sample(indexer, draws)?
                }
                _ => indexer.fill(weights.len() as u64, draws)?,
            }
            for_each_grouped(draws, |draw| counts[draw as usize - 1] += 1);
            left -= draws.len();
        }
        Ok(())
    }
}

/// Each weight but the last takes a binomial of what is left.
#[inline(always)]
fn by_binomials<W: Weight>(
    variates: &mut Variates,
    weights: &[W],
    shares: &Shares,
    mut size: u64,
    counts: &mut [u64],
) -> Result<()> {
    let (last, others) = counts.split_last_mut().expect("there are two weights");
    let rests = shares.rests(weights);
    for (place, count) in others.iter_mut().enumerate() {
        if size == 0 {
            break;
        }
        let (chance, is_flipped) = rests.share(place);
        let k = variates.draw(&Binomial { size, chance })?;
        *count = Reflection::default().after(size, is_flipped).of(k);
        size -= *count;
    }
    *last = size;
    Ok(())
}
