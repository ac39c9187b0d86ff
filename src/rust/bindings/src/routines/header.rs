//! What the C header's functions do. Their caller holds R's generator, and counts from 0.

use unbiasedsample_core::uniform::{self, Indexer, LeadingBits};
use unbiasedsample_core::weighted::Plan;

pub use super::arg_checks::Request;
use super::rng_objects::Rng;
use crate::r::*;

/// Up to this many draws cost less through `unif_rand()` than the state costs to fetch and store.
const FEW_DRAWS: usize = 64;

/// Beyond this many weights, that saving is slight, and the sample is more likely to poll.
const FEW_WEIGHTS: usize = 128;

#[inline]
pub fn index(session: &Session, n: f64) -> Outcome<f64> {
    let n = Request::new(n, 1.0, true)?.n;
    let drawn = uniform::single_index(&mut seed::held(session)?, n, &session.host)?;
    Ok((drawn - 1) as i64 as f64)
}

pub fn sample(
    session: &Session,
    ask: Request,
    weights: Option<&[f64]>,
    out: &mut [f64],
) -> Outcome<()> {
    let plan = weights.map(|weights| Plan::new(weights, ask.size, ask.replace, &session.host));
    let plan = plan.transpose()?;
    let is_few = ask.size <= FEW_DRAWS && weights.map_or(0, <[_]>::len) <= FEW_WEIGHTS;
    let draw = |indexer: &mut Indexer| match plan {
        Some(plan) => Ok(plan.sample(indexer, out)?),
        None => Ok(indexer.sample(ask.n, ask.replace, out)?),
    };
    if is_few {
        let mut generator = seed::held(session)?;
        let mut bits = LeadingBits::new(&mut generator, session.host.isa);
        draw(&mut Indexer::new(&mut bits, &session.host))?;
    } else {
        seed::release(session)?;
        Rng::R.with_indexer(session, draw)?;
    }
    out.iter_mut().for_each(|index| *index -= 1.0);
    Ok(())
}
