//! The laws of sizes rounded at random and of splits, by counting bit strings.

use std::collections::BTreeMap;

use unbiasedsample_core::groups::{Groups, Targets};
use unbiasedsample_core::split::{Along, ShareTable, Shares};
use unbiasedsample_core::uniform::{Indexer, LeadingBits};
use unbiasedsample_core::{Isa, Result};

use crate::rig::{enumerate, host};

/// How many strings give each outcome, of how many in all. The others are too short to give one.
struct Tally {
    counts: BTreeMap<Vec<u64>, u64>,
    strings: u64,
}

impl Tally {
    fn new(length: usize, sampler: impl Fn(&mut Indexer) -> Result<Vec<u64>>) -> Self {
        let counts = enumerate(1, length, |script| {
            let (mut bits, host) = (LeadingBits::new(script, Isa::PORTABLE), host(Isa::PORTABLE));
            let mut indexer = Indexer::new(&mut bits, &host);
            indexer.digit_bits = 1;
            sampler(&mut indexer)
        });
        let tally = Self {
            counts,
            strings: 1 << length,
        };
        assert!(
            tally.undecided() * 100 < tally.strings,
            "{}",
            tally.undecided() as f64 / tally.strings as f64
        );
        tally
    }

    fn undecided(&self) -> u64 {
        self.strings - self.count(|_| true)
    }

    fn count(&self, event: impl Fn(&[u64]) -> bool) -> u64 {
        let met = self.counts.iter().filter(|(outcome, _)| event(outcome));
        met.map(|(_, count)| count).sum()
    }

    /// Whether the event can have this chance, whatever the undecided strings give.
    fn allows(&self, event: impl Fn(&[u64]) -> bool, part: u64, whole: u64) -> bool {
        let (count, target) = (self.count(event), self.strings * part);
        count * whole <= target && target <= (count + self.undecided()) * whole
    }

    /// Whether the law can be that of `other`, once each outcome is mapped by `turn`.
    fn can_equal(&self, other: &Self, turn: impl Fn(&[u64]) -> Vec<u64>) -> bool {
        let slack = self.undecided().max(other.undecided());
        self.counts.len() == other.counts.len()
            && self.counts.iter().all(|(outcome, count)| {
                let theirs = other.counts.get(&turn(outcome));
                theirs.is_some_and(|theirs| count.abs_diff(*theirs) <= slack)
            })
    }
}

fn is_within_one(count: u64, part: u64, whole: u64) -> bool {
    (count * whole).abs_diff(part) < whole
}

fn rounded(targets: Targets, groups: usize) -> Tally {
    Tally::new(24, |indexer| {
        let mut sizes = vec![0.0; groups];
        targets.round(indexer, &mut sizes)?;
        Ok(sizes.iter().map(|&size| size as u64).collect())
    })
}

/// Checks sizes whose targets are `parts` of `whole`.
fn check_sizes(tally: &Tally, parts: &[u64], whole: u64) {
    for sizes in tally.counts.keys() {
        assert!(is_within_one(sizes.iter().sum(), parts.iter().sum(), whole));
        assert!(
            sizes
                .iter()
                .zip(parts)
                .all(|(&size, &part)| is_within_one(size, part, whole))
        );
    }
    for (group, part) in parts.iter().enumerate() {
        let is_raised = |sizes: &[u64]| sizes[group] > part / whole;
        assert!(tally.allows(is_raised, part % whole, whole));
        assert!(!tally.allows(is_raised, 50 * (part % whole) + whole, 50 * whole));
    }
}

#[test]
fn a_size_has_its_target_as_its_mean() {
    for parts in [&[24, 8, 8, 40][..], &[3, 32, 29, 0, 77, 7], &[5]] {
        let targets = Vec::from_iter(parts.iter().map(|&part| part as f64 / 16.0));
        check_sizes(&rounded(Targets::Given(&targets), parts.len()), parts, 16);
    }
}

#[test]
fn a_total_is_spread_by_exact_fractions() {
    for (total, counts) in [(2, &[1, 1, 1][..]), (5, &[3, 1, 2, 1]), (1 << 52, &[1, 2])] {
        let parts = Vec::from_iter(counts.iter().map(|&count| total * u64::from(count)));
        let tally = rounded(Targets::Total(total, counts), counts.len());
        check_sizes(&tally, &parts, counts.iter().sum::<u32>().into());
    }
}

#[test]
fn the_order_of_the_groups_does_not_affect_their_sizes() {
    let tally = |targets: &[f64]| rounded(Targets::Given(targets), 4);
    let (given, swapped) = (
        tally(&[0.5, 0.5, 0.25, 0.75]),
        tally(&[0.5, 0.25, 0.5, 0.75]),
    );
    assert!(given.can_equal(&swapped, |s| vec![s[0], s[2], s[1], s[3]]));
    // A walk in the given order would never raise both of the first two.
    assert!(given.count(|sizes| sizes[..2] == [1, 1]) > 0);
}

