//! Every tuned path gives the reference stream, and leaves the generator where the reference does.

use std::cell::Cell;

use num_bigint::BigUint;
use rand_mt::Mt;
use unbiasedsample_core::uniform::{self, Indexer, LeadingBits};
use unbiasedsample_core::weighted::{Plan, Sampler};
use unbiasedsample_core::{Error, Host, Isa, MAX_POPULATION, Weight};

use crate::reference;
use crate::rig::{self, Script, both_isas, host, next_word, twins};

/// From 1 to `2^most_bits`, with each bit length as likely, and often beside a power of two.
fn any_size(choices: &mut Mt, most_bits: u64) -> u64 {
    let power = 1 << reference::index(choices, most_bits);
    match reference::index(choices, 6) {
        1 => power,
        2 => power - 1,
        3 => power / 2 + 1,
        _ => reference::index(choices, power),
    }
}

fn check_uniform(choices: &mut Mt, n: u64, size: usize, replace: bool) {
    for isa in both_isas() {
        let (mut ours, mut oracle) = twins(choices, isa);
        let expected = reference::uniform(&mut oracle, n, size, replace);
        let case = format!("{size} of {n}, replace = {replace}, {isa:?}");
        if u32::try_from(n).is_ok() {
            let words = rig::uniform::<u32>(&mut ours.clone(), isa, n, size, replace);
            assert!(words.unwrap() == expected, "{case}");
        }
        assert!(
            rig::uniform::<f64>(&mut ours, isa, n, size, replace).unwrap() == expected,
            "{case}"
        );
        assert_eq!(next_word(&mut ours), oracle.next_u32(), "{case}");
    }
}

#[test]
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
fn arm_has_a_tuned_path() {
    assert!(Isa::detect().is_tuned());
}

/// Random candidates seldom land where a falling bound passes them within one vector.
#[test]
fn candidates_just_below_a_falling_bound_match() {
    let (mut choices, mut overtaken) = (Mt::new(9), 0);
    for case in 0..2000 {
        let n = [1000, 4200, 1 << 20, u64::from(u32::MAX)][case % 4];
        let (bits, spread) = (64 - (n - 1).leading_zeros(), 1 << (case / 4 % 12));
        let (mut candidates, mut expected) = (vec![], vec![]);
        for _ in 0..100 {
            let bound = n - expected.len() as u64;
            let is_close = choices.next_u32() % 8 == 0;
            let below = reference::index(&mut choices, if is_close { spread } else { n });
            let candidate = (bound + 1).saturating_sub(below);
            candidates.push((candidate.min(n - 1) << (32 - bits)) as u32);
            if candidate.min(n - 1) < bound {
                expected.push(candidate.min(n - 1) as u32 + 1);
            } else {
                overtaken += 1;
            }
        }
        for isa in both_isas() {
            let chunks = &candidates;
            let (mut script, host) = (Script { width: 32, chunks }, host(isa));
            let (mut bits, mut out) = (LeadingBits::new(&mut script, isa), [0_u32; 100]);
            let kept = Indexer::new(&mut bits, &host).fill_partial_falling(n, &mut out);
            assert_eq!(out[..kept.unwrap()], expected, "case {case}, {isa:?}");
        }
    }
    assert!(overtaken > 1000);
}

#[test]
fn samples_from_any_population_match() {
    let mut choices = Mt::new(1);
    for case in 0..1500 {
        let (n, size) = (any_size(&mut choices, 53), any_size(&mut choices, 13) - 1);
        let replace = case % 2 == 0;
        check_uniform(
            &mut choices,
            n,
            if replace { size } else { size.min(n) } as usize,
            replace,
        );
    }
    check_uniform(&mut choices, MAX_POPULATION, 5000, false);
}

#[test]
fn dense_samples_match_on_both_sides_of_one_half() {
    let mut choices = Mt::new(2);
    for _ in 0..120 {
        let n = any_size(&mut choices, 15);
        for size in [
            n / 2,
            n / 2 + 1,
            n - 1,
            n,
            reference::index(&mut choices, n),
        ] {
            check_uniform(&mut choices, n, size as usize, false);
        }
    }
}

#[test]
fn short_samples_in_a_row_match() {
    let mut choices = Mt::new(7);
    for isa in both_isas() {
        let (mut ours, mut oracle) = twins(&mut choices, isa);
        let (mut bits, host) = (LeadingBits::new(&mut ours, isa), host(isa));
        let mut indexer = Indexer::new(&mut bits, &host);
        for case in 0..20_000 {
            let n = any_size(&mut choices, if case % 9 == 0 { 34 } else { 8 });
            let size = reference::index(&mut choices, n.min(140) + 1) as usize - 1;
            let (replace, mut out) = (case % 4 == 0, vec![0_u64; size]);
            indexer.sample(n, replace, &mut out).unwrap();
            assert_eq!(out, reference::uniform(&mut oracle, n, size, replace));
        }
        drop(indexer);
        assert_eq!(next_word(&mut ours), oracle.next_u32());
    }
}

