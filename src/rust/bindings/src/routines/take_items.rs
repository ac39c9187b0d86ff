//! `x[at]` and `x[at, ]`, wherever those only copy elements and attributes.

use super::take_row_names::{count_automatic, take_row_names};
use crate::r::{self, *};

/// `long_subset` in `R/take-items.R`.
pub const LONG_SUBSET: usize = 1 << 16;

pub fn routines() -> Vec<Routine> {
    routines![take(x, at, by_rows, row_names, renumber)]
}

/// The elements `at` of `x`, or its rows. `row_names` are those that a data frame stores. With
/// `renumber`, automatic ones stay automatic.
fn take(
    session: &Session,
    x: Object,
    at: Object,
    by_rows: bool,
    row_names: Object,
    renumber: bool,
) -> Reply {
    match (by_rows, x.has_class()) {
        (false, _) => take_elements(session, x, at),
        (true, false) => take_slices(session, x, at),
        (true, true) => take_frame(session, x, at, row_names, renumber),
    }
}

/// The elements `at` of each of the `columns` equal parts of a vector, without attributes.
pub fn gather(session: &Session, x: Object, at: Object, columns: usize) -> Reply {
    match at.elements::<u32>(session)? {
        Some(at) => r::gather(session, x, at, columns),
        None => r::gather::<f64>(session, x, at.elements(session)?.or_decline()?, columns),
    }
}

/// If `[` on `x` only copies elements: the attributes that it keeps, beside those of shape.
fn kept_attributes(x: Object) -> Option<&'static [Name]> {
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

fn take_elements(session: &Session, x: Object, at: Object) -> Reply {
    if !x.has_attributes() {
        return gather(session, x, at, 1);
    }
    let is_plain = x.attribute(Name::Dim).object().len(session)? != 1 && !x.has(Name::Srcref);
    let kept = kept_attributes(x).filter(|_| is_plain).or_decline()?;
    let (mut taken, names) = (gather(session, x, at, 1)?, x.attribute(Name::Names));
    if !names.object().is_null() {
        taken = taken.with_attribute(
            session,
            Name::Names,
            gather(session, names.object(), at, 1)?.object(),
        )?;
    }
    kept.iter().try_fold(taken, |taken, &name| {
        taken.with_attribute(session, name, x.attribute(name).object())
    })
}

/// The slices of an array along its first dimension.
fn take_slices(session: &Session, x: Object, at: Object) -> Reply {
    let (dim, dimnames) = (x.attribute(Name::Dim), x.attribute(Name::Dimnames));
    let (dim, dimnames) = (dim.object(), dimnames.object());
    let mut extents = dim.elements::<u32>(session)?.or_decline()?.to_vec();
    let labels = List::read(session, dimnames)?;
    let size = i32::try_from(at.len(session)?)
        .ok()
        .filter(|&size| size > 0);
    // `[` keeps some of the attributes that these can have, and not others.
    (!dim.has_attributes()).or_decline()?;
    for labels in labels.entries(session) {
        (!labels?.object().has_attributes()).or_decline()?;
    }
    let columns = x
        .len(session)?
        .checked_div(extents[0] as usize)
        .or_decline()?;
    extents[0] = size.or_decline()? as u32;
    let dim = copied(session, &extents)?;
    let taken =
        gather(session, x, at, columns)?.with_attribute(session, Name::Dim, dim.object())?;
    if labels.len == 0 {
        return Ok(taken);
    }
    let labels = Protected::list_of(session, labels.len, |place| {
        match labels.get(session, place)? {
            rows if place == 0 && !rows.object().is_null() => gather(session, rows.object(), at, 1),
            others => Ok(others),
        }
    })?
    .with_attribute(
        session,
        Name::Names,
        dimnames.attribute(Name::Names).object(),
    )?;
    taken.with_attribute(session, Name::Dimnames, labels.object())
}

/// The classes of data frame that are taken a column at a time.
#[derive(Clone, Copy, PartialEq)]
enum Frame {
    Base,
    Tibble,
    DataTable,
}

impl Frame {
    fn of(x: Object) -> Option<Self> {
        use Name::{Class, DataFrame, DataTable, Tbl, TblDf};
        let classes: [(&[Name], _); 3] = [
            (&[DataFrame], Self::Base),
            (&[TblDf, Tbl, DataFrame], Self::Tibble),
            (&[DataTable, DataFrame], Self::DataTable),
        ];
        let known = classes.iter().find(|(class, _)| x.has_labels(Class, class));
        known.map(|&(_, frame)| frame)
    }

