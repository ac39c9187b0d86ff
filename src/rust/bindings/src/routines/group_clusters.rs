//! Rows that are drawn together.

use unbiasedsample_core::groups::Groups;

use super::arg_weights::Weights;
use crate::r::{Failure, Object, OrDecline, Reply, Routine, Session, copied, filled, routines};

pub fn routines() -> Vec<Routine> {
    routines![
        first_stray(clusters, values, of_clusters),
        cluster_rows(clusters, drawn)
    ]
}

/// The first row whose value is not its cluster's, or else 0. The values are groups or weights.
fn first_stray(
    session: &Session,
    clusters: Option<Groups>,
    values: Object,
    of_clusters: Object,
) -> Reply {
    use Weights::{Double, Integer, Integer64};
    let (clusters, host) = (clusters.or_decline()?, &session.host);
    let stray = match (
        Weights::read(session, values)?,
        Weights::read(session, of_clusters)?,
    ) {
        (Double(values), Double(own)) => clusters.first_stray(values, own, host),
        (Integer(values), Integer(own)) => clusters.first_stray(values, own, host),
        (Integer64(values), Integer64(own)) => clusters.first_stray(values, own, host),
        _ => return Err(Failure::Declined),
    }?;
    copied(session, &[stray.map_or(0, |row| row as u32 + 1)])
}

fn cluster_rows(session: &Session, clusters: Option<Groups>, drawn: Object) -> Reply {
    let (clusters, host) = (clusters.or_decline()?, &session.host);
    let drawn = drawn.elements(session)?.or_decline()?;
    filled(session, clusters.count_drawn(drawn, host)?, |out| {
        Ok(clusters.list_drawn(drawn, host, out)?)
    })
}
