//! The ways in from R, and their registration.
//!
//! A routine is a plain function of a [`Session`] and some [`Argument`]s. It is safe on any R
//! values, because it declines those that it does not take. That allows a fast path: an R function
//! passes its arguments on unchecked, since checks in R cost more than a small sample.

use std::cell::Cell;

use extendr_api::metadata::{Arg, Func};
use extendr_api::prelude::Robj;

use super::ffi::{self, SEXP};
use super::shield::{Jump, Shield};
use super::{Failure, Name, Object, OrDecline, Outcome, Protected, Session, header};

/// What a routine gives back. Its value stays protected until R has it.
pub type Reply = Outcome<Protected>;

/// A parameter of a routine.
pub trait Argument<'a>: Sized {
    fn read(session: &'a Session, object: Object<'a>) -> Outcome<Self>;
}

impl<'a> Argument<'a> for Object<'a> {
    #[inline]
    fn read(_: &Session, object: Self) -> Outcome<Self> {
        Ok(object)
    }
}

/// A single number without a class, which is not missing.
impl Argument<'_> for f64 {
    #[inline]
    fn read(session: &Session, object: Object) -> Outcome<Self> {
        (!object.has_class() && object.len(session)? == 1).or_decline()?;
        match object.elements::<f64>(session)? {
            Some(&[double]) => Some(double).filter(|double| !double.is_nan()),
            _ => match object.elements::<i32>(session)? {
                Some(&[integer]) if integer != i32::MIN => Some(integer.into()),
                _ => None,
            },
        }
        .or_decline()
    }
}

impl Argument<'_> for bool {
    #[inline]
    fn read(session: &Session, object: Object) -> Outcome<Self> {
        Ok(f64::read(session, object)? != 0.0)
    }
}

/// The bytes of a single string.
impl<'a> Argument<'a> for &'a [u8] {
    #[inline]
    fn read(session: &'a Session, object: Object<'a>) -> Outcome<Self> {
        match object.strings(session)? {
            Some([string]) => Ok(string.bytes()),
            _ => Err(Failure::Declined),
        }
    }
}

/// The value that a single string names.
#[inline]
pub fn choice<T: Copy>(session: &Session, name: Object, choices: &[(&str, T)]) -> Outcome<T> {
    let name = <&[u8]>::read(session, name)?;
    let found = choices.iter().find(|(own, _)| own.as_bytes() == name);
    found.map(|&(_, value)| value).or_decline()
}

/// The elements of a double vector.
impl<'a> Argument<'a> for &'a [f64] {
    fn read(session: &'a Session, object: Object<'a>) -> Outcome<Self> {
        object.elements(session)?.or_decline()
    }
}

/// A value on its way to R. Nothing can be done with it, so it needs no protection.
#[repr(transparent)]
pub struct Returned(SEXP);

/// So an `#[extendr]` function can give it.
impl From<Returned> for Robj {
    fn from(value: Returned) -> Self {
        // SAFETY: nothing has allocated since it was protected, and extendr protects it first.
        unsafe { Self::from_sexp(value.0) }
    }
}

/// Runs `job` for a routine or an `#[extendr]` function. R gets its value, `NULL` if it declines, or
/// an object that describes its failure.
#[inline]
pub fn answer(job: impl FnOnce(&Session) -> Reply) -> Returned {
    #[cold]
    fn report(failure: Failure, jump: Option<Jump>) -> Protected {
        let report = Session::run(Shield::Absorb, |session| failure.to_r(session, jump));
        report.unwrap_or_else(|_| Protected::null())
    }
    // SAFETY: if R's protection stack is full, the jump leaks at most extendr's hold on arguments.
    unsafe { ffi::unbiasedsample_reserve() };
    let jump = Cell::new(None);
    let reply = Session::run(Shield::Hold(&jump), job);
    let value = reply.unwrap_or_else(|failure| report(failure, jump.take()));
    Returned(value.object().sexp())
}

/// A function that R can call as `C_<name>`. Make it with [`routines`].
pub struct Routine {
    pub name: &'static str,
    pub address: *const u8,
    pub arity: usize,
}

/// Lists functions, each with the names of its parameters after the session, as [`Routine`]s.
macro_rules! routines {
    ($($name:ident($($parameter:ident),*)),* $(,)?) => {
        Vec::from([$({
            extern "C" fn entry($($parameter: $crate::r::Object),*) -> $crate::r::Returned {
                $crate::r::answer(|session| {
                    $name(session, $($crate::r::Argument::read(session, $parameter)?),*)
                })
            }
            $crate::r::Routine {
                name: stringify!($name),
                address: entry as *const u8,
                arity: <[&str]>::len(&[$(stringify!($parameter)),*]),
            }
        }),*])
    };
}
pub(crate) use routines;

#[expect(clippy::disallowed_methods, reason = "it runs once, at loading")]
impl From<Routine> for Func {
    fn from(routine: Routine) -> Self {
        let argument = |_| Arg {
            name: "",
            arg_type: "SEXP",
            default: None,
        };
        Self {
            doc: "",
            rust_name: routine.name,
            mod_name: routine.name,
            r_name: routine.name,
            c_name: routine.name,
            args: (0..routine.arity).map(argument).collect(),
            return_type: "SEXP",
            func_ptr: routine.address,
            hidden: true,
            invisible: None,
        }
    }
}

/// # Safety
/// `dll` must be what R passed to `R_init_unbiasedsample`.
#[unsafe(no_mangle)]
#[expect(clippy::disallowed_methods, reason = "it runs once, at loading")]
unsafe extern "C" fn unbiasedsample_register(dll: *mut extendr_api::DllInfo) {
    // SAFETY: R is loading the library, and nothing is yet held that a jump could leak.
    unsafe {
        Name::install_all();
        header::register();
        // extendr allocates under a lock when it first protects an object. A jump would keep it.
        drop(Robj::from_sexp(ffi::R_NilValue));
    }
    // A panic reaches the user as an R error, so Rust has nothing to print.
    std::panic::set_hook(Box::new(|_| {}));
    let resume = Routine {
        name: "resume_jump",
        address: ffi::unbiasedsample_resume as *const u8,
        arity: 1,
    };
    let (mut metadata, routines) = crate::routines::all();
    let routines = routines.into_iter().chain([resume]);
    metadata.functions.extend(routines.map(Func::from));
    // SAFETY: each routine takes the arguments that it declares.
    unsafe { extendr_api::register_call_methods(dll, metadata) }
}
