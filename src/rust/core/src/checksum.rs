//! Detects damage to stored generators and samplers. It is no defense against forgery.

use sha2::{Digest, Sha256};

use crate::{Host, Result, Weight};

pub const CHECKSUM_LEN: usize = 8;

/// The first bytes of a SHA-256 digest.
#[derive(Default)]
pub(crate) struct Checksum(Sha256);

impl Checksum {
    pub fn add(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    pub fn finish(self) -> [u8; CHECKSUM_LEN] {
        let digest = self.0.finalize();
        std::array::from_fn(|i| digest[i])
    }
}

/// The checksum of the largest valid rank, which identifies the type, and then of each weight's rank.
pub fn of_weights<W: Weight>(weights: &[W], host: &Host) -> Result<[u8; CHECKSUM_LEN]> {
    let mut sum = Checksum::default();
    sum.add(&W::MAX_RANK.to_le_bytes());
    let mut ranks = [[0; 8]; 64];
    host.sweep(weights.len(), |range| {
        for weights in weights[range].chunks(ranks.len()) {
            for (rank, weight) in ranks.iter_mut().zip(weights) {
                *rank = weight.rank().to_le_bytes();
            }
            sum.add(ranks[..weights.len()].as_flattened());
        }
    })?;
    Ok(sum.finish())
}
