//! `sample_split()`: a label for each item.

use unbiasedsample_core::split::{Along, Piles, ShareTable, Shares};

use super::arg_checks::fast_path;
use super::arg_weights::{Weights, with_weights};
use super::cnd_design::{Warning, check_clusters_per_label, check_group_sizes, check_numeric_keys};
use super::cnd_names::decline_reordered;
use super::group_find::are_labels;
use super::group_units::{Units, plain_keys};
use super::rng_objects::Rng;
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![
        fast_sample_split(x, row_names, shares, by, cluster, rng, along),
        check_sample_split(design),
        draw_sample_split(design, rng),
    ]
}

/// The factor of labels, if the user's arguments are plain and there is nothing to warn of.
#[expect(clippy::too_many_arguments, reason = "they are the R function's")]
fn fast_sample_split(
    session: &Session,
    x: Object,
    row_names: Object,
    shares: Object,
    by: Object,
    cluster: Object,
    rng: Rng,
    along: Object,
) -> Reply {
    fast_path(|| {
        // These can decline before any time goes to grouping.
        let labels = plain_labels(session, shares)?;
        let along = plain_along(session, x, along)?;
        let units = Units::from_plain(session, [x, row_names, by, cluster])?;
        decline_reordered(session, x, row_names, along.object())?;
        // One item may be a number that was meant as a count.
        (units.items > 1).or_decline()?;
        let design = SplitDesign::new(session, units, labels.object(), shares, None)?;
        let numeric_keys = plain_keys(session, x, by)?.into_iter().filter(|key| {
            matches!(key.object().kind(), Type::INTSXP | Type::REALSXP) && !key.object().has_class()
        });
        let warning = design.check(session, numeric_keys.map(Ok))?;
        warning.is_none().or_decline()?;
        design.draw(session, along.object(), rng)
    })
}

/// Fails if the design can't be drawn, and otherwise lists what to warn of.
fn check_sample_split(session: &Session, fields: Record) -> Reply {
    let numeric_keys = fields.get::<List>("numeric_keys")?.entries(session);
    let warning = SplitDesign::from_checked(session, &fields)?.check(session, numeric_keys)?;
    report_findings(session, &[warning])
}

fn draw_sample_split(session: &Session, fields: Record, rng: Rng) -> Reply {
    SplitDesign::from_checked(session, &fields)?.draw(session, fields.get("along")?, rng)
}

struct SplitDesign<'a> {
    units: Units<'a>,
    labels: Object<'a>,
    /// A share for each label, or a table of them by columns. One share stands for equal ones.
    cells: Weights<'a>,
    allocation: Allocation<'a>,
}

enum Allocation<'a> {
    /// All the groups have these shares.
    Common(Shares),
    /// The row of the table that each group has.
    ByGroup(&'a [u32]),
    /// All have these shares, and they are shares of the rows and not of the clusters.
    ByRows(Shares, Piles),
}

fn table<'a, W>(cells: &'a [W], labels: usize, rows: &'a [u32]) -> ShareTable<'a, W> {
    ShareTable {
        cells,
        labels,
        rows,
    }
}

impl<'a> SplitDesign<'a> {
    fn new(
        session: &'a Session,
        units: Units<'a>,
        labels: Object<'a>,
        shares: Object<'a>,
        rows: Option<&'a [u32]>,
    ) -> Outcome<Self> {
        let (cells, count) = (Weights::read(session, shares)?, labels.len(session)?);
        let allocation = with_weights!(cells, |cells| match (cells, rows) {
            (_, Some(rows)) => match table(cells, count, rows).first_unfit(&session.host)? {
                Some(group) => Err(group as f64 + 1.0),
                None => Ok(Allocation::ByGroup(rows)),
            },
            ([_], None) => Ok(Allocation::Common(Shares::equal(count as u32))),
            (_, None) => Shares::weighted(cells, &session.host)?
                .map(Allocation::Common)
                .ok_or(0.0),
        });
        let allocation = allocation.map_err(|group| Finding::TooManyShares { group })?;
        Ok(Self {
            units,
            labels,
            cells,
            allocation,
        })
    }

    fn from_checked(session: &'a Session, fields: &Record<'a>) -> Outcome<Self> {
        let (units, labels) = (Units::from_checked(fields)?, fields.get("labels")?);
        let rows = fields.get::<Object>("rows")?.elements(session)?;
        let mut design = Self::new(session, units, labels, fields.get("shares")?, rows)?;
        design.allocation = match design.allocation {
            Allocation::Common(shares) if fields.get("by_rows")? => {
                let piles = shares.piles(&session.host)?.ok_or(Finding::NoPiles {})?;
                Allocation::ByRows(shares, piles)
            }
            other => other,
        };
        Ok(design)
    }

