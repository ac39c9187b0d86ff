//! bit64's integers, which are stored in the bits of doubles. They are read here so that they
//! mean the same whether or not bit64 is loaded.

use crate::r::*;

const NA: i64 = i64::MIN;

pub fn routines() -> Vec<Routine> {
    routines![integer64_to_double(x, outward), integer64_to_digits(x)]
}

/// Rounds away from zero if `outward`, so that a number above 2^53 still fails a range check.
fn integer64_to_double(session: &Session, x: Object, outward: bool) -> Reply {
    let convert = |integer: i64| match integer as f64 {
        _ if integer == NA => missing_double(),
        near if outward && (near as i64).unsigned_abs() < integer.unsigned_abs() => {
            f64::from_bits(near.to_bits() + 1)
        }
        near => near,
    };
    mapped(session, x.elements(session)?.unwrap_or_default(), convert)
}

/// The decimal digits of each integer.
fn integer64_to_digits(session: &Session, x: Object) -> Reply {
    let integers: &[i64] = x.elements(session)?.or_decline()?;
    Protected::texts(session, integers.len(), |i, text| {
        (integers[i] != NA).then(|| text.add(itoa::Buffer::new().format(integers[i])))
    })
}
