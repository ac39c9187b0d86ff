//! The rules for a sample's arguments. A call that breaks one is declined, and the R code says why.

use unbiasedsample_core::MAX_POPULATION;

use crate::r::*;

/// Runs a design's fast path. It declines an invalid design, since the R code words the error only
/// after it has checked every argument.
#[inline]
pub fn fast_path(job: impl FnOnce() -> Reply) -> Reply {
    job().map_err(Failure::declining_faults)
}

/// A single number. A logical is declined, since it may have been meant for `replace`.
#[inline]
pub fn read_count(session: &Session, count: Object) -> Outcome<f64> {
    (count.kind() != Type::LGLSXP).or_decline()?;
    f64::read(session, count)
}

/// A number of draws, truncated.
#[derive(Clone, Copy)]
pub struct Size(pub usize);

impl Size {
    #[inline]
    pub fn new(size: f64) -> Outcome<Self> {
        /// The length of R's longest vector.
        const MOST: f64 = (1_u64 << 52) as f64;
        (0.0..=MOST).contains(&size).or_decline()?;
        usize::try_from(size as i64).ok().map(Self).or_decline()
    }

    /// The length of a design's result.
    pub fn of_result(size: f64) -> Outcome<Self> {
        Self::new(size).map_err(|_| Finding::TooLong { size }.into())
    }
}

impl Argument<'_> for Size {
    #[inline]
    fn read(session: &Session, size: Object) -> Outcome<Self> {
        Self::new(f64::read(session, size)?)
    }
}

/// A sample that can be drawn.
#[derive(Clone, Copy)]
pub struct Request {
    pub n: u64,
    pub size: usize,
    pub replace: bool,
}

impl Request {
    /// Truncates `n` and `size`.
    #[inline]
    pub fn new(n: f64, size: f64, replace: bool) -> Outcome<Self> {
        (0.0..=MAX_POPULATION as f64).contains(&n).or_decline()?;
        let (n, Size(size)) = (n as i64 as u64, Size::new(size)?);
        (size as u64 <= n || (replace && n > 0)).or_decline()?;
        Ok(Self { n, size, replace })
    }

    pub fn gives_doubles(self) -> bool {
        self.n > i32::MAX as u64
    }
}
