//! Samples keyed by id. An id's digest depends on its text and the seed alone, so any program with
//! SHA-256 can draw the same sample, from rows in any order. No generator is used.
//!
//! A [`Hasher`] turns ids into digests, and a [`Selection`] keeps the rows that have the least.

mod hasher;
mod lanes;
mod selection;
mod sort;

pub use hasher::{BATCH, Hasher, Id, prefix};
pub use selection::{Rows, Selection};

/// The leading half of an id's SHA-256. Ids that share it are taken to be one, which among `n` ids
/// happens with a chance below `n^2 / 2^129`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Digest(pub u128);

impl Digest {
    const TICKET_BITS: u32 = 52;

    #[inline(always)]
    pub fn ticket(self) -> u64 {
        (self.0 >> (u128::BITS - Self::TICKET_BITS)) as u64
    }

    /// The middle of the ticket's share of the numbers from 0 to 1, which a double holds exactly.
    #[inline(always)]
    pub fn uniform(self) -> f64 {
        (self.ticket() as i64 as f64 + 0.5) / (1_u64 << Self::TICKET_BITS) as f64
    }
}
