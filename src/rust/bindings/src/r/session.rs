//! One call from R into Rust.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use unbiasedsample_core::{Error, Host, Isa, Result};

use super::shield::Shield;
use super::{Failure, Object, Outcome, Protected, ffi};

/// The library's first use fixes its instruction set, and keeps it in memory from then on.
static FIRST_USE: LazyLock<Isa> = LazyLock::new(|| {
    // SAFETY: it has no conditions.
    unsafe { ffi::unbiasedsample_stay_resident() };
    match std::env::var("UNBIASEDSAMPLE_PORTABLE") {
        Ok(setting) if setting == "true" => Isa::PORTABLE,
        _ => Isa::detect(),
    }
});

pub struct Session<'a> {
    pub(super) shield: Shield<'a>,
    pub host: Host<'a>,
    /// The objects that must last as long as the session.
    kept: RefCell<Vec<Protected>>,
}

impl<'a> Session<'a> {
    #[inline]
    fn new(shield: Shield<'a>, host: Host<'a>) -> Self {
        let kept = RefCell::default();
        Self { shield, host, kept }
    }

    /// Runs `job`, and makes a failure of any panic.
    #[inline]
    pub(super) fn run<T>(shield: Shield, job: impl FnOnce(&Session) -> Outcome<T>) -> Outcome<T> {
        let poll = || poll(shield);
        let session = Session::new(shield, Host::new(*FIRST_USE, &poll));
        catch_unwind(AssertUnwindSafe(|| job(&session))).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<&str>().copied();
            let text = text.or(panic.downcast_ref::<String>().map(String::as_str));
            Err(Failure::Internal(text.unwrap_or("a panic").into()))
        })
    }

    /// Runs `job`, and then releases the objects that it has kept.
    pub fn scoped<T>(&self, job: impl FnOnce(&Session) -> T) -> T {
        job(&Session::new(
            self.shield,
            Host::new(self.host.isa, &|| self.poll()),
        ))
    }

    /// Protects an object until the session ends. In a loop, use a [`scoped`](Self::scoped) session:
    /// a routine has reserved only so much of R's protection stack.
    #[inline]
    pub fn keep(&self, object: Protected) -> Object<'_> {
        let (mut kept, sexp) = (self.kept.borrow_mut(), object.object().sexp());
        assert!(kept.len() < 32, "a session keeps too many objects");
        #[expect(clippy::disallowed_methods, reason = "it is at most 256 bytes")]
        kept.push(object);
        // SAFETY: it is protected until the session is dropped.
        unsafe { Object::new(sexp) }
    }

    /// Lets R act on Ctrl-C. It may run any R code, such as a handler that then resumes the call.
    pub fn poll(&self) -> Result<()> {
        poll(self.shield)
    }

    /// A poll for a sampler that has the stored generator `state` in use. A handler that draws
    /// from that state gets bits that the sampler has had, so the sample must then be given up.
    pub fn poll_watching<T: PartialEq>(&self, state: impl Fn() -> Result<T>) -> Result<()> {
        let before = state()?;
        self.poll()?;
        if state()? == before {
            Ok(())
        } else {
            Err(Error::Disturbed)
        }
    }
}

fn poll(shield: Shield) -> Result<()> {
    // SAFETY: the shield stops the jump.
    shield.call(|| unsafe { ffi::R_CheckUserInterrupt() })
}
