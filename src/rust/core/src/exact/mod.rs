//! Exact arithmetic and exact chances, for the samplers that need more than `index(n)`.
//!
//! Their one further source of chance is to ask whether a uniform real number is below some `x`.
//! The number's digits are read until they decide, so the answer is yes with chance exactly `x`.
//! An estimate of `x` with a proven bound answers nearly every such question. It answers only where
//! `x` itself would give that answer from the digits already read, and leaves the rest to wide
//! integers. Its precision can therefore change no draw.

pub mod coins;
pub mod ratio;
pub mod scan;
pub mod sum;
pub mod walk;

/// The bits in a uniform's digit. Every generator gives this many in one chunk.
pub const DIGIT_BITS: u32 = 16;
