//! The sizes of groups.

use unbiasedsample_core::exact::near_whole;

use crate::r::{Reply, Routine, Session, filled, routines};

pub fn routines() -> Vec<Routine> {
    routines![snap(sizes)]
}

fn snap(session: &Session, sizes: &[f64]) -> Reply {
    filled(session, sizes.len(), |out| {
        Ok(session.host.sweep(sizes.len(), |range| {
            range.for_each(|i| out[i] = near_whole(sizes[i]))
        })?)
    })
}
