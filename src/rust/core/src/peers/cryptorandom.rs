//! cryptorandom's `SHA256` generator.
//!
//! Digest `i` is that of the seed, a comma and `i` zero bytes. Each is read as a big-endian
//! integer, and its bits are spent from the least significant on, with none dropped.

use rand_core::utils::read_words;

use super::PeerAlgorithm;
use super::message::Message;
use crate::memory::joined;
use crate::uniform::{Bits, CandidateRequest};
use crate::{Algorithm, Result, Value};

const DIGEST_BITS: u32 = 256;

/// The message is stored as an unfinished hash. Otherwise opening a stored generator would take
/// time proportional to all its past draws.
pub struct HashBits {
    message: Message,
    /// The latest digest, most significant word first, and how many of its bits are spent.
    digest: [u32; 8],
    spent: u32,
}

impl HashBits {
    pub fn new(seed: &str) -> Self {
        Self {
            message: Message::of_seed(seed),
            digest: [0; 8],
            spent: DIGEST_BITS,
        }
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let digest = self.digest.map(u32::to_le_bytes);
        joined(&[
            &self.message.to_bytes()?,
            digest.as_flattened(),
            &self.spent.to_le_bytes(),
        ])
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let (message, rest) = bytes.split_first_chunk()?;
        let (digest, spent) = rest.split_first_chunk::<32>()?;
        let bits = Self {
            message: Message::from_bytes(message),
            digest: read_words(digest),
            spent: u32::from_le_bytes(spent.try_into().ok()?),
        };
        (bits.spent <= DIGEST_BITS).then_some(bits)
    }

    fn next_digest(&mut self) {
        let mut ended = self.message;
        ended.pad();
        (self.digest, self.spent) = (*ended.digest(), 0);
        self.message.extend(&[0]);
    }

    fn take(&mut self, bits: u32) -> u64 {
        let (mut value, mut taken) = (0, 0);
        while taken < bits {
            if self.spent == DIGEST_BITS {
                self.next_digest();
            }
            let (low, offset) = (7 - 2 * (self.spent / 64) as usize, self.spent % 64);
            let pair = self.digest[low - 1].get() << 32 | self.digest[low].get();
            let count = (bits - taken).min(64 - offset);
            value |= (pair >> offset & ((1 << count) - 1)) << taken;
            taken += count;
            self.spent += count;
        }
        value
    }
}

impl Bits for HashBits {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Peer(PeerAlgorithm::Pool)
    }

    fn narrow(
        &mut self,
        CandidateRequest { bits, .. }: CandidateRequest,
        out: &mut [u32],
    ) -> Result<()> {
        out.fill_with(|| self.take(bits) as u32);
        Ok(())
    }

    fn wide(
        &mut self,
        CandidateRequest { bits, .. }: CandidateRequest,
        out: &mut [u64],
    ) -> Result<()> {
        out.fill_with(|| self.take(bits));
        Ok(())
    }
}
