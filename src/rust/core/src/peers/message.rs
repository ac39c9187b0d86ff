//! An unfinished SHA-256 hash that can be stored.
//!
//! `sha2::Sha256` can serialize itself, but its layout may change with each minor version, and a
//! stored generator's may not. It also can't pad a message apart from hashing it, as `rivest.rs`
//! does to overlap its hashes.

use rand_core::utils::read_words;
use sha2::block_api::compress256;

use crate::Result;
use crate::memory::joined;

const BLOCK_BYTES: usize = 64;

/// The initial hash value of FIPS 180-4.
pub const INITIAL_HASH: [u32; 8] = [
    0x6a09_e667,
    0xbb67_ae85,
    0x3c6e_f372,
    0xa54f_f53a,
    0x510e_527f,
    0x9b05_688c,
    0x1f83_d9ab,
    0x5be0_cd19,
];

#[derive(Clone, Copy)]
pub struct Message {
    /// The hash of the whole blocks.
    hash: [u32; 8],
    /// The rest of the message, followed by zeros.
    tail: [u8; BLOCK_BYTES],
    length: u64,
}

impl Message {
    pub const STORED_LEN: usize = 32 + BLOCK_BYTES + 8;

    /// The seed and a comma, with which both SHA-256 generators begin.
    pub fn of_seed(seed: &str) -> Self {
        let mut message = Self {
            hash: INITIAL_HASH,
            tail: [0; BLOCK_BYTES],
            length: 0,
        };
        message.extend(seed.as_bytes());
        message.extend(b",");
        message
    }

    pub fn to_bytes(self) -> Result<Vec<u8>> {
        let hash = self.hash.map(u32::to_le_bytes);
        joined(&[hash.as_flattened(), &self.tail, &self.length.to_le_bytes()])
    }

    pub fn from_bytes(bytes: &[u8; Self::STORED_LEN]) -> Self {
        Self {
            hash: read_words(&bytes[..32]),
            tail: std::array::from_fn(|i| bytes[32 + i]),
            length: u64::from_le_bytes(std::array::from_fn(|i| bytes[32 + BLOCK_BYTES + i])),
        }
    }

    fn tail_len(&self) -> usize {
        (self.length % BLOCK_BYTES as u64) as usize
    }

    #[inline]
    pub fn extend(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.tail[self.tail_len()] = byte;
            self.length = self.length.wrapping_add(1);
            if self.tail_len() == 0 {
                compress256(&mut self.hash, &[self.tail]);
                self.tail = [0; BLOCK_BYTES];
            }
        }
    }

    /// Pads the message, so that only its last block is left to hash.
    #[inline]
    pub fn pad(&mut self) {
        self.tail[self.tail_len()] = 0x80;
        if self.tail_len() >= BLOCK_BYTES - 8 {
            compress256(&mut self.hash, &[self.tail]);
            self.tail = [0; BLOCK_BYTES];
        }
        self.tail[BLOCK_BYTES - 8..].copy_from_slice(&self.length.wrapping_mul(8).to_be_bytes());
    }

    /// The digest of a message that was padded, most significant word first.
    #[inline]
    pub fn digest(&mut self) -> &[u32; 8] {
        compress256(&mut self.hash, std::slice::from_ref(&self.tail));
        &self.hash
    }
}
