//! The weighted law, by counting bit strings.

use num_bigint::BigUint;
use unbiasedsample_core::uniform::{Bits, CandidateRequest, Indexer, LeadingBits};
use unbiasedsample_core::{Error, Isa, Result};

use crate::reference::exact;
use crate::rig::{self, enumerate, host};

const AWKWARD: [&[f64]; 7] = [
    &[0.1, 0.2, 0.7],
    &[1.0, 1.0 / (1_u64 << 60) as f64],
    &[1e308, 1e308, 5e-324],
    &[5e-324, 0.0, 1.5e-323],
    &[f64::MAX, f64::MAX, 1.0, -0.0, f64::MIN_POSITIVE],
    &[1e20, 1.0, 1.0, 1.0],
    &[3.0],
];

/// Chosen candidates. It notes how many bits were wanted when they ran out.
struct Candidates<'a> {
    values: &'a [u32],
    wanted: u32,
}

impl Bits for Candidates<'_> {
    fn narrow(
        &mut self,
        CandidateRequest { bits, .. }: CandidateRequest,
        out: &mut [u32],
    ) -> Result<()> {
        self.wanted = bits;
        let (now, later) = self
            .values
            .split_at_checked(out.len())
            .ok_or(Error::Stopped)?;
        out.copy_from_slice(now);
        self.values = later;
        Ok(())
    }

    fn wide(&mut self, _: CandidateRequest, _: &mut [u64]) -> Result<()> {
        unreachable!("a short list has few tickets")
    }
}

/// The sample without replacement that these candidates give, or the bits that the next must have.
/// Candidate `c` is ticket `c + 1`, so an odd candidate is the coin 1.
fn run(weights: &[f64], size: usize, values: &[u32]) -> std::result::Result<Vec<u64>, u32> {
    let (mut candidates, host) = (Candidates { values, wanted: 0 }, host(Isa::detect()));
    let sample = rig::weighted(
        &mut Indexer::new(&mut candidates, &host),
        weights,
        size,
        false,
        None,
    );
    sample.map_err(|_| candidates.wanted)
}

/// For the last draw of a sample whose earlier draws `prefix` determines: each item's chance of
/// winning one try, over every candidate and every string of coins after it, times a constant.
fn chances_of_one_try(weights: &[f64], size: usize, prefix: &[u32]) -> Vec<BigUint> {
    const MOST_COINS: usize = 2200;
    let extended = |path: &[u32], value: u32| [path, &[value]].concat();
    let winner = |path: &[u32]| {
        run(weights, size, path)
            .ok()
            .map(|sample| sample[size - 1] as usize - 1)
    };
    let candidates = 0..1 << run(weights, size, prefix).unwrap_err();
    // Both of these win outright on a new try. As coins they differ, so one at most can win.
    let is_new_try = |path: &[u32], probes: [u32; 2]| {
        probes
            .iter()
            .all(|&probe| winner(&extended(path, probe)).is_some())
    };
    let probes = candidates
        .clone()
        .map(|value| [value, value + 1])
        .find(|&probes| is_new_try(prefix, probes))
        .unwrap();
    let mut chances = vec![BigUint::ZERO; weights.len()];
    let mut pending: Vec<_> = candidates.map(|value| extended(prefix, value)).collect();
    while let Some(path) = pending.pop() {
        if let Some(item) = winner(&path) {
            chances[item] += BigUint::from(1_u8) << (MOST_COINS + prefix.len() - path.len());
        } else if !is_new_try(&path, probes) {
            pending.extend(probes.map(|coin| extended(&path, coin)));
        }
    }
    chances
}

fn assert_proportional(chances: &[BigUint], weights: &[f64]) {
    let weights: Vec<_> = weights.iter().map(|&weight| exact(weight)).collect();
    let (all_chances, all_weights): (BigUint, BigUint) =
        (chances.iter().sum(), weights.iter().sum());
    assert_ne!(all_chances, BigUint::ZERO);
    for (chance, weight) in chances.iter().zip(&weights) {
        assert_eq!(chance * &all_weights, weight * &all_chances);
    }
}

#[test]
fn short_bit_strings_bracket_each_probability() {
    const LENGTH: usize = 16;
    let host = host(Isa::detect());
    for weights in AWKWARD {
        let counts = enumerate(1, LENGTH, |bits| {
            rig::weighted(
                &mut Indexer::new(&mut LeadingBits::new(bits, host.isa), &host),
                weights,
                1,
                true,
                Some(1),
            )
        });
        let undecided = (1 << LENGTH) - counts.values().sum::<u64>();
        // Up to half of the strings start with a rejected candidate, and end before the next.
        assert!(undecided * 100 < 51 << LENGTH);
        let sum: BigUint = weights.iter().map(|&weight| exact(weight)).sum();
        for (item, &weight) in (1..).zip(weights) {
            let count = counts.get(&vec![item]).copied().unwrap_or(0);
            let target = exact(weight) << LENGTH;
            assert!(&sum * count <= target && target <= &sum * (count + undecided));
        }
    }
}

#[test]
fn a_try_gives_each_item_exactly_its_share() {
    for weights in AWKWARD {
        assert_proportional(&chances_of_one_try(weights, 1, &[]), weights);
    }
}

#[test]
fn a_later_draw_is_exact_over_the_items_that_remain() {
    // The first list stays in its round, and the others are rescaled.
    let giant = 40_f64.exp();
    for weights in [
        [0.3, 0.1, 0.2, 0.7],
        [giant, 2.7, 1.6, 1.0],
        [1e308, 5e-324, 0.0, 1e-323],
    ] {
        let mut remaining = weights;
        remaining[0] = 0.0;
        assert_proportional(&chances_of_one_try(&weights, 2, &[0]), &remaining);
    }
}

/// At the scale 2^9 these are 1024.25 and 1024, so they hold 1025 tickets each.
const QUARTER_OVER: [f64; 2] = [2.0 + 1.0 / 2048.0, 2.0];

#[test]
fn a_last_ticket_wins_on_coins_below_its_fraction() {
    assert_eq!(run(&QUARTER_OVER, 1, &[1024, 0]), Err(12));
    assert_eq!(run(&QUARTER_OVER, 1, &[1024, 0, 0]), Ok(vec![1]));
}

#[test]
fn a_last_ticket_loses_on_other_coins_and_the_draw_starts_again() {
    assert_eq!(run(&QUARTER_OVER, 1, &[1024, 1, 1500]), Ok(vec![2]));
    assert_eq!(run(&QUARTER_OVER, 1, &[1024, 0, 1, 1500]), Ok(vec![2]));
    // A whole weight's last ticket loses without a coin.
    assert_eq!(run(&QUARTER_OVER, 1, &[2049, 0]), Ok(vec![1]));
}

#[test]
fn small_weights_are_rescaled_once_a_giant_is_drawn() {
    // They then hold 1025 and 2049 tickets, the heavier first.
    let weights = [1e300, 1.0, 2.0];
    assert_eq!(run(&weights, 2, &[0, 2047]), Ok(vec![1, 3]));
    assert_eq!(run(&weights, 2, &[0, 2049]), Ok(vec![1, 2]));
}
