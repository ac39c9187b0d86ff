//! The stream of the C header: a draw's first digit is one value of `unif_rand()`.

use super::settle::{Cell, settle_equal, settle_weighted};
use crate::generators::{Kind, Lecuyer, Source, Uniforms};
use crate::uniform::single_index;
use crate::weighted::Summary;
use crate::{Error, Host, Result};

const DIGIT_BITS: u32 = 16;

/// A draw from 0 to `n - 1`, whose first digit is given by `u`, the generator's last value.
#[inline(always)]
pub fn below(n: u64, u: f64, generator: &mut (impl Source + Uniforms), host: &Host) -> Result<u64> {
    let (kind, digit) = (generator.kind(), || next_digit(generator, host));
    // With the base as a constant, the usual generator needs no division and no wide shift.
    match kind {
        Kind::Twister => settle_equal(n, first_digit(Kind::Twister, u)?, DIGIT_BITS, digit),
        _ => settle_equal(n, first_digit(kind, u)?, DIGIT_BITS, digit),
    }
}

/// The same by weights. Unless `u` is given, it is drawn once they are known to be valid.
pub fn pick(
    weights: &[f64],
    u: Option<f64>,
    generator: &mut (impl Source + Uniforms),
    host: &Host,
) -> Result<u64> {
    Summary::of(weights, host)?;
    let mut drawn = [u.unwrap_or_default()];
    if u.is_none() {
        generator.fill_uniforms(&mut drawn)?;
    }
    let first = first_digit(generator.kind(), drawn[0])?;
    settle_weighted(
        weights,
        first,
        DIGIT_BITS,
        || next_digit(generator, host),
        host,
    )
}

/// It fails if a user-supplied generator has given no uniform.
#[inline(always)]
fn first_digit(kind: Kind, u: f64) -> Result<Cell> {
    let leading = |bits| Cell::binary(((u * (1_u64 << bits) as f64) as u32).into(), bits);
    match kind {
        _ if !(0.0..1.0).contains(&u) => Err(Error::Stopped),
        Kind::Twister => Ok(leading(32)),
        Kind::Lecuyer => Ok(Cell {
            digit: ((u * Lecuyer::SCALE + 0.5) as u32).saturating_sub(1).into(),
            factor: Lecuyer::SCALE as u32 - 1,
            bits: 0,
        }),
        Kind::Coarse | Kind::Other => Ok(leading(25)),
    }
}

#[inline(always)]
fn next_digit(source: &mut impl Source, host: &Host) -> Result<u64> {
    Ok(single_index(source, 1 << DIGIT_BITS, host)? - 1)
}
