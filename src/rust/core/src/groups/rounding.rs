//! Rounds the groups' targets at random, so that each has its target as its mean, and their sum
//! moves by less than 1.
//!
//! The fractions are laid end to end, and a group is rounded up if its interval holds one of
//! `u, u + 1, ...` for one uniform `u`. An interval is shorter than 1, so the chance that it holds
//! a point is exactly its length. The whole line holds as many points as its length, rounded down
//! or up. That is true for every order, and the groups are shuffled so that their given order has
//! no effect. A double's fraction is exact, and so is a total's remainder.

use num_bigint::BigUint;

use crate::exact::digits::Digits;
use crate::exact::ratio::{Estimator, Ratio};
use crate::exact::scan;
use crate::exact::sum::{Sum, Unit};
use crate::exact::walk::{Lengths, walk};
use crate::memory::{Reserved, reserved, tabulate};
use crate::uniform::{Indexer, shuffled};
use crate::{Host, Result, Weight};

/// The groups' sample sizes before rounding.
#[derive(Clone, Copy)]
pub enum Targets<'a> {
    /// A number for each, which is not negative.
    Given(&'a [f64]),
    /// This many in all, at most 2^53, in proportion to these counts of rows.
    Total(u64, &'a [u32]),
}

impl Targets<'_> {
    /// Writes each target rounded down or up. It takes linear time, and 24 bytes a group.
    pub fn round(self, indexer: &mut Indexer, out: &mut [f64]) -> Result<()> {
        let (host, len) = (indexer.host(), out.len() as u64);
        let digits = &mut Digits::new(indexer);
        match self {
            Self::Given(targets) => {
                let fractions = tabulate(len, host, |group| {
                    out[group] = targets[group].floor();
                    // An infinite target has no fraction, and `max` drops the NaN.
                    (targets[group] - out[group]).max(0.0)
                })?;
                raise_some(&fractions, 1.0, digits, out)
            }
            Self::Total(total, counts) => {
                let rows = count_all(counts, host)?;
                let remainders = tabulate(len, host, |group| {
                    let remainder;
                    (out[group], remainder) = divide(total, counts[group], rows);
                    remainder
                })?;
                raise_some(&remainders, rows, digits, out)
            }
        }
    }
}

/// Writes each group's proportional part of `total`, rounded up: the largest size that it can get.
pub fn most_of_total(total: u64, counts: &[u32], host: &Host, out: &mut [f64]) -> Result<()> {
    let rows = count_all(counts, host)?;
    host.sweep(counts.len(), |range| {
        for group in range {
            let (whole, remainder) = divide(total, counts[group], rows);
            out[group] = whole + f64::from(remainder > 0);
        }
    })
}

fn count_all(counts: &[u32], host: &Host) -> Result<i32> {
    scan::fold(counts, 0, |rows, count| rows + count as i32, host)
}

/// The whole part of `total * count / rows`, and the remainder. No product overflows 64 bits.
#[inline]
fn divide(total: u64, count: u32, rows: i32) -> (f64, i32) {
    let (count, rows) = (u64::from(count), rows as u64);
    let rest = total % rows * count;
    (
        (total / rows * count + rest / rows) as f64,
        (rest % rows) as i32,
    )
}

/// Adds 1 to each of `sizes` with the chance `part / whole`, where every part is below `whole`.
fn raise_some<W: Weight>(
    parts: &[W],
    whole: W,
    digits: &mut Digits,
    sizes: &mut [f64],
) -> Result<()> {
    let (host, mut open) = (digits.host(), reserved(parts.len() as u64)?);
    let list = |group| open.put(group as u32);
    scan::for_each_passing(parts, |part| part.rank() > 0, host, list)?;
    if open.is_empty() {
        return Ok(());
    }
    let order = shuffled(digits.indexer(), open.len())?;
    let group = |turn: usize| open[order[turn] as usize - 1] as usize;
    let listed = tabulate(open.len() as u64, host, |turn| parts[group(turn)])?;
    let unit = Sum::of(&listed, |part| part, host)?.unit();
    let whole = unit.count(whole);
    let fractions = Fractions {
        estimator: Ratio::new(1_u8.into(), whole.clone(), unit).estimator(),
        unit,
        whole,
    };
    walk(&listed, &fractions, listed.len(), digits, |turn| {
        sizes[group(turn)] += 1.0;
    })
}

/// The lengths `part / whole`, with `whole` as a number of `unit`s.
struct Fractions {
    estimator: Estimator,
    unit: Unit,
    whole: BigUint,
}

impl<W: Weight> Lengths<W> for Fractions {
    #[inline(always)]
    fn estimate(&self, part: W) -> i64 {
        self.estimator.of(part)
    }

    fn numerator(&self, parts: &[W], host: &Host) -> Result<BigUint> {
        Ok(Sum::of(parts, |part| part, host)?.count(self.unit))
    }

    fn denominator(&self) -> &BigUint {
        &self.whole
    }
}
