//! The chances of pairs.

use unbiasedsample_core::groups::{Groups, Strata};
use unbiasedsample_core::memory::tabulate;
use unbiasedsample_core::pps::Method;

use super::arg_weights::{Weights, with_weights};
use crate::r::{Name, Object, OrDecline, Reply, Routine, Session, copied, filled, routines};

pub fn routines() -> Vec<Routine> {
    routines![pair_chances(prob, groups, sizes, method, items)]
}

/// `items` is `NULL` for all, or else distinct integer indices. The R code has checked those, the
/// method and the sizes. The matrix is allocated first, so that one too large fails at once.
fn pair_chances(
    session: &Session,
    prob: Object,
    groups: Option<Groups>,
    sizes: &[f64],
    method: Method,
    items: Object,
) -> Reply {
    let (host, items) = (&session.host, items.elements::<u32>(session)?);
    with_weights!(Weights::read(session, prob)?, |weights| {
        let strata = Strata {
            weights,
            groups,
            sizes,
        };
        let len = items.map_or(weights.len(), <[_]>::len);
        let matrix = filled(session, len.saturating_mul(len), |out| {
            let place = |entry: usize| items.map_or(entry, |items| items[entry] as usize - 1);
            let places = tabulate(len as u64, host, place)?;
            Ok(strata.pair_chances(method, &places, host, out)?)
        })?;
        let dim = copied(session, &[u32::try_from(len).ok().or_decline()?; 2])?;
        matrix.with_attribute(session, Name::Dim, dim.object())
    })
}
