//! Exact inversion: draws that move little when their weights do.
//!
//! Lay the weights end to end, with exact running sums `C`, and make a uniform `u`. The draw is the
//! item `i` with `C[i - 1] <= u * C[n] < C[i]`, which has chance exactly `weight / C[n]`. The digits
//! of `u` so far confine it to a *cell*. Another is drawn only while a boundary `C[i] / C[n]` lies
//! strictly inside that cell, so the item is the one that all the digits would give.
//!
//! - `settle` is that rule in exact arithmetic, from any first digit.
//! - `uniforms` settles the draws that the C header can't decide inline.
//! - `coupled` draws first digits of 53 bits, and asks a layout for each item. A layout answers from
//!   rounded sums only if the cell is further from both ends of the item than a proven bound on
//!   the rounding. Otherwise it calls `settle`, so its precision can change no draw.
//!
//! | Layout | Sample | Time | Bytes |
//! |---|---|---|---|
//! | `equal` | no weights | 1 a draw, or `log(size)` without replacement | 16 or 32 a draw without replacement |
//! | `running` | with replacement | `n`, and 1 a draw on average | at most 16 a weight |
//! | `tree` | without replacement | `n`, and `log(n)` a draw | 16 a weight |
//! | `rows` | a row of weights for each draw | `n` a draw | none |
//!
//! To settle a weighted draw takes a pass over the weights. The layouts leave it fewer than `n`
//! draws in 2^45, except that `rows`, whose draws each take a pass anyway, leaves `n^2` in 2^50.

mod coupled;
mod equal;
mod rounded;
mod rows;
mod running;
mod settle;
mod tree;
mod uniforms;

pub use coupled::Plan;
pub use equal::sample_equal;
pub use rows::sample_rows;
pub use settle::{Cell, settle_equal, settle_weighted};
pub use uniforms::{below, pick};
