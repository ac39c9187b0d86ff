//! Labels for a split.

use unbiasedsample_core::groups::Shares;

use super::arg_checks::Stage;
use super::arg_weights::{Weights, with_weights};
use super::group_find::are_labels;
use super::group_units::Units;
use super::rng_objects::Rng;
use crate::r::{
    Argument, Name, Object, OrDecline, Outcome, Protected, Reply, Routine, Session, Type, filled,
    found, routines,
};

pub fn routines() -> Vec<Routine> {
    routines![sample_split(
        stage, x, row_names, shares, by, cluster, rng, labels
    )]
}

/// A factor with a label for each item. After the offer, the R code gives the `labels`.
#[expect(clippy::too_many_arguments, reason = "they are the R function's")]
fn sample_split(
    session: &Session,
    stage: Stage,
    x: Object,
    row_names: Object,
    shares: Object,
    by: Object,
    cluster: Object,
    rng: Rng,
    labels: Object,
) -> Reply {
    stage.run(|| {
        let units = Units::read(session, stage, [x, row_names, by, cluster])?;
        let labels = match stage {
            Stage::Offer => plain_labels(session, shares)?,
            _ => labels.into(),
        };
        let shares = read_shares(session, shares)?;
        if stage == Stage::Check {
            return found("none", &[]);
        }
        let class = Protected::text(session, "factor")?;
        filled(session, units.items as usize, |out: &mut [u32]| {
            rng.with_indexer(session, |indexer| {
                shares.split(units.groups, indexer, &mut out[..units.count() as usize])?;
                Ok(units
                    .clusters
                    .map_or(Ok(()), |all| all.spread(indexer.host(), out))?)
            })
        })?
        .with_attribute(session, Name::Levels, labels.object())?
        .with_attribute(session, Name::Class, class.object())
    })
}

/// One number of equal shares, or their weights. It finds "too_many" that are unequal.
fn read_shares(session: &Session, shares: Object) -> Outcome<Shares> {
    if shares.len(session)? == 1 {
        return Ok(Shares::equal(f64::read(session, shares)? as u32));
    }
    with_weights!(Weights::read(session, shares)?, |weights| {
        Shares::weighted(weights, &session.host)?.map_or(found("too_many", &[]), Ok)
    })
}

fn plain_labels(session: &Session, shares: Object) -> Reply {
    /// Beyond this many, R's way to make them only when they are read is the quicker.
    const MOST_NUMBERED: usize = 100;
    let is_plain = !shares.has_class() && shares.attribute(Name::Dim).is_null();
    (is_plain && matches!(shares.kind(), Type::INTSXP | Type::REALSXP)).or_decline()?;
    let (names, len) = (shares.attribute(Name::Names), shares.len(session)?);
    if !names.is_null() {
        let is_plain = len > 1 && !names.has_attributes() && are_labels(session, names)?;
        return is_plain.then(|| names.into()).or_decline();
    }
    let count = if len == 1 {
        f64::read(session, shares)?
    } else {
        len as f64
    };
    ((1..=MOST_NUMBERED).contains(&(count as usize)) && count.fract() == 0.0).or_decline()?;
    Protected::texts(session, count as usize, |place, text| {
        text.push_str(itoa::Buffer::new().format(place + 1));
        Some(())
    })
}
