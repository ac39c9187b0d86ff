//! Failures, as values that the R code turns into conditions.

use unbiasedsample_core::Error;
use unbiasedsample_core::memory::gathered;

use super::shield::Jump;
use super::{Finding, Name, Protected, Reply, Session, copied};

pub enum Failure {
    /// The routine does not take these arguments. Nothing was done, and R gets `NULL`.
    Declined,
    /// `Error::Stopped` means that R began a jump, for an interrupt or an error, and it is held.
    Core(Error),
    /// R could not allocate a vector, and said this.
    Allocation(String),
    /// `.Random.seed` can't be used, for this reason.
    Seed(String),
    DamagedGenerator,
    /// A generator object's state can't be replaced.
    LockedGenerator,
    /// R code that ran during the call added, removed or moved the entries of a list in use.
    Changed,
    /// The design can't be drawn.
    Invalid(Finding),
    /// A panic, with its message.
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

impl From<Finding> for Failure {
    fn from(finding: Finding) -> Self {
        Self::Invalid(finding)
    }
}

impl Failure {
    /// Turns a fault in the arguments into a decline, for the R code to find and word.
    pub fn declining_faults(self) -> Self {
        match self {
            Self::Invalid(_) => Self::Declined,
            Self::Core(Error::BadWeight { .. } | Error::TooFewWeights { .. }) => Self::Declined,
            other => other,
        }
    }

    /// The kind and the detail that `raise_failure()` reads. A `jump` that is held goes first. They
    /// are a pairlist, as `NULL` is and no result is, so `is.pairlist()` alone tells R of success.
    pub(super) fn to_r(&self, session: &Session, jump: Option<Jump>) -> Outcome<Protected> {
        let number = |number: u64| copied(session, &[number as f64]);
        let text = |text: &str| Protected::text(session, text);
        let token = jump.map(|jump| Protected::from(jump.token()));
        let (kind, detail) = match *self {
            _ if token.is_some() => ("jump", token.or_decline()?),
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
            Self::LockedGenerator => ("locked", Protected::null()),
            Self::Changed => ("changed", Protected::null()),
            Self::Invalid(finding) => finding.with_parts(|kind, names, values| {
                let (names, values) = (
                    Protected::strings(session, names)?,
                    copied(session, values)?,
                );
                Outcome::Ok((
                    kind,
                    values.with_attribute(session, Name::Names, names.object())?,
                ))
            })?,
            Self::Internal(ref message) => ("internal", text(&message.replace('\0', " "))?),
        };
        let failure = Protected::pairlist(session, &[text(kind)?, detail])?;
        let class = text("unbiasedsample_failure")?;
        failure.with_attribute(session, Name::Class, class.object())
    }
}

/// The answer of a check that passed: a list of what the R code should warn of.
pub fn report_findings(session: &Session, findings: &[Option<Finding>]) -> Reply {
    let found = gathered(findings.iter().flatten())?;
    let report = |i: usize| Failure::Invalid(*found[i]).to_r(session, None);
    Protected::list_of(session, found.len(), report)
}
