//! The row names of a data frame, and of its sample.

use unbiasedsample_core::groups::{Groups, count_rows, number};
use unbiasedsample_core::memory::{tabulate, zeroed};
use unbiasedsample_core::{Host, Result};

use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![are_automatic(row_names)]
}

/// The number of rows, if the names that a frame stores are 1, 2, and so on. R marks those as given
/// once a function such as `head()` has set them. `identical()` can't see that mark, so it makes no
/// difference here.
pub fn count_automatic(session: &Session, row_names: Object) -> Outcome<Option<usize>> {
    if row_names.is_null() || row_names.len(session)? > 2 {
        return Ok(row_names.is_null().then_some(0));
    }
    Ok(match row_names.elements::<i32>(session)? {
        Some(&[i32::MIN, rows]) => Some(rows.unsigned_abs() as usize),
        Some(names @ ([] | [1] | [1, 2])) => Some(names.len()),
        _ => None,
    })
}

fn are_automatic(session: &Session, row_names: Object) -> Reply {
    copied(
        session,
        &[i32::from(count_automatic(session, row_names)?.is_some())],
    )
}

/// The integers `taken` as row names: themselves, or `make.unique()` of them if one is repeated.
/// An integer has no dot, so a suffix never makes a name that is taken.
///
/// Making strings is mostly waiting on R's table of them, where like strings lie close together.
/// So they are made in nearly ascending order, and then put in their places.
pub fn take_row_names(session: &Session, taken: Protected) -> Reply {
    let (names, host): (&[u32], _) = (
        taken.object().elements(session)?.or_decline()?,
        &session.host,
    );
    let len = names.len() as u64;
    (!names.contains(&(i32::MIN as u32))).or_decline()?;
    if len < 2 {
        return Ok(taken);
    }
    let rows = nearly_sorted(names, host)?;
    let sorted = tabulate(len, host, |turn| names[rows[turn] as usize - 1])?;
    let mut groups = zeroed(len, host)?;
    let count = number(
        |range| sorted[range].iter().map(|&name| name.into()),
        host,
        &mut groups,
    )?;
    if count == names.len() {
        return Ok(taken);
    }

    let (mut repeats, mut digits) = (zeroed(count as u64, host)?, itoa::Buffer::new());
    let texts = Protected::texts(session, names.len(), |turn, text| {
        let repeat: &mut u32 = &mut repeats[groups[turn] as usize];
        text.add(digits.format(sorted[turn] as i32));
        if *repeat > 0 {
            text.add(".");
            text.add(digits.format(*repeat));
        }
        *repeat += 1;
        Some(())
    })?;
    let mut turns = sorted;
    host.sweep(rows.len(), |range| {
        range.for_each(|turn| turns[rows[turn] as usize - 1] = turn as u32 + 1);
    })?;
    Vector::new(session, texts.object())?.gather(session, copied(session, &turns)?.object())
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
