//! Labels for a split.

use unbiasedsample_core::Result;
use unbiasedsample_core::split::{Along, ShareTable, Shares};
use unbiasedsample_core::uniform::Indexer;

use super::arg_checks::Stage;
use super::arg_weights::{Weights, with_weights};
use super::cnd_design::{doubt_groups, doubt_keys, doubt_labels};
use super::group_find::are_labels;
use super::group_units::{Units, columns, list_keys};
use super::rng_objects::Rng;
use crate::r::{
    Argument, List, Name, Object, OrDecline, Outcome, Protected, Reply, Routine, Session, Type,
    filled, found, routines,
};

pub fn routines() -> Vec<Routine> {
    routines![sample_split(
        stage, x, row_names, shares, by, cluster, rng, along, labels, rows, measures
    )]
}

/// A factor with a label for each item. After the offer, the R code gives the `labels`. If `shares`
/// is a table, it also gives the row of each group as `rows`. `measures` are the numeric keys.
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
    along: Object,
    labels: Object,
    rows: Object,
    measures: List,
) -> Reply {
    stage.run(|| {
        // These can decline before any time goes to grouping.
        let (labels, along) = if stage == Stage::Offer {
            (
                plain_labels(session, shares)?,
                plain_along(session, x, along)?,
            )
        } else {
            (labels.into(), along)
        };
        let units = Units::read(session, stage, [x, row_names, by, cluster])?;
        let mut plain_measures = Vec::new();
        if stage == Stage::Offer {
            // One item may be a number that was meant as a count.
            (units.items > 1).or_decline()?;
            let is_number = |key: Object| matches!(key.kind(), Type::INTSXP | Type::REALSXP);
            plain_measures = list_keys(session, x, by)?;
            plain_measures.retain(|key| is_number(key.object()) && !key.object().has_class());
        }
        let measures = plain_measures
            .into_iter()
            .map(Ok)
            .chain(measures.entries(session));
        let (host, groups, count) = (&session.host, units.groups, labels.object().len(session)?);
        let is_checked = stage != Stage::Draw;
        let has_clusters = units.clusters.is_some() && units.count() > 0;
        let draw = |split: &Splitter| match stage {
            Stage::Check => found("none", &[]),
            _ => label_items(session, &units, along, rng, split),
        };
        let codes = if let Some(rows) = rows.elements(session)? {
            with_weights!(Weights::read(session, shares)?, |cells| {
                let table = ShareTable {
                    cells,
                    labels: count,
                    rows,
                };
                if let Some(group) = table.first_unfit(host)? {
                    return found("too_many", &[group as f64 + 1.0]);
                }
                if is_checked && has_clusters {
                    let share = |group, label| table.share(group, label);
                    doubt_labels([rows.len(), count], share, |i| units.count_in(i), host)?;
                }
                draw(&|along, indexer, out| table.split(groups, along, indexer, out))
            })
        } else {
            let (weights, shares) = (shares, read_shares(session, shares)?);
            if is_checked {
                doubt_keys(session, measures, &units)?;
                doubt_groups(&units, host)?;
            }
            if is_checked && has_clusters {
                doubt_shares(session, weights, count, units.count() as f64)?;
            }
            draw(&|along, indexer, out| shares.split(groups, along, indexer, out))
        };
        codes?
            .with_attribute(session, Name::Levels, labels.object())?
            .with_attribute(
                session,
                Name::Class,
                Protected::text(session, "factor")?.object(),
            )
    })
}

type Splitter<'a> = dyn Fn(Option<Along>, &mut Indexer, &mut [u32]) -> Result<()> + 'a;

/// The code of each item's label, which `split` gives to the units.
fn label_items(
    session: &Session,
    units: &Units,
    along: Object,
    rng: Rng,
    split: &Splitter,
) -> Reply {
    let along = Weights::of_items(session, along, units.items)?.map(|numbers| match numbers {
        Weights::Double(all) => Along::Doubles(all),
        Weights::Integer(all) => Along::Integers(all),
        Weights::Integer64(all) => Along::Integers64(all),
    });
    let means = along.zip(units.clusters);
    let means = means
        .map(|(along, clusters)| along.means(clusters, &session.host))
        .transpose()?;
    let along = means.as_deref().map(Along::Doubles).or(along);
    filled(session, units.items as usize, |out: &mut [u32]| {
        rng.with_indexer(session, |indexer| {
            split(along, indexer, &mut out[..units.count() as usize])?;
            Ok((units.clusters).map_or(Ok(()), |all| all.spread(indexer.host(), out))?)
        })
    })
}

/// `NULL`, a vector with no class, or the name of such a column of `x`.
fn plain_along<'a>(
    session: &'a Session,
    x: Object<'a>,
    mut along: Object<'a>,
) -> Outcome<Object<'a>> {
    if along.kind() == Type::STRSXP && x.kind() == Type::VECSXP && x.has_class() {
        let [column] = columns(session, x, along)?.try_into().ok().or_decline()?;
        along = session.keep(column);
    }
    (!along.has_class() && !along.has(Name::Dim))
        .then_some(along)
        .or_decline()
}

/// Finds a label that is due less than one of the `clusters`, under one set of shares.
fn doubt_shares(session: &Session, shares: Object, labels: usize, clusters: f64) -> Outcome<()> {
    if shares.len(session)? == 1 {
        return doubt_labels(
            [1, 1],
            |_, _| 1.0,
            |_| clusters / labels as f64,
            &session.host,
        );
    }
    with_weights!(Weights::read(session, shares)?, |weights| {
        doubt_labels(
            [1, labels],
            |_, label| weights[label],
            |_| clusters,
            &session.host,
        )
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
    let is_plain = !shares.has_class() && !shares.has(Name::Dim);
    (is_plain && matches!(shares.kind(), Type::INTSXP | Type::REALSXP)).or_decline()?;
    let (names, len) = (
        session.keep(shares.attribute(Name::Names)),
        shares.len(session)?,
    );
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
