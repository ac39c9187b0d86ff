//! R reports errors and interrupts by `longjmp`, which would skip Rust's destructors. So whatever
//! can jump is called through a [`Shield`], which stops the jump and returns an error instead.

use std::cell::Cell;
use std::ffi::{CStr, c_void};

use unbiasedsample_core::{Error, Result};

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

/// What becomes of a jump. An action that a shield runs must own nothing with a destructor, and
/// must not panic.
#[derive(Clone, Copy)]
pub enum Shield<'a> {
    /// The caller's handlers run, and the jump is kept here. The R code resumes it once Rust has
    /// returned.
    Hold(&'a Cell<Option<Jump>>),
    /// The jump ends here. This is for callers in C, and for tidying up after a failure.
    Absorb,
}

impl Shield<'_> {
    /// Nothing allocates on the way back, so the caller can still protect what `action` gives.
    #[inline]
    pub fn call<T>(self, action: impl FnOnce() -> T) -> Result<T> {
        // SAFETY: `body` expects `data`, and this is R's thread.
        let (value, ()) = through_c(action, |body, data| unsafe {
            match self {
                Self::Hold(jump) => match ffi::unbiasedsample_hold_jump(body, data) {
                    token if token.is_null() => {}
                    token => jump.set(Some(Jump(token))),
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
        let (value, message) = self.call(|| through_c(action, catch))?;
        // SAFETY: the message is never null, and nothing has run R's collector since.
        value.ok_or_else(|| fail(unsafe { CStr::from_ptr(message) }.to_string_lossy().into()))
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
