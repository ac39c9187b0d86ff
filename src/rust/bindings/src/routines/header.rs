//! What the C header's functions do. Their caller holds R's generator, and counts from 0.

use unbiasedsample_core::uniform::{self, Indexer, LeadingBits};
use unbiasedsample_core::weighted::Plan;

pub use super::arg_checks::Request;
use super::rng_objects::Rng;
use super::sample_items::{fill_uniform, fill_weighted};
use crate::r::{Outcome, Session, seed};

/// Up to this many draws cost less through `unif_rand()` than the state costs to fetch and store.
const FEW_DRAWS: usize = 64;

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
    if let Some(weights) = weights {
        let plan = Plan::new(weights, ask.size, ask.replace, &session.host)?;
        seed::release(session)?;
        fill_weighted(session, plan, Rng::R, out)?;
    } else if ask.size > FEW_DRAWS {
        seed::release(session)?;
        fill_uniform(session, ask, Rng::R, out)?;
    } else {
        let mut generator = seed::held(session)?;
        let mut bits = LeadingBits::new(&mut generator, session.host.isa);
        Indexer::new(&mut bits, &session.host).sample(ask.n, ask.replace, out)?;
    }
    out.iter_mut().for_each(|index| *index -= 1.0);
    Ok(())
}
