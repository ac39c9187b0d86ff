//! Exact sampling with weights, in integer arithmetic alone.
//!
//! The weights are scaled by a power of two. An item of scaled weight `x` gets `floor(x) + 1`
//! tickets, and a ticket is drawn uniformly. The first `floor(x)` win outright, and the last wins
//! with chance `x - floor(x)`; after a loss the draw starts again. Each try thus yields the item
//! with chance `x / tickets`, which is exactly proportional to its weight.

mod few_items;
mod lottery;
mod one_draw;
mod rounds;
mod rows;
mod summary;
mod table;

use lottery::Lottery;
use one_draw::one_draw;
pub(crate) use rows::{ROWS, draw_from_rows};
pub use summary::Summary;
use table::{Holder, Table};

use crate::uniform::{BitSet, Indexer};
use crate::{Host, Result, Value, Weight};

/// The most weights that a sampler takes. It keeps every sum of tickets within 63 bits.
pub const MAX_WEIGHTS: usize = i32::MAX as usize;

/// Weights that were checked and prepared. It is only valid beside the weights it was made from.
pub struct Sampler {
    table: Table,
    summary: Summary,
}

impl Sampler {
    /// Takes three passes over the weights. `draws` is how many draws to expect. It affects speed
    /// and memory (at most 12 bytes a weight), and never the result.
    pub fn new<W: Weight>(weights: &[W], draws: usize, host: &Host) -> Result<Self> {
        Self::summarized(weights, Summary::of(weights, host)?, draws, host)
    }

    fn summarized<W: Weight>(
        weights: &[W],
        summary: Summary,
        draws: usize,
        host: &Host,
    ) -> Result<Self> {
        let mut table = Table::default();
        table.rebuild(weights, summary.largest(), |_| weights.len(), draws, host)?;
        Ok(Self { table, summary })
    }
}

/// One sample that the weights are known to be able to give.
pub struct Plan<'a, W> {
    weights: &'a [W],
    replace: bool,
    tickets: Tickets<'a, W>,
}

enum Tickets<'a, W> {
    /// Nothing is to be drawn, and perhaps no weight is positive.
    None,
    /// A short list deals its own. This is its largest weight.
    Short(W),
    /// These are freed as soon as they have served.
    Own(Sampler),
    Prepared(&'a Sampler),
}

impl<'a, W: Weight> Plan<'a, W> {
    #[inline]
    pub fn new(weights: &'a [W], size: usize, replace: bool, host: &Host) -> Result<Self> {
        let summary = Summary::of_any(weights, host)?;
        summary.check_size(size, replace)?;
        let tickets = match size {
            0 => Tickets::None,
            _ if few_items::is_short(weights.len(), size) => Tickets::Short(summary.largest()),
            _ => Tickets::Own(Sampler::summarized(weights, summary, size, host)?),
        };
        Ok(Self {
            weights,
            replace,
            tickets,
        })
    }

    /// The same, from the `sampler` that was made from these weights.
    pub fn prepared(
        sampler: &'a Sampler,
        weights: &'a [W],
        size: usize,
        replace: bool,
    ) -> Result<Self> {
        sampler.summary.check_size(size, replace)?;
        // Only the first round is prepared, and a short list is quicker at the later ones.
        let tickets = if !replace && size > 1 && few_items::is_short(weights.len(), size) {
            Tickets::Short(sampler.summary.largest())
        } else {
            Tickets::Prepared(sampler)
        };
        Ok(Self {
            weights,
            replace,
            tickets,
        })
    }

    /// Fills `out`, which has the planned size, with draws from `1..=weights.len()`, each in
    /// constant expected time. Without replacement there are also passes over the weights, a
    /// bounded number for each.
    pub fn sample<V: Value>(self, indexer: &mut Indexer, out: &mut [V]) -> Result<()> {
        let (weights, host) = (self.weights, indexer.host());
        let table = match &self.tickets {
            Tickets::None => return Ok(()),
            &Tickets::Short(largest) => {
                return host.isa.run(
                    #[inline(always)]
                    || few_items::sample(weights, largest, self.replace, indexer, out),
                );
            }
            Tickets::Own(sampler) => &sampler.table,
            Tickets::Prepared(sampler) => &sampler.table,
        };
        if let [only] = out {
            let holder = |ticket| {
                let mut holder = [Holder::default()];
                table.find_holders(weights, &[ticket], &mut holder);
                holder[0]
            };
            let weight = |place: usize| weights.get(place).copied();
            *only = V::new(one_draw(indexer, table.total, table.scale, holder, weight)? as u64 + 1);
            return Ok(());
        }
        let mut lottery = Lottery::new(indexer);
        if self.replace || out.is_empty() {
            return lottery.with_replacement(table, weights, out);
        }
        let mut drawn = BitSet::new(weights.len() as u64, host)?;
        let done = lottery.round(table, weights, &mut drawn, out)?;
        drop(self.tickets);
        if done == out.len() {
            return Ok(());
        }
        rounds::finish(&mut lottery, weights, drawn, host, &mut out[done..])
    }
}