/// The law of a `sampler` of labels, for items in these groups.
fn labels(
    length: usize,
    of_rows: &[u32],
    sampler: impl Fn(Option<Groups>, &mut Indexer, &mut [u32]) -> Result<()>,
) -> Tally {
    let counts = &count(of_rows);
    Tally::new(length, |indexer| {
        let mut labels = vec![0; of_rows.len()];
        sampler(Some(Groups { of_rows, counts }), indexer, &mut labels)?;
        Ok(labels.iter().map(|&label| u64::from(label) - 1).collect())
    })
}

fn count(of_rows: &[u32]) -> Vec<u32> {
    let count = |group| of_rows.iter().filter(|&&own| own == group).count() as u32;
    Vec::from_iter((0..).map(count).take_while(|&count| count > 0))
}

fn split_along(length: usize, of_rows: &[u32], weights: &[f64], along: Option<Along>) -> Tally {
    let shares = Shares::weighted(weights, &host(Isa::PORTABLE))
        .unwrap()
        .unwrap();
    labels(length, of_rows, |groups, indexer, out| {
        shares.split(groups, along, indexer, out)
    })
}

fn split(length: usize, of_rows: &[u32], weights: &[f64]) -> Tally {
    split_along(length, of_rows, weights, None)
}

/// Whether every item has each label with the chance that `parts` give it.
fn is_fair(tally: &Tally, items: usize, parts: &[u64]) -> bool {
    (0..items).all(|item| {
        let mut labels = (0..).zip(parts);
        labels
            .all(|(label, &part)| tally.allows(|all| all[item] == label, part, parts.iter().sum()))
    })
}

fn check_split(tally: &Tally, of_rows: &[u32], parts: &[u64]) {
    assert!(is_fair(tally, of_rows.len(), parts));
    for (labels, count) in &tally.counts {
        for group in of_rows.iter().map(Some).chain([None]) {
            let is_inside = |(_, own): &(_, &u32)| group.is_none_or(|group| group == *own);
            let inside = labels.iter().zip(of_rows).filter(is_inside);
            for (label, part) in (0..).zip(parts) {
                let count = inside.clone().filter(|&(&own, _)| own == label).count();
                let due = part * inside.clone().count() as u64;
                assert!(is_within_one(count as u64, due, parts.iter().sum()));
            }
        }
        // Two items of one group can change places.
        for (i, j) in (0..labels.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let mut swapped = labels.clone();
            swapped.swap(i, j);
            let gap = || count.abs_diff(tally.counts[&swapped]);
            assert!(of_rows[i] != of_rows[j] || gap() <= tally.undecided());
        }
    }
}

fn doubles(parts: &[u64]) -> Vec<f64> {
    parts.iter().map(|&part| part as f64).collect()
}

#[test]
fn equal_shares_give_each_item_each_label_alike() {
    for (of_rows, parts) in [
        (&[0, 1, 0, 2][..], &[1, 1, 1][..]),
        (&[0, 0, 1, 0, 1], &[1, 0, 1]),
        (&[0, 1], &[1, 1, 1, 1, 1]),
    ] {
        check_split(&split(28, of_rows, &doubles(parts)), of_rows, parts);
    }
}

#[test]
fn three_unequal_shares_over_several_groups_are_exact() {
    for (of_rows, parts) in [(&[0, 1, 2, 0][..], [4, 3, 1]), (&[0, 1, 1], [3, 2, 1])] {
        let tally = split(26, of_rows, &doubles(&parts));
        check_split(&tally, of_rows, &parts);
        let slightly_wrong = [10 * parts[0] - 2, 10 * parts[1] + 2, 10 * parts[2]];
        assert!(!is_fair(&tally, of_rows.len(), &slightly_wrong));
    }
}

#[test]
fn shares_too_wide_for_a_word_are_exact_too() {
    let (of_rows, tally) = ([0, 1], split(24, &[0, 1], &[3e300, 1e-300, 1e300]));
    check_split(&tally, &of_rows, &[3, 0, 1]);
}

#[test]
fn neither_the_order_of_groups_nor_that_of_shares_affects_a_split() {
    let given = split(26, &[0, 1, 2], &[2.0, 1.0, 1.0]);
    assert!(given.can_equal(&given, |l| vec![l[1], l[2], l[0]]));
    assert!(given.can_equal(&given, |l| vec![l[1], l[0], l[2]]));
    let rename = |names: [u64; 3]| move |l: &[u64]| l.iter().map(|&l| names[l as usize]).collect();
    assert!(given.can_equal(&given, rename([0, 2, 1])));
    assert!(!given.can_equal(&given, rename([1, 0, 2])));
    assert!(given.can_equal(&split(26, &[0, 1, 2], &[1.0, 2.0, 1.0]), rename([1, 0, 2])));
}

