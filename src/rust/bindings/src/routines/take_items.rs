//! `x[at]` and `x[at, ]` for a long result.

use crate::r::{self, Name, Object, OrDecline, Outcome, Reply, Routine, Session, Type, routines};

/// `long_subset` in `R/take-items.R`.
pub const LONG_SUBSET: usize = 1 << 16;

pub fn routines() -> Vec<Routine> {
    routines![gather(x, at, columns)]
}

/// The elements `at` of each of the `columns` equal parts of a vector, without attributes.
fn gather(session: &Session, x: Object, at: Object, columns: f64) -> Reply {
    subsets_plainly(x).or_decline()?;
    gather_at(session, x, at, columns as usize)
}

pub fn gather_at(session: &Session, x: Object, at: Object, columns: usize) -> Reply {
    match at.elements::<u32>(session)? {
        Some(at) => r::gather(session, x, at, columns),
        None => r::gather::<f64>(session, x, at.elements(session)?.or_decline()?, columns),
    }
}

/// If `[` on `x` only copies elements: the attributes that it keeps, beside those of shape.
pub fn kept_attributes(x: Object) -> Option<&'static [Name]> {
    use Name::{
        Class, Contrasts, Date, Difftime, Factor, Levels, Ordered, Posixct, Posixt, Tzone, Units,
    };
    const CLASSES: [(&[Name], &[Name]); 5] = [
        (&[Factor], &[Contrasts, Levels, Class]),
        (&[Ordered, Factor], &[Contrasts, Levels, Class]),
        (&[Date], &[Class]),
        (&[Posixct, Posixt], &[Class, Tzone]),
        (&[Difftime], &[Class, Units]),
    ];
    if !x.has_class() {
        return Some(&[]);
    }
    let known = CLASSES.iter().find(|(class, _)| x.has_labels(Class, class));
    known.map(|&(_, kept)| kept)
}

fn subsets_plainly(x: Object) -> bool {
    kept_attributes(x).is_some()
}

/// Whether taking `size` of the `n` items of `x` is so short and plain that it can't fail.
#[inline]
pub fn is_quick_subset(session: &Session, x: Object, n: f64, size: f64) -> Outcome<bool> {
    use Type::{CPLXSXP, INTSXP, LGLSXP, RAWSXP, REALSXP, STRSXP, VECSXP};
    let is_vector = matches!(
        x.kind(),
        LGLSXP | INTSXP | REALSXP | CPLXSXP | RAWSXP | STRSXP | VECSXP
    );
    Ok(is_vector
        && subsets_plainly(x)
        && size * (x.len(session)? as f64).max(n) < LONG_SUBSET as f64 * n)
}
