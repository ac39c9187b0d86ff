//! Draws tickets, and decides which of them win.

use super::one_draw::is_below_fraction;
use super::table::{Holder, Table, round_limit};
use crate::memory::Scratch;
use crate::uniform::{BitSet, Indexer};
use crate::{BLOCK, Result, Value, Weight};

/// If even a round's first block has fewer tickets than this, too few of its lookups overlap.
const SHORT_BLOCK: u64 = 128;

/// A pass over this many items takes about as long as a short block.
const ITEMS_A_BLOCK: usize = 256;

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

    /// Draws without replacement, by passing over the tickets of items in `drawn`, until `out` is
    /// full or those items hold three quarters of the tickets. Returns the number of draws.
    pub fn round<W: Weight, V: Value>(
        &mut self,
        table: &Table,
        weights: &[W],
        drawn: &mut BitSet,
        out: &mut [V],
    ) -> Result<usize> {
        let limit = round_limit(table.total);
        let (mut done, mut spent) = (0, 0);
        let (mut most, mut short_blocks) = (table.most, 0);
        while done < out.len() && spent < limit {
            // The next round has another total, so this block must not outlast this round.
            let certain = (limit - spent).div_ceil(most);
            // A large item keeps blocks short, and need not once it is drawn. The pass that finds
            // the next largest waits until short blocks have cost as much as it will.
            short_blocks += usize::from(most > limit / SHORT_BLOCK);
            if short_blocks > 8 + table.head / ITEMS_A_BLOCK {
                most = table.most_undrawn(weights, drawn, self.indexer.host())?;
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
                spent += holder.tickets * u64::from(is_new);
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
        // The vector kernel writes only words.
        let count = if u32::try_from(table.total).is_ok() {
            let narrow = self.narrow.take(tickets.len())?;
            let count = self.indexer.some(table.total, narrow)?;
            tickets
                .iter_mut()
                .zip(&narrow[..count])
                .for_each(|(wide, word)| *wide = word.get());
            count
        } else {
            self.indexer.some(table.total, tickets)?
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

/// The next tickets: a block of them, and after it the generator.
struct Block<'a, 'b, W> {
    indexer: &'a mut Indexer<'b>,
    table: &'a Table,
    weights: &'a [W],
    tickets: &'a [u64],
    /// The holders of the tickets at the block's end that are still unused.
    holders: &'a [Holder],
}

impl<'a, W: Weight> Block<'a, '_, W> {
    #[inline(always)]
    fn next(&mut self) -> Option<Holder> {
        let (&first, rest) = self.holders.split_first()?;
        self.holders = rest;
        Some(first)
    }

    /// Takes the tickets up to the first that is an item's last.
    #[inline(always)]
    fn outright(&mut self) -> &'a [Holder] {
        let count = self.holders.iter().position(|holder| holder.is_last);
        let (sure, rest) = self.holders.split_at(count.unwrap_or(self.holders.len()));
        self.holders = rest;
        sure
    }

    /// Decides an item's last ticket, with the parities of further tickets for coins.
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