    /// Whether a column needs only a copy of its elements and of some attributes. A tibble converts
    /// some dates and times as it takes them.
    fn copies(self, column: Object) -> bool {
        let shapes = [Name::Names, Name::Dim, Name::Tsp, Name::Srcref];
        let is_flat = || shapes.into_iter().all(|name| !column.has(name));
        !column.has_attributes()
            || kept_attributes(column).is_some_and(|kept| {
                is_flat() && (self != Self::Tibble || matches!(kept, [] | [Name::Contrasts, ..]))
            })
    }

    fn take_column(self, session: &Session, column: Object, at: Object) -> Reply {
        self.copies(column).or_decline()?;
        if self == Self::Base || !column.has_attributes() {
            return take_elements(session, column, at);
        }
        gather(session, column, at, 1)?.with_attributes_of(session, column)
    }
}

/// The result has no class if the R code must finish it: if it is a data.table, or has `NULL` for
/// a column or for its row names.
fn take_frame(
    session: &Session,
    x: Object,
    at: Object,
    row_names: Object,
    renumber: bool,
) -> Reply {
    let frame = Frame::of(x).or_decline()?;
    let size = i32::try_from(at.len(session)?).ok().or_decline()?;
    let is_automatic = count_automatic(session, row_names)?.is_some();
    (is_automatic || frame != Frame::Tibble).or_decline()?;
    let mut is_whole = frame != Frame::DataTable;
    let mut or_null = |taken: Reply| match taken {
        Err(Failure::Declined) => {
            is_whole = false;
            Ok(Protected::null())
        }
        taken => taken,
    };
    let columns = List::read(session, x)?;
    let taken = Protected::list_of(session, columns.len, |place| {
        let column = columns.get(session, place)?;
        or_null(frame.take_column(session, column.object(), at))
    })?;
    let row_names = or_null(match (frame, is_automatic) {
        (Frame::Base, true) if !renumber => take_row_names(session, at.into()),
        (Frame::Base, false) => {
            gather(session, row_names, at, 1).and_then(|names| take_row_names(session, names))
        }
        _ => copied(session, &[i32::MIN, -size][..2 * usize::from(size > 0)]),
    })?;
    columns.check_unchanged(session)?;
    // The attributes come in the order that the class's `[` gives them.
    let (names, class) = (x.attribute(Name::Names), x.attribute(Name::Class));
    let (null, row_names) = (Object::null(), row_names.object());
    let taken = match frame {
        Frame::Base => (taken.with_all_attributes_of(session, x)?)
            .with_attribute(session, Name::RowNames, null)?
            .with_attribute(session, Name::Class, null)?,
        _ => (taken.with_attribute(session, Name::Names, names.object())?)
            .with_attribute(session, Name::RowNames, row_names)?
            .with_attributes_of(session, x)?,
    };
    let class = if is_whole { class.object() } else { null };
    let taken = taken.with_attribute(session, Name::RowNames, row_names)?;
    taken.with_attribute(session, Name::Class, class)
}

/// Whether taking `size` of the `n` items of a vector is so short and plain that it can't fail.
#[inline]
pub fn subset_cannot_fail(session: &Session, x: Object, n: f64, size: f64) -> Outcome<bool> {
    use Type::{CPLXSXP, INTSXP, LGLSXP, RAWSXP, REALSXP, STRSXP, VECSXP};
    let is_vector = matches!(
        x.kind(),
        LGLSXP | INTSXP | REALSXP | CPLXSXP | RAWSXP | STRSXP | VECSXP
    );
    Ok(is_vector
        && kept_attributes(x).is_some()
        && size * (x.len(session)? as f64).max(n) < LONG_SUBSET as f64 * n)
}

/// The same, where the items of a data frame are its rows.
#[inline]
pub fn take_cannot_fail(session: &Session, x: Object, n: f64, size: f64) -> Outcome<bool> {
    if !x.has_class() || Frame::of(x).is_none() {
        return subset_cannot_fail(session, x, n, size);
    }
    let columns = List::read(session, x)?;
    for column in columns.entries(session) {
        let column = column?;
        let column = column.object();
        let is_fit = column.len(session)? as f64 == n && Frame::Base.copies(column);
        (is_fit && subset_cannot_fail(session, column, n, size)?).or_decline()?;
    }
    Ok(size * (columns.len.max(1) as f64) < LONG_SUBSET as f64)
}

/// The number of items of a short and plain vector or data frame, which has some.
pub fn count_plain_items(session: &Session, x: Object, row_names: Object) -> Outcome<usize> {
    let count = if x.has_class() && Frame::of(x).is_some() {
        count_automatic(session, row_names)?.map_or_else(|| row_names.len(session), Ok)?
    } else {
        let is_plain = !x.has(Name::Dim) && subset_cannot_fail(session, x, 1.0, 1.0)?;
        is_plain.or_decline()?;
        x.len(session)?
    };
    (1..LONG_SUBSET)
        .contains(&count)
        .then_some(count)
        .or_decline()
}
