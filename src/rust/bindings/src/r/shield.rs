//! R reports errors and interrupts by `longjmp`, which would skip Rust's destructors. So whatever
//! can jump is called through a [`Shield`], which stops the jump and returns an error instead.

use std::cell::Cell;
use std::ffi::{CStr, c_void};

use unbiasedsample_core::{Error, Result};

use super::altrep::Lender;
use super::ffi::{self, Callback, SEXP};
use super::{Failure, Object, Outcome};

/// Where a jump that was stopped was going.
pub struct Jump(SEXP);

impl Jump {
    /// What `C_resume_jump` takes.
    pub fn token(&self) -> Object<'_> {
        // SAFETY: it is preserved while `self` lives.
        unsafe { Object::new(self.0) }
    }
}

impl Drop for Jump {
    fn drop(&mut self) {
        // SAFETY: it was preserved once, for this value.
        unsafe { ffi::R_ReleaseObject(self.0) }
    }
}

/// What the shields of one call from R share.
#[derive(Default)]
pub struct Watch {
    pub jump: Cell<Option<Jump>>,
    pub lender: Lender,
}

/// What becomes of a jump. An action that a shield runs must own nothing with a destructor, and
/// must not panic.
#[derive(Clone, Copy)]
pub enum Shield<'a> {
    /// The caller's handlers run, and the jump is kept here. The R code resumes it once Rust has
    /// returned.
    Hold(&'a Watch),
    /// The jump ends here. This is for callers in C, and for tidying up after a failure.
    Absorb,
}

impl<'a> Shield<'a> {
    /// Also fails if `action` has moved a vector that is on loan.
    #[inline]
    pub fn call<T>(self, action: impl FnOnce() -> T) -> Result<T> {
        self.call_keeping(action, |value| value)
    }

    /// Like `call`. `keep` gets the value before any more R code can run, and so can protect it.
    #[inline]
    pub fn call_keeping<T, K>(
        self,
        action: impl FnOnce() -> T,
        keep: impl FnOnce(T) -> K,
    ) -> Result<K> {
        let kept = keep(self.stop_jumps(action)?);
        if let Some(lender) = self.lender().filter(|lender| lender.has_loan()) {
            self.check_loan(lender)?;
        }
        Ok(kept)
    }

    #[inline(never)]
    fn check_loan(self, lender: &Lender) -> Result<()> {
        // SAFETY: the jump is stopped.
        let is_in_place = self.stop_jumps(|| unsafe { lender.is_in_place() })?;
        is_in_place.then_some(()).ok_or(Error::Stopped)
    }

    #[inline]
    pub fn lender(self) -> Option<&'a Lender> {
        match self {
            Self::Hold(watch) => Some(&watch.lender),
            Self::Absorb => None,
        }
    }

    #[inline]
    fn stop_jumps<T>(self, action: impl FnOnce() -> T) -> Result<T> {
        // SAFETY: `body` expects `data`, and this is R's thread.
        let (value, ()) = through_c(action, |body, data| unsafe {
            match self {
                Self::Hold(watch) => match ffi::unbiasedsample_hold_jump(body, data) {
                    token if token.is_null() => {}
                    token => watch.jump.set(Some(Jump(token))),
                },
                Self::Absorb => _ = ffi::R_ToplevelExec(body, data),
            }
        });
        value.ok_or(Error::Stopped)
    }

    /// Like `call`, but makes a failure of an R error's message. This takes some 30 µs.
    pub fn try_call<T>(
        self,
        action: impl FnOnce() -> T,
        fail: fn(String) -> Failure,
    ) -> Outcome<T> {
        // SAFETY: `body` expects `data`, and this is R's thread.
        let catch = |body, data| unsafe { ffi::unbiasedsample_catch_error(body, data) };
        self.call_keeping(
            || through_c(action, catch),
            |(value, message)| {
                // SAFETY: the message is never null, and nothing has run R's collector since.
                let message = || unsafe { CStr::from_ptr(message) }.to_string_lossy().into();
                value.ok_or_else(|| fail(message()))
            },
        )?
    }
}

/// Hands `action` to `run` as a C callback. Returns its value, if it finished, and that of `run`.
#[inline]
fn through_c<T, F: FnOnce() -> T, S>(
    action: F,
    run: impl FnOnce(Callback, *mut c_void) -> S,
) -> (Option<T>, S) {
    unsafe extern "C" fn body<T, F: FnOnce() -> T>(data: *mut c_void) {
        // SAFETY: `data` is the address of `slots` below, which outlives this call.
        let (action, value) = unsafe { &mut *data.cast::<(Option<F>, Option<T>)>() };
        *value = action.take().map(|action| action());
    }
    let mut slots = (Some(action), None);
    let status = run(body::<T, F>, (&raw mut slots).cast());
    (slots.1, status)
}
