//! The laws of counts, from every string of a few bits.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use unbiasedsample_core::Isa;

use crate::counts_reference::{binomial_weights, hypergeometric_weights, odds, width};
use crate::counts_rig::{Job, with_bits};
use crate::rig::{Script, enumerate};

/// How many strings of `length` two-bit digits give each result.
fn tally(job: &Job, length: usize) -> BTreeMap<Vec<u64>, u64> {
    enumerate(2, length, |script| {
        job.run(script, Isa::detect(), with_bits(2))
    })
}

/// A string gives `k` just if its cell lies within that value's part of the range.
fn inverts_exactly(job: Job, weights: Vec<BigUint>) {
    const LENGTH: usize = 30;
    let (counts, total) = (tally(&job, LENGTH), weights.iter().sum::<BigUint>());
    let mut sum = BigUint::ZERO;
    for (k, weight) in (0..).zip(&weights) {
        let first = ((&sum << (2 * LENGTH)) + &total - 1_u32) / &total;
        sum += weight;
        let end = ((&sum << (2 * LENGTH)) / &total).max(first.clone());
        let count = counts.get(&vec![k]).copied().unwrap_or(0);
        assert_eq!(BigUint::from(count), end - first, "{job:?} at {k}");
    }
}

#[test]
fn small_binomials_have_their_chances_to_the_last_of_60_bits() {
    for size in [1, 2, 3, 10, 31, 62] {
        for chance in [0.5, 0.3, 0.25, 2e-10, 1.0 / 3.0] {
            let weights = binomial_weights(size, &odds(chance));
            inverts_exactly(Job::Binomials(vec![(size, chance)]), weights);
        }
    }
}

#[test]
fn small_hypergeometrics_have_their_chances_to_the_last_of_60_bits() {
    const GIGA: u64 = 1_100_000_000;
    for urn in [[1, 1, 1], [3, 5, 4], [62, 62, 62], [GIGA, GIGA, 10]] {
        inverts_exactly(Job::Hypergeometrics(vec![urn]), hypergeometric_weights(urn));
    }
}

/// No result has more strings than its chance allows, and at most `undecided` of all have none.
fn stays_within(job: Job, length: usize, undecided: f64, chance: impl Fn(&[u64]) -> f64) {
    let (strings, mut decided) = (4_f64.powi(length as i32), 0.0);
    for (result, count) in tally(&job, length) {
        let share = count as f64 / strings;
        assert!(
            share <= chance(&result) * (1.0 + 1e-12),
            "{job:?} {result:?}"
        );
        decided += share;
    }
    assert!(decided >= 1.0 - undecided, "{job:?} decided {decided}");
}

fn choose(n: u64, k: u64) -> f64 {
    (0..k)
        .map(|i| (n as f64 - i as f64) / (i + 1) as f64)
        .product()
}

#[test]
fn every_reflection_of_an_urn_has_its_law() {
    for (white, black) in (0..6).flat_map(|white| (0..6).map(move |black| (white, black))) {
        for drawn in 0..=white + black {
            let job = Job::Hypergeometrics(vec![[white, black, drawn]]);
            stays_within(job, 20, 1e-10, |k| {
                choose(white, k[0]) * choose(black, drawn - k[0]) / choose(white + black, drawn)
            });
        }
    }
}

#[test]
fn a_deep_population_is_rarefied_by_its_law() {
    let counts = [400, 0, 2, 700];
    stays_within(Job::Rarefy(counts.to_vec(), 3), 16, 1e-6, |drawn| {
        let ways = counts.iter().zip(drawn).map(|(&n, &k)| choose(n, k));
        ways.product::<f64>() / choose(1102, 3)
    });
}

#[test]
fn many_draws_have_the_multinomial_law() {
    let job = Job::Multinomial(vec![1.0, 0.0, 60.0, 3.0], 49, 1);
    stays_within(job, 14, 1e-4, |drawn| {
        let ways = choose(49, drawn[0]) * choose(49 - drawn[0], drawn[2]);
        ways * 60_f64.powi(drawn[2] as i32) * 3_f64.powi(drawn[3] as i32) / 64_f64.powi(49)
    });
}

