//! Exact binomial and hypergeometric draws, and the samples of counts that are built on them.
//!
//! A *law* is a probability distribution. Both of these are defined by the ratios `f(k + 1) / f(k)`
//! of their chances, which are fractions of whole numbers (`law.rs`). The only random step is to
//! ask whether a uniform real number is below such a fraction, or a sum or a product of them. Its
//! digits are read until they decide, so the answer is yes with exactly that chance.
//!
//! * A law whose mode is small is drawn by inversion: the least `k` whose cumulated chance is above
//!   a uniform (`inversion.rs`).
//! * Any other is drawn by rejection. A value `k` is proposed with a chance proportional to
//!   `2^-s`, and kept with chance `2^s f(k) / f(mode)`. So it comes out in proportion to `f(k)`,
//!   provided that the latter is at most 1, which `envelope.rs` proves.
//! * To rarefy is to draw a hypergeometric for each cell, or a uniform set of reads (`rarefy.rs`).
//!   A multinomial is a binomial for each cell, or a tally of weighted draws (`multinomial.rs`).
//!
//! Each comparison first tries an estimate in doubles, whose error is bounded beside its code by
//! the rules of `exact/estimate.rs`. If that can't decide, it falls back to bounds in big integers,
//! which tighten until they decide, and end as the exact fraction (`wide.rs`). A bound answers, or
//! reads a digit, only where the fraction itself would. So neither its precision nor the choice
//! among bounds can change a draw.

mod binomial;
mod envelope;
mod hypergeometric;
mod inversion;
mod law;
mod multinomial;
mod population;
mod rarefy;
mod room;
mod shares;
mod table;
mod thinning;
mod variates;
mod wide;

pub use population::{Count, CountsDesign, Sampler, read_counts};
pub use table::{SparseCounts, map_rows};
pub use thinning::Thinner;
pub use variates::Variates;
