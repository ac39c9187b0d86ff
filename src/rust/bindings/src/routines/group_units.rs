//! The units that a design draws or labels: the items of `x` or their clusters, and their groups.

use std::borrow::Cow;

use unbiasedsample_core::groups::Groups;
use unbiasedsample_core::memory::{Reserved, gathered, reserved, tabulate, zeroed};
use unbiasedsample_core::weighted::Summary;
use unbiasedsample_core::{Host, Result, Weight};

use super::cnd_keys::decline_odd_keys;
use super::cnd_names::decline_reordered;
use super::group_find::{are_labels, group_by, with_counts};
use super::take_rows::{LONG_SUBSET, count_plain_items};
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![nest_clusters(clusters, groups)]
}

/// The clusters if there are any, and otherwise the items.
pub struct Units<'a> {
    pub items: u64,
    /// The groups of the units, unless they are all one.
    pub groups: Option<Groups<'a>>,
    pub clusters: Option<Groups<'a>>,
}

impl<'a> Units<'a> {
    /// For the fast path: `x` must be short and plain, and so must the keys. `row_names` are those
    /// that it stores.
    pub fn from_plain(
        session: &'a Session,
        [x, row_names, by, cluster]: [Object; 4],
    ) -> Outcome<Self> {
        let items = count_plain_items(session, x, row_names)? as u64;
        let keep = |index| <Option<Groups>>::read(session, session.keep(index));
        let group = |by: Object, are_ids| match by.is_null() {
            true => Ok(None),
            false => keep(group_by_plain_keys(
                session,
                [x, row_names, by],
                items,
                are_ids,
            )?),
        };
        let (mut groups, clusters) = (group(by, false)?, group(cluster, true)?);
        if groups.and(clusters).is_some() {
            groups = keep(nest_clusters(session, clusters, groups)?)?;
        }
        Ok(Self {
            items,
            groups,
            clusters,
        })
    }

    /// From the fields that `unit_fields()` makes in R.
    pub fn from_checked(design: &Record<'a>) -> Outcome<Self> {
        Ok(Self {
            items: design.get::<f64>("items")? as u64,
            groups: design.get("groups")?,
            clusters: design.get("clusters")?,
        })
    }

    pub fn count(&self) -> u64 {
        (self.clusters).map_or(self.items, |all| all.counts.len() as u64)
    }

    pub fn count_groups(&self) -> usize {
        self.groups.map_or(1, |groups| groups.counts.len())
    }

    /// How many units a group has.
    pub fn count_in(&self, group: usize) -> f64 {
        (self.groups).map_or(self.count() as f64, |all| all.counts[group].into())
    }

    /// The first item of each group, counted from 1.
    pub fn first_items(&self, host: &Host) -> Result<Vec<u32>> {
        let firsts = |groups: Groups| groups.firsts(host);
        let units = self.groups.map_or_else(|| gathered([1]), firsts)?;
        let Some(items) = self.clusters.map(firsts).transpose()? else {
            return Ok(units);
        };
        tabulate(units.len() as u64, host, |group| {
            items[units[group] as usize - 1]
        })
    }

    /// How many units each group has.
    pub fn counts(&self, host: &Host) -> Result<Vec<f64>> {
        tabulate(self.count_groups() as u64, host, |group| {
            self.count_in(group)
        })
    }

    /// How many of those have a positive weight. Fails if a weight is invalid.
    pub fn count_positive<W: Weight>(&self, weights: &[W], host: &Host) -> Result<Vec<f64>> {
        let Some(groups) = self.groups else {
            return gathered([Summary::of_any(weights, host)?.positive() as f64]);
        };
        let mut counts = zeroed(groups.counts.len() as u64, host)?;
        groups.count_positive(weights, host, &mut counts)?;
        tabulate(counts.len() as u64, host, |group| counts[group].into())
    }

    /// The weight of each unit, from those of the items.
    pub fn weights<'w, W: Weight>(&self, weights: &'w [W], host: &Host) -> Outcome<Cow<'w, [W]>> {
        let Some(clusters) = self.clusters else {
            return Ok(weights.into());
        };
        Summary::of_any(weights, host)?;
        Ok(shared_values(clusters, weights, W::rank, host)?.into())
    }
}

