//! The digests of ids, a batch at a time.

use sha2::{Digest as _, Sha256, compress256};

use super::Digest;
use super::lanes::{self, BLOCK_WORDS, LANES, Lanes, ROUNDS};
use crate::peers::INITIAL_HASH;
use crate::{Host, Result};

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
pub fn prefix(seed: &[u8]) -> String {
    format!("{:x}", Sha256::digest(seed))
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
        compress256(&mut start, std::slice::from_ref(prefix.as_bytes().into()));
        Self {
            start,
            prefixed: Sha256::new_with_prefix(prefix),
            blocks: [[0; BLOCK_BYTES]; LANES],
            schedule: [[0; LANES]; ROUNDS],
            digests: [Digest::default(); LANES],
        }
    }

    /// The digests of up to [`BATCH`] ids.
    pub fn digests(&mut self, ids: &[Id], host: &Host) -> Result<&[Digest]> {
        host.tick(ids.len())?;
        let short = self.lay_out(ids);
        if short > 0 {
            let hashes = host.isa.run(
                #[inline(always)]
                || lanes::compress(&self.start, &mut self.schedule),
            );
            for (lane, digest) in self.digests.iter_mut().enumerate() {
                let words = hashes[..4].iter().map(|words| u128::from(words[lane]));
                *digest = Digest(words.fold(0, |digest, word| digest << 32 | word));
            }
        }
        if short < ids.len() {
            for (lane, id) in ids.iter().enumerate() {
                match id {
                    Id::Text(text) if text.len() > SHORT_BYTES => {
                        self.digests[lane] = self.long_digest(text, host)?;
                    }
                    _ => {}
                }
            }
        }
        Ok(&self.digests[..ids.len()])
    }

    /// Puts the last block of each short id in its lane of `schedule`, and counts those ids. All the
    /// bytes are written before any is read as a word, since a load would wait for fresh ones.
    fn lay_out(&mut self, ids: &[Id]) -> usize {
        let (mut digits, mut short, mut longest) = (itoa::Buffer::new(), 0, 0);
        let (texts, rest) = self.schedule.split_at_mut(BLOCK_WORDS - 1);
        let bit_lengths = &mut rest[0];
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
        let (used, unused) = texts.split_at_mut(longest / 4 + 1);
        for (place, words) in used.iter_mut().enumerate() {
            for (word, block) in words.iter_mut().zip(&mut self.blocks) {
                let bytes = block[4 * place..].first_chunk_mut();
                *word = bytes.map_or(0, |bytes| u32::from_be_bytes(std::mem::take(bytes)));
            }
        }
        unused.fill([0; LANES]);
        short
    }

    fn long_digest(&self, text: &[u8], host: &Host) -> Result<Digest> {
        let mut hash = self.prefixed.clone();
        host.sweep(text.len(), |range| hash.update(&text[range]))?;
        let bytes = hash.finalize();
        Ok(Digest(u128::from_be_bytes(std::array::from_fn(|i| {
            bytes[i]
        }))))
    }
}
