//! An R vector of weights, or of other numbers that may be `integer64`.

use unbiasedsample_core::weighted::MAX_WEIGHTS;

use crate::r::*;

#[derive(Clone, Copy)]
pub enum Weights<'a> {
    Double(&'a [f64]),
    Integer(&'a [i32]),
    Integer64(&'a [i64]),
}

impl<'a> Weights<'a> {
    /// Weights whose class, if they have one, the R code has accepted.
    #[inline]
    pub fn read(session: &'a Session, prob: Object<'a>) -> Outcome<Self> {
        let weights = if prob.kind() == Type::REALSXP && prob.inherits(session, c"integer64")? {
            prob.elements(session)?.map(Self::Integer64)
        } else if let Some(doubles) = prob.elements(session)? {
            Some(Self::Double(doubles))
        } else {
            prob.elements(session)?.map(Self::Integer)
        };
        weights.or_decline()
    }

    /// A weight for each of `n` items, or `None` for `NULL`.
    #[inline]
    pub fn of_items(session: &'a Session, prob: Object<'a>, n: u64) -> Outcome<Option<Self>> {
        if prob.is_null() {
            return Ok(None);
        }
        (prob.len(session)? as u64 == n && n <= MAX_WEIGHTS as u64).or_decline()?;
        Self::read(session, prob).map(Some)
    }
}

/// Whether any class of `x` is known to leave its values and names as they are stored. A fast path
/// declines other weights.
#[inline]
pub fn has_stored_values(x: Object) -> bool {
    use Name::{AsIs, Class, CountTable, Difftime, Integer64, Ts, Xtabs};
    const STORED: [&[Name]; 6] = [
        &[CountTable],
        &[Xtabs, CountTable],
        &[Integer64],
        &[AsIs],
        &[Ts],
        &[Difftime],
    ];
    !x.has_class() || STORED.iter().any(|class| x.has_labels(Class, class))
}

/// Evaluates `$body` with `$slice` bound to the weights, once compiled for each type.
macro_rules! with_weights {
    ($weights:expr, |$slice:ident| $body:expr) => {
        match $weights {
            $crate::routines::arg_weights::Weights::Double($slice) => $body,
            $crate::routines::arg_weights::Weights::Integer($slice) => $body,
            $crate::routines::arg_weights::Weights::Integer64($slice) => $body,
        }
    };
}
pub(crate) use with_weights;
