//! Assigns tickets to a list of items, and finds the holder of a ticket by inversion: a search of
//! the cumulative counts, which starts from a guide table.

use crate::memory::{CACHED_BYTES, Reserved, prefetch, reserved};
use crate::uniform::BitSet;
use crate::{Host, Result, Weight, bit_length};

/// There are at least `2^(GUARD_BITS - 1)` tickets for each item, so few draws fall on a last
/// ticket. Changing this changes the draws.
const GUARD_BITS: i32 = 10;

/// A coarse table has one entry for this many items, and a lookup scans them.
const COARSE_STRIDE: usize = 16;

/// A table is coarse if there are more than this many items for each expected draw. Near that point
/// both kinds take 4 to 5 ns an item, for 1e4 and for 1e6 items.
const COARSE_SPARSITY: usize = 24;

/// A guide table has up to eight cells for each entry, limited to this many. A longer list gets up
/// to one cell for each entry.
const SMALL_GUIDE_CELLS: usize = 1 << 13;

/// The item that holds a ticket.
#[derive(Clone, Copy, Default)]
pub struct Holder {
    /// Its place in the list, or the list's length for the padding ticket that makes the total
    /// even.
    pub place: u32,
    /// How many tickets it holds.
    pub tickets: u64,
    /// Whether the ticket is its last, which wins only with the chance of its weight's fraction.
    pub is_last: bool,
}

impl Holder {
    /// The item holds the tickets after `start` and up to `end`.
    #[inline(always)]
    pub fn new(place: usize, start: u64, end: u64, ticket: u64) -> Self {
        Self {
            place: place as u32,
            tickets: end - start,
            is_last: ticket == end,
        }
    }
}

#[derive(Default)]
pub struct Table {
    /// Weights are multiplied by `2^scale`.
    pub scale: i32,
    /// The number of tickets, made even so that a ticket's parity is a fair coin.
    pub total: u64,
    /// No item holds more tickets than this.
    pub max_tickets: u64,
    /// The entries cover this many items, which hold `head_total` tickets. Each later item holds
    /// one, and needs no entry.
    pub head: usize,
    head_total: u64,
    /// Whether an entry covers `COARSE_STRIDE` items instead of one.
    coarse: bool,
    /// 0, then the last ticket of each entry, then a sentinel.
    ends: Vec<u64>,
    /// The guide table. The search for a ticket starts at the entry `guide[ticket >> shift]`, since
    /// all earlier entries end before that ticket.
    guide: Vec<u32>,
    shift: u32,
}

impl Table {
    /// Assigns tickets to `weights`, tuned for about `draws` draws. Every weight from the place
    /// `reach(scale)` on must be below `2^-scale`. Those are not visited, so they take no time.
    pub fn rebuild<W: Weight>(
        &mut self,
        weights: &[W],
        largest: W,
        reach: impl Fn(i32) -> usize,
        draws: usize,
        host: &Host,
    ) -> Result<()> {
        self.scale = choose_scale(weights, largest, &reach, host)?;
        self.max_tickets = 2 * largest.scaled(self.scale) + 2;
        self.head = reach(self.scale);
        self.coarse = draws < self.head / COARSE_SPARSITY;
        self.list_ends(&weights[..self.head], host)?;
        let dealt = self.head_total + (weights.len() - self.head) as u64;
        self.total = dealt.next_multiple_of(2);
        self.build_guide(host)
    }

    fn list_ends<W: Weight>(&mut self, weights: &[W], host: &Host) -> Result<()> {
        let (scale, coarse) = (self.scale, self.coarse);
        let stride = if coarse { COARSE_STRIDE } else { 1 };
        let ends = recycle(&mut self.ends, weights.len().div_ceil(stride) + 2)?;
        ends.put(0);
        let mut total = 0;
        host.sweep(weights.len(), |range| {
            let (weights, start) = (&weights[range], ends.len());
            host.isa.run(
                #[inline(always)]
                || {
                    ends.pad_to(start + weights.len().div_ceil(stride), 0);
                    let slots = ends[start..].iter_mut();
                    if coarse {
                        for (slot, group) in slots.zip(weights.chunks(COARSE_STRIDE)) {
                            *slot = scaled_sum(group, scale) + group.len() as u64;
                        }
                    } else {
                        for (slot, weight) in slots.zip(weights) {
                            *slot = weight.scaled(scale) + 1;
                        }
                    }
                },
            );
            for end in &mut ends[start..] {
                total += *end;
                *end = total;
            }
        })?;
        ends.put(u64::MAX);
        self.head_total = total;
        Ok(())
    }

    /// There is at least one cell for every two entries, so a lookup skips at most two entries on
    /// average.
    fn build_guide(&mut self, host: &Host) -> Result<()> {
        let ends = &self.ends[1..self.ends.len() - 1];
        let room = (8 * ends.len()).min(SMALL_GUIDE_CELLS).max(ends.len());
        let shift = bit_length(self.head_total / room as u64);
        let cells = (self.head_total >> shift) as usize + 2;
        let guide = recycle(&mut self.guide, cells)?;
        host.sweep(cells, |range| guide.pad_to(range.end, 0))?;
        host.sweep(ends.len(), |range| {
            for entry in range {
                guide[(ends[entry] >> shift) as usize + 1] = entry as u32 + 1;
            }
        })?;
        let mut passed = 0;
        host.sweep(cells, |range| {
            for cell in &mut guide[range] {
                passed = passed.max(*cell);
                *cell = passed;
            }
        })?;
        self.shift = shift;
        Ok(())
    }