#[test]
fn a_bound_for_each_draw_matches() {
    let mut choices = Mt::new(8);
    for (case, isa) in (0..68).zip(both_isas().into_iter().cycle()) {
        let (mut ours, mut oracle) = twins(&mut choices, isa);
        let least = 1 + u64::from(case % 3 == 0);
        let mut bounds: Vec<u64> = (0..3000)
            .map(|_| any_size(&mut choices, 1 + case / 2).max(least))
            .collect();
        let expected: Vec<u64> = bounds
            .iter()
            .map(|&n| reference::index(&mut oracle, n))
            .collect();
        let (mut bits, host) = (LeadingBits::new(&mut ours, isa), host(isa));
        Indexer::new(&mut bits, &host)
            .replace_bounds(&mut bounds)
            .unwrap();
        assert!(bounds == expected, "case {case}");
        assert_eq!(next_word(&mut ours), oracle.next_u32());
    }
}

#[test]
fn tables_large_enough_to_prefetch_match() {
    let mut choices = Mt::new(3);
    check_uniform(&mut choices, 300_001, 300_001, false);
    check_uniform(&mut choices, 3_000_000, 50_000, false);
}

fn check_weighted<W: Weight>(choices: &mut Mt, weights: &[W], exact: &[BigUint], most: u64) {
    let positive = exact
        .iter()
        .filter(|&weight| *weight != BigUint::ZERO)
        .count() as u64;
    let some = reference::index(choices, positive.min(most));
    for (size, replace) in [
        (most, true),
        (3, true),
        (some, false),
        (positive.min(most), false),
    ] {
        let (size, seed) = (size as usize, choices.next_u32());
        let mut oracle = twins(&mut Mt::new(seed), Isa::PORTABLE).1;
        let expected = reference::weighted(&mut oracle, exact, size, replace);
        let following = oracle.next_u32();
        // A table for no draws is coarse, and one for endless draws is full.
        for (isa, draws) in both_isas()
            .into_iter()
            .flat_map(|isa| [None, Some(0), Some(usize::MAX)].map(|draws| (isa, draws)))
        {
            let (mut ours, host) = (twins(&mut Mt::new(seed), isa).0, host(isa));
            let mut bits = LeadingBits::new(&mut ours, isa);
            let sample = rig::weighted(
                &mut Indexer::new(&mut bits, &host),
                weights,
                size,
                replace,
                draws,
            );
            assert!(
                sample.unwrap() == expected,
                "{size} of {}, replace = {replace}",
                weights.len()
            );
            assert_eq!(next_word(&mut ours), following);
        }
    }
}

fn check_doubles(choices: &mut Mt, weights: &[f64], most: u64) {
    let exact: Vec<_> = weights
        .iter()
        .map(|&weight| reference::exact(weight))
        .collect();
    check_weighted(choices, weights, &exact, most);
}

#[test]
fn weights_of_any_pattern_match() {
    let mut choices = Mt::new(4);
    for case in 0..140 {
        let n = any_size(&mut choices, 9) as i32;
        let mut weights: Vec<f64> = (0..n)
            .map(|i| {
                let (word, u) = (choices.next_u64(), f64::from(choices.next_u32()) / 4e9);
                match case % 7 {
                    0 => u,
                    1 => f64::from_bits(word % f64::MAX.to_bits()),
                    2 => f64::from_bits(word % 1000),
                    3 => 0.5_f64.powi(i),
                    4 => (30.0 * u).exp(),
                    5 => f64::from(word % 10 == 0),
                    _ => 1e308,
                }
            })
            .collect();
        weights[n as usize / 2] += if case % 5 == 0 { 1e30 } else { 5e-324 };
        check_doubles(&mut choices, &weights, 2000);
    }
}

#[test]
fn many_draws_from_few_weights_match_at_every_size_of_cell() {
    let mut choices = Mt::new(9);
    for (n, most) in [
        (1, 300),
        (2, 255),
        (2, 256),
        (3, 40_000),
        (100, 1600),
        (4096, 70_000),
    ] {
        // Zeros and tiny weights put several last tickets in one cell.
        let weight = |i: usize| [0.7, 0.3, 0.0, 1e-9, 0.0, 2.0][i % 6];
        let weights: Vec<f64> = (0..n).map(weight).collect();
        let exact: Vec<_> = weights
            .iter()
            .map(|&weight| reference::exact(weight))
            .collect();
        let (mut ours, mut oracle) = twins(&mut choices, Isa::detect());
        let (mut bits, host) = (
            LeadingBits::new(&mut ours, Isa::detect()),
            host(Isa::detect()),
        );
        let sample = rig::weighted(
            &mut Indexer::new(&mut bits, &host),
            &weights,
            most,
            true,
            None,
        );
        assert!(
            sample.unwrap() == reference::weighted(&mut oracle, &exact, most, true),
            "{most} of {n}"
        );
        assert_eq!(next_word(&mut ours), oracle.next_u32());
    }
}

