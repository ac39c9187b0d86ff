//! Samples from populations that are given as counts.
//!
//! Each routine declines a cell or a population that it can't sample, and the R code finds which.

use unbiasedsample_core::counts::{Count, CountsDesign, Sampler, SparseCounts, Variates, map_rows};
use unbiasedsample_core::{Host, Result, Value};

use super::arg_checks::{Size, read_count};
use super::arg_weights::{Weights, with_weights};
use super::rng_objects::Rng;
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![
        fast_sample_counts(x, amount, is_chance, replace, cap, rng),
        dense_counts(x, populations, by_rows, times, designs, rng),
        sparse_counts(x, starts, kinds, designs, rng),
        first_bad_count(x, are_weights),
        counts_as_integer64(counts),
        bare_types(columns, rows),
        cut_columns(cells, columns),
    ]
}

/// Runs `job` on the generator. It declines if the job finds a fault in the counts.
pub fn with_variates(
    session: &Session,
    rng: Rng,
    job: impl FnOnce(&mut Variates) -> Outcome<()>,
) -> Outcome<()> {
    let outcome = rng.with_indexer(session, |indexer| job(&mut Variates::new(indexer)));
    outcome.map_err(Failure::declining_faults)
}

/// The kind of sample, and a size or a chance for all the populations or for each.
#[derive(Clone, Copy)]
struct Designs<'a> {
    amounts: &'a [f64],
    is_chance: bool,
    replace: bool,
    cap: bool,
}

/// A list of the fields, which the R code has checked.
impl<'a> Argument<'a> for Designs<'a> {
    fn read(session: &'a Session, designs: Object<'a>) -> Outcome<Self> {
        let fields = Record::read(session, designs)?;
        Ok(Self {
            amounts: fields.get("amounts")?,
            is_chance: fields.get("thins")?,
            replace: fields.get("replace")?,
            cap: fields.get("cap")?,
        })
    }
}

impl Designs<'_> {
    fn of(self, population: usize) -> CountsDesign {
        let amount = self.amounts[population.min(self.amounts.len() - 1)];
        let (size, cap) = (amount.get(), self.cap);
        match (self.is_chance, self.replace) {
            (true, _) => CountsDesign::Thin { chance: amount },
            (false, true) => CountsDesign::Multinomial { size, cap },
            (false, false) => CountsDesign::Rarefy { size, cap },
        }
    }

    /// Whether integers may not hold the samples of `x`.
    fn give_doubles(self, x: Object) -> bool {
        let is_large = |&size: &f64| size > f64::from(i32::MAX);
        x.kind() == Type::REALSXP || (self.replace && self.amounts.iter().any(is_large))
    }
}

/// The fast path: one sample of a vector with no class. The result has no attributes.
fn fast_sample_counts(
    session: &Session,
    x: Object,
    amount: Object,
    is_chance: bool,
    replace: bool,
    cap: bool,
    rng: Rng,
) -> Reply {
    (!x.has_class() && !x.has(Name::Dim)).or_decline()?;
    let amount = read_count(session, amount)?;
    let amount = match is_chance {
        true => Some(amount).filter(|chance| (0.0..=1.0).contains(chance) && !replace),
        false => amount.whole().map(f64::new),
    };
    let designs = Designs {
        amounts: &[amount.or_decline()?],
        is_chance,
        replace,
        cap,
    };
    // Integer counts whose sample may overflow take the fallback, which converts what fits.
    (designs.give_doubles(x) == (x.kind() == Type::REALSXP)).or_decline()?;
    dense_counts(session, x, Size(1), false, Size(1), designs, rng)
}

/// The samples of a matrix's rows or columns, or `times` of its only column, without attributes.
fn dense_counts(
    session: &Session,
    x: Object,
    Size(populations): Size,
    by_rows: bool,
    Size(times): Size,
    designs: Designs,
    rng: Rng,
) -> Reply {
    with_weights!(Weights::read(session, x)?, |cells| {
        let len = cells.len().saturating_mul(times);
        // With no cells, all that is left to do is to check each design once.
        let (populations, times) = match cells.len() {
            0 => (populations.min(designs.amounts.len()), times.min(1)),
            _ => (populations, times),
        };
        filled_indices!(session, len, designs.give_doubles(x), |out| {
            with_variates(session, rng, |variates| {
                let (mut sampler, host) = (Sampler::default(), variates.host());
                let mut sample = |population: usize, cells: &[_], out: &mut [_]| {
                    let mut samples = out.chunks_mut(cells.len().max(1));
                    let design = designs.of(population);
                    sampler.sample(variates, cells, design, times, &mut |counts| {
                        write(counts, samples.next().unwrap_or_default(), host)
                    })
                };
                if by_rows {
                    return Ok(map_rows(cells, populations, host, out, sample)?);
                }
                let height = cells.len().checked_div(populations).unwrap_or(0);
                for column in 0..populations {
                    let out = &mut out[column * height..][..height * times];
                    sample(column, &cells[column * height..][..height], out)?;
                }
                Ok(())
            })
        })
    })
}

