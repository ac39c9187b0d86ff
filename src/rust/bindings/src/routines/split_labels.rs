//! `sample_split()`: a label for each item.

use unbiasedsample_core::Host;
use unbiasedsample_core::split::{Along, ShareTable, Shares};

use super::arg_checks::fast_path;
use super::arg_weights::{Weights, with_weights};
use super::cnd_design::{Warning, check_clusters_per_label, check_group_sizes, check_numeric_keys};
use super::group_find::are_labels;
use super::group_units::{Units, named_columns, plain_keys};
use super::rng_objects::Rng;
use crate::r::{
    Argument, Finding, List, Name, Object, OrDecline, Outcome, Protected, Record, Reply, Routine,
    Session, Type, filled, report_findings, routines,
};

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
        let (labels, along) = (
            plain_labels(session, shares)?,
            plain_along(session, x, along)?,
        );
        let units = Units::from_plain(session, [x, row_names, by, cluster])?;
        // One item may be a number that was meant as a count.
        (units.items > 1).or_decline()?;
        let design = SplitDesign::new(session, units, labels.object(), shares, None)?;
        let numeric_keys = plain_keys(session, x, by)?.into_iter().filter(|key| {
            matches!(key.object().kind(), Type::INTSXP | Type::REALSXP) && !key.object().has_class()
        });
        design
            .check(session, numeric_keys.map(Ok))?
            .is_none()
            .or_decline()?;
        design.draw(session, along, rng)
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
    label_count: usize,
    /// A share for each label, or a table of them by columns. `None` stands for equal shares.
    cells: Option<Weights<'a>>,
    allocation: Allocation<'a>,
}

enum Allocation<'a> {
    /// All the groups have these shares.
    Common(Shares),
    /// The row of the table that each group has.
    ByGroup(Weights<'a>, &'a [u32]),
}

impl<'a> SplitDesign<'a> {
    fn new(
        session: &'a Session,
        units: Units<'a>,
        labels: Object<'a>,
        shares: Object<'a>,
        rows: Option<&'a [u32]>,
    ) -> Outcome<Self> {
        let label_count = labels.len(session)?;
        let cells = (shares.len(session)? != 1).then(|| Weights::read(session, shares));
        let cells = cells.transpose()?;
        let allocation = match (cells, rows) {
            (None, _) => Allocation::Common(Shares::equal(label_count as u32)),
            (Some(cells), Some(rows)) => Allocation::ByGroup(cells, rows),
            (Some(cells), None) => {
                let shares = with_weights!(cells, |all| Shares::weighted(all, &session.host)?);
                Allocation::Common(shares.ok_or(Finding::TooManyShares { group: 0.0 })?)
            }
        };
        Ok(Self {
            units,
            labels,
            label_count,
            cells,
            allocation,
        })
    }

    fn from_checked(session: &'a Session, fields: &Record<'a>) -> Outcome<Self> {
        let (units, labels) = (Units::from_checked(fields)?, fields.get("labels")?);
        let rows = fields.get::<Object>("rows")?.elements(session)?;
        Self::new(session, units, labels, fields.get("shares")?, rows)
    }

    fn check(&self, session: &Session, numeric_keys: impl Iterator<Item = Reply>) -> Warning {
        let (host, units, labels) = (&session.host, &self.units, self.label_count);
        // A table lists its groups, so their number is no surprise.
        if let Allocation::ByGroup(cells, rows) = self.allocation {
            let unfit = with_weights!(cells, |cells| ShareTable {
                cells,
                labels,
                rows
            }
            .first_unfit(host)?);
            if let Some(group) = unfit.map(|group| group as f64 + 1.0) {
                return Err(Finding::TooManyShares { group }.into());
            }
        } else if let found @ Some(_) =
            check_numeric_keys(session, numeric_keys, units)?.or(check_group_sizes(units, host)?)
        {
            return Ok(found);
        }
        match units.clusters.is_some() && units.count() > 0 {
            true => self.check_clusters(host),
            false => Ok(None),
        }
    }

    fn check_clusters(&self, host: &Host) -> Warning {
        let (units, labels, all) = (&self.units, self.label_count, self.units.count() as f64);
        let Some(cells) = self.cells else {
            // Among equal shares, the first label stands for all.
            return check_clusters_per_label([1, 1], |_, _| 1.0, |_| all / labels as f64, host);
        };
        with_weights!(cells, |cells| match self.allocation {
            Allocation::Common(_) => {
                check_clusters_per_label([1, labels], |_, label| cells[label], |_| all, host)
            }
            Allocation::ByGroup(_, rows) => {
                let table = ShareTable {
                    cells,
                    labels,
                    rows,
                };
                let share = |group, label| table.share(group, label);
                check_clusters_per_label([rows.len(), labels], share, |i| units.count_in(i), host)
            }
        })
    }

    fn draw(&self, session: &Session, along: Object, rng: Rng) -> Reply {
        let (units, labels) = (&self.units, self.label_count);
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
                let (groups, of_units) = (units.groups, &mut out[..units.count() as usize]);
                match self.allocation {
                    Allocation::Common(ref shares) => {
                        shares.split(groups, along, indexer, of_units)
                    }
                    Allocation::ByGroup(cells, rows) => with_weights!(cells, |cells| {
                        ShareTable {
                            cells,
                            labels,
                            rows,
                        }
                        .split(groups, along, indexer, of_units)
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
fn plain_along<'a>(
    session: &'a Session,
    x: Object<'a>,
    mut along: Object<'a>,
) -> Outcome<Object<'a>> {
    if along.kind() == Type::STRSXP && x.kind() == Type::VECSXP && x.has_class() {
        let [column] = named_columns(session, x, along)?
            .try_into()
            .ok()
            .or_decline()?;
        along = session.keep(column);
    }
    (!along.has_class() && !along.has(Name::Dim))
        .then_some(along)
        .or_decline()
}

/// The labels of a bare number of folds, or of a bare vector of shares.
fn plain_labels(session: &Session, shares: Object) -> Reply {
    /// Beyond this many, R's `as.character()` is quicker, since it defers the work.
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
