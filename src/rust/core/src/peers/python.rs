//! `random.Random` of CPython 3.11.

use rand_core::Rng;

use super::PeerAlgorithm;
use super::words::Words;
use crate::uniform::{Bits, CandidateRequest, Span};
use crate::{Algorithm, Result, Value, bit_length};

/// `getrandbits()`: the leading bits of one word, or a whole word below those of the next.
pub struct PythonBits<R>(Words<R>);

impl<R: Rng> PythonBits<R> {
    pub fn new(generator: R) -> Self {
        Self(Words::new(generator))
    }

    pub fn generator(&self) -> &R {
        &self.0.generator
    }
}

impl<R: Rng> Bits for PythonBits<R> {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Peer(PeerAlgorithm::PoolOrSet)
    }

    /// CPython takes the bit length of `n` itself, so even `randrange(1)` uses the generator.
    fn span(&self, n: u64) -> Span {
        let bits = bit_length(n);
        let least = 1 << (bits - 1);
        Span { bits, least }
    }

    fn narrow(
        &mut self,
        CandidateRequest { bits, .. }: CandidateRequest,
        out: &mut [u32],
    ) -> Result<()> {
        self.0.fill(out, |[word]| word >> (32 - bits))
    }

    fn wide(
        &mut self,
        CandidateRequest { bits, .. }: CandidateRequest,
        out: &mut [u64],
    ) -> Result<()> {
        self.0.fill(out, |[low, high]| {
            (high >> (64 - bits)).get() << 32 | low.get()
        })
    }
}
