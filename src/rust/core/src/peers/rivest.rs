//! Rivest's sampler for election audits: draw `i` is the digest of `"seed,i"`, modulo `n`.

use super::PeerAlgorithm;
use super::message::Message;
use crate::uniform::{Bits, CandidateRequest};
use crate::{Algorithm, Result, Value};

/// The messages of this many draws are written before any is hashed, so that the hashes overlap.
const BATCH: usize = 16;

pub struct RivestDraws {
    seed: Message,
    /// How many draws were made.
    count: u64,
}

impl RivestDraws {
    pub fn new(seed: &str, count: u64) -> Self {
        let seed = Message::of_seed(seed);
        Self { seed, count }
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    fn fill<C: Value>(&mut self, request: CandidateRequest, out: &mut [C]) -> Result<()> {
        let (mut digits, mut modulus) = (itoa::Buffer::new(), Modulus::new(request.n));
        let mut messages = [self.seed; BATCH];
        for (batch, out) in out.chunks_mut(BATCH).enumerate() {
            for message in &mut messages[..out.len()] {
                self.count = self.count.wrapping_add(1);
                *message = self.seed;
                message.extend(digits.format(self.count).as_bytes());
                message.pad();
            }
            let mut digests = [[0; 8]; BATCH];
            for (digest, message) in digests.iter_mut().zip(&mut messages[..out.len()]) {
                *digest = *message.digest();
            }
            for (i, (slot, digest)) in out.iter_mut().zip(&digests).enumerate() {
                if request.falling {
                    modulus = Modulus::new(request.bound(batch * BATCH + i));
                }
                *slot = C::new(modulus.reduce(digest));
            }
        }
        Ok(())
    }
}

/// Reduces a digest with one division.
struct Modulus {
    n: u128,
    /// 2^192, 2^128, 2^64 and 1, modulo `n`.
    powers: [u64; 4],
}

impl Modulus {
    fn new(n: u64) -> Self {
        let (n, mut powers) = (u128::from(n), [1; 4]);
        for i in (0..3).rev() {
            powers[i] = ((u128::from(powers[i + 1]) << 64) % n) as u64;
        }
        Self { n, powers }
    }

    /// `n` is at most 2^53, so the sum is below 2^119.
    #[inline]
    fn reduce(&self, digest: &[u32; 8]) -> u64 {
        let limbs = digest
            .chunks_exact(2)
            .map(|pair| pair[0].get() << 32 | pair[1].get());
        let terms = limbs.zip(self.powers);
        let sum: u128 = terms
            .map(|(limb, power)| u128::from(limb) * u128::from(power))
            .sum();
        (sum % self.n) as u64
    }
}

impl Bits for RivestDraws {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Peer(PeerAlgorithm::SkipRepeats)
    }

    fn narrow(&mut self, request: CandidateRequest, out: &mut [u32]) -> Result<()> {
        self.fill(request, out)
    }

    fn wide(&mut self, request: CandidateRequest, out: &mut [u64]) -> Result<()> {
        self.fill(request, out)
    }
}
