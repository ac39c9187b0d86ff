//! Grouping by R's vectors, whose keys are equal when `match()` says so, or for text when it
//! is the same in UTF-8.

use unbiasedsample_core::groups::{self, Groups, Key, MISSING_KEY, count_rows, double_key};
use unbiasedsample_core::memory::zeroed;

use super::take_rows::LONG_SUBSET;
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![find_groups(keys), first_rows(groups)]
}

/// What `find_groups` gave, or `NULL` where all the items are one group.
impl<'a> Argument<'a> for Option<Groups<'a>> {
    fn read(session: &'a Session, groups: Object<'a>) -> Outcome<Self> {
        if groups.is_null() {
            return Ok(None);
        }
        let [of_rows, counts] = List::fields(session, groups)?;
        let of_rows = of_rows.elements(session)?.or_decline()?;
        let counts = counts.elements(session)?.or_decline()?;
        Ok(Some(Groups { of_rows, counts }))
    }
}

/// The group of each row, and the counts, for keys of one length.
fn find_groups(session: &Session, keys: List) -> Reply {
    group_by(session, keys.entries(session))
}

pub fn group_by(session: &Session, mut keys: impl Iterator<Item = Reply>) -> Reply {
    let first = keys.next().or_decline()??;
    let (host, rows, mut count) = (&session.host, first.object().len(session)?, 0);
    let of_rows = filled(session, rows, |of_rows| {
        count = number(session, first.object(), of_rows)?;
        for key in keys {
            let mut by_key = zeroed(rows as u64, host)?;
            let values = number(session, key?.object(), &mut by_key)?;
            count = groups::cross(of_rows, &by_key, values, host)?;
        }
        Ok(())
    })?;
    with_counts(session, of_rows, count)
}

/// A list of the group of each row, and the counts of so many `groups`.
pub fn with_counts(session: &Session, of_rows: Protected, groups: usize) -> Reply {
    let counts = filled(session, groups, |counts| {
        let of_rows = of_rows.object().elements(session)?.or_decline()?;
        Ok(count_rows(of_rows, &session.host, counts)?)
    })?;
    Protected::list(session, &[of_rows, counts])
}

/// Whether the strings are all different. It declines a long vector, or a missing or empty string.
pub fn are_labels(session: &Session, labels: Object) -> Outcome<bool> {
    let strings = labels.strings(session)?.or_decline()?;
    let is_label = |text: &Text| !text.is_missing() && !text.bytes().is_empty();
    (strings.len() < LONG_SUBSET && strings.iter().all(is_label)).or_decline()?;
    let mut numbers = zeroed(strings.len() as u64, &session.host)?;
    Ok(number(session, labels, &mut numbers)? == strings.len())
}

/// Numbers the distinct values of `key` from 0, in order of first appearance, and counts them.
pub fn number(session: &Session, key: Object, out: &mut [u32]) -> Outcome<usize> {
    session.scoped(|session| number_values(session, key, out))
}

/// Flipping the sign bit makes R's missing integer `MISSING_KEY`.
fn number_values(session: &Session, key: Object, out: &mut [u32]) -> Outcome<usize> {
    if let Some(integers) = key.elements::<u32>(session)? {
        number_by(session, integers, |integer| (integer ^ 1 << 31).into(), out)
    } else if key.inherits(session, c"integer64")? {
        let integers: &[i64] = key.elements(session)?.or_decline()?;
        number_by(
            session,
            integers,
            |integer| (integer ^ i64::MIN) as Key,
            out,
        )
    } else if let Some(doubles) = key.elements::<f64>(session)? {
        let key = |double| {
            if is_missing_double(double) {
                MISSING_KEY
            } else {
                double_key(double)
            }
        };
        number_by(session, doubles, key, out)
    } else {
        number_text(session, key, out)
    }
}

fn number_by<T: Copy>(
    session: &Session,
    values: &[T],
    key: impl Fn(T) -> Key + Copy,
    out: &mut [u32],
) -> Outcome<usize> {
    let keys = |range: std::ops::Range<usize>| values[range].iter().copied().map(key);
    Ok(groups::number(keys, &session.host, out)?)
}

/// R keeps one copy of each string in each encoding. So rows are grouped by address, and only if
/// there are several encodings is one string from each group converted.
fn number_text(session: &Session, key: Object, out: &mut [u32]) -> Outcome<usize> {
    let (strings, host) = (key.strings(session)?.or_decline()?, &session.host);
    let count = number_by(session, strings, |string| string.address(), out)?;
    let mut firsts = zeroed(count as u64, host)?;
    groups::first_rows(out, host, &mut firsts)?;
    let (mut encoding, first) = (None, |group: usize| strings[firsts[group] as usize - 1]);
    let mixed = any_text(count, host, first, |string| {
        (string.encoding()).is_some_and(|found| *encoding.get_or_insert(found) != found)
    })?;
    if !mixed {
        return Ok(count);
    }
    let texts = comparable(session, strings, &firsts)?;
    let texts = texts.object().strings(session)?.or_decline()?;
    let labels = &mut firsts;
    number_by(session, texts, |text| text.address(), labels)?;
    Ok(groups::merge(out, labels, host)?)
}

fn first_rows(session: &Session, groups: Option<Groups>) -> Reply {
    let groups = groups.or_decline()?;
    filled(session, groups.counts.len(), |out| {
        Ok(groups::first_rows(groups.of_rows, &session.host, out)?)
    })
}
