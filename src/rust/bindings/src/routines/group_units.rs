//! What a design draws from: the items of `x`, their groups, and their clusters.

use std::borrow::Cow;

use unbiasedsample_core::groups::{Groups, count_rows, first_rows};
use unbiasedsample_core::memory::{tabulate, zeroed};
use unbiasedsample_core::weighted::{Summary, Weight};
use unbiasedsample_core::{Host, Result};

use super::arg_checks::Stage;
use super::group_find::{are_labels, number_keys};
use super::take_items::{LONG_SUBSET, count_quick};
use crate::r::{
    Argument, Failure, Name, Object, OrDecline, Outcome, Protected, Reply, Routine, Session, Text,
    Type, copied, routines,
};

pub fn routines() -> Vec<Routine> {
    routines![nest_clusters(clusters, groups)]
}

pub struct Grouping<'a> {
    of_rows: Cow<'a, [u32]>,
    counts: Cow<'a, [u32]>,
}

impl<'a> From<Groups<'a>> for Grouping<'a> {
    fn from(Groups { of_rows, counts }: Groups<'a>) -> Self {
        let (of_rows, counts) = (of_rows.into(), counts.into());
        Self { of_rows, counts }
    }
}

impl Grouping<'_> {
    fn new(of_rows: Vec<u32>, count: usize, host: &Host) -> Result<Self> {
        let mut counts = zeroed(count as u64, host)?;
        count_rows(&of_rows, host, &mut counts)?;
        let (of_rows, counts) = (of_rows.into(), counts.into());
        Ok(Self { of_rows, counts })
    }

    fn view(&self) -> Groups<'_> {
        let (of_rows, counts) = (&*self.of_rows, &*self.counts);
        Groups { of_rows, counts }
    }
}

/// The clusters if there are any, and otherwise the items.
pub struct Units<'a> {
    pub items: u64,
    /// The groups of the units, unless they are all one.
    groups: Option<Grouping<'a>>,
    clusters: Option<Grouping<'a>>,
}

impl<'a> Units<'a> {
    /// On offer, `x` must be short and plain, and have plain keys. Later it is the number of items,
    /// and the others are what `find_groups` and `nest_clusters` gave.
    pub fn read(
        session: &'a Session,
        stage: Stage,
        [x, row_names, by, cluster]: [Object<'a>; 4],
    ) -> Outcome<Self> {
        if stage != Stage::Offer {
            let found =
                |index| Outcome::Ok(<Option<Groups>>::read(session, index)?.map(Into::into));
            return Ok(Self {
                items: if x.is_null() {
                    0
                } else {
                    f64::read(session, x)? as u64
                },
                groups: found(by)?,
                clusters: found(cluster)?,
            });
        }
        let items = count_quick(session, x, row_names)?;
        let mut groups = group_plainly(session, x, items, by)?;
        let clusters = group_plainly(session, x, items, cluster)?;
        if let (Some(clusters), Some(of_items)) = (&clusters, &groups) {
            groups = Some(nest(clusters.view(), of_items.view(), &session.host)?);
        }
        let items = items as u64;
        Ok(Self {
            items,
            groups,
            clusters,
        })
    }

    pub fn groups(&self) -> Option<Groups<'_>> {
        self.groups.as_ref().map(Grouping::view)
    }

    pub fn clusters(&self) -> Option<Groups<'_>> {
        self.clusters.as_ref().map(Grouping::view)
    }

    pub fn count(&self) -> u64 {
        self.clusters()
            .map_or(self.items, |all| all.counts.len() as u64)
    }

    /// How many of each group can be drawn: those of positive weight. Fails if a weight is invalid.
    pub fn available<W: Weight>(&self, weights: Option<&[W]>, host: &Host) -> Result<Vec<f64>> {
        let Some(groups) = self.groups() else {
            return Ok(vec![match weights {
                Some(weights) => Summary::of_any(weights, host)?.positive() as f64,
                None => self.count() as f64,
            }]);
        };
        let len = groups.counts.len() as u64;
        let mut counts = Cow::from(groups.counts);
        if let Some(weights) = weights {
            counts = zeroed(len, host)?.into();
            groups.count_positive(weights, host, counts.to_mut())?;
        }
        tabulate(len, host, |group| counts[group].into())
    }

    /// The weight of each unit, from those of the items.
    pub fn weights<'w, W: Weight>(&self, weights: &'w [W], host: &Host) -> Outcome<Cow<'w, [W]>> {
        let Some(clusters) = self.clusters() else {
            return Ok(weights.into());
        };
        Summary::of_any(weights, host)?;
        let read = |row: usize| (weights[row], weights[row].rank());
        Ok(shared_values(clusters, read, host)?.into())
    }
}

