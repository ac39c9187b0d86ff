//! The range check of a vector of numbers. Unlike R's `min()` and `max()`, Ctrl-C can stop it.

use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![first_outside(numbers, least, most)]
}

/// The position of the first number that is missing or outside `least..=most`, or else 0.
fn first_outside(session: &Session, numbers: Numbers, least: f64, most: f64) -> Reply {
    let found = numbers.find(session, numbers.len(), |start, block| {
        let offset = block.iter().position(|x| !(least..=most).contains(x))?;
        Some(start + offset + 1)
    })?;
    copied(session, &[found.unwrap_or(0) as f64])
}
