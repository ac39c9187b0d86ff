//! The fast path for many draws with replacement from few items: one load finds a ticket's winner.

use super::one_draw::is_below_fraction;
use super::table::Table;
use crate::memory::{Reserved, reserved, zeroed};
use crate::uniform::Indexer;
use crate::{BLOCK, Result, Value, Weight, bit_length};

/// With fewer draws, making the cells costs more than it saves.
const LEAST_DRAWS: usize = 256;

/// With fewer cells for each item, over one draw in this many needs a search after all.
const LEAST_CELLS: usize = 16;

/// The cells then stay within the second-level cache.
const MOST_CELLS: usize = 1 << 17;

/// The tickets in cells of `2^shift`. A cell holds the place of the item, counted from 1, that wins
/// outright with all its tickets. It holds 0 if one of them is a last ticket, or nobody's.
pub struct Winners {
    cells: Vec<u16>,
    shift: u32,
}

impl Winners {
    /// `None` if the cells would not pay for so many `draws`.
    pub fn new(table: &Table, draws: usize) -> Result<Option<Self>> {
        let Some(ends) = table.ends().filter(|_| draws >= LEAST_DRAWS) else {
            return Ok(None);
        };
        let room = (2 * draws).min(MOST_CELLS).min(512 * ends.len());
        if room < 2 * LEAST_CELLS * ends.len() {
            return Ok(None);
        }
        let shift = bit_length(table.total / room as u64);
        let len = (table.total >> shift) as usize + 1;
        let mut cells = reserved(len as u64)?;
        for (place, &end) in (1..).zip(ends) {
            let last = (end >> shift) as usize;
            if last >= cells.len() {
                cells.pad_to(last, place);
                cells.put(0);
            }
        }
        cells.pad_to(len, 0);
        Ok(Some(Self { cells, shift }))
    }

    /// Fills `out` with the places of winning items, counted from 1.
    pub fn sample<W: Weight, V: Value>(
        &self,
        table: &Table,
        weights: &[W],
        indexer: &mut Indexer,
        mut out: &mut [V],
    ) -> Result<()> {
        let mut room: Vec<u32> = zeroed(BLOCK.min(out.len()) as u64, indexer.host())?;
        while !out.is_empty() {
            let certain = room.len().min(out.len());
            let count = indexer.fill_partial(table.total, &mut room[..certain])?;
            let mut tickets = &room[..count];
            loop {
                let outright = self.write_outright(tickets, out);
                out = &mut out[outright..];
                let Some((&ticket, later)) = tickets[outright..].split_first() else {
                    break;
                };
                // The coins for a last ticket are the next tickets, in the block or after it.
                let mut later = later.iter();
                let mut coin = || match later.next() {
                    Some(next) => Ok(next % 2 == 0),
                    None => Ok(indexer.one(table.total)? % 2 == 0),
                };
                let holder = table.find_holder(weights, ticket.into());
                if let Some(&weight) = weights.get(holder.place as usize) {
                    if !holder.is_last || is_below_fraction(weight, table.scale, &mut coin)? {
                        out[0] = V::new(holder.place.get() + 1);
                        out = &mut out[1..];
                    }
                }
                tickets = later.as_slice();
            }
        }
        Ok(())
    }

    /// Writes the winners of the tickets before the first whose cell holds 0, and counts them.
    #[inline(never)]
    fn write_outright<V: Value>(&self, tickets: &[u32], out: &mut [V]) -> usize {
        let (cells, shift) = (self.cells.as_slice(), self.shift);
        for (count, (slot, ticket)) in out.iter_mut().zip(tickets).enumerate() {
            match cells[(ticket >> shift) as usize] {
                0 => return count,
                place => *slot = V::new(place.into()),
            }
        }
        tickets.len()
    }
}
