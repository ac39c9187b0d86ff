//! `numpy.random.RandomState`, whose stream NumPy has frozen.

use rand_core::Rng;

use super::PeerAlgorithm;
use super::words::Words;
use crate::uniform::{Bits, CandidateRequest};
use crate::{Algorithm, Result, Value};

/// Keeps the trailing bits of one word, or of two with the first most significant.
pub struct NumpyBits<R>(Words<R>);

impl<R: Rng> NumpyBits<R> {
    pub fn new(generator: R) -> Self {
        Self(Words::new(generator))
    }

    pub fn generator(&self) -> &R {
        &self.0.generator
    }
}

impl<R: Rng> Bits for NumpyBits<R> {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Peer(PeerAlgorithm::Permutation)
    }

    fn narrow(
        &mut self,
        CandidateRequest { bits, .. }: CandidateRequest,
        out: &mut [u32],
    ) -> Result<()> {
        if bits == 0 {
            out.fill(0);
            return Ok(());
        }
        self.0.fill(out, |[word]| word & u32::MAX >> (32 - bits))
    }

    fn wide(
        &mut self,
        CandidateRequest { bits, .. }: CandidateRequest,
        out: &mut [u64],
    ) -> Result<()> {
        let mask = (1 << bits) - 1;
        self.0
            .fill(out, |[high, low]| (high.get() << 32 | low.get()) & mask)
    }
}
