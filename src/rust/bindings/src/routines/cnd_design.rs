//! Finds the designs that are valid, but seldom what was meant. The R code words the warnings.

use unbiasedsample_core::exact::near_whole;
use unbiasedsample_core::groups::{self, Groups, Key, double_key};
use unbiasedsample_core::memory::{tabulate, zeroed};
use unbiasedsample_core::{Host, Weight};

use super::group_find::number;
use super::group_units::{Units, shared_values};
use super::size_quota::{Amount, Quota, Rounding, sum_groups};
use crate::r::*;

/// What to warn of, if anything.
pub type Warning = Outcome<Option<Finding>>;

fn count_alone(counts: &[u32], host: &Host) -> Outcome<f64> {
    let is_alone = |group: usize| f64::from(counts[group] == 1);
    Ok(sum_groups(counts.len(), host, is_alone)?)
}

/// Warns if over nine tenths of four or more units are alone in their group.
pub fn check_group_sizes(units: &Units, host: &Host) -> Warning {
    let (Some(groups), units @ 4.0..) = (units.groups, units.count() as f64) else {
        return Ok(None);
    };
    let alone = count_alone(groups.counts, host)?;
    Ok((10.0 * alone > 9.0 * units).then_some(Finding::Alone { alone, units }))
}

/// Warns if the default rounding leaves nothing of `size`, or loses most of `prop`.
pub fn check_rounding(quota: &Quota, host: &Host) -> Warning {
    let targets = &quota.targets;
    let sum = |term: fn(f64) -> f64| sum_groups(targets.len(), host, |i| term(targets[i]));
    if quota.rounding != Rounding::Default {
        return Ok(None);
    }
    let (drawn, lost) = (sum(f64::floor)?, near_whole(sum(f64::fract)?));
    let asked = drawn + lost;
    Ok(match quota.amount {
        Amount::Size if drawn == 0.0 && lost > 0.0 => Some(Finding::BelowOne {}),
        Amount::Prop if lost > drawn.max(5.0) => Some(Finding::Lost { drawn, asked }),
        _ => None,
    })
}

/// Whether `warn_if_cut_short()` in R warns of this size.
#[inline]
pub fn is_cut_short(size: f64) -> bool {
    size != size as i64 as f64 && (size < 1.0 || near_whole(size) > size)
}

/// Warns if the vector `x` has one label for each cluster, out of fewer labels than clusters, and a
/// shuffle of the clusters would not line up with their rows.
pub fn check_shuffled_labels(session: &Session, x: Object, units: &Units) -> Warning {
    let host = &session.host;
    let Some(all) = units.clusters else {
        return Ok(None);
    };
    if !matches!(
        x.kind(),
        Type::LGLSXP | Type::INTSXP | Type::REALSXP | Type::STRSXP
    ) || x.len(session)? != all.of_rows.len()
        || lines_up(all, units.groups, host)?
    {
        return Ok(None);
    }
    let values = if let Some(integers) = x.elements::<u32>(session)? {
        count_labels(all, integers, Key::from, host)?
    } else if let Some(doubles) = x.elements::<f64>(session)? {
        count_labels(all, doubles, double_key, host)?
    } else {
        count_labels(all, x.strings(session)?.or_decline()?, Text::address, host)?
    };
    let (values, clusters) = (values as f64, all.counts.len() as f64);
    Ok((1.0 < values && values < clusters).then_some(Finding::Misaligned { values, clusters }))
}

/// Whether the rows of each cluster are together, and so are the clusters of each group, which have
/// one size. Both are numbered in order of first appearance.
fn lines_up(clusters: Groups, groups: Option<Groups>, host: &Host) -> Outcome<bool> {
    let (rows, counts, mut holds) = (clusters.of_rows, clusters.counts, true);
    let group = |cluster: usize| groups.map_or(0, |groups| groups.of_rows[cluster]);
    let follows = |a, b| group(a) < group(b) || (group(a) == group(b) && counts[a] == counts[b]);
    host.sweep(rows.len().saturating_sub(1), |mut range| {
        holds = holds
            && range.all(|row| {
                let (a, b) = (rows[row] as usize, rows[row + 1] as usize);
                a == b || (a < b && follows(a, b))
            });
    })?;
    Ok(holds)
}

/// The number of distinct `values`, or 0 if they differ within a cluster.
fn count_labels<T: Copy>(
    clusters: Groups,
    values: &[T],
    key: impl Fn(T) -> Key + Copy,
    host: &Host,
) -> Outcome<usize> {
    let shared = match shared_values(clusters, values, key, host) {
        Err(Failure::Invalid(_)) => return Ok(0),
        shared => shared?,
    };
    let keys = |range: std::ops::Range<usize>| shared[range].iter().copied().map(key);
    Ok(groups::number(
        keys,
        host,
        &mut zeroed(shared.len() as u64, host)?,
    )?)
}

/// Warns if one of the numeric `keys` by itself makes many groups, of which over a third have one
/// unit.
pub fn check_numeric_keys(
    session: &Session,
    keys: impl Iterator<Item = Reply>,
    units: &Units,
) -> Warning {
    const MANY: usize = 20;
    let (host, len) = (&session.host, units.count_groups());
    let mut keys = keys.peekable();
    if len < MANY || keys.peek().is_none() {
        return Ok(None);
    }
    let firsts = copied(session, &units.first_items(host)?)?;
    let mut values = zeroed(len as u64, host)?;
    for key in keys {
        let key = key?;
        let own = Vector::new(session, key.object())?.gather(session, firsts.object())?;
        let own = own.with_attributes_of(session, key.object())?;
        let count = number(session, own.object(), &mut values)?;
        let mut counts: Vec<u32> = zeroed(count as u64, host)?;
        host.sweep(len, |range| {
            range.for_each(|group| counts[values[group] as usize] += units.count_in(group) as u32);
        })?;
        let alone = count_alone(&counts, host)?;
        if count >= MANY && 3.0 * alone > count as f64 {
            let values = count as f64;
            return Ok(Some(Finding::Measure { alone, values }));
        }
    }
    Ok(None)
}

/// Warns if a label of positive share is due less than one cluster in all. `share` gives a label's
/// weight in one of `rows` rows of shares, and `count` the clusters under that row.
pub fn check_clusters_per_label<W: Weight>(
    [rows, labels]: [usize; 2],
    share: impl Fn(usize, usize) -> W,
    count: impl Fn(usize) -> f64,
    host: &Host,
) -> Warning {
    // A due is negative for as long as its label has had no share.
    let mut dues = tabulate(labels as u64, host, |_| -1.0_f64)?;
    for row in 0..rows {
        let top = (0..labels).map(|label| share(row, label).rank()).max();
        let scale = 62 - W::from_rank(top.unwrap_or(0)).magnitude();
        let scaled = |label| share(row, label).scaled(scale) as f64;
        let each = count(row) / sum_groups(labels, host, scaled)?;
        for label in (0..labels).filter(|&label| share(row, label).rank() > 0) {
            dues[label] = dues[label].max(0.0) + each * scaled(label);
        }
    }
    let is_scarce = |&due: &f64| (0.0..1.0).contains(&near_whole(due));
    let scarce = dues.iter().position(is_scarce);
    Ok(scarce.map(|place| Finding::Scarce {
        label: place as f64 + 1.0,
        due: dues[place],
    }))
}
