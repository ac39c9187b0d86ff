//! The later rounds of many small samples from the same weights, in time that follows the sample.
//!
//! A later round lists the undrawn items by falling magnitude. Here *all* the items are ranked in
//! that order once, and their tickets are summed once for each scale. A round's own ticket numbers
//! are those sums less the tickets of the few items that are drawn. A drawn item may have more than
//! 2^64 tickets at the round's scale, so the sums wrap: the differences are still exact.

use std::cmp::Reverse;

use super::one_draw::one_draw;
use super::rounds::list_by_magnitude;
use super::table::{Holder, final_scale, round_limit, trial_scale};
use crate::memory::{Reserved, make_room, reserved, tabulate};
use crate::uniform::{BitSet, Indexer};
use crate::{Host, Result, Value, Weight};

/// A sum is kept for each group of this many ranks, and a lookup scans one group.
const GROUP: usize = 32;

/// The sums of this many scales take at most 8 bytes an item.
const MOST_SCALES: usize = 32;

/// Whether a sample is small enough. A draw here costs about as much as listing 30 items anew.
pub fn suits(items: usize, draws: usize) -> bool {
    draws <= (4 + items / 64).min(1 << 10)
}

pub struct Ranking {
    /// The items of positive weight, counted from 1.
    items: Vec<u32>,
    /// For each scale, the sum of `floor(weight * 2^scale)` before each group. They stop where the
    /// floors become 0.
    floors: Vec<(i32, Vec<u64>)>,
}

impl Ranking {
    pub fn new<W: Weight>(weights: &[W], host: &Host) -> Result<Self> {
        let none = BitSet::new(weights.len() as u64, host)?;
        let (items, floors) = (list_by_magnitude(weights, &none, host)?.1, Vec::new());
        Ok(Self { items, floors })
    }

    /// Fills `out` from `done` on. The places of its earlier draws are in `drawn`.
    pub fn finish<W: Weight, V: Value>(
        &mut self,
        weights: &[W],
        mut drawn: BitSet,
        indexer: &mut Indexer,
        out: &mut [V],
        mut done: usize,
    ) -> Result<()> {
        let (host, mut removed) = (indexer.host(), reserved(out.len() as u64)?);
        let key = |item: u32| (Reverse(weights[item as usize - 1].magnitude()), item);
        while done < out.len() {
            for item in &out[removed.len()..done] {
                let wanted = key(item.get() as u32);
                removed.put(self.items.partition_point(|&own| key(own) < wanted));
            }
            host.tick(done)?;
            removed.sort_unstable();
            let first = (0..done)
                .find(|&rank| removed[rank] != rank)
                .unwrap_or(done);
            let len = self.items.len() - done;
            let trial = trial_scale(len, weights[self.items[first] as usize - 1]);
            let floors = self.round(weights, trial, &removed, host)?.dealt() - len as u64;
            let scale = final_scale(len, trial, floors);
            let round = self.round(weights, scale, &removed, host)?;
            let (total, mut spent) = (round.dealt().next_multiple_of(2), 0);
            while done < out.len() && spent < round_limit(total) {
                let holder = |ticket| round.find_holder(ticket);
                let undrawn = |place| {
                    weights
                        .get(place)
                        .copied()
                        .filter(|_| !drawn.contains(place))
                };
                let place = one_draw(indexer, total, scale, holder, undrawn)?;
                drawn.add(place);
                spent += weights[place].scaled(scale) + 1;
                out[done] = V::new(place as u64 + 1);
                done += 1;
            }
        }
        Ok(())
    }

    /// The tickets at `scale` of all but the `removed` ranks, which ascend.
    fn round<'a, W: Weight>(
        &'a mut self,
        weights: &'a [W],
        scale: i32,
        removed: &'a [usize],
        host: &Host,
    ) -> Result<Round<'a, W>> {
        let (items, weight) = (&self.items, |&item: &u32| weights[item as usize - 1]);
        let floor = |item| weight(item).scaled(scale);
        if !self.floors.iter().any(|&(own, _)| own == scale) {
            let reach = items.partition_point(|item| weight(item).magnitude() >= -scale);
            let sums = running_sums(items[..reach].chunks(GROUP), host, |group| {
                group.iter().map(floor).fold(0, u64::wrapping_add)
            })?;
            self.floors.truncate(MOST_SCALES - 1);
            make_room(&mut self.floors, 1)?;
            self.floors.put((scale, sums));
        }
        let floors = self.floors.iter().find(|&&(own, _)| own == scale);
        let tickets = |&rank: &usize| floor(&items[rank]).wrapping_add(1);
        Ok(Round {
            weights,
            items,
            scale,
            floors: &floors.expect("it was just added").1,
            removed,
            removed_tickets: running_sums(removed.iter(), host, tickets)?,
        })
    }
}

/// 0, and then the wrapping sum after each of the `terms`.
fn running_sums<T>(
    mut terms: impl ExactSizeIterator<Item = T>,
    host: &Host,
    value: impl Fn(T) -> u64,
) -> Result<Vec<u64>> {
    let mut sum = 0_u64;
    tabulate(terms.len() as u64 + 1, host, |_| {
        let next = sum.wrapping_add(terms.next().map_or(0, &value));
        std::mem::replace(&mut sum, next)
    })
}

struct Round<'a, W> {
    weights: &'a [W],
    items: &'a [u32],
    scale: i32,
    floors: &'a [u64],
    removed: &'a [usize],
    removed_tickets: Vec<u64>,
}

impl<W: Weight> Round<'_, W> {
    fn dealt(&self) -> u64 {
        self.before(self.items.len().div_ceil(GROUP)).0
    }

    /// How many tickets are dealt before a group, and how many ranks before it are removed.
    fn before(&self, group: usize) -> (u64, usize) {
        let rank = (group * GROUP).min(self.items.len());
        let skipped = self.removed.partition_point(|&removed| removed < rank);
        let all = self.floors[group.min(self.floors.len() - 1)].wrapping_add(rank as u64);
        (all.wrapping_sub(self.removed_tickets[skipped]), skipped)
    }

    /// The holder's place is among the weights, and not in the ranking.
    fn find_holder(&self, ticket: u64) -> Holder {
        let (mut group, mut beyond) = (0, self.items.len().div_ceil(GROUP));
        while beyond - group > 1 {
            let middle = (group + beyond) / 2;
            match self.before(middle).0 < ticket {
                true => group = middle,
                false => beyond = middle,
            }
        }
        let (mut start, mut skipped) = self.before(group);
        for rank in group * GROUP..self.items.len() {
            if self.removed.get(skipped) == Some(&rank) {
                skipped += 1;
                continue;
            }
            let place = self.items[rank] as usize - 1;
            let end = start + self.weights[place].scaled(self.scale) + 1;
            if ticket <= end {
                return Holder::new(place, start, end, ticket);
            }
            start = end;
        }
        Holder::new(self.weights.len(), start, ticket, ticket)
    }
}
