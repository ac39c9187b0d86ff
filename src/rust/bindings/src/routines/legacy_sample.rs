//! R's old samplers.

use unbiasedsample_core::legacy::{self, Call, Era, Probabilities, Rounding};
use unbiasedsample_core::memory::{Reserved, reserved};

use super::arg_checks::{Request, Size};
use super::arg_weights::Weights;
use super::rng_objects::Rng;
use super::sample_index::needs_doubles;
use super::take_items::Plain;
use crate::r::seed::with_uniforms;
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![
        legacy_vector(x, size, replace, prob, series),
        legacy_int(n, size, replace, prob, series),
        release_series(version),
    ]
}

#[inline]
pub fn legacy_index(session: &Session, Size(size): Size, n: Numbers) -> Reply {
    let doubles = needs_doubles(session, n, size)?;
    let mut bounds = reserved(n.len().min(size) as u64)?;
    n.scan(session, size, |_, block| {
        bounds.put_all(block.iter().copied())
    })?;
    let run = if bounds.len() == 1 { usize::MAX } else { 1 };
    filled_indices!(session, size, doubles, |out| {
        with_uniforms(session, |uniforms, host| {
            let mut rounding = Rounding::new(uniforms, host);
            let mut parts = out.chunks_mut(run).zip(bounds.iter().cycle());
            Ok(parts.try_for_each(|(part, &n)| rounding.fill(n, part))?)
        })
    })
}

/// R code holds a release series as `major * SERIES_BASE + minor`, so 3.5.1 is 30005.
const SERIES_BASE: u32 = 10_000;

/// Parses a version such as "3.5" or "3.5.1", and returns its series. Declines any other text.
fn release_series(session: &Session, version: &[u8]) -> Reply {
    let mut parts = version.split(|&byte| byte == b'.').map(|digits| {
        let is_number = (1..=4).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit);
        let append = |number: u32, digit: &u8| 10 * number + u32::from(digit - b'0');
        is_number.then(|| digits.iter().fold(0, append))
    });
    let major = parts.next().flatten().or_decline()?;
    let minor = parts.next().flatten().or_decline()?;
    let patch = parts.next().unwrap_or(Some(0));
    (patch.is_some() && parts.next().is_none()).or_decline()?;
    copied(session, &[f64::from(major * SERIES_BASE + minor)])
}

/// An old index can be out of range, so the items are not written over the indices.
fn legacy_vector(
    session: &Session,
    x: Plain,
    size: f64,
    replace: bool,
    prob: Object,
    series: f64,
) -> Reply {
    let draw = || legacy_int(session, x.vector.len as f64, size, replace, prob, series);
    x.take_drawn(session, Rng::R, size as usize, draw)
}

fn legacy_int(
    session: &Session,
    n: f64,
    size: f64,
    replace: bool,
    prob: Object,
    series: f64,
) -> Reply {
    (!prob.has_class()).or_decline()?;
    let request = Request::new(n, size, replace)?;
    let series = series as u32;
    let era = Era::of(series / SERIES_BASE, series % SERIES_BASE).or_decline()?;
    let call = Call::new(era, n, size, replace).or_decline()?;
    let Some(weights) = Weights::of_items(session, prob, request.n)? else {
        return filled_indices!(session, request.size, call.gives_doubles(), |out| {
            with_uniforms(session, |uniforms, host| {
                Ok(legacy::sample(call, uniforms, host, out)?)
            })
        });
    };
    let Weights::Double(weights) = weights else {
        return None.or_decline();
    };
    let probabilities = Probabilities::new(weights, request.size, replace, &session.host)?;
    filled::<u32>(session, request.size, |out| {
        with_uniforms(session, |uniforms, host| {
            Ok(probabilities.sample(era, uniforms, host, out)?)
        })
    })
}
