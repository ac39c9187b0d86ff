//! What the C header's functions do. Their caller holds R's generator, and counts from 0.

use unbiasedsample_core::uniform::{self, Indexer, LeadingBits};
use unbiasedsample_core::weighted::Plan;
use unbiasedsample_core::{Host, inversion};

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

/// The rest of a draw that the header has begun with `u`.
#[inline]
pub fn below(session: &Session, n: u64, u: f64) -> Outcome<u64> {
    let mut generator = seed::held(session)?;
    Ok(inversion::below(n, u, &mut generator, &unpolled(session))?)
}

/// The same by weights. The header has drawn no `u` if it can't vouch for them.
pub fn pick(session: &Session, weights: &[f64], u: Option<f64>) -> Outcome<u64> {
    let mut generator = seed::held(session)?;
    Ok(inversion::pick(
        weights,
        u,
        &mut generator,
        &unpolled(session),
    )?)
}

/// The inline draws never poll. If the rare ones did, they would swallow a Ctrl-C at random.
#[inline]
fn unpolled(session: &Session) -> Host<'static> {
    Host::new(session.host.isa, &|| Ok(()))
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
