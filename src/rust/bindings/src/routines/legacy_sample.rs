//! R's old samplers.

use extendr_api::prelude::{Robj, extendr, extendr_module};
use unbiasedsample_core::legacy::{self, Call, Era, Probabilities, Rounding};
use unbiasedsample_core::memory::reserved;

use super::arg_checks::{Request, Size};
use super::arg_weights::Weights;
use super::sample_index::needs_doubles;
use super::take_items::subset_cannot_fail;
use crate::r::seed::with_uniforms;
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![
        legacy_sample(x, n, size, replace, prob, release),
        release_series(version),
    ]
}

#[extendr]
fn legacy_index(size: &Robj, n: &Robj) -> Returned {
    answer(|session| {
        let Size(size) = Size::read(session, size.into())?;
        let n = Numbers::read(session, n.into())?;
        let doubles = needs_doubles(session, n, size)?;
        let mut bounds = reserved(n.len().min(size) as u64)?;
        n.scan(session, size, |_, block| bounds.extend_from_slice(block))?;
        let run = if bounds.len() == 1 { usize::MAX } else { 1 };
        filled_indices!(session, size, doubles, |out| {
            with_uniforms(session, |uniforms, host| {
                let mut rounding = Rounding::new(uniforms, host);
                let mut parts = out.chunks_mut(run).zip(bounds.iter().cycle());
                Ok(parts.try_for_each(|(part, &n)| rounding.fill(n, part))?)
            })
        })
    })
}

/// A series of R releases as one number, which `R/legacy-sample.R` compares too.
const fn series(major: u32, minor: u32) -> f64 {
    (major * 10_000 + minor) as f64
}

/// The series of a version with two or three parts, from 3.5 on.
fn release_series(session: &Session, version: &[u8]) -> Reply {
    let mut parts = version.split(|&byte| byte == b'.').map(|digits| {
        let is_number = (1..=4).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit);
        let append = |number: u32, digit: &u8| 10 * number + u32::from(digit - b'0');
        is_number.then(|| digits.iter().fold(0, append))
    });
    let release = match [(); 4].map(|()| parts.next()) {
        [
            Some(Some(major)),
            Some(Some(minor)),
            None | Some(Some(_)),
            None,
        ] => series(major, minor),
        _ => 0.0,
    };
    (release >= series(3, 5)).or_decline()?;
    copied(session, &[release])
}

/// Indices into `n` items. `x` holds the items if the R code would subset them with no guard.
fn legacy_sample(
    session: &Session,
    x: Object,
    n: f64,
    size: f64,
    replace: bool,
    prob: Object,
    release: f64,
) -> Reply {
    (x.is_null() || subset_cannot_fail(session, x, n, size)?).or_decline()?;
    (!prob.has_class()).or_decline()?;
    let (ask, call) = (Request::new(n, size, replace)?, Call { n, size, replace });
    let era = if release < series(3, 6) {
        Era::Rounding
    } else {
        Era::Rejection
    };
    let Some(weights) = Weights::of_items(session, prob, ask.n)? else {
        return filled_indices!(session, ask.size, call.gives_doubles(), |out| {
            with_uniforms(session, |uniforms, host| {
                Ok(legacy::sample(era, call, uniforms, host, out)?)
            })
        });
    };
    let Weights::Double(weights) = weights else {
        return None.or_decline();
    };
    let probabilities = Probabilities::new(weights, ask.size, replace, &session.host)?;
    filled::<u32>(session, ask.size, |out| {
        with_uniforms(session, |uniforms, host| {
            Ok(probabilities.sample(era, uniforms, host, out)?)
        })
    })
}

extendr_module! {
    mod legacy_sample;
    fn legacy_index;
}
