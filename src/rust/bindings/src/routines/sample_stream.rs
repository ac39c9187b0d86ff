//! The indices of one sample, with or without weights.

use unbiasedsample_core::uniform::Indexer;
use unbiasedsample_core::{Value, inversion, weighted};

use super::arg_checks::Request;
use super::arg_weights::{Weights, with_weights};
use super::rng_objects::Rng;
use super::take_items::Fill;
use crate::r::*;

/// Both give the same law, but other draws for a seed.
#[derive(Clone, Copy)]
pub enum Stream {
    /// That of `sample()`.
    Rejection,
    /// That of `sample_coupled()`.
    Inversion,
}

impl Stream {
    /// `prob` is `NULL`, or a weight for each item.
    #[inline(always)]
    pub fn indices(self, session: &Session, ask: Request, prob: Object, rng: Rng) -> Reply {
        if ask.gives_doubles() && prob.is_null() {
            return filled::<f64>(session, ask.size, |out| {
                rng.with_indexer(session, |indexer| self.unweighted(ask, indexer, out))
            });
        }
        self.with_draws(session, ask, prob, rng, |fill| {
            filled(session, ask.size, fill)
        })
    }

    /// Validates any weights, and then gives `make` the way to draw. It declines over 2^31 - 1 items.
    #[inline(always)]
    pub fn with_draws(
        self,
        session: &Session,
        ask: Request,
        prob: Object,
        rng: Rng,
        make: impl FnOnce(Fill) -> Reply,
    ) -> Reply {
        (!ask.gives_doubles()).or_decline()?;
        let (Request { n, size, replace }, host) = (ask, &session.host);
        let Some(weights) = Weights::of_items(session, prob, n)? else {
            return make(&mut |out| {
                rng.with_indexer(session, |indexer| self.unweighted(ask, indexer, out))
            });
        };
        with_weights!(weights, |weights| match self {
            Self::Rejection => {
                let mut plan = Some(weighted::Plan::new(weights, size, replace, host)?);
                make(&mut |out| {
                    let plan = plan.take().or_decline()?;
                    rng.with_indexer(session, |indexer| Ok(plan.sample(indexer, out)?))
                })
            }
            Self::Inversion => {
                let plan = inversion::Plan::new(weights, size, replace, host)?;
                make(&mut |out| rng.with_indexer(session, |indexer| Ok(plan.sample(indexer, out)?)))
            }
        })
    }

    #[inline(always)]
    fn unweighted<V: Value>(
        self,
        ask: Request,
        indexer: &mut Indexer,
        out: &mut [V],
    ) -> Outcome<()> {
        Ok(match self {
            Self::Rejection => indexer.sample(ask.n, ask.replace, out),
            Self::Inversion => inversion::sample_equal(ask.n, ask.replace, indexer, out),
        }?)
    }
}
