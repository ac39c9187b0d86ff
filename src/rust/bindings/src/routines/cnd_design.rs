//! Finds the designs that are valid, but seldom what was meant. The R code words the warnings.

use unbiasedsample_core::exact::near_whole;
use unbiasedsample_core::memory::{tabulate, zeroed};
use unbiasedsample_core::{Host, Weight};

use super::group_find::number;
use super::group_units::Units;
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
