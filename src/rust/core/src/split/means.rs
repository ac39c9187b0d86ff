//! The exact mean of each cluster, rounded once. So neither the order of its rows nor their number
//! can break a tie.

use num_bigint::{BigInt, Sign};

use super::Along;
use crate::groups::Groups;
use crate::memory::{Reserved, reserved};
use crate::weight::LEAST_MAGNITUDE;
use crate::{Host, Result, Weight, bit_length};

/// `significand * 2^exponent`.
struct Term(i64, i64);

impl Along<'_> {
    /// The mean of each cluster. It is NaN if a number is missing, or if it has both infinities.
    pub fn means(self, clusters: Groups, host: &Host) -> Result<Vec<f64>> {
        let listing = clusters.list(host)?;
        let mut means = reserved(clusters.counts.len() as u64)?;
        for rows in clusters.split(&listing) {
            means.put(self.mean(rows, host)?);
        }
        Ok(means)
    }

    /// The value at `row`, which counts from 1. An infinity or NaN is returned as the `Err`.
    #[inline(always)]
    fn term(self, row: u32) -> std::result::Result<Term, f64> {
        let place = row as usize - 1;
        match self {
            Self::Integers(all) if all[place] == i32::MIN => Err(f64::NAN),
            Self::Integers(all) => Ok(Term(all[place].into(), 0)),
            Self::Integers64(all) if all[place] == i64::MIN => Err(f64::NAN),
            Self::Integers64(all) => Ok(Term(all[place], 0)),
            Self::Doubles(all) if !all[place].is_finite() => Err(all[place]),
            Self::Doubles(all) => {
                let (size, exponent) = all[place].parts();
                let sign = if all[place] < 0.0 { -1 } else { 1 };
                Ok(Term(sign * size as i64, exponent))
            }
        }
    }

    fn mean(self, rows: &[u32], host: &Host) -> Result<f64> {
        let (mut least, mut top, mut others) = (i64::MAX, i64::MIN, 0.0);
        host.sweep(rows.len(), |range| {
            for &row in &rows[range] {
                match self.term(row) {
                    Err(other) => others += other,
                    Ok(Term(0, _)) => {}
                    Ok(Term(significand, exponent)) => {
                        let bits = bit_length(significand.unsigned_abs());
                        (least, top) = (least.min(exponent), top.max(exponent + i64::from(bits)));
                    }
                }
            }
        })?;
        if others != 0.0 || least > top {
            return Ok(others);
        }
        let terms = |range: std::ops::Range<usize>| {
            let terms = rows[range].iter().filter_map(|&row| self.term(row).ok());
            terms.filter(|term| term.0 != 0)
        };
        let count = rows.len() as u32;
        if top - least + i64::from(bit_length(count.into())) < 128 {
            let (mut sum, widen) = (0, |Term(size, at)| i128::from(size) << (at - least));
            host.sweep(rows.len(), |range| {
                sum += terms(range).map(widen).sum::<i128>()
            })?;
            return Ok(divide(sum.unsigned_abs(), least, count).copysign(sum.signum() as f64));
        }
        let (mut sum, widen) = (BigInt::ZERO, |Term(size, at)| {
            BigInt::from(size) << (at - least)
        });
        host.sweep(rows.len(), |range| {
            sum += terms(range).map(widen).sum::<BigInt>()
        })?;
        // The last bit is a sticky bit, set if any bit that is cut off is. It is far below any that
        // a double keeps.
        let cut = sum.bits().saturating_sub(128);
        let is_inexact = sum.trailing_zeros().is_some_and(|zeros| zeros < cut);
        let leading = u128::try_from(sum.magnitude() >> cut).expect("128 bits are left");
        let size = divide(leading | u128::from(is_inexact), least + cut as i64, count);
        Ok(if sum.sign() == Sign::Minus {
            -size
        } else {
            size
        })
    }
}

/// The double nearest to `sum * 2^exponent / count`, with ties to even.
fn divide(sum: u128, exponent: i64, count: u32) -> f64 {
    if sum == 0 {
        return 0.0;
    }
    let (scaled, count) = (sum << sum.leading_zeros(), u128::from(count));
    // This has from 65 to 96 bits. Its last is set if it is inexact.
    let (quotient, is_inexact) = (scaled / (count << 32), scaled % (count << 32) != 0);
    let quotient = quotient | u128::from(is_inexact);
    let exponent = exponent - i64::from(sum.leading_zeros()) + 32;
    let least = i64::from(LEAST_MAGNITUDE);
    let dropped = (i64::from(quotient.ilog2()) - 52).max(least - exponent);
    let (kept, rest) = (quotient >> dropped, quotient % (1 << dropped));
    let rounds_up = rest + kept % 2 > 1 << (dropped - 1);
    // The leading bit of a normal double carries into its exponent.
    f64::from_bits(
        (((exponent + dropped - least) as u64) << 52) + kept as u64 + u64::from(rounds_up),
    )
}
