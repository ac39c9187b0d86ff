//! Generators that match NumPy, CPython, cryptorandom and Rivest's sampler draw for draw.

mod algorithms;
mod cryptorandom;
mod message;
mod numpy;
mod pcg64;
mod python;
mod rivest;
mod seeding;
mod storage;
mod words;

pub use algorithms::PeerAlgorithm;
use cryptorandom::HashBits;
pub(crate) use message::INITIAL_HASH;
use numpy::NumpyBits;
use pcg64::PcgBits;
use python::PythonBits;
use rand_mt::Mt;
use rivest::RivestDraws;
use seeding::words_of;

use crate::generators::Twister;
use crate::uniform::{Bits, Indexer};
use crate::{Error, Host, Result, Value};

pub enum Peer {
    Numpy(NumpyBits<Twister>),
    Python(PythonBits<Twister>),
    Sha256(HashBits),
    Pcg64(PcgBits),
    Rivest(RivestDraws),
}

/// The fields of a generator object that its user sees. The stored state's checksum covers it.
#[derive(Clone, Copy)]
pub struct Label<'a> {
    pub kind: &'a str,
    pub seed: &'a str,
}

impl Peer {
    /// The seed of "python" or "pcg64" is an integer in decimal digits, that of "numpy" one that
    /// fits a word, and that of the others any text. Both twisters use the 2002 seeding.
    pub fn seeded(label: Label, host: &Host) -> Result<Self> {
        Ok(match label.kind {
            "numpy" => {
                let word = label.seed.parse().map_err(|_| Error::Damaged)?;
                Self::Numpy(NumpyBits::new(Twister::continuing(Mt::new(word), host.isa)))
            }
            "python" => Self::Python(PythonBits::new(Twister::from_key(
                &words_of(label.seed, host)?,
                host.isa,
            ))),
            "pcg64" => Self::Pcg64(PcgBits::new(&words_of(label.seed, host)?)),
            "rivest" => Self::Rivest(RivestDraws::new(label.seed, 0)),
            "sha256" => Self::Sha256(HashBits::new(label.seed)),
            _ => return Err(Error::Damaged),
        })
    }

    pub fn bits(&mut self) -> &mut dyn Bits {
        match self {
            Self::Numpy(bits) => bits,
            Self::Python(bits) => bits,
            Self::Sha256(bits) => bits,
            Self::Pcg64(bits) => bits,
            Self::Rivest(bits) => bits,
        }
    }

    /// Fills `out` with `1..=out.len()` in random order, by the peer's own shuffle if it has one.
    pub fn shuffle<V: Value>(&mut self, host: &Host, out: &mut [V]) -> Result<()> {
        match self {
            Self::Pcg64(bits) => bits.with_trailing_bits(|bits| {
                algorithms::permutation(&mut Indexer::new(bits, host), out)
            }),
            Self::Python(bits) => algorithms::permutation(&mut Indexer::new(bits, host), out),
            _ => Indexer::new(self.bits(), host).sample(out.len() as u64, false, out),
        }
    }
}
