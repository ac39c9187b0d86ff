//! `x[at, ]` for a plain data frame, tibble or data.table, a column at a time. On a small one, the
//! class's own method takes several times as long as the whole call does here.

use unbiasedsample_core::memory::gathered;

use super::take_items::{Plain, kept_attributes, take_elements};
use super::take_row_names::{count_automatic, take_row_names};
use crate::r::*;

/// At or above this size, fast paths decline. The fallback can roll the generator back if taking
/// the items is interrupted or runs out of memory.
pub const LONG_SUBSET: usize = 1 << 16;

pub fn routines() -> Vec<Routine> {
    routines![take_frame(x, at, row_names, renumber)]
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
        let plain = Plain::read(session, column)?;
        if self == Self::Base || !column.has_attributes() {
            return take_elements(session, plain, at);
        }
        plain
            .vector
            .gather(session, at)?
            .with_attributes_of(session, column)
    }
}

/// The rows `at`. `row_names` are those that `x` stores, and with `renumber` automatic ones stay
/// automatic. The result has no class if the R code must finish it: if it is a data.table, or has
/// `NULL` for a column or for its row names.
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
    let columns = List::read(session, x)?;
    if frame == Frame::Tibble {
        is_automatic.or_decline()?;
        for column in columns.entries(session) {
            let column = column?;
            frame.copies(column.object()).or_decline()?;
            Plain::read(session, column.object())?;
        }
    }
    let order = column_order(session, x)?;
    let mut is_whole = frame != Frame::DataTable;
    let mut or_null = |taken: Reply| match taken {
        Err(Failure::Declined) => {
            is_whole = false;
            Ok(Protected::null())
        }
        taken => taken,
    };
    let taken = Protected::list_of(session, columns.len, |place| {
        let column = columns.get(session, place)?;
        or_null(frame.take_column(session, column.object(), at))
    })?;
    let row_names = or_null(match (frame, is_automatic) {
        (Frame::Base, true) if !renumber => take_row_names(session, at.into()),
        (Frame::Base, false) => {
            let is_number = row_names.kind() == Type::INTSXP;
            let names = is_number
                .or_decline()
                .and_then(|()| Vector::new(session, row_names));
            names.and_then(|names| take_row_names(session, names.gather(session, at)?))
        }
        _ => copied(session, &[i32::MIN, -size][..2 * usize::from(size > 0)]),
    })?;
    if column_order(session, x)? != order {
        return Err(Failure::Changed);
    }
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

/// The addresses of the columns' names, which data.table changes in place.
fn column_order(session: &Session, x: Object) -> Outcome<Vec<u64>> {
    let names = x.attribute(Name::Names);
    let names = names.object().strings(session)?.unwrap_or_default();
    Ok(gathered(names.iter().map(|name| name.address()))?)
}

/// Whether taking `size` of the `n` rows or elements of `x` is so short and plain that it can't fail.
#[inline]
pub fn take_cannot_fail(session: &Session, x: Object, n: f64, size: f64) -> Outcome<bool> {
    if !x.has_class() || Frame::of(x).is_none() {
        let cells = (Plain::read(session, x)?.vector.len as f64).max(n);
        return Ok(size * cells < LONG_SUBSET as f64 * n);
    }
    let columns = List::read(session, x)?;
    for column in columns.entries(session) {
        let column = column?;
        let is_fit = Vector::new(session, column.object())?.len as f64 == n;
        // A tibble's `[` refuses a date that is not stored as a number.
        let is_number = matches!(column.object().kind(), Type::INTSXP | Type::REALSXP);
        (is_fit && (is_number || !column.object().has_class())).or_decline()?;
        Frame::Base.copies(column.object()).or_decline()?;
    }
    Ok(size * (columns.len.max(1) as f64) < LONG_SUBSET as f64)
}

/// The number of items of a short and plain vector or data frame, which has some.
pub fn count_plain_items(session: &Session, x: Object, row_names: Object) -> Outcome<usize> {
    let count = if x.has_class() && Frame::of(x).is_some() {
        count_automatic(session, row_names)?.map_or_else(|| row_names.len(session), Ok)?
    } else {
        (!x.has(Name::Dim)).or_decline()?;
        Plain::read(session, x)?.vector.len
    };
    (1..LONG_SUBSET)
        .contains(&count)
        .then_some(count)
        .or_decline()
}
