//! Gives each row the number of its group.

use std::ops::Range;

use super::key_table::KeyTable;
use crate::memory::{tabulate, zeroed};
use crate::{Host, Result, Value};

/// Rows are in one group if they have the same key.
pub type Key = u64;

/// The key of a missing value. It does not count toward the range of the keys.
pub const MISSING_KEY: Key = 0;

/// The key of a double that is not R's `NA`. 0 and -0 share a key, and so do all NaNs. Integers get
/// consecutive keys, so that they can index a table. Those keys are bit patterns of NaNs, which no
/// other value uses.
#[inline(always)]
pub fn double_key(value: f64) -> Key {
    const NAN: Key = 0x7ff8 << 48;
    let whole = value as i32;
    if f64::from(whole) == value {
        (NAN + (1 << 32)).wrapping_add_signed(whole.into())
    } else if value.is_nan() {
        NAN
    } else {
        value.to_bits()
    }
}

/// Writes each row's group, counted from 0 in order of first appearance, and returns how many
/// groups there are. `keys` gives the keys of a range of rows.
///
/// Keys within a short range index a table directly, in at most 4 bytes a row. Others are hashed,
/// in at most 32 bytes a group.
pub fn number<I: Iterator<Item = Key>>(
    keys: impl Fn(Range<usize>) -> I,
    host: &Host,
    groups: &mut [u32],
) -> Result<usize> {
    assert!(groups.len() <= super::MAX_ROWS);
    let Some((below, len)) = short_range(groups.len(), &keys, host)? else {
        return KeyTable::number(keys, host, groups);
    };
    // A slot holds its key's group, counted from 1.
    let (mut table, mut count) = (zeroed::<u32>(len, host)?, 0);
    host.sweep(groups.len(), |range| {
        let (table, mut seen) = (table.as_mut_slice(), count);
        for (group, key) in groups[range.clone()].iter_mut().zip(keys(range)) {
            let slot = &mut table[key.saturating_sub(below) as usize];
            if *slot == 0 {
                seen += 1;
                *slot = seen;
            }
            *group = *slot - 1;
        }
        count = seen;
    })?;
    Ok(count as usize)
}

/// Renumbers `groups` so that two rows share a group only if they also share one in `others`, which
/// has `count` groups. Returns the new number of groups.
pub fn cross(groups: &mut [u32], others: &[u32], count: usize, host: &Host) -> Result<usize> {
    let these = tabulate(groups.len() as u64, host, |row| groups[row])?;
    let pair = |(&this, &other): (&u32, &u32)| 1 + this.get() * count as Key + other.get();
    number(
        |range| these[range.clone()].iter().zip(&others[range]).map(pair),
        host,
        groups,
    )
}

/// Like `number`, after joining the groups that have the same label.
pub fn merge(groups: &mut [u32], labels: &[u32], host: &Host) -> Result<usize> {
    let mut merged = zeroed(labels.len() as u64, host)?;
    let count = number(
        |range| labels[range].iter().map(|label| label.get()),
        host,
        &mut merged,
    )?;
    host.sweep(groups.len(), |range| {
        groups[range]
            .iter_mut()
            .for_each(|group| *group = merged[*group as usize]);
    })?;
    Ok(count)
}

/// Writes the first row of each group, counted from 1.
pub fn first_rows(groups: &[u32], host: &Host, firsts: &mut [u32]) -> Result<()> {
    let mut found = 0;
    host.sweep(groups.len(), |range| {
        for row in range {
            // A slot is written over until its own row comes, which saves a mispredicted branch.
            let Some(slot) = firsts.get_mut(found) else {
                break;
            };
            *slot = row as u32 + 1;
            found += usize::from(groups[row] as usize == found);
        }
    })
}

/// The key just below the least one, and the length of a table with a slot for each key from there
/// to the greatest. It is `None` if that table would be too large.
fn short_range<I: Iterator<Item = Key>>(
    rows: usize,
    keys: impl Fn(Range<usize>) -> I,
    host: &Host,
) -> Result<Option<(Key, u64)>> {
    const STRETCH: usize = 1 << 12;
    let (mut below, mut top) = (Key::MAX, MISSING_KEY);
    for start in (0..rows).step_by(STRETCH) {
        let keys = keys(start..rows.min(start + STRETCH));
        host.tick(STRETCH.min(rows - start))?;
        (below, top) = host.isa.run(
            #[inline(always)]
            || {
                keys.fold((below, top), |(below, top), key| {
                    (below.min(key.wrapping_sub(1)), top.max(key))
                })
            },
        );
        if top.saturating_sub(below) > rows as u64 + 256 {
            return Ok(None);
        }
    }
    Ok(Some((below, top.saturating_sub(below) + 1)))
}