/// The value that each cluster's rows share. `read` gives a row's value, and what to compare it by.
/// It finds a "stray" if two rows differ, and says which.
fn shared_values<T>(
    clusters: Groups,
    read: impl Fn(usize) -> (T, u64),
    host: &Host,
) -> Outcome<Vec<T>> {
    let mut firsts = zeroed(clusters.counts.len() as u64, host)?;
    first_rows(clusters.of_rows, host, &mut firsts)?;
    let of_first = |cluster: usize| read(firsts[cluster] as usize - 1);
    let (ranks, mut stray) = (
        tabulate(firsts.len() as u64, host, |c| of_first(c).1)?,
        None,
    );
    host.sweep(clusters.of_rows.len(), |mut rows| {
        let differs = |&row: &usize| read(row).1 != ranks[clusters.of_rows[row] as usize];
        stray = stray.or_else(|| rows.find(differs));
    })?;
    if let Some(row) = stray {
        let first = firsts[clusters.of_rows[row] as usize];
        return Err(Failure::Finding(
            "stray",
            [first.into(), row as f64 + 1.0, 0.0],
        ));
    }
    Ok(tabulate(firsts.len() as u64, host, |c| of_first(c).0)?)
}

/// The same `groups`, as groups of clusters.
fn nest(clusters: Groups, groups: Groups, host: &Host) -> Outcome<Grouping<'static>> {
    let read = |row: usize| (groups.of_rows[row], groups.of_rows[row].into());
    let of_clusters = shared_values(clusters, read, host)?;
    Ok(Grouping::new(of_clusters, groups.counts.len(), host)?)
}

fn nest_clusters(session: &Session, clusters: Option<Groups>, groups: Option<Groups>) -> Reply {
    let nested = nest(clusters.or_decline()?, groups.or_decline()?, &session.host)?;
    let parts = [
        copied(session, &nested.of_rows)?,
        copied(session, &nested.counts)?,
    ];
    Protected::list(session, &parts)
}

/// The groups of `NULL`, a plain key, a bare list of those, or the names of such columns of `x`.
fn group_plainly(
    session: &Session,
    x: Object,
    items: usize,
    by: Object,
) -> Outcome<Option<Grouping<'static>>> {
    let keys = match by.kind() {
        Type::NILSXP => return Ok(None),
        Type::STRSXP if x.kind() == Type::VECSXP && x.has_class() => columns(session, x, by)?,
        Type::VECSXP if !by.has_class() => by.entries(session)?.or_decline()?.to_vec(),
        _ => vec![by],
    };
    for &key in &keys {
        let is_factor = key.has_labels(Name::Class, &[Name::Factor])
            || key.has_labels(Name::Class, &[Name::Ordered, Name::Factor]);
        let is_plain = match key.has_class() {
            true => is_factor && are_labels(session, key.attribute(Name::Levels))?,
            false => key.attribute(Name::Dim).is_null(),
        };
        (is_plain && key.len(session)? == items).or_decline()?;
    }
    let mut of_rows = zeroed(items as u64, &session.host)?;
    let count = number_keys(session, &keys, &mut of_rows)?;
    Ok(Some(Grouping::new(of_rows, count, &session.host)?))
}

/// An ASCII name has one address, so the first with that address is the one that R would find.
pub fn columns<'a>(session: &'a Session, x: Object<'a>, names: Object) -> Outcome<Vec<Object<'a>>> {
    let own = x.attribute(Name::Names).strings(session)?.or_decline()?;
    let (names, columns) = (
        names.strings(session)?.or_decline()?,
        x.entries(session)?.or_decline()?,
    );
    (names.len().saturating_mul(own.len()) < LONG_SUBSET).or_decline()?;
    let column = |name: &Text| {
        let is_plain = name.encoding().is_none() && !name.is_missing() && !name.bytes().is_empty();
        let place = own.iter().position(|own| own.address() == name.address());
        columns.get(place.filter(|_| is_plain)?).copied()
    };
    names.iter().map(column).collect::<Option<_>>().or_decline()
}