/// The value that each cluster's rows share. It fails if two of them differ.
pub fn shared_values<T: Copy>(
    clusters: Groups,
    values: &[T],
    rank: impl Fn(T) -> u64,
    host: &Host,
) -> Outcome<Vec<T>> {
    let (len, of_rows, mut mixed) = (clusters.counts.len() as u64, clusters.of_rows, None);
    let firsts = clusters.firsts(host)?;
    let shared = tabulate(len, host, |cluster| values[firsts[cluster] as usize - 1])?;
    host.sweep(of_rows.len(), |mut rows| {
        let differs = |&row: &usize| rank(values[row]) != rank(shared[of_rows[row] as usize]);
        mixed = mixed.or_else(|| rows.find(differs));
    })?;
    let Some(row) = mixed else { return Ok(shared) };
    let (first, other) = (firsts[of_rows[row] as usize].into(), row as f64 + 1.0);
    Err(Finding::MixedCluster { first, other }.into())
}

/// The same `groups`, as groups of clusters.
fn nest_clusters(session: &Session, clusters: Option<Groups>, groups: Option<Groups>) -> Reply {
    let (clusters, groups) = clusters.zip(groups).or_decline()?;
    let of_clusters = shared_values(clusters, groups.of_rows, u64::from, &session.host)?;
    with_counts(session, copied(session, &of_clusters)?, groups.counts.len())
}

/// It declines keys that the R code may warn of. The rules differ for those that `are_ids` of clusters.
fn group_by_plain_keys(
    session: &Session,
    [x, row_names, by]: [Object; 3],
    items: u64,
    are_ids: bool,
) -> Reply {
    let keys = plain_keys(session, x, by)?;
    let check = |session: &Session, key: Object| {
        let is_factor = key.has_labels(Name::Class, &[Name::Factor])
            || key.has_labels(Name::Class, &[Name::Ordered, Name::Factor]);
        let is_plain = match key.has_class() {
            true => is_factor && are_labels(session, key.attribute(Name::Levels).object())?,
            false => !key.has(Name::Dim),
        };
        (is_plain && key.len(session)? as u64 == items).or_decline()?;
        decline_reordered(session, x, row_names, key)
    };
    for key in &keys {
        session.scoped(|session| check(session, key.object()))?;
    }
    let index = group_by(session, keys.iter().map(|key| Ok(key.object().into())))?;
    session.scoped(|session| {
        let groups = <Option<Groups>>::read(session, index.object())?.or_decline()?;
        decline_odd_keys(session, x, &keys, groups, are_ids)
    })?;
    Ok(index)
}

/// Each key takes a place on R's protection stack, so more are left to the R code.
const MOST_KEYS: usize = 8;

/// The keys of `by`: a bare list of them, the names of columns of `x`, or else one key.
pub fn plain_keys(session: &Session, x: Object, by: Object) -> Outcome<Vec<Protected>> {
    match by.kind() {
        Type::STRSXP if x.kind() == Type::VECSXP && x.has_class() => named_columns(session, x, by),
        Type::VECSXP if !by.has_class() => {
            let keys = List::read(session, by)?;
            (keys.len <= MOST_KEYS).or_decline()?;
            all_of(keys.entries(session))
        }
        _ => Ok(gathered([by.into()])?),
    }
}

/// An ASCII name has one address, so the first with that address is the one that R would find.
fn named_columns(session: &Session, x: Object, names: Object) -> Outcome<Vec<Protected>> {
    let (columns, own) = (List::read(session, x)?, x.attribute(Name::Names));
    let own = own.object().strings(session)?.or_decline()?;
    let names = names.strings(session)?.or_decline()?;
    (names.len() <= MOST_KEYS && own.len() < LONG_SUBSET).or_decline()?;
    let column = |name: &Text| {
        let is_plain = name.encoding().is_none() && !name.is_missing() && !name.bytes().is_empty();
        let place = own.iter().position(|own| own.address() == name.address());
        columns.get(session, place.filter(|_| is_plain).or_decline()?)
    };
    all_of(names.iter().map(column))
}

fn all_of(keys: impl Iterator<Item = Reply>) -> Outcome<Vec<Protected>> {
    let mut all = reserved(MOST_KEYS as u64)?;
    for key in keys {
        all.put(key?);
    }
    Ok(all)
}