#[test]
fn small_samples_from_one_sampler_match_through_their_later_rounds() {
    let mut choices = Mt::new(10);
    let listed = |len, weight: fn(i32) -> f64| (0..len).map(weight).collect::<Vec<_>>();
    let patterns = [
        listed(300, |i| if i == 40 { 1e5 } else { 1.0 }),
        listed(300, |i| f64::from(i * 37 % 300 + 1).powi(-2)),
        // The drawn items have over 2^64 tickets, and the scales outnumber those that are kept.
        listed(2000, |i| 0.25_f64.powi(i * 7 % 2000 / 4)),
        listed(300, |i| {
            [1e300, 1e200, 1.5e200, 0.0, 5e-324][i.min(3 + i % 2) as usize]
        }),
        // Items that are drawn early lie among those that remain.
        listed(3000, |i| if i % 200 == 0 { 1e3 } else { f64::from(i % 3) }),
    ];
    for (weights, isa) in patterns.iter().zip(both_isas().into_iter().cycle()) {
        let exact: Vec<_> = weights
            .iter()
            .map(|&weight| reference::exact(weight))
            .collect();
        let (mut ours, mut oracle) = twins(&mut choices, isa);
        let (mut bits, host) = (LeadingBits::new(&mut ours, isa), host(isa));
        let mut indexer = Indexer::new(&mut bits, &host);
        let sampler = Sampler::new(weights, usize::MAX, &host).unwrap();
        let mut later_rounds = 0;
        for size in (2..=4 + weights.len() / 64).cycle().take(70) {
            let mut out = vec![0_u64; size];
            let plan = Plan::prepared(&sampler, weights, size, false).unwrap();
            plan.sample(&mut indexer, &mut out).unwrap();
            assert_eq!(out, reference::weighted(&mut oracle, &exact, size, false));
            let earlier = out[..size - 1]
                .iter()
                .map(|&item| &exact[item as usize - 1]);
            later_rounds +=
                usize::from(earlier.sum::<BigUint>() * 5_u8 > exact.iter().sum::<BigUint>() * 4_u8);
        }
        assert!(
            later_rounds >= 5,
            "only {later_rounds} samples had a later round"
        );
        drop(indexer);
        assert_eq!(next_word(&mut ours), oracle.next_u32());
    }
}

#[test]
fn integer_weights_match_beyond_the_precision_of_a_double() {
    let mut choices = Mt::new(5);
    let long: Vec<i64> = (1..200)
        .map(|i| (choices.next_u64() >> (1 + i % 63)) as i64)
        .collect();
    let short: Vec<i32> = long.iter().map(|weight| (weight >> 32) as i32).collect();
    let exact: Vec<_> = long
        .iter()
        .map(|&weight| BigUint::from(weight as u64))
        .collect();
    check_weighted(&mut choices, &long, &exact, 5000);
    let exact: Vec<_> = exact.iter().map(|weight| weight >> 32).collect();
    check_weighted(&mut choices, &short, &exact, 5000);
}

#[test]
fn a_list_with_over_32_bits_of_tickets_matches() {
    let mut choices = Mt::new(6);
    let weights: Vec<i32> = (0..1 << 22)
        .map(|_| choices.next_u32() as i32 & 0xffff)
        .collect();
    let exact: Vec<_> = weights
        .iter()
        .map(|&weight| BigUint::from(weight as u32))
        .collect();
    check_weighted(&mut choices, &weights, &exact, 20);
}

#[test]
fn a_generator_stuck_at_one_value_can_be_stopped() {
    let polls = Cell::new(0);
    let poll = || {
        polls.set(polls.get() + 1);
        Err(Error::Stopped)
    };
    let chunks = vec![0; 1 << 20];
    let mut stuck = Script {
        width: 32,
        chunks: &chunks,
    };
    let (mut bits, host) = (
        LeadingBits::new(&mut stuck, Isa::detect()),
        Host::new(Isa::detect(), &poll),
    );
    let outcome =
        uniform::without_replacement(&mut Indexer::new(&mut bits, &host), 10, &mut [0_u32; 3]);
    assert_eq!((outcome, polls.get()), (Err(Error::Stopped), 1));
}
