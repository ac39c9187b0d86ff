//! Finds the keys that `R/cnd-keys.R` may warn of. It looks at one row of each group.

use std::fmt::Write;

use unbiasedsample_core::groups::Groups;
use unbiasedsample_core::{Host, MAX_POPULATION, Result};

use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![has_odd_keys(keys, groups, are_ids), trim_text(text)]
}

/// The fast path's side: it declines whatever might get a warning.
pub fn decline_odd_keys(
    session: &Session,
    x: Object,
    keys: &[Protected],
    groups: Groups,
    are_ids: bool,
) -> Outcome<()> {
    let firsts = groups.firsts(&session.host)?;
    let has = |key: Object, odd| session.scoped(|session| is_odd_at(session, key, &firsts, odd));
    for key in keys.iter().map(Protected::object) {
        if !has(key, Odd::of(are_ids))? {
            continue;
        }
        (!are_ids && !has(key, Odd::Untidy)?).or_decline()?;
        // A missing stratum gets a warning only if a row of it is empty in every column.
        let mut may_be_empty = x.kind() == Type::VECSXP && x.has_class();
        let columns = List::read(session, if may_be_empty { x } else { Object::null() })?;
        for column in columns.entries(session) {
            let column = column?;
            may_be_empty = may_be_empty
                && column.object().len(session)? == groups.of_rows.len()
                && has(column.object(), Odd::Missing)?;
        }
        (!may_be_empty).or_decline()?;
    }
    Ok(())
}

fn has_odd_keys(session: &Session, keys: List, groups: Option<Groups>, are_ids: bool) -> Reply {
    let (firsts, mut is_odd) = (groups.or_decline()?.firsts(&session.host)?, false);
    for key in keys.entries(session) {
        let (key, odd) = (key?, Odd::of(are_ids));
        is_odd =
            is_odd || session.scoped(|session| is_odd_at(session, key.object(), &firsts, odd))?;
    }
    copied(session, &[i32::from(is_odd)])
}

/// `text` must have been through `as_utf8()`. A byte that is invalid there is given as an escape.
fn trim_text(session: &Session, text: Object) -> Reply {
    let strings = text.strings(session)?.or_decline()?;
    Protected::texts(session, strings.len(), |i, out| {
        for chunk in trimmed(strings[i].bytes()).utf8_chunks() {
            out.add(chunk.valid());
            for byte in chunk.invalid() {
                write!(out, "\\x{byte:02x}").ok()?;
            }
        }
        (!strings[i].is_missing()).then_some(())
    })
}

/// What to look for. Each includes those before it.
#[derive(Clone, Copy, PartialEq)]
enum Odd {
    /// Text that is empty, or has white space at an end.
    Untidy,
    Missing,
    /// Doubles that may have lost digits.
    Vast,
}

impl Odd {
    fn of(are_ids: bool) -> Self {
        if are_ids { Self::Vast } else { Self::Missing }
    }
}

/// Whether `key` is odd at one of the `rows`, counted from 1. Any level of a factor counts.
fn is_odd_at(session: &Session, key: Object, rows: &[u32], odd: Odd) -> Outcome<bool> {
    let (host, len, place) = (&session.host, rows.len(), |i: usize| rows[i] as usize - 1);
    if let Some(strings) = key.strings(session)? {
        let is_odd = |text: Text| text.is_untidy() || (odd != Odd::Untidy && text.is_missing());
        return Ok(any_text(len, host, |i| strings[place(i)], is_odd)?);
    }
    if key.has_class() {
        let levels = session.keep(key.attribute(Name::Levels));
        let levels = levels.strings(session)?.unwrap_or_default();
        if any_text(levels.len(), host, |i| levels[i], Text::is_untidy)? {
            return Ok(true);
        }
    }
    Ok(if odd == Odd::Untidy {
        false
    } else if let Some(integers) = key.elements::<i32>(session)? {
        any(len, host, |i| integers[place(i)] == i32::MIN)?
    } else if key.inherits(session, c"integer64")? {
        let integers: &[i64] = key.elements(session)?.or_decline()?;
        any(len, host, |i| integers[place(i)] == i64::MIN)?
    } else {
        let doubles: &[f64] = key.elements(session)?.or_decline()?;
        let is_odd =
            |own: f64| own.is_nan() || (odd == Odd::Vast && own.abs() >= MAX_POPULATION as f64);
        any(len, host, |i| is_odd(doubles[place(i)]))?
    })
}

fn any(len: usize, host: &Host, test: impl Fn(usize) -> bool) -> Result<bool> {
    let mut found = false;
    host.sweep(len, |mut range| found = found || range.any(&test))?;
    Ok(found)
}
