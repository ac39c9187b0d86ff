//! The rules for a sample's arguments. A call that breaks one is declined, and the R code says why.

use unbiasedsample_core::MAX_POPULATION;

use crate::r::{Argument, Object, OrDecline, Outcome, Reply, Session};

/// How far a call with a design has come. One routine serves each stage, by the same rules.
#[derive(Clone, Copy, PartialEq)]
pub enum Stage {
    /// The arguments are the caller's own. It draws if they are plain and it finds nothing to say.
    Offer,
    /// The R code has converted them. It draws nothing, and gives its first finding.
    Check,
    /// The R code has also refused or warned of that finding.
    Draw,
}

impl Argument<'_> for Stage {
    #[inline]
    fn read(session: &Session, stage: Object) -> Outcome<Self> {
        Ok(match <&[u8]>::read(session, stage)? {
            b"offer" => Self::Offer,
            b"check" => Self::Check,
            _ => Self::Draw,
        })
    }
}

impl Stage {
    #[inline]
    pub fn run(self, job: impl FnOnce() -> Reply) -> Reply {
        job().map_err(|failure| match self {
            Self::Offer => failure.declining_faults(),
            _ => failure,
        })
    }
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