/// With four reads, only the last four bits of each word matter, and `index(4)` rejects nothing.
#[test]
fn every_set_of_reads_has_as_many_strings_as_any_other() {
    for (size, words, sets) in [(1, 2, 4), (2, 1, 6), (3, 2, 4)] {
        let counts = enumerate(4, 5, |script| {
            let widen = |(i, &chunk): (usize, &u32)| if i < words { chunk } else { chunk << 28 };
            let chunks: Vec<_> = script.chunks.iter().enumerate().map(widen).collect();
            let script = &mut Script {
                width: 32,
                chunks: &chunks,
            };
            Job::Rarefy(vec![1; 4], size).run(script, Isa::detect(), with_bits(16))
        });
        assert_eq!(counts.len(), sets);
        assert!(counts.keys().all(|set| set.iter().sum::<u64>() == size));
        assert!(
            counts
                .values()
                .all(|count| Some(count) == counts.values().next())
        );
    }
}

/// A try takes a digit for its stair, one for its place and one for its coin, so three digits of
/// six bits allow just one. It should give `k` with chance `f(k) / (8 W f(mode))`. The cells that
/// hold the end of a coin's chance are lost, and so are the furthest stairs.
#[test]
fn one_try_gives_each_value_in_proportion_to_its_chance() {
    let binomial = |size, chance| {
        let weights = binomial_weights(size, &odds(chance));
        (Job::Binomials(vec![(size, chance)]), weights)
    };
    let urn = [300, 310, 305];
    let urn = (Job::Hypergeometrics(vec![urn]), hypergeometric_weights(urn));
    for ((job, weights), mode, spread) in [
        (binomial(160, 0.5), 80, 40),
        (binomial(159, 0.5), 80, 39),
        (binomial(200, 0.25), 50, 38),
        (urn, 150, 38),
    ] {
        // Eight places take three bits of a digit, and never need another.
        assert_eq!(width(spread), 4);
        let counts = enumerate(6, 3, |script| job.run(script, Isa::detect(), with_bits(6)));
        for (k, weight) in weights.iter().enumerate() {
            let stair = if k < mode { mode - 1 - k } else { k - mode } / 4;
            let doublings = stair.saturating_sub(2);
            let coins = u64::try_from((weight << (6 + doublings)) / &weights[mode]).unwrap();
            let proposals = if stair <= 6 { (16 >> doublings) * 8 } else { 0 };
            let count = counts.get(&vec![k as u64]).copied().unwrap_or(0);
            assert_eq!(count, proposals * coins, "{job:?} at {k}");
        }
    }
}

/// The proof is in `envelope.rs`. This checks it where its margin is least, and further out.
#[test]
fn no_coin_has_a_chance_above_1() {
    let holds = |weights: Vec<BigUint>, mode: u64, spread: u64| {
        for (k, weight) in (0..).zip(&weights) {
            let stair = if k < mode { mode - 1 - k } else { k - mode } / width(spread);
            assert!(weight << stair.saturating_sub(2) <= weights[mode as usize]);
        }
    };
    for size in (63..700).chain([2999, 10_000]) {
        for eighths in [1, 3, 4] {
            let mode = (size + 1) * eighths / 8;
            let weights = binomial_weights(size, &odds(eighths as f64 / 8.0));
            holds(weights, mode, (mode + 1) * (size - mode) / (size + 1));
        }
        for total in [2 * size, 3 * size + 1] {
            let mode = (size + 1) * (size + 1) / (total + 2);
            let spread = (mode + 1) * (total - 2 * size + mode + 1) / (total + 2);
            holds(
                hypergeometric_weights([size, total - size, size]),
                mode,
                spread,
            );
        }
    }
}
