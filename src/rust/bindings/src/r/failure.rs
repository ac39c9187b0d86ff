//! Failures, as values that the R code turns into conditions.

use unbiasedsample_core::Error;

use super::shield::Jump;
use super::{Name, Protected, Session, copied};

pub enum Failure {
    /// The arguments are not all plain and valid. Nothing was done, and R is told with `NULL`.
    Declined,
    /// `Error::Stopped` means that R began a jump, for an interrupt or an error, and it is held.
    Core(Error),
    /// R could not allocate a vector, and said this.
    Allocation(String),
    /// `.Random.seed` can't be used, for this reason.
    Seed(String),
    DamagedGenerator,
    /// R code that ran during the call changed the length of a list that it was reading.
    Changed,
    /// What the R code should refuse or warn of in a design, and the numbers for its message.
    Finding(&'static str, [f64; 3]),
    /// A bug: a panic, or arguments that the R code should have refused.
    Internal(String),
}

pub type Outcome<T> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Core(error)
    }
}

pub trait OrDecline<T> {
    fn or_decline(self) -> Outcome<T>;
}

impl<T> OrDecline<T> for Option<T> {
    #[inline]
    fn or_decline(self) -> Outcome<T> {
        self.ok_or(Failure::Declined)
    }
}

impl OrDecline<()> for bool {
    #[inline]
    fn or_decline(self) -> Outcome<()> {
        self.then_some(()).or_decline()
    }
}

/// A finding about a design, with up to three numbers for its message.
pub fn found<T>(kind: &'static str, numbers: &[f64]) -> Outcome<T> {
    let detail = std::array::from_fn(|i| *numbers.get(i).unwrap_or(&0.0));
    Err(Failure::Finding(kind, detail))
}

impl Failure {
    /// For arguments that nobody has checked, where only the R code can say what is wrong.
    pub fn declining_faults(self) -> Self {
        match self {
            Self::Finding(..) => Self::Declined,
            Self::Core(Error::BadWeight { .. } | Error::TooFewWeights { .. }) => Self::Declined,
            other => other,
        }
    }

    /// The kind and the detail that `raise_failure()` reads. A `jump` that is held goes first.
    pub(super) fn to_r(&self, session: &Session, jump: Option<Jump>) -> Outcome<Protected> {
        let number = |number: u64| copied(session, &[number as f64]);
        let text = |text: &str| Protected::text(session, &text.replace('\0', " "));
        let (kind, detail) = match *self {
            _ if jump.is_some() => (
                "jump",
                jump.map_or_else(Protected::null, |j| j.token().into()),
            ),
            Self::Declined => return Ok(Protected::null()),
            Self::Core(Error::Stopped) => ("allocation", text("R has none left")?),
            Self::Core(Error::Stuck) => ("seed", text("its generator is stuck on one value")?),
            Self::Core(Error::Disturbed) => ("disturbed", Protected::null()),
            Self::Core(Error::Memory { bytes }) => ("table", number(bytes)?),
            Self::Core(Error::BadWeight { position }) => ("weight", number(position as u64 + 1)?),
            Self::Core(Error::TooFewWeights { positive }) => ("too_few", number(positive as u64)?),
            Self::Core(Error::Damaged) => ("sampler", Protected::null()),
            Self::Allocation(ref message) => ("allocation", text(message)?),
            Self::Seed(ref message) => ("seed", text(message)?),
            Self::DamagedGenerator => ("generator", Protected::null()),
            Self::Changed => ("changed", Protected::null()),
            Self::Finding(kind, detail) => (kind, copied(session, &detail)?),
            Self::Internal(ref message) => ("internal", text(message)?),
        };
        let failure = Protected::list(session, &[text(kind)?, detail])?;
        failure.with_attribute(
            session,
            Name::Class,
            text("unbiasedsample_failure")?.object(),
        )
    }
}
