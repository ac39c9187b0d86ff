//! Draws tickets a block at a time, and decides which of them win.

use super::one_draw::is_below_fraction;
use super::table::{Holder, Table, round_limit};
use crate::memory::Scratch;
use crate::uniform::{BitSet, Indexer};
use crate::{BLOCK, Result, Value, Weight};

/// A block of fewer tickets than this is slow, because too few of its table lookups overlap.
const SHORT_BLOCK: u64 = 128;

/// Scanning this many weights takes about as long as drawing one short block.
const WEIGHTS_PER_SHORT_BLOCK: usize = 256;

/// A generator, and the buffers that are reused for each block of tickets.
pub struct Lottery<'a, 'b> {
    indexer: &'a mut Indexer<'b>,
    narrow: Scratch<u32>,
    tickets: Scratch<u64>,
    holders: Scratch<Holder>,
}

impl<'a, 'b> Lottery<'a, 'b> {
    pub fn new(indexer: &'a mut Indexer<'b>) -> Self {
        Self {
            indexer,
            narrow: Scratch::default(),
            tickets: Scratch::default(),
            holders: Scratch::default(),
        }
    }

    /// Fills `out` with the places of winning items, counted from 1.
    pub fn with_replacement<W: Weight, V: Value>(
        &mut self,
        table: &Table,
        weights: &[W],
        out: &mut [V],
    ) -> Result<()> {
        let mut done = 0;
        while done < out.len() {
            let mut block = self.draw_block(table, weights, out.len() - done)?;
            loop {
                let sure = block.outright();
                for (slot, holder) in out[done..].iter_mut().zip(sure) {
                    *slot = V::new(holder.place.get() + 1);
                }
                done += sure.len();
                let Some(holder) = block.next() else { break };
                if block.last_wins(holder)? {
                    out[done] = V::new(holder.place.get() + 1);
                    done += 1;
                }
            }
        }
        Ok(())
    }

    /// Draws without replacement, by rejecting the tickets of items in `drawn`, until `out` is full
    /// or those items hold three quarters of the tickets. Returns the number of draws.
    pub fn round<W: Weight, V: Value>(
        &mut self,
        table: &Table,
        weights: &[W],
        drawn: &mut BitSet,
        out: &mut [V],
    ) -> Result<usize> {
        let limit = round_limit(table.total);
        let (mut done, mut drawn_tickets) = (0, 0);
        let (mut max_tickets, mut short_blocks) = (table.max_tickets, 0);
        while done < out.len() && drawn_tickets < limit {
            // The next round draws from a different total, so a block may hold only as many tickets
            // as this round is certain to use.
            let certain = (limit - drawn_tickets).div_ceil(max_tickets);
            // One heavy item keeps blocks short even after it is drawn, until the maximum is
            // recomputed. That takes a scan, so it waits until the short blocks have cost about as
            // much.
            short_blocks += usize::from(max_tickets > limit / SHORT_BLOCK);
            if short_blocks > 8 + table.head / WEIGHTS_PER_SHORT_BLOCK {
                max_tickets = table.max_undrawn_tickets(weights, drawn, self.indexer.host())?;
                short_blocks = 0;
            }
            let certain = certain.min((out.len() - done) as u64) as usize;
            let mut block = self.draw_block(table, weights, certain)?;
            while let Some(holder) = block.next() {
                let place = holder.place as usize;
                if holder.is_last && (drawn.contains(place) || !block.last_wins(holder)?) {
                    continue;
                }
                let is_new = drawn.add(place);
                out[done] = V::new(holder.place.get() + 1);
                done += usize::from(is_new);
                drawn_tickets += holder.tickets * u64::from(is_new);
            }
        }
        Ok(done)
    }

    /// Draws up to `certain` tickets, a number that the caller is sure to use.
    fn draw_block<'c, W: Weight>(
        &'c mut self,
        table: &'c Table,
        weights: &'c [W],
        certain: usize,
    ) -> Result<Block<'c, 'b, W>> {
        let tickets = self.tickets.take(certain.min(BLOCK / 2))?;
        // The SIMD rejection kernel writes `u32`, so use that where the total fits.
        let count = if u32::try_from(table.total).is_ok() {
            let narrow = self.narrow.take(tickets.len())?;
            let count = self.indexer.fill_partial(table.total, narrow)?;
            tickets
                .iter_mut()
                .zip(&narrow[..count])
                .for_each(|(wide, word)| *wide = word.get());
            count
        } else {
            self.indexer.fill_partial(table.total, tickets)?
        };
        let (tickets, holders) = (&tickets[..count], self.holders.take(count)?);
        table.find_holders(weights, tickets, holders);
        Ok(Block {
            indexer: self.indexer,
            table,
            weights,
            tickets,
            holders,
        })
    }
}

/// A block of drawn tickets. A coin that needs more tickets than remain takes them from the
/// generator.
struct Block<'a, 'b, W> {
    indexer: &'a mut Indexer<'b>,
    table: &'a Table,
    weights: &'a [W],
    tickets: &'a [u64],
    /// The holders of the unused tickets, which are a suffix of `tickets`.
    holders: &'a [Holder],
}

impl<'a, W: Weight> Block<'a, '_, W> {
    #[inline(always)]
    fn next(&mut self) -> Option<Holder> {
        let (&first, rest) = self.holders.split_first()?;
        self.holders = rest;
        Some(first)
    }

    /// Consumes the tickets that win outright, stopping before the first that is an item's last.
    #[inline(always)]
    fn outright(&mut self) -> &'a [Holder] {
        let count = self.holders.iter().position(|holder| holder.is_last);
        let (sure, rest) = self.holders.split_at(count.unwrap_or(self.holders.len()));
        self.holders = rest;
        sure
    }

    /// Whether an item's last ticket wins. Each coin that this needs is the parity of the next
    /// ticket.
    #[inline(always)]
    fn last_wins(&mut self, holder: Holder) -> Result<bool> {
        let Some(weight) = self.weights.get(holder.place as usize) else {
            return Ok(false);
        };
        let mut unused = self.tickets[self.tickets.len() - self.holders.len()..].iter();
        let (indexer, table) = (&mut *self.indexer, self.table);
        let wins = is_below_fraction(*weight, table.scale, &mut || {
            let ticket = match unused.next() {
                Some(&next) => next,
                None => indexer.one(table.total)?,
            };
            Ok(ticket % 2 == 0)
        });
        self.holders = &self.holders[self.holders.len() - unused.len()..];
        wins
    }
}
