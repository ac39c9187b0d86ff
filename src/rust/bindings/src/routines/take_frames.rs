//! The columns and the row names of a data frame's sample.

use unbiasedsample_core::groups::{Groups, count_rows, number};
use unbiasedsample_core::memory::{tabulate, zeroed};
use unbiasedsample_core::{Host, Result};

use super::take_items::{gather_at, kept_attributes};
use crate::r::{
    Failure, Name, Object, OrDecline, Protected, Reply, Routine, Session, gather, routines,
};

pub fn routines() -> Vec<Routine> {
    routines![take_columns(x, at, rules), unique_row_names(names)]
}

/// The rows `at` of each column, by the `rules` of a "data.frame", a "data.table" or a "tbl_df".
/// A column that needs more than a copy of its elements and attributes gives `NULL`.
fn take_columns(session: &Session, x: Object, at: Object, rules: &[u8]) -> Reply {
    let columns = x.entries(session)?.or_decline()?;
    Protected::list_of(session, columns.len(), |place| {
        // A handler can take a column out of its data.table.
        let column = Protected::from(columns[place]);
        match take_column(session, column.object(), at, rules) {
            Err(Failure::Declined) => Ok(Protected::null()),
            outcome => outcome,
        }
    })
}

/// If a column needs only a copy of its elements: the attributes that `[` keeps.
pub fn kept_by_column(column: Object, rules: &[u8]) -> Option<&'static [Name]> {
    let lacks = |name| column.attribute(name).is_null();
    let shapes = [Name::Names, Name::Dim, Name::Tsp, Name::Srcref];
    // A tibble converts some dates and times as it takes them.
    kept_attributes(column).filter(|kept| {
        shapes.into_iter().all(lacks)
            && (rules != b"tbl_df" || matches!(kept, [] | [Name::Contrasts, ..]))
    })
}

pub fn take_column(session: &Session, column: Object, at: Object, rules: &[u8]) -> Reply {
    if !column.has_attributes() {
        return gather_at(session, column, at, 1);
    }
    let kept = kept_by_column(column, rules).or_decline()?;
    let taken = gather_at(session, column, at, 1)?;
    if rules != b"data.frame" {
        return taken.with_attributes_of(session, column);
    }
    kept.iter().try_fold(taken, |taken, &name| {
        taken.with_attribute(session, name, column.attribute(name))
    })
}

/// `make.unique(as.character(names))` for integers. It declines them if none is repeated. An
/// integer has no dot, so a suffix never makes a name that is taken.
///
/// Making strings is mostly waiting on R's table of them, where like strings lie close together.
/// So they are made in nearly ascending order, and then put in their places.
fn unique_row_names(session: &Session, names: Object) -> Reply {
    let (names, host): (&[u32], _) = (names.elements(session)?.or_decline()?, &session.host);
    let len = names.len() as u64;
    (len > 1).or_decline()?;
    let rows = nearly_sorted(names, host)?;
    let sorted = tabulate(len, host, |turn| names[rows[turn] as usize - 1])?;
    let mut groups = zeroed(len, host)?;
    let count = number(
        |range| sorted[range].iter().map(|&name| name.into()),
        host,
        &mut groups,
    )?;
    (count < names.len()).or_decline()?;

    let (mut repeats, mut digits) = (zeroed(count as u64, host)?, itoa::Buffer::new());
    let texts = Protected::texts(session, names.len(), |turn, text| {
        let repeat: &mut u32 = &mut repeats[groups[turn] as usize];
        text.push_str(digits.format(sorted[turn] as i32));
        if *repeat > 0 {
            text.push('.');
            text.push_str(digits.format(*repeat));
        }
        *repeat += 1;
        Some(())
    })?;
    let mut turns = sorted;
    host.sweep(rows.len(), |range| {
        range.for_each(|turn| turns[rows[turn] as usize - 1] = turn as u32 + 1);
    })?;
    gather(session, texts.object(), &turns, 1)
}

/// The rows, counted from 1, by the leading bits of their names and with ties in their own order.
fn nearly_sorted(names: &[u32], host: &Host) -> Result<Vec<u32>> {
    let (len, mut all_bits) = (names.len() as u64, 0);
    host.sweep(names.len(), |range| {
        all_bits = names[range].iter().fold(all_bits, |all, name| all | name);
    })?;
    let shift = (u64::from(all_bits) / len + 1).ilog2() + 4;
    let bucket = |name: u32| (u64::from(name) >> shift) as u32;
    let of_rows = &tabulate(len, host, |row| bucket(names[row]))?;
    let counts = &mut zeroed(u64::from(bucket(all_bits)) + 1, host)?;
    count_rows(of_rows, host, counts)?;
    Groups { of_rows, counts }.list(host)
}