    fn check(&self, session: &Session, numeric_keys: impl Iterator<Item = Reply>) -> Warning {
        let (host, units, labels) = (&session.host, &self.units, self.labels.len(session)?);
        let mut warning = None;
        // A table lists its groups, so their number is no surprise.
        if !matches!(self.allocation, Allocation::ByGroup(_)) {
            warning = check_numeric_keys(session, numeric_keys, units)?;
            warning = warning.or(check_group_sizes(units, host)?);
        }
        if warning.is_some() || units.clusters.is_none() || units.count() == 0 {
            return Ok(warning);
        }
        with_weights!(self.cells, |cells| match self.allocation {
            Allocation::Common(_) | Allocation::ByRows(..) => {
                // Among equal shares the first label stands for all, and has its part of the units.
                let count = units.count() as f64 / (labels / cells.len()) as f64;
                check_clusters_per_label([1, cells.len()], |_, i| cells[i], |_| count, host)
            }
            Allocation::ByGroup(rows) => {
                let share = |group, label| table(cells, labels, rows).share(group, label);
                check_clusters_per_label([rows.len(), labels], share, |i| units.count_in(i), host)
            }
        })
    }

    fn draw(&self, session: &Session, along: Object, rng: Rng) -> Reply {
        let (units, labels) = (&self.units, self.labels.len(session)?);
        let along = Weights::of_items(session, along, units.items)?.map(|numbers| match numbers {
            Weights::Double(all) => Along::Doubles(all),
            Weights::Integer(all) => Along::Integers(all),
            Weights::Integer64(all) => Along::Integers64(all),
        });
        let means = along.zip(units.clusters);
        let means = means.map(|(along, clusters)| along.means(clusters, &session.host));
        let means = means.transpose()?;
        let along = means.as_deref().map(Along::Doubles).or(along);
        let factor = Protected::text(session, "factor")?;
        let codes = filled(session, units.items as usize, |out: &mut [u32]| {
            rng.with_indexer(session, |indexer| {
                let (groups, own) = (units.groups, &mut out[..units.count() as usize]);
                match self.allocation {
                    Allocation::Common(ref shares) => shares.split(groups, along, indexer, own),
                    Allocation::ByRows(ref shares, ref piles) => {
                        let rows = units.clusters.or_decline()?.counts;
                        shares.split_rows(piles, rows, groups, indexer, own)
                    }
                    Allocation::ByGroup(rows) => with_weights!(self.cells, |cells| {
                        table(cells, labels, rows).split(groups, along, indexer, own)
                    }),
                }?;
                Ok((units.clusters).map_or(Ok(()), |all| all.spread(indexer.host(), out))?)
            })
        })?;
        let codes = codes.with_attribute(session, Name::Levels, self.labels)?;
        codes.with_attribute(session, Name::Class, factor.object())
    }
}

/// `NULL`, a vector with no class, or the name of such a column of `x`.
fn plain_along(session: &Session, x: Object, along: Object) -> Reply {
    (along.kind() != Type::VECSXP).or_decline()?;
    let keys = plain_keys(session, x, along)?;
    let [along] = keys.try_into().ok().or_decline()?;
    (!along.object().has_class() && !along.object().has(Name::Dim)).or_decline()?;
    Ok(along)
}

/// The labels of a bare number of folds, or of a bare vector of shares.
fn plain_labels(session: &Session, shares: Object) -> Reply {
    /// Beyond this many, R's `as.character()` is quicker, since it defers the work.
    const MOST_NUMBERED: usize = 100;
    let is_plain = !shares.has_class() && !shares.has(Name::Dim);
    (is_plain && matches!(shares.kind(), Type::INTSXP | Type::REALSXP)).or_decline()?;
    let names = session.keep(shares.attribute(Name::Names));
    let len = shares.len(session)?;
    if !names.is_null() {
        let is_plain = len > 1 && !names.has_attributes() && are_labels(session, names)?;
        return is_plain.then(|| names.into()).or_decline();
    }
    let count = match len {
        1 => f64::read(session, shares)?,
        _ => len as f64,
    };
    ((1..=MOST_NUMBERED).contains(&(count as usize)) && count.fract() == 0.0).or_decline()?;
    Protected::texts(session, count as usize, |place, text| {
        text.add(itoa::Buffer::new().format(place + 1));
        Some(())
    })
}