    /// The most tickets that an item outside `drawn` holds.
    pub fn max_undrawn_tickets<W: Weight>(
        &self,
        weights: &[W],
        drawn: &BitSet,
        host: &Host,
    ) -> Result<u64> {
        let mut top_rank = 0;
        host.sweep(self.head, |range| {
            let ranks =
                range.map(|place| weights[place].rank() * u64::from(!drawn.contains(place)));
            top_rank = ranks.fold(top_rank, u64::max);
        })?;
        Ok(W::from_rank(top_rank).scaled(self.scale) + 1)
    }

    /// The last ticket of each item, unless the table is coarse.
    pub fn ends(&self) -> Option<&[u64]> {
        (!self.coarse).then(|| &self.ends[1..=self.head])
    }

    #[inline]
    pub fn find_holder<W: Weight>(&self, weights: &[W], ticket: u64) -> Holder {
        let mut holder = [Holder::default()];
        self.find_holders(weights, &[ticket], &mut holder);
        holder[0]
    }

    /// Finds the holder of each ticket. It works in passes over the block, so that the loads for
    /// different tickets overlap.
    pub fn find_holders<W: Weight>(&self, weights: &[W], tickets: &[u64], holders: &mut [Holder]) {
        let (ends, guide) = (self.ends.as_slice(), self.guide.as_slice());
        let (shift, head_total) = (self.shift, self.head_total);
        let cell = |ticket: u64| (ticket.min(head_total) >> shift) as usize;
        if size_of_val(ends) > CACHED_BYTES {
            tickets
                .iter()
                .for_each(|&ticket| prefetch(guide, cell(ticket)));
            tickets
                .iter()
                .for_each(|&ticket| prefetch(ends, guide[cell(ticket)] as usize + 1));
        }
        for (holder, &ticket) in holders.iter_mut().zip(tickets) {
            if ticket > head_total {
                *holder = Holder::new(
                    self.head + (ticket - head_total - 1) as usize,
                    ticket - 1,
                    ticket,
                    ticket,
                );
                continue;
            }
            let mut entry = guide[(ticket >> shift) as usize] as usize;
            // Two steps without a branch are nearly always enough.
            let near = &ends[entry + 1..entry + 3];
            entry += usize::from(near[0] < ticket) + usize::from(near[1] < ticket);
            while ends[entry + 1] < ticket {
                entry += 1;
            }
            *holder = Holder::new(entry, ends[entry], ends[entry + 1], ticket);
        }
        if self.coarse {
            self.scan_groups(weights, tickets, holders);
        }
    }

    /// Narrows each holder from an entry of a coarse table to an item.
    fn scan_groups<W: Weight>(&self, weights: &[W], tickets: &[u64], holders: &mut [Holder]) {
        for (holder, &ticket) in holders.iter_mut().zip(tickets) {
            if ticket > self.head_total {
                continue;
            }
            let entry = holder.place as usize;
            let mut start = self.ends[entry];
            for (place, weight) in weights.iter().enumerate().skip(entry * COARSE_STRIDE) {
                let end = start + weight.scaled(self.scale) + 1;
                if ticket <= end {
                    *holder = Holder::new(place, start, end, ticket);
                    break;
                }
                start = end;
            }
        }
    }
}

/// Let `b` be the bit length of the list's length. This returns the scale that brings the sum of
/// the weights between `2^(b + GUARD_BITS - 1)` and `1.5 * 2^(b + GUARD_BITS)`.
///
/// At the trial scale the largest weight is at least `2^b`, so rounding the weights down loses less
/// in all than the sum of the rounded weights.
fn choose_scale<W: Weight>(
    weights: &[W],
    largest: W,
    reach: impl Fn(i32) -> usize,
    host: &Host,
) -> Result<i32> {
    let trial = trial_scale(weights.len(), largest);
    let mut sum = 0;
    host.sweep(reach(trial), |range| {
        sum += host.isa.run(
            #[inline(always)]
            || scaled_sum(&weights[range], trial),
        );
    })?;
    Ok(final_scale(weights.len(), trial, sum))
}

#[inline(always)]
pub fn trial_scale<W: Weight>(len: usize, largest: W) -> i32 {
    bit_length(len as u64) as i32 - largest.magnitude()
}

/// `sum` is the sum of the weights at the `trial` scale, each rounded down.
#[inline(always)]
pub fn final_scale(len: usize, trial: i32, sum: u64) -> i32 {
    trial + bit_length(len as u64) as i32 + GUARD_BITS - bit_length(sum) as i32
}

/// A round ends once its drawn items hold this many of the `total` tickets.
#[inline(always)]
pub fn round_limit(total: u64) -> u64 {
    (3 * total).div_ceil(4)
}

#[inline(always)]
fn scaled_sum<W: Weight>(weights: &[W], scale: i32) -> u64 {
    weights.iter().map(|weight| weight.scaled(scale)).sum()
}

/// Empties `items` and gives it room for `capacity`, in its old memory if that is enough.
fn recycle<T>(items: &mut Vec<T>, capacity: usize) -> Result<&mut Vec<T>> {
    if items.capacity() < capacity {
        *items = Vec::new();
        *items = reserved(capacity as u64)?;
    }
    items.clear();
    Ok(items)
}
