//! The samplers behind the R package `unbiasedsample`. Nothing here touches R.
//!
//! A [generator](generators) gives chunks of fair bits. An [`Indexer`](uniform::Indexer) turns
//! them into draws on `1..=n` by rejection, and the [`uniform`], [`weighted`], [`inversion`]
//! and [`pps`] samplers are built on those draws. `docs/streams.md` defines their results.
//!
//! No sampler consumes a chunk that it is not certain to use, although it may peek at one. A
//! generator is therefore always left exactly where a draw-by-draw loop would leave it.
//!
//! # Terms
//!
//! - A *stream* is the sequence of draws that a seed gives. It is the same in every release.
//! - A *peer* is another program whose draws are reproduced, such as NumPy.
//! - A *place* is an index into a list, counted from 0 unless a comment says otherwise. Draws are
//!   counted from 1, as in R.
//! - A *chance* is a probability, and a *coin* is a Bernoulli trial.
//! - To *poll* is to check for a user interrupt, which [`Host::tick`] does now and then.

mod algorithm;
pub mod bias;
pub mod checksum;
pub mod counts;
mod error;
pub mod exact;
pub mod generators;
pub mod groups;
mod host;
pub mod inversion;
mod isa;
pub mod keyed;
pub mod legacy;
pub mod many;
pub mod memory;
pub mod peers;
pub mod pps;
pub mod split;
pub mod uniform;
mod value;
mod weight;
pub mod weighted;

pub use algorithm::Algorithm;
pub use error::{Error, Result};
pub use host::Host;
pub use isa::Isa;
pub use value::Value;
pub use weight::Weight;

/// The largest population. Up to here a double holds every index.
pub const MAX_POPULATION: u64 = 1 << 53;

/// How many candidates are tested at a time: enough to amortize the cost of a call, and few enough
/// to stay in the L1 cache. It is twice the length of the Mersenne Twister's state.
const BLOCK: usize = 2 * 624;

fn bit_length(value: u64) -> u32 {
    u64::BITS - value.leading_zeros()
}
