//! `numpy.random.default_rng()`: NumPy's `Generator` on PCG64.

use rand_core::Rng;
use rand_pcg::Pcg64;

use super::PeerAlgorithm;
use super::seeding::seed_sequence;
use crate::memory::joined;
use crate::uniform::{Bits, CandidateRequest};
use crate::{Algorithm, Result, Value};

pub struct PcgBits {
    generator: Pcg64,
    /// The unused high half of an output, buffered for the next request for 32 bits.
    spare: Option<u32>,
    /// `permutation()` masks and rejects, and NumPy's other methods use Lemire's multiplication.
    shuffling: bool,
}

impl PcgBits {
    const STORED_LEN: usize = 16 + 16 + 4 + 4;

    /// `entropy` holds the words of the seed.
    pub fn new(entropy: &[u32]) -> Self {
        let words = seed_sequence(entropy);
        let join = |places: [usize; 4]| {
            let words = places.into_iter().map(|place| u128::from(words[place]));
            words.fold(0, |all, word| all << 32 | word)
        };
        Self::resume(Pcg64::new(join([1, 0, 3, 2]), join([5, 4, 7, 6])), None)
    }

    fn resume(generator: Pcg64, spare: Option<u32>) -> Self {
        Self {
            generator,
            spare,
            shuffling: false,
        }
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let increment = self.generator.stream() << 1 | 1;
        let state = [self.generator.state(), increment].map(u128::to_le_bytes);
        let spare = [self.spare.is_some().into(), self.spare.unwrap_or(0)].map(u32::to_le_bytes);
        joined(&[state.as_flattened(), spare.as_flattened()])
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let bytes: &[u8; Self::STORED_LEN] = bytes.try_into().ok()?;
        let long = |at: usize| u128::from_le_bytes(std::array::from_fn(|i| bytes[at + i]));
        let [has_spare, spare]: [u32; 2] = rand_core::utils::read_words(&bytes[32..]);
        let generator = Pcg64::from_state(long(0), long(16) >> 1);
        Some(Self::resume(generator, (has_spare != 0).then_some(spare)))
    }

    /// Runs `job` with the masked rejection that `permutation()` uses.
    pub fn with_trailing_bits<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        self.shuffling = true;
        let value = job(self);
        self.shuffling = false;
        value
    }

    fn fill_words(&mut self, mut words: &mut [u32]) {
        if let Some(spare) = self.spare.take_if(|_| !words.is_empty()) {
            words[0] = spare;
            words = &mut words[1..];
        }
        let mut generator = self.generator.clone();
        let mut halves = || {
            let output = generator.next_u64();
            [output as u32, (output >> 32) as u32]
        };
        let mut pairs = words.chunks_exact_mut(2);
        pairs
            .by_ref()
            .for_each(|pair| pair.copy_from_slice(&halves()));
        if let [last] = pairs.into_remainder() {
            let [low, high] = halves();
            (*last, self.spare) = (low, Some(high));
        }
        self.generator = generator;
    }
}

const GROUP: usize = 16;

/// The fast path: the draws below `n` that `words` give, unless one might be rejected.
#[inline(always)]
fn all_kept(words: &[u32; GROUP], n: u64) -> Option<[u32; GROUP]> {
    let n = u32::try_from(n).ok()?;
    let products = words.map(|word| word.get() * n.get());
    let is_near = products
        .iter()
        .fold(false, |any, &product| any | ((product as u32) < n));
    (!is_near).then(|| products.map(|product| (product >> 32) as u32))
}

impl Bits for PcgBits {
    fn algorithm(&self) -> Algorithm {
        Algorithm::Peer(PeerAlgorithm::Floyd)
    }

    /// Lemire's method keeps the high half of `word * n`. Each value has equally many products
    /// whose low half is at least `2^32 mod n`, and the others are rejected.
    fn narrow(&mut self, request: CandidateRequest, out: &mut [u32]) -> Result<()> {
        if request.bits == 0 {
            out.fill(0);
            return Ok(());
        }
        if self.shuffling {
            self.fill_words(out);
            out.iter_mut()
                .for_each(|word| *word &= u32::MAX >> (32 - request.bits));
            return Ok(());
        }
        let mut kept = 0;
        while kept < out.len() {
            self.fill_words(&mut out[kept..]);
            let mut read = kept;
            while read < out.len() {
                // Rejections are rare, so whole groups are tried first, in vectors.
                let group = out[read..].first_chunk().filter(|_| !request.falling);
                if let Some(draws) = group.and_then(|words| all_kept(words, request.n)) {
                    out[kept..][..GROUP].copy_from_slice(&draws);
                    (read, kept) = (read + GROUP, kept + GROUP);
                    continue;
                }
                let end = out.len().min(read + GROUP);
                for i in read..end {
                    let n = request.bound(kept);
                    let product = out[i].get() * n;
                    let low = (product as u32).get();
                    if low >= n || low >= (1 << 32) % n {
                        out[kept] = (product >> 32) as u32;
                        kept += 1;
                    }
                }
                read = end;
            }
        }
        Ok(())
    }

    fn wide(&mut self, request: CandidateRequest, out: &mut [u64]) -> Result<()> {
        for (i, slot) in out.iter_mut().enumerate() {
            let n = request.bound(i);
            *slot = loop {
                let word = self.generator.next_u64();
                let product = u128::from(word) * u128::from(n);
                if self.shuffling {
                    break word & ((1 << request.bits) - 1);
                } else if product as u64 >= n || product as u64 >= n.wrapping_neg() % n {
                    break (product >> 64) as u64;
                }
            };
        }
        Ok(())
    }
}
