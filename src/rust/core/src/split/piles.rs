//! Splits of clusters that balance their rows.
//!
//! The clusters are packed into piles of nearly equal rows, large ones first, and then the piles are
//! labelled. Each label is due a whole number of piles, and a split gives each pile each label with
//! just that label's share as its chance. So each row has that chance too, however it was packed.
//!
//! A cluster joins the pile that has the fewest rows of its stratum. So within a stratum, two piles
//! never differ by more than its largest cluster. Time is `clusters * log(clusters + piles)`, and a
//! split of the piles.

use std::cmp::Reverse;

use num_bigint::BigUint;

use super::shares::Numerators;
use super::sort::sort_by_rank;
use super::{Along, Shares};
use crate::groups::Groups;
use crate::memory::{Scratch, gathered, reserved, tabulate, zeroed};
use crate::uniform::{Indexer, shuffled, without_replacement};
use crate::{Host, Result};

/// The most piles for unequal shares.
const MOST_PILES: u32 = 1024;

pub struct Piles {
    count: u32,
    /// How many piles each label is due.
    dues: Shares,
}

impl Shares {
    /// The fewest piles of which each share is a whole number, if there are any.
    pub fn piles(&self, host: &Host) -> Result<Option<Piles>> {
        let numerators = match &self.numerators {
            Numerators::Equal => {
                let (count, dues) = (self.count, Self::equal(self.count));
                return Ok(Some(Piles { count, dues }));
            }
            Numerators::Narrow(all) => gathered(all.iter().map(|&own| BigUint::from(own)))?,
            Numerators::Wide(all) => gathered(all.iter().cloned())?,
        };
        let total: BigUint = numerators.iter().sum();
        for count in self.count..=MOST_PILES {
            host.tick(numerators.len())?;
            let dues = numerators
                .iter()
                .map_while(|own| near_whole(&(own * count), &total));
            let dues = gathered(dues)?;
            if dues.len() == numerators.len() {
                return Ok(Self::weighted(&dues, host)?.map(|dues| Piles { count, dues }));
            }
        }
        Ok(None)
    }

    /// Writes the label of each cluster, counted from 1. `rows` has the rows of each, and `strata`
    /// groups them.
    pub fn split_rows(
        &self,
        piles: &Piles,
        rows: &[u32],
        strata: Option<Groups>,
        indexer: &mut Indexer,
        out: &mut [u32],
    ) -> Result<()> {
        if rows.is_empty() {
            return Ok(());
        }
        let host = indexer.host();
        let totals = pack(piles.count, rows, strata, indexer, out)?;
        let mut places = zeroed(piles.count.into(), host)?;
        let along = Some(Along::Integers(&totals));
        piles.dues.split(None, along, indexer, &mut places)?;
        host.sweep(out.len(), |clusters| {
            for pile in &mut out[clusters] {
                *pile = self.label(places[*pile as usize] - 1);
            }
        })
    }
}

/// The positive whole number that a fraction is within a relative 2^-40 of.
fn near_whole(numerator: &BigUint, denominator: &BigUint) -> Option<i32> {
    let near = (numerator + (denominator >> 1_u8)) / denominator;
    let whole = &near * denominator;
    let gap = numerator.max(&whole) - numerator.min(&whole);
    (gap << 40_u8 <= whole).then(|| near.try_into().ok())?
}

/// A pile's rows in the current stratum, its rows in all, and its place. The least is filled next.
type Pile = Reverse<(u32, u32, u32)>;

#[expect(clippy::disallowed_types, reason = "it gets room for every pile")]
type Heap = std::collections::BinaryHeap<Pile>;

/// Writes the pile of each cluster, counted from 0, and returns the rows in each pile.
fn pack(
    count: u32,
    rows: &[u32],
    strata: Option<Groups>,
    indexer: &mut Indexer,
    out: &mut [u32],
) -> Result<Vec<i32>> {
    let host = indexer.host();
    let (listing, starts, counts) = match strata {
        Some(strata) => (strata.list(host)?, strata.starts(host)?, strata.counts),
        None => {
            let all = tabulate(rows.len() as u64, host, |cluster| cluster as u32 + 1)?;
            (all, gathered([0])?, &[rows.len() as u32][..])
        }
    };
    // Larger magnitudes have lower ranks.
    let rank = |cluster: usize| u64::from(rows[cluster].leading_zeros());
    let mut top_ranks = tabulate(counts.len() as u64, host, |_| u64::MAX)?;
    host.sweep(rows.len(), |clusters| {
        for cluster in clusters {
            let top = &mut top_ranks[strata.map_or(0, |all| all.of_rows[cluster] as usize)];
            *top = rank(cluster).min(*top);
        }
    })?;
    let (mut order, mut entries, mut room) = (
        shuffled(indexer, counts.len())?,
        Scratch::default(),
        Scratch::default(),
    );
    sort_by_rank(
        &mut order,
        &|stratum| top_ranks[stratum],
        entries.take(counts.len())?,
        host,
    )?;

    // The piles that have no rows of the current stratum stay in their own heap, so that a small
    // stratum costs little however many piles there are.
    let mut unused = Heap::from(tabulate(count.into(), host, |place| {
        Reverse((0, 0, place as u32))
    })?);
    let (mut used, mut totals) = (
        Heap::from(reserved(count.into())?),
        zeroed(count.into(), host)?,
    );
    for stratum in order.into_iter().map(|stratum| stratum as usize - 1) {
        let members = &listing[starts[stratum] as usize..][..counts[stratum] as usize];
        let (turns, cluster) = (room.take(members.len())?, |place: usize| {
            members[place] as usize - 1
        });
        without_replacement::<u32>(indexer, members.len() as u64, turns)?;
        sort_by_rank(
            turns,
            &|place| rank(cluster(place)),
            entries.take(members.len())?,
            host,
        )?;
        for cluster in turns.iter().map(|&turn| cluster(turn as usize - 1)) {
            host.tick(1)?;
            let least = unused.pop().or_else(|| used.pop());
            let Reverse((own, total, place)) = least.expect("there is a pile");
            used.push(Reverse((own + rows[cluster], total + rows[cluster], place)));
            (out[cluster], totals[place as usize]) = (place, (total + rows[cluster]) as i32);
        }
        for Reverse((_, total, place)) in used.drain() {
            host.tick(1)?;
            unused.push(Reverse((0, total, place)));
        }
    }
    Ok(totals)
}
