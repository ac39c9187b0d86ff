//! Shuffles, which some generators do in a way of their own.

use super::arg_checks::Request;
use super::rng_objects::{Rng, advance};
use super::sample_items::fill_uniform;
use super::take_items::is_quick_take;
use crate::r::{Object, OrDecline, Reply, Routine, Session, filled_indices, routines};

pub fn routines() -> Vec<Routine> {
    routines![shuffle(x, n, rng)]
}

/// An order for `n` items. `x` holds the items if the R code would subset them with no guard.
fn shuffle(session: &Session, x: Object, n: f64, rng: Rng) -> Reply {
    (x.is_null() || is_quick_take(session, x, n, n)?).or_decline()?;
    let ask = Request::new(n, n, false)?;
    filled_indices!(session, ask.size, ask.gives_doubles(), |out| match rng {
        Rng::R => fill_uniform(session, ask, rng, out),
        Rng::Object(rng) => advance(session, rng, |peer, host| Ok(peer.shuffle(host, out)?)),
    })
}
