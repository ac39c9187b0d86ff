//! Base R's samplers from 2.2.0 on, bit for bit and with their faults.
//!
//! This file chooses the method of an unweighted sample, as each [`Era`] did. The indices come
//! from `rounding.rs` before R 3.6.0, and from `rejection.rs` since. `weighted.rs` samples with
//! weights, with the help of `heapsort.rs` and `walker.rs`.

mod heapsort;
mod rejection;
mod rounding;
mod walker;
mod weighted;

pub use rounding::Rounding;
pub(crate) use rounding::{ONE_UNIFORM_LIMIT, join_uniforms};
pub use weighted::Probabilities;

use rejection::TrailingBits;

use crate::generators::Uniforms;
use crate::uniform::{Indexer, draw_from_pool, skip_repeats};
use crate::{Host, Result, Value};

/// A run of R releases that give the same draws, named for the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Era {
    /// Multiply and floor, with an integer `n`. Walker's method is new.
    R2_2,
    /// One draw without replacement is made as if with replacement.
    R2_4,
    /// `n` is a double, and a small sample of a large population is drawn by hashing.
    R3_0,
    /// Every unweighted draw goes through `R_unif_index()`.
    R3_4,
    /// Rejection sampling replaces multiply and floor.
    R3_6,
}

impl Era {
    /// `None` for a release before 2.2.0.
    pub fn of(major: u32, minor: u32) -> Option<Self> {
        let starts = [
            ((3, 6), Self::R3_6),
            ((3, 4), Self::R3_4),
            ((3, 0), Self::R3_0),
            ((2, 4), Self::R2_4),
            ((2, 2), Self::R2_2),
        ];
        let mut begun = starts.into_iter().filter(|era| era.0 <= (major, minor));
        begun.next().map(|(_, era)| era)
    }
}

/// The arguments of an unweighted `sample.int()`. From R 3.0.0 on, neither number is truncated,
/// because R chooses its method, and sometimes draws, before it drops the fractions.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    era: Era,
    n: f64,
    size: f64,
    replace: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Independent,
    /// Draws from all `n` items, and skips repeats: R's `useHash`.
    Hashing,
    /// Draws from a pool that shrinks by one item each time.
    Shuffle,
}

impl Call {
    /// `None` if `n` or `size` is too large for that era.
    pub fn new(era: Era, n: f64, size: f64, replace: bool) -> Option<Self> {
        let has_doubles = era >= Era::R3_0;
        let n = if has_doubles { n } else { n.trunc() };
        let call = Self {
            era,
            n,
            size,
            replace,
        };
        (has_doubles || !call.gives_doubles()).then_some(call)
    }

    pub fn gives_doubles(self) -> bool {
        self.n > f64::from(i32::MAX) || self.size.trunc() > f64::from(i32::MAX)
    }

    fn method(self) -> Method {
        if self.replace {
            Method::Independent
        } else if self.era >= Era::R3_0 && self.n > 1e7 && self.size <= self.n / 2.0 {
            Method::Hashing
        } else if self.era >= Era::R2_4 && self.size < 2.0 && !self.gives_doubles() {
            Method::Independent
        } else {
            Method::Shuffle
        }
    }

    /// The `n` that R draws with, which may still have its fraction.
    fn effective_n(self) -> f64 {
        let keeps_fraction = match self.method() {
            Method::Independent => self.era < Era::R3_6 || self.gives_doubles(),
            Method::Hashing => true,
            Method::Shuffle => false,
        };
        if keeps_fraction {
            self.n
        } else {
            self.n.trunc()
        }
    }
}

/// Fills `out` with the call's draws, or with the first of them if it is shorter than `size`.
pub fn sample<V: Value>(
    call: Call,
    uniforms: &mut dyn Uniforms,
    host: &Host,
    out: &mut [V],
) -> Result<()> {
    if out.is_empty() {
        return Ok(());
    }
    let n = call.effective_n();
    let bound = n.ceil() as u64;
    if call.era >= Era::R3_6 {
        let mut bits = TrailingBits::new(uniforms, n.ceil() - n, host.isa);
        let mut indexer = Indexer::new(&mut bits, host);
        return match call.method() {
            Method::Independent => indexer.fill(bound, out),
            Method::Hashing => {
                skip_repeats(bound, |block| indexer.fill_partial(bound, block), host, out)
            }
            Method::Shuffle => {
                let pick = |left, block: &mut [V]| indexer.fill_partial_falling(left, block);
                draw_from_pool(bound, pick, host, out)
            }
        };
    }
    let mut rounding = if call.era >= Era::R3_4 {
        Rounding::new(uniforms, host)
    } else {
        Rounding::before_3_4(call.gives_doubles(), uniforms, host)
    };
    match call.method() {
        Method::Independent => rounding.fill(n, out),
        Method::Hashing => skip_repeats(
            bound + 1,
            |block| rounding.fill_partial(n, block),
            host,
            out,
        ),
        Method::Shuffle => {
            let pick = |left, block: &mut [V]| rounding.fill_partial_falling(left, block);
            draw_from_pool(bound, pick, host, out)
        }
    }
}
