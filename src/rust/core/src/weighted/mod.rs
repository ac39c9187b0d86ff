//! Exact sampling with weights, in integer arithmetic alone.
//!
//! The weights are scaled by a power of two. An item of scaled weight `x` gets `floor(x) + 1`
//! tickets, and a ticket is drawn uniformly. The first `floor(x)` win outright, and the last wins
//! with chance `x - floor(x)`; after a loss the draw starts again. Each try thus yields the item
//! with chance `x / tickets`, which is exactly proportional to its weight.
//!
//! Without replacement, a ticket of an item that was already drawn also loses. Once such items hold
//! three quarters of the tickets, the *round* ends, and the remaining items get new tickets.
//!
//! Every path gives the same draws. [`Plan`] chooses among them, and `many.rs` calls `rows.rs`.
//!
//! | File | Job |
//! |---|---|
//! | `summary.rs` | validates the weights |
//! | `table.rs` | assigns the tickets, and finds the item that holds one |
//! | `one_draw.rs` | the plain algorithm, for one draw |
//! | `lottery.rs` | the general path, which draws a block of tickets at a time |
//! | `rounds.rs` | the rounds after the first |
//! | `ranking.rs` | the same rounds, for a small sample from a [`Sampler`] |
//! | `winners.rs` | the fast path for many draws with replacement from up to 4,096 items |
//! | `few_items.rs` | the fast path for a few draws from a few items, with no table |
//! | `rows.rs` | the fast path for many short lists of weights, with replacement |

mod few_items;
mod lottery;
mod one_draw;
mod ranking;
mod rounds;
mod rows;
mod summary;
mod table;
mod winners;

use std::cell::Cell;

use lottery::Lottery;
use one_draw::one_draw;
use ranking::Ranking;
pub(crate) use rows::{ROWS, draw_from_rows};
pub use summary::Summary;
use table::Table;
use winners::Winners;

use crate::uniform::{BitSet, Indexer};
use crate::{Host, Result, Value, Weight};

/// The most weights that a sampler takes. It keeps every sum of tickets within 63 bits.
pub const MAX_WEIGHTS: usize = i32::MAX as usize;

/// The ticket table for some validated weights. It does not hold the weights, so it must be used
/// with those that it was made from.
pub struct Sampler {
    table: Table,
    summary: Summary,
    /// It is made when a later round first needs it. A sample takes it out while using it, since a
    /// poll may start another.
    ranking: Cell<Option<Box<Ranking>>>,
}

impl Sampler {
    /// Takes three passes over the weights. `draws` is how many draws to expect. It affects speed
    /// and memory (at most 12 bytes a weight, and as many again for a ranking), and never the result.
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
        let ranking = Cell::default();
        Ok(Self {
            table,
            summary,
            ranking,
        })
    }
}

/// A request for one sample, after checking that enough weights are valid and positive.
pub struct Plan<'a, W> {
    weights: &'a [W],
    replace: bool,
    tickets: Tickets<'a, W>,
}

enum Tickets<'a, W> {
    /// Nothing is to be drawn, and perhaps no weight is positive.
    None,
    /// The fast path for a short list, which needs no table. This holds the largest weight.
    Short(W),
    /// A table built for this sample. It is freed after the first round, to lower peak memory.
    Own(Sampler),
    /// A table that the caller reuses.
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

    /// Like [`new`](Self::new), but reuses a `sampler` that was made from these weights.
    pub fn prepared(
        sampler: &'a Sampler,
        weights: &'a [W],
        size: usize,
        replace: bool,
    ) -> Result<Self> {
        sampler.summary.check_size(size, replace)?;
        // The table serves only the first round, and `few_items` is faster at the later ones.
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
    /// constant expected time. Without replacement, each weight is also visited a bounded number of
    /// times.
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
            let holder = |ticket| table.find_holder(weights, ticket);
            let weight = |place: usize| weights.get(place).copied();
            *only = V::new(one_draw(indexer, table.total, table.scale, holder, weight)? as u64 + 1);
            return Ok(());
        }
        if self.replace {
            if let Some(winners) = Winners::new(table, out.len())? {
                return winners.sample(table, weights, indexer, out);
            }
        }
        let mut lottery = Lottery::new(indexer);
        if self.replace || out.is_empty() {
            return lottery.with_replacement(table, weights, out);
        }
        let mut drawn = BitSet::new(weights.len() as u64, host)?;
        let done = lottery.round(table, weights, &mut drawn, out)?;
        match self.tickets {
            _ if done == out.len() => return Ok(()),
            Tickets::Prepared(sampler) if ranking::suits(weights.len(), out.len()) => {
                let new = || Ranking::new(weights, host).map(Box::new);
                let mut ranking = sampler.ranking.take().map_or_else(new, Ok)?;
                let outcome = ranking.finish(weights, drawn, indexer, out, done);
                sampler.ranking.set(Some(ranking));
                return outcome;
            }
            tickets => drop(tickets),
        }
        rounds::finish(&mut lottery, weights, drawn, host, &mut out[done..])
    }
}
