//! The digests of ids, a batch at a time.
//!
//! An id that fits in one block takes a fast path: the CPU's SHA-256 instructions on ARM, and
//! otherwise one lane of `lanes.rs`. Longer ids go through `sha2`'s streaming interface.

use sha2::block_api::compress256;
use sha2::{Digest as _, Sha256};

use super::Digest;
use super::lanes::{self, BLOCK_WORDS, LANES, Lanes, ROUNDS};
use crate::peers::INITIAL_HASH;
use crate::{Host, Isa, Result};

/// The most ids that are hashed in one call.
pub const BATCH: usize = LANES;

const BLOCK_BYTES: usize = 4 * BLOCK_WORDS;

/// The longest text that leaves room in its block for the padding.
const SHORT_BYTES: usize = BLOCK_BYTES - 9;

#[derive(Clone, Copy)]
pub enum Id<'a> {
    /// Text in UTF-8.
    Text(&'a [u8]),
    /// A number, which stands for its decimal digits.
    Whole(i64),
}

/// What is hashed before each id: the SHA-256 of the seed, in hex. It fills one block.
#[expect(clippy::disallowed_macros, reason = "it is 64 bytes")]
pub fn prefix(seed: &[u8]) -> String {
    let digest: [u8; 32] = Sha256::digest(seed).into();
    let half = |start: usize| u128::from_be_bytes(std::array::from_fn(|i| digest[start + i]));
    format!("{:032x}{:032x}", half(0), half(16))
}

pub struct Hasher {
    /// The hash after the prefix: as words for short ids, and as `sha2` keeps it for long ones.
    start: [u32; 8],
    prefixed: Sha256,
    /// Each id's padded text. All bytes are zero between calls.
    blocks: [[u8; BLOCK_BYTES]; LANES],
    schedule: [Lanes; ROUNDS],
    digests: [Digest; LANES],
}

impl Hasher {
    pub fn new(seed: &[u8]) -> Self {
        let (prefix, mut start) = (prefix(seed), INITIAL_HASH);
        compress256(&mut start, &[std::array::from_fn(|i| prefix.as_bytes()[i])]);
        Self {
            start,
            prefixed: Sha256::new_with_prefix(prefix),
            blocks: [[0; BLOCK_BYTES]; LANES],
            schedule: [[0; LANES]; ROUNDS],
            digests: [Digest::default(); LANES],
        }
    }

    /// The digests of up to [`BATCH`] ids. It polls only after it has read them all, since a poll may
    /// free their text.
    pub fn digests(&mut self, ids: &[Id], host: &Host) -> Result<&[Digest]> {
        let mut steps = ids.len();
        let (short, longest) = self.pad_short_ids(ids);
        if short > 0 && host.isa.prefers_sha_instructions() {
            self.hash_one_by_one(ids.len());
        } else if short > 0 {
            self.hash_in_lanes(longest, host.isa);
        }
        if short < ids.len() {
            for (lane, id) in ids.iter().enumerate() {
                match id {
                    Id::Text(text) if text.len() > SHORT_BYTES => {
                        self.digests[lane] = self.long_digest(text);
                        steps += text.len();
                    }
                    _ => {}
                }
            }
        }
        host.tick(steps)?;
        Ok(&self.digests[..ids.len()])
    }

    /// Pads each short id in its block, and puts the message's length in its lane of `schedule`.
    /// Returns how many ids are short, and the longest one's length. All blocks are written before
    /// any is hashed, because a wide load stalls on bytes that were just stored.
    fn pad_short_ids(&mut self, ids: &[Id]) -> (usize, usize) {
        let (mut digits, mut short, mut longest) = (itoa::Buffer::new(), 0, 0);
        let bit_lengths = &mut self.schedule[BLOCK_WORDS - 1];
        for ((id, block), bits) in ids.iter().zip(&mut self.blocks).zip(bit_lengths) {
            let text = match *id {
                Id::Text(text) => text,
                Id::Whole(number) => digits.format(number).as_bytes(),
            };
            if text.len() <= SHORT_BYTES {
                block[..text.len()].copy_from_slice(text);
                block[text.len()] = 0x80;
                *bits = 8 * (BLOCK_BYTES + text.len()) as u32;
                (short, longest) = (short + 1, longest.max(text.len()));
            }
        }
        (short, longest)
    }

    fn hash_one_by_one(&mut self, count: usize) {
        let blocks = &mut self.blocks[..count];
        for (block, bits) in blocks.iter_mut().zip(&self.schedule[BLOCK_WORDS - 1]) {
            block[BLOCK_BYTES - 4..].copy_from_slice(&bits.to_be_bytes());
        }
        for (block, digest) in blocks.iter().zip(&mut self.digests) {
            let mut hash = self.start;
            compress256(&mut hash, std::slice::from_ref(block));
            *digest = leading_half(|i| hash[i]);
        }
        blocks.fill([0; BLOCK_BYTES]);
    }

    fn hash_in_lanes(&mut self, longest: usize, isa: Isa) {
        let (used, unused) = self.schedule[..BLOCK_WORDS - 1].split_at_mut(longest / 4 + 1);
        for (place, words) in used.iter_mut().enumerate() {
            for (word, block) in words.iter_mut().zip(&mut self.blocks) {
                let bytes = block[4 * place..].first_chunk_mut();
                *word = bytes.map_or(0, |bytes| u32::from_be_bytes(std::mem::take(bytes)));
            }
        }
        unused.fill([0; LANES]);
        let hashes = isa.run(
            #[inline(always)]
            || lanes::compress(&self.start, &mut self.schedule),
        );
        for (lane, digest) in self.digests.iter_mut().enumerate() {
            *digest = leading_half(|i| hashes[i][lane]);
        }
    }

    fn long_digest(&self, text: &[u8]) -> Digest {
        let bytes = self.prefixed.clone().chain_update(text).finalize();
        Digest(u128::from_be_bytes(std::array::from_fn(|i| bytes[i])))
    }
}

/// The digest whose hash has the words `word(0)`, `word(1)` and so on.
#[inline(always)]
fn leading_half(word: impl Fn(usize) -> u32) -> Digest {
    Digest((0..4).fold(0, |digest, i| digest << 32 | u128::from(word(i))))
}
