//! R's C interface: what extendr declares, and the rest that this crate needs.

use std::ffi::{c_char, c_int, c_void};

pub use extendr_ffi::*;

pub type Callback = unsafe extern "C" fn(*mut c_void);

#[allow(improper_ctypes, reason = "a SEXP is only ever an opaque pointer")]
unsafe extern "C" {
    pub static R_SeedsSymbol: SEXP;

    pub fn DATAPTR_RO(x: SEXP) -> *const c_void;
    pub fn RAW_ELT(x: SEXP, i: R_xlen_t) -> u8;
    pub fn R_BindingIsLocked(symbol: SEXP, env: SEXP) -> c_int;
    pub fn R_CheckUserInterrupt();
    pub fn R_MakeWeakRefC(
        key: SEXP,
        value: SEXP,
        finalizer: unsafe extern "C" fn(SEXP),
        on_exit: Rboolean,
    ) -> SEXP;
    pub fn R_RegisterCCallable(package: *const c_char, name: *const c_char, f: *const c_void);
    pub fn R_ToplevelExec(body: Callback, data: *mut c_void) -> c_int;
    pub fn R_WeakRefValue(reference: SEXP) -> SEXP;
    pub fn R_removeVarFromFrame(symbol: SEXP, env: SEXP);
    pub fn Rf_copyMostAttrib(from: SEXP, to: SEXP);
    pub fn Rf_getCharCE(string: SEXP) -> c_int;
    pub fn Rf_inherits(x: SEXP, class: *const c_char) -> c_int;
    pub fn Rf_list2(first: SEXP, second: SEXP) -> SEXP;
    pub fn Rf_unprotect_ptr(x: SEXP);
    pub fn SHALLOW_DUPLICATE_ATTRIB(to: SEXP, from: SEXP);
    pub fn unif_rand() -> f64;

    // These are in the C files of `src/`, which document them.
    pub fn unbiasedsample_hold_jump(body: Callback, data: *mut c_void) -> SEXP;
    pub fn unbiasedsample_resume(token: SEXP) -> SEXP;
    pub fn unbiasedsample_reserve();
    pub fn unbiasedsample_catch_error(body: Callback, data: *mut c_void) -> *const c_char;
    pub fn unbiasedsample_find(symbol: SEXP, env: SEXP) -> SEXP;
    pub fn unbiasedsample_collect_garbage();
    pub fn unbiasedsample_comparable_text(text: SEXP) -> SEXP;
    pub fn unbiasedsample_subset(x: SEXP, at: SEXP) -> SEXP;
    pub fn unbiasedsample_subset_by_method(x: SEXP, at: SEXP) -> SEXP;
    pub fn unbiasedsample_length(x: SEXP) -> SEXP;
    pub fn unbiasedsample_is_compact_range(x: SEXP) -> c_int;
    pub fn unbiasedsample_has_attributes(x: SEXP) -> c_int;
    pub fn unbiasedsample_writable_seed(len: R_xlen_t) -> SEXP;
    pub fn unbiasedsample_seed_code() -> c_int;
    pub fn unbiasedsample_stay_resident();
}
