//! Sampling proportional to size gives the reference's draws, and takes the same words.

use std::cell::Cell;

use rand_mt::Mt;
use unbiasedsample_core::generators::Twister;
use unbiasedsample_core::groups::Strata;
use unbiasedsample_core::pps::{self, Method};
use unbiasedsample_core::uniform::{Indexer, LeadingBits};
use unbiasedsample_core::{Error, Host, Isa, Result};

use crate::pps_reference::Stream;
use crate::pps_rig::{
    self, DIGIT_BITS, Exact, METHODS, PATTERNS, doubles, sizes, sizes_with_repeats, small_frames,
    whole,
};
use crate::rig::{Script, both_isas, host};

fn check<W: Exact>(choices: &mut Mt, weights: &[W], digit_bits: u32, has_ties: bool) {
    let exact = whole(weights);
    for size in sizes(choices, weights) {
        for method in METHODS {
            let mut stream = Stream::new(choices.next_u32(), digit_bits, has_ties);
            let expected = stream.sample(method, &exact, size);
            assert!(
                method == Method::Poisson
                    || (expected.len() as f64 - size).abs() <= size.ceil() - size.floor()
            );
            for isa in both_isas() {
                let mut script = Script {
                    width: 32,
                    chunks: &stream.words,
                };
                let sample = pps_rig::sample(&mut script, isa, digit_bits, method, weights, size);
                assert!(
                    sample.as_ref() == Ok(&expected) && script.chunks.is_empty(),
                    "{method:?}, {size} of {weights:?}, {isa:?}"
                );
            }
        }
    }
    for size in sizes_with_repeats(choices, weights) {
        let is_shuffled = choices.next_u32() % 2 == 0;
        let mut stream = Stream::new(choices.next_u32(), digit_bits, has_ties);
        let expected = stream.sample_hits(is_shuffled, &exact, size);
        for isa in both_isas() {
            let script = &mut Script {
                width: 32,
                chunks: &stream.words,
            };
            let hits = pps_rig::sample_hits(script, isa, digit_bits, is_shuffled, weights, size);
            assert!(
                hits.as_ref() == Ok(&expected) && script.chunks.is_empty(),
                "{size} hits of {weights:?}, {isa:?}"
            );
        }
    }
}

fn check_small_frames(seed: u32, digit_bits: u32, has_ties: bool) {
    let choices = &mut Mt::new(seed);
    for case in 0..10 * PATTERNS {
        let (weights, long, short) = small_frames(choices, case);
        check(choices, &weights, digit_bits, has_ties);
        check(choices, &long, digit_bits, has_ties);
        check(choices, &short, digit_bits, has_ties);
    }
}

#[test]
fn small_frames_of_any_pattern_match() {
    check_small_frames(1, DIGIT_BITS, false);
}

#[test]
fn uniforms_that_tie_beyond_the_estimates_match() {
    check_small_frames(2, DIGIT_BITS, true);
}

#[test]
fn short_digits_match() {
    check_small_frames(3, 1, true);
    check_small_frames(4, 3, true);
}

#[test]
fn frames_of_several_blocks_match() {
    let choices = &mut Mt::new(5);
    for pattern in [0, 4, 5, 6, 9, 11] {
        let weights = doubles(choices, pattern, 4500);
        check(choices, &weights, DIGIT_BITS, pattern % 2 == 0);
    }
    let weights = doubles(choices, 1, 1300);
    check(choices, &weights, DIGIT_BITS, true);
}

#[test]
fn the_least_chance_wins_on_enough_zeros_and_on_no_fewer() {
    // The first chance is just above 2^-2098, so its first digit other than 0 is the 132nd.
    let weights = [5e-324, f64::MAX];
    for (method, more) in [(Method::Systematic, 0), (Method::Poisson, 1)] {
        for (zeros, expected) in [(131, false), (132, true)] {
            let mut chunks = vec![0; zeros];
            chunks.extend(vec![0x8000; 132 - zeros + more]);
            let mut script = Script {
                width: 16,
                chunks: &chunks,
            };
            let sample = pps_rig::sample(
                &mut script,
                Isa::detect(),
                DIGIT_BITS,
                method,
                &weights,
                1.0,
            );
            assert_eq!(
                (sample.unwrap()[0] == 0, script.chunks),
                (expected, &[][..])
            );
        }
    }
}

#[test]
fn sampford_takes_a_few_passes_whatever_the_size() {
    const N: usize = 20_000;
    let choices = &mut Mt::new(6);
    let words: Vec<_> = (0..60 * N).map(|_| choices.next_u32()).collect();
    for pattern in 0..PATTERNS {
        let weights = doubles(choices, pattern, N);
        for size in sizes(choices, &weights) {
            let mut script = Script {
                width: 32,
                chunks: &words,
            };
            let method = Method::Sampford;
            let sample = pps_rig::sample(
                &mut script,
                Isa::detect(),
                DIGIT_BITS,
                method,
                &weights,
                size,
            );
            let len = sample.map(|sample| sample.len() as f64);
            assert!(
                len == Ok(size.floor()) || len == Ok(size.ceil()),
                "pattern {pattern}"
            );
        }
    }
}

/// Stops `job` at each of its polls in turn, of which there must be several.
pub fn check_stops(job: impl Fn(&mut Indexer) -> Result<()>) {
    let isa = Isa::detect();
    for allowed in 0.. {
        let polls = Cell::new(0);
        let poll = || {
            polls.set(polls.get() + 1);
            if polls.get() > allowed {
                Err(Error::Stopped)
            } else {
                Ok(())
            }
        };
        let (mut twister, host) = (Twister::from_key(&[1], isa), Host::new(isa, &poll));
        let mut bits = LeadingBits::new(&mut twister, isa);
        let outcome = job(&mut Indexer::new(&mut bits, &host));
        if outcome.is_ok() {
            assert!(polls.get() == allowed && allowed > 2);
            break;
        }
        assert_eq!((outcome, polls.get()), (Err(Error::Stopped), allowed + 1));
    }
}

#[test]
fn every_method_can_be_stopped_at_any_poll() {
    let weights = doubles(&mut Mt::new(7), 11, 70_000);
    for method in METHODS {
        check_stops(|indexer| pps::sample(method, &weights, 1000.0, indexer, |_| {}));
    }
    check_stops(|indexer| pps::sample_hits(true, &weights, 1e9, indexer, |_, _| {}));
}

#[test]
fn a_sample_with_repeats_is_refused_only_if_a_usize_cannot_count_it() {
    let strata = Strata {
        weights: &[1.0, 3.0],
        groups: None,
        sizes: &[5e9],
    };
    let mut twister = Twister::from_key(&[1], Isa::detect());
    let host = host(Isa::detect());
    let mut bits = LeadingBits::new(&mut twister, host.isa);
    let hits = strata.sample_hits(false, &mut Indexer::new(&mut bits, &host));
    let too_long = Error::Memory {
        bytes: 20_000_000_000,
    };
    let expected = usize::try_from(5_000_000_000_u64).map_err(|_| too_long);
    assert_eq!(hits.map(|hits| hits.total()), expected);
}
