//! Jobs for the samplers of counts, and a way to run them.

use unbiasedsample_core::counts::{CountsDesign, Sampler, Thinner, Variates};
use unbiasedsample_core::generators::Source;
use unbiasedsample_core::uniform::{Indexer, LeadingBits};
use unbiasedsample_core::{Isa, Result};

use crate::rig::host;

/// A call of one of the samplers' entry points.
#[derive(Clone, Debug)]
pub enum Job {
    Binomials(Vec<(u64, f64)>),
    RepeatBinomial(u64, f64, usize),
    /// Runs of sizes, each with its chance, for one thinner.
    Thin(Vec<(Vec<u64>, f64)>),
    /// White, black and drawn.
    Hypergeometrics(Vec<[u64; 3]>),
    RepeatHypergeometric([u64; 3], usize),
    Rarefy(Vec<u64>, u64),
    /// Weights, size and times.
    Multinomial(Vec<f64>, u64, usize),
}

#[derive(Clone, Copy)]
pub struct Tuning {
    pub digit_bits: u32,
    pub extra_error: f64,
}

pub fn with_bits(digit_bits: u32) -> Tuning {
    let extra_error = 0.0;
    Tuning {
        digit_bits,
        extra_error,
    }
}

/// From an error that only sends more comparisons to the second estimate, to one that leaves
/// everything to big integers.
pub const EXTRA_ERRORS: [f64; 4] = [0.0, 1e-6, 0.05, 1.0];

impl Job {
    pub fn run(&self, source: &mut dyn Source, isa: Isa, tuning: Tuning) -> Result<Vec<u64>> {
        let (mut bits, host) = (LeadingBits::new(source, isa), host(isa));
        self.run_on(&mut Indexer::new(&mut bits, &host), tuning)
    }

    pub fn run_on(&self, indexer: &mut Indexer, tuning: Tuning) -> Result<Vec<u64>> {
        indexer.digit_bits = tuning.digit_bits;
        let (variates, mut out) = (&mut Variates::new(indexer), vec![]);
        variates.extra_error = tuning.extra_error;
        let mut take = |counts: &[u64]| {
            out.extend(counts);
            Ok(())
        };
        match *self {
            Self::Binomials(ref laws) => {
                let chances: Vec<f64>;
                (out, chances) = laws.iter().copied().unzip();
                variates.binomials(&mut out, &chances)?;
            }
            Self::RepeatBinomial(size, chance, len) => {
                out.resize(len, 0);
                variates.repeat_binomial(size, chance, &mut out)?;
            }
            Self::Thin(ref runs) => {
                let mut thinner = Thinner::default();
                for (mut sizes, chance) in runs.clone() {
                    thinner.thin(variates, &mut sizes, chance)?;
                    out.extend(sizes);
                }
            }
            Self::Hypergeometrics(ref urns) => {
                let column = |i: usize| urns.iter().map(|urn| urn[i]).collect::<Vec<_>>();
                out = column(2);
                variates.hypergeometrics(&column(0), &column(1), &mut out)?;
            }
            Self::RepeatHypergeometric(urn, len) => {
                out.resize(len, 0);
                variates.repeat_hypergeometric(urn, &mut out)?;
            }
            Self::Rarefy(ref counts, size) => {
                let cells: Vec<_> = counts.iter().map(|&count| count as i64).collect();
                let design = CountsDesign::Rarefy { size, cap: false };
                Sampler::default().sample(variates, &cells, design, 1, &mut take)?;
            }
            Self::Multinomial(ref weights, size, times) => {
                let design = CountsDesign::Multinomial { size, cap: false };
                Sampler::default().sample(variates, weights, design, times, &mut take)?;
            }
        }
        Ok(out)
    }
}
