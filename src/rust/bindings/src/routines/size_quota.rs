//! The sizes of groups.

use unbiasedsample_core::exact::near_whole;
use unbiasedsample_core::groups::{self, Targets};

use super::arg_checks::Size;
use super::rng_objects::Rng;
use crate::r::{Object, OrDecline, Reply, Routine, Session, filled, routines};

pub fn routines() -> Vec<Routine> {
    routines![
        snap(sizes),
        round_at_random(targets, rng),
        most_of_total(total, counts),
        spread_total(total, counts, rng),
    ]
}

fn snap(session: &Session, sizes: &[f64]) -> Reply {
    filled(session, sizes.len(), |out| {
        Ok(session.host.sweep(sizes.len(), |range| {
            range.for_each(|i| out[i] = near_whole(sizes[i]))
        })?)
    })
}

fn round_at_random(session: &Session, targets: &[f64], rng: Rng) -> Reply {
    round(session, Targets::Given(targets), targets.len(), rng)
}

fn most_of_total(session: &Session, Size(total): Size, counts: Object) -> Reply {
    let counts = counts.elements(session)?.or_decline()?;
    filled(session, counts.len(), |out| {
        Ok(groups::most_of_total(
            total as u64,
            counts,
            &session.host,
            out,
        )?)
    })
}

fn spread_total(session: &Session, Size(total): Size, counts: Object, rng: Rng) -> Reply {
    let counts = counts.elements(session)?.or_decline()?;
    round(
        session,
        Targets::Total(total as u64, counts),
        counts.len(),
        rng,
    )
}

fn round(session: &Session, targets: Targets, groups: usize, rng: Rng) -> Reply {
    filled(session, groups, |out| {
        rng.with_indexer(session, |indexer| Ok(targets.round(indexer, out)?))
    })
}