#[test]
fn a_split_along_a_number_gives_each_item_its_chance() {
    for (length, of_rows, along, parts) in [
        (24, &[0, 0, 0][..], &[3.0, f64::NAN, 2.0][..], &[3, 1][..]),
        (26, &[0, 0], &[2.0, 1.0], &[4, 3, 1]),
        (28, &[0, 0, 0], &[1.0, 2.0, 1.0], &[1, 1, 1]),
        (24, &[0, 1, 0, 0], &[2.0, 2.0, 2.0, 1.0], &[1, 1]),
    ] {
        let along = Some(Along::Doubles(along));
        let tally = split_along(length, of_rows, &doubles(parts), along);
        assert!(is_fair(&tally, of_rows.len(), parts));
        let mut slightly_wrong = Vec::from_iter(parts.iter().map(|part| 10 * part));
        slightly_wrong[0] += 4;
        assert!(!is_fair(&tally, of_rows.len(), &slightly_wrong));
    }
}

#[test]
fn tied_items_can_change_places_and_others_can_not() {
    let tally = split_along(
        24,
        &[0; 4],
        &[1.0, 1.0],
        Some(Along::Integers(&[1, 2, 2, 3])),
    );
    assert!(tally.can_equal(&tally, |l| vec![l[0], l[2], l[1], l[3]]));
    assert!(!tally.can_equal(&tally, |l| vec![l[1], l[0], l[2], l[3]]));
}

#[test]
fn clusters_along_their_means_give_each_row_its_chance() {
    let (of_rows, host) = (&[0, 1, 0, 2, 1, 1], &host(Isa::PORTABLE));
    let counts = &count(of_rows);
    let clusters = Groups { of_rows, counts };
    let means = Along::Integers(&[1, 0, 3, 5, 2, 4])
        .means(clusters, host)
        .unwrap();
    assert_eq!(means, [2.0, 2.0, 5.0]);
    let shares = Shares::weighted(&[3.0, 1.0], host).unwrap().unwrap();
    let tally = labels(24, of_rows, |_, indexer, out| {
        shares.split(None, Some(Along::Doubles(&means)), indexer, &mut out[..3])?;
        clusters.spread(host, out)
    });
    assert!(is_fair(&tally, of_rows.len(), &[3, 1]));
    assert!(!is_fair(&tally, of_rows.len(), &[34, 10]));
    assert_eq!(
        tally.count(|l| l[0] != l[2] || l[1] != l[4] || l[1] != l[5]),
        0
    );
}

#[test]
fn each_group_has_the_chances_of_its_own_shares() {
    let (of_rows, cells) = ([0, 1, 2, 1], &[3, 1, 1, 2]);
    let table = ShareTable {
        cells,
        labels: 2,
        rows: &[1, 2, 1],
    };
    for along in [None, Some(Along::Integers(&[1, 2, 3, 4]))] {
        let tally = labels(24, &of_rows, |groups, indexer, out| {
            table.split(groups, along, indexer, out)
        });
        for (item, (part, whole)) in [(3, 4), (1, 3), (3, 4), (1, 3)].into_iter().enumerate() {
            assert!(tally.allows(|l| l[item] == 0, part, whole));
            assert!(!tally.allows(|l| l[item] == 0, 20 * part + 1, 20 * whole));
        }
        // The first and the third group are a part, which is due half an item of the second label.
        assert_eq!(tally.count(|l| l[0] == 1 && l[2] == 1), 0);
    }
}

/// The law of a split of clusters that have so many `rows`, and lie in these strata.
fn split_by_rows(length: usize, shares: &[i32], rows: &[u32], strata: &[u32]) -> Tally {
    let host = host(Isa::PORTABLE);
    let shares = Shares::weighted(shares, &host).unwrap().unwrap();
    let piles = shares.piles(&host).unwrap().unwrap();
    labels(length, strata, |strata, indexer, out| {
        shares.split_rows(&piles, rows, strata, indexer, out)
    })
}

#[test]
fn a_split_by_rows_gives_each_cluster_its_share_whatever_its_size() {
    let cases: [(&[i32], &[u32], &[u32]); 4] = [
        (&[1, 1], &[9, 2, 3, 1], &[0, 0, 0, 0]),
        (&[2, 1], &[5, 4, 1, 2], &[0, 0, 1, 1]),
        (&[1, 0, 1, 1], &[20, 3, 1], &[0, 1, 0]),
        (&[1, 3], &[7, 1], &[0, 0]),
    ];
    for (shares, rows, strata) in cases {
        let tally = split_by_rows(30, shares, rows, strata);
        let whole = shares.iter().sum::<i32>() as u64;
        for cluster in 0..rows.len() {
            for (label, &share) in (0..).zip(shares) {
                let has_label = |labels: &[u64]| labels[cluster] == label;
                assert!(tally.allows(has_label, share as u64, whole), "{shares:?}");
                assert!(!tally.allows(has_label, 50 * share as u64 + whole, 50 * whole));
            }
        }
    }
}
