//! The fast paths' side of `R/cnd-names.R`, which warns of an argument that is named for the items
//! in another order.

use super::arg_weights::has_stored_values;
use super::take_items::kept_attributes;
use super::take_rows::LONG_SUBSET;
use crate::r::*;

/// Declines if the names of `argument` may be the names, row names or values of `x` in another order.
/// `row_names` are those that a data frame stores.
#[inline]
pub fn decline_reordered(
    session: &Session,
    x: Object,
    row_names: Object,
    argument: Object,
) -> Outcome<()> {
    if !argument.has_attributes() {
        return Ok(());
    }
    let names = argument.attribute(Name::Names);
    if names.object().is_null() {
        return (!argument.has(Name::Dimnames)).or_decline();
    }
    session.scoped(|session| compare_labels(session, x, row_names, names.object()))
}

/// The same for the column names of a matrix.
pub fn decline_reordered_columns(session: &Session, x: Object, matrix: Object) -> Outcome<()> {
    session.scoped(|session| {
        let dimnames = List::read(session, session.keep(matrix.attribute(Name::Dimnames)))?;
        match dimnames.len {
            2 => compare_labels(
                session,
                x,
                Object::null(),
                dimnames.get(session, 1)?.object(),
            ),
            _ => Ok(()),
        }
    })
}

fn compare_labels(session: &Session, x: Object, row_names: Object, names: Object) -> Outcome<()> {
    if names.is_null() {
        return Ok(());
    }
    // Another class may have methods that give it other names.
    let is_known = match x.kind() {
        Type::VECSXP => !x.has_class() || x.inherits(session, c"data.frame")?,
        _ => kept_attributes(x).is_some() || has_stored_values(x),
    };
    is_known.or_decline()?;
    let (len, own) = (names.len(session)?, |name| session.keep(x.attribute(name)));
    let (dimnames, levels) = (List::read(session, own(Name::Dimnames))?, own(Name::Levels));
    let rows = match dimnames.len {
        0 => row_names,
        _ => session.keep(dimnames.get(session, 0)?),
    };
    let is_text = x.kind() == Type::STRSXP || !levels.is_null();
    let values = if is_text { x } else { Object::null() };
    if !is_text && x.kind() != Type::VECSXP && x.len(session)? == len {
        compare_numbers(session, x, names)?;
    }
    for labels in [rows, own(Name::Names), values] {
        if labels == names || labels.len(session)? != len {
            continue;
        }
        (len < LONG_SUBSET).or_decline()?;
        let names = names.strings(session)?.or_decline()?;
        if let Some(labels) = labels.strings(session)? {
            compare(names, |name, i| name.address() == labels[i].address())?;
            continue;
        }
        let codes: &[u32] = labels.elements(session)?.or_decline()?;
        if let Some(levels) = levels.strings(session)? {
            let level = |i: usize| levels.get((codes[i] as usize).wrapping_sub(1));
            compare(names, |name, i| {
                level(i).is_some_and(|own| own.address() == name.address())
            })?;
        } else {
            compare(names, |name, i| {
                name.bytes() == itoa::Buffer::new().format(codes[i]).as_bytes()
            })?;
        }
    }
    Ok(())
}

/// Declines if the first name that is not its own item's label may be another's. Only an ASCII text
/// has one address.
fn compare(names: &[Text], is_label: impl Fn(Text, usize) -> bool) -> Outcome<()> {
    let mut places = 0..names.len();
    let Some(odd) = places.clone().find(|&i| !is_label(names[i], i)) else {
        return Ok(());
    };
    (names[odd].encoding().is_none() && !places.any(|i| is_label(names[odd], i))).or_decline()
}

/// Declines if the `names` may be the numbers, logicals or dates of `x` in another order.
fn compare_numbers(session: &Session, x: Object, names: Object) -> Outcome<()> {
    (names.len(session)? < LONG_SUBSET).or_decline()?;
    let names = names.strings(session)?.or_decline()?;
    let Some(first) = names.first().map(|name| trimmed(name.bytes())) else {
        return Ok(());
    };
    if !matches!(
        first,
        [b'0'..=b'9' | b'-' | b'+' | b'.', ..] | b"TRUE" | b"FALSE" | b"Inf"
    ) {
        return Ok(());
    }
    let number = |name: &[u8]| std::str::from_utf8(name).ok()?.parse::<f64>().ok();
    let (x, first) = (Numbers::read(session, x)?, number(first).or_decline()?);
    // A name has 15 digits.
    let is_near = |&own: &f64| own == first || (own - first).abs() <= 1e-13 * first.abs();
    let has_first = x.find(session, x.len(), |_, block| {
        block.iter().any(is_near).then_some(())
    })?;
    if has_first.is_none() {
        return Ok(());
    }
    let differs = x.find(session, x.len(), |start, block| {
        let mut pairs = block.iter().zip(&names[start..]);
        pairs
            .any(|(&own, name)| number(name.bytes()) != Some(own))
            .then_some(())
    })?;
    differs.is_none().or_decline()
}
