//! The boundary with R. `routines` moves data between R and `unbiasedsample_core`, through the safe
//! layer `r`. The R code converts unusual arguments, and words every error.
//!
//! R code can run in the middle of a routine: a handler at any poll, an ALTREP method, an active
//! binding, a `[` method, or this package's own R code. It may even call a routine again.

#![deny(unsafe_code)]

#[allow(unsafe_code, reason = "this layer holds it all")]
mod r;
mod routines;