/// Stores counts that `V` can hold.
pub fn write<V: Value>(counts: &[u64], out: &mut [V], host: &Host) -> Result<()> {
    host.sweep(counts.len(), |range| {
        let slots = out[range.clone()].iter_mut().zip(&counts[range]);
        host.isa
            .run(|| slots.for_each(|(slot, &count)| *slot = V::new(count)));
    })
}

/// The samples of a compressed matrix, which the R code has validated, as the same three parts.
fn sparse_counts(
    session: &Session,
    x: &[f64],
    starts: Object,
    kinds: Object,
    designs: Designs,
    rng: Rng,
) -> Reply {
    let starts: &[u32] = starts.elements(session)?.or_decline()?;
    let kinds: &[u32] = kinds.elements(session)?.or_decline()?;
    let mut parts = None;
    with_variates(session, rng, |variates| {
        let (mut sampler, host) = (Sampler::default(), variates.host());
        let mut kept = SparseCounts::with_room(starts.len(), x.len())?;
        for (population, ends) in starts.windows(2).enumerate() {
            let span = ends[0] as usize..ends[1] as usize;
            let (kinds, cells) = (&kinds[span.clone()], &x[span]);
            sampler.sample(variates, cells, designs.of(population), 1, &mut |counts| {
                kept.push(kinds, counts, host)
            })?;
        }
        // Each part is freed as soon as R has it.
        macro_rules! moved {
            ($part:expr) => {{
                let part = $part;
                filled_at_once(session, part.len(), |out| {
                    Ok(host.sweep(part.len(), |range| {
                        out[range.clone()].copy_from_slice(&part[range])
                    })?)
                })?
            }};
        }
        let all = [moved!(kept.starts), moved!(kept.kinds), moved!(kept.counts)];
        parts = Some(Protected::list(session, &all)?);
        Ok(())
    })?;
    parts.or_decline()
}

/// The position of the first number that is not a count, or not a weight, or else 0.
fn first_bad_count(session: &Session, x: Object, are_weights: bool) -> Reply {
    fn find<C: Count>(cells: &[C], are_weights: bool, host: &Host) -> Result<Option<usize>> {
        let is_bad = |cell: &C| match are_weights {
            true => cell.rank() > C::MAX_RANK,
            false => cell.whole().is_none(),
        };
        let mut found = None;
        host.sweep(cells.len(), |range| {
            found = found.or_else(|| range.into_iter().find(|&place| is_bad(&cells[place])));
        })?;
        Ok(found)
    }
    let (cells, host) = (Weights::read(session, x)?, &session.host);
    let found = with_weights!(cells, |cells| find(cells, are_weights, host))?;
    copied(session, &[found.map_or(0.0, |place| place as f64 + 1.0)])
}

/// The same counts in the bits of doubles, as bit64 keeps them.
fn counts_as_integer64(session: &Session, counts: &[f64]) -> Reply {
    mapped(session, counts, |count| count as i64)
}

/// For each column: 1 if it is `rows` integers with no attributes, 2 for doubles, and otherwise 0.
fn bare_types(session: &Session, columns: List, Size(rows): Size) -> Reply {
    filled::<u32>(session, columns.len, |out| {
        for (slot, column) in out.iter_mut().zip(columns.entries(session)) {
            let column = column?;
            let column = column.object();
            let is_bare = !column.has_attributes() && column.len(session)? == rows;
            *slot = match column.kind() {
                Type::INTSXP if is_bare => 1,
                Type::REALSXP if is_bare => 2,
                _ => 0,
            };
        }
        Ok(())
    })
}

/// The `cells`, as a list of so many vectors of one length.
fn cut_columns(session: &Session, cells: Object, Size(columns): Size) -> Reply {
    let rows = cells.len(session)?.checked_div(columns).unwrap_or(0);
    Protected::list_of(session, columns, |column| {
        session.host.tick(rows)?;
        let span = column * rows..(column + 1) * rows;
        match cells.elements::<i32>(session)? {
            Some(cells) => copied(session, &cells[span]),
            None => copied(session, &<&[f64]>::read(session, cells)?[span]),
        }
    })
}
