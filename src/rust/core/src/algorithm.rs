//! The one place that chooses how an unweighted sample is drawn.

use crate::uniform::{self, Indexer};
use crate::{Result, Value, peers};

/// How a generator draws without replacement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    /// The package's own method, [`uniform::without_replacement`].
    Own,
    /// The method of the program whose draws the generator reproduces.
    Peer(peers::PeerAlgorithm),
}

impl Indexer<'_> {
    /// Fills `out` with an unweighted sample from `1..=n`.
    #[inline]
    pub fn sample<V: Value>(&mut self, n: u64, replace: bool, out: &mut [V]) -> Result<()> {
        match self.algorithm() {
            _ if replace => self.fill(n, out),
            Algorithm::Own => uniform::without_replacement(self, n, out),
            Algorithm::Peer(algorithm) => algorithm.without_replacement(self, n, out),
        }
    }
}
