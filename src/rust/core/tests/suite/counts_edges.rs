//! Digits that follow a boundary for as long as they can, in laws of every size.

use num_bigint::BigUint;
use unbiasedsample_core::{Error, Isa};

use crate::counts_reference::{binomial_weights, odds, width};
use crate::counts_rig::{EXTRA_ERRORS, Job, Tuning};
use crate::rig::Script;

/// The boundaries are found in fixed point, with far more places than any test follows.
const PLACES: u64 = 448;
const DEPTHS: [u64; 7] = [1, 2, 3, 4, 5, 9, 14];

/// The `depth` digits of a uniform that follows `edge`, until it is one step `above` or below.
fn hugging(edge: &BigUint, depth: u64, above: bool) -> Option<Vec<u32>> {
    let digit = |i: u64| u32::try_from((edge >> (PLACES - 16 * i)) % 65536_u32).unwrap();
    let mut digits: Vec<_> = (1..=depth).map(digit).collect();
    let last = digits.last_mut().unwrap();
    *last = last.checked_add_signed(if above { 1 } else { -1 })?;
    (*last < 65536).then_some(digits)
}

/// The draws from just these digits, which must all be used.
fn run(job: &Job, digits: &[u32], extra_error: f64) -> Result<Vec<u64>, Error> {
    let mut script = Script {
        width: 16,
        chunks: digits,
    };
    let tuning = Tuning {
        extra_error,
        digit_bits: 16,
    };
    let drawn = job.run(&mut script, Isa::detect(), tuning)?;
    assert!(script.chunks.is_empty(), "{job:?} left some of {digits:?}");
    Ok(drawn)
}

/// All the uniforms near a boundary are used in one call of `job(count)`. `first` is `f(0)`, and
/// `ratio` gives `f(k + 1) / f(k)`.
fn hug_inversion(
    job: impl Fn(usize) -> [Job; 2],
    mut term: BigUint,
    ratio: impl Fn(u64) -> (BigUint, BigUint),
) {
    let (mut edge, mut digits, mut expected) = (BigUint::ZERO, vec![], vec![]);
    for k in 0..50 {
        edge += &term;
        let (above, below) = ratio(k);
        let next = &term * above / below;
        // A step of the last digit must not cross a second boundary.
        let is_apart = |depth: &u64| term.bits().min(next.bits()) > PLACES - 16 * depth + 2;
        for depth in DEPTHS.into_iter().filter(is_apart) {
            for above in [false, true] {
                if let Some(more) = hugging(&edge, depth, above) {
                    digits.extend(more);
                    expected.push(k + u64::from(above));
                }
            }
        }
        term = next;
    }
    assert!(expected.len() > 20);
    for job in job(expected.len()) {
        assert_eq!(run(&job, &digits, 0.0).as_ref(), Ok(&expected), "{job:?}");
    }
}

#[test]
fn binomial_inversion_is_right_beside_every_boundary() {
    for (size, chance) in [
        (100, 0.3),
        (60_000, 5e-4),
        (1 << 36, 1e-10),
        (1 << 53, 3e-15),
        (1 << 53, 1e-25),
    ] {
        let (part, other) = odds(chance);
        let mut first = BigUint::from(1_u32) << PLACES;
        for place in (0..54).rev() {
            first = (&first * &first) >> PLACES;
            if size >> place & 1 == 1 {
                first = first * &other / (&part + &other);
            }
        }
        let jobs = |len| {
            let each = Job::Binomials(vec![(size, chance); len]);
            [each, Job::RepeatBinomial(size, chance, len)]
        };
        hug_inversion(jobs, first, |k| (&part * (size - k), &other * (k + 1)));
    }
}

#[test]
fn hypergeometric_inversion_is_right_beside_every_boundary() {
    for urn @ [white, black, drawn] in [
        [101_u64, 400, 150],
        [300, 10_000_000, 1_000_000],
        [2000, 200_000, 3000],
        [100_000, 1 << 53, 1 << 41],
    ] {
        let first = (0..white).fold(BigUint::from(1_u32) << PLACES, |first, i| {
            first * (white + black - drawn - i) / (white + black - i)
        });
        let jobs = |len| {
            let each = Job::Hypergeometrics(vec![urn; len]);
            [each, Job::RepeatHypergeometric(urn, len)]
        };
        hug_inversion(jobs, first, |k| {
            let above = BigUint::from(white - k) * (drawn - k);
            (above, BigUint::from(k + 1) * (black - drawn + k + 1))
        });
    }
}

#[test]
fn a_tie_takes_no_further_digit() {
    let (mut edge, mut digits, mut expected) = (0, vec![], vec![]);
    for (k, weight) in (0..10).zip(binomial_weights(10, &odds(0.5))) {
        edge += 64 * u32::try_from(weight).unwrap();
        digits.extend([edge - 1, edge]);
        expected.extend([k, k + 1]);
    }
    for extra_error in EXTRA_ERRORS {
        let job = Job::RepeatBinomial(10, 0.5, 20);
        assert_eq!(run(&job, &digits, extra_error).as_ref(), Ok(&expected));
        // The median of 61 trials ends at 1/2, though no one chance is that short a fraction.
        let job = Job::Thin(vec![(vec![61, 61], 0.5)]);
        assert_eq!(run(&job, &[0x7fff, 0x8000], extra_error), Ok(vec![30, 31]));
        let job = Job::RepeatHypergeometric([1 << 53, 1 << 53, 61], 2);
        assert_eq!(run(&job, &[0x7fff, 0x8000], extra_error), Ok(vec![30, 31]));
        // Two values share the mode, so both their coins are sure to win.
        let job = Job::RepeatBinomial((1 << 53) - 1, 0.5, 2);
        let drawn = run(&job, &[0, 0, 0, 0xffff, 0, 0, 150, 0xffff], extra_error);
        assert_eq!(drawn, Ok(vec![1 << 52, (1 << 52) - 1]));
    }
}

/// Tries on each stair, whose uniforms lie very close to their coins' chances. `ratio` gives
/// `f(k + 1) / f(k)`.
fn hug_coins(job: Job, mode: u64, spread: u64, ratio: impl Fn(u64) -> (BigUint, BigUint)) {
    let places = 2 * width(spread);
    let place_digits = |place: u64| {
        // A pick reads the digits of its part's middle until they lie within the part.
        let middle = (u128::from(2 * place + 1) << 63) / u128::from(places);
        let part = |known: u128, bits| (known * u128::from(places)) >> bits;
        let decides = |&bits: &u32| {
            let known = middle >> (64 - bits);
            let end = ((known + 1) * u128::from(places) - 1) >> bits;
            part(known, bits) == end
        };
        let bits = [16, 32, 48].into_iter().find(decides).unwrap();
        (1..=bits / 16).map(move |i| (middle >> (64 - 16 * i)) as u32 % 65536)
    };
    for is_down in [false, true] {
        let (mut height, mut k) = (BigUint::from(1_u32) << PLACES, mode);
        for (stair, first) in [(0, 0), (2, 0x8000), (3, 0xc000), (6, 0xf800)] {
            // Far out in the largest laws, a plain product would take minutes.
            let offset = (places / 3).min(70_000);
            let distance = stair * places / 2 + offset;
            if distance > 300_000 {
                break;
            }
            while k.abs_diff(mode) < distance + u64::from(is_down) {
                let (above, below) = ratio(k - u64::from(is_down));
                (height, k) = match is_down {
                    true => (height * below / above, k - 1),
                    false => (height * above / below, k + 1),
                };
            }
            let chance = &height << stair.saturating_sub(2);
            let place = place_digits(2 * offset + u64::from(is_down));
            let start: Vec<_> = [first].into_iter().chain(place).collect();
            // After a loss, the next try is the mode, whose coin wins on any digit.
            let then: Vec<_> = [0].into_iter().chain(place_digits(0)).chain([7]).collect();
            for depth in DEPTHS {
                if let Some(coin) = hugging(&chance, depth, false) {
                    let drawn = run(&job, &[&start[..], &coin].concat(), 0.0);
                    assert_eq!(drawn, Ok(vec![k]), "{job:?}");
                }
                if let Some(coin) = hugging(&chance, depth, true) {
                    let drawn = run(&job, &[&start[..], &coin, &then].concat(), 0.0);
                    assert_eq!(drawn, Ok(vec![mode]), "{job:?}");
                }
            }
        }
    }
}

#[test]
fn binomial_coins_are_right_beside_their_chances() {
    for (size, chance) in [
        (110, 0.3),
        (1_000_000, 0.3),
        (2_000_000_000, 0.5),
        (1 << 53, 1e-13),
        (1 << 53, 0.3),
    ] {
        let (part, other) = odds(chance);
        let mode = u64::try_from(&part * (size + 1) / (&part + &other)).unwrap();
        let spread = u64::try_from(BigUint::from(mode + 1) * (size - mode) / (size + 1)).unwrap();
        hug_coins(Job::RepeatBinomial(size, chance, 1), mode, spread, |k| {
            (&part * (size - k), &other * (k + 1))
        });
    }
}

#[test]
fn hypergeometric_coins_are_right_beside_their_chances() {
    for urn @ [white, black, drawn] in [
        [150_u64, 170, 160],
        [1_000_000_000, 3_000_000_000, 1_500_000_000],
        [1 << 53, 1 << 53, (1 << 53) - 12_345],
    ] {
        let share =
            |a: u64, b: u64| u64::try_from(BigUint::from(a) * b / (white + black + 2)).unwrap();
        let mode = share(white + 1, drawn + 1);
        let spread = share(mode + 1, black - drawn + mode + 1);
        hug_coins(Job::RepeatHypergeometric(urn, 1), mode, spread, |k| {
            let above = BigUint::from(white - k) * (drawn - k);
            (above, BigUint::from(k + 1) * (black - drawn + k + 1))
        });
    }
}

/// A run of ones sends a try beyond any value, or to a coin that no double can hold.
#[test]
fn the_furthest_stairs_are_tried() {
    let mode = [0, 0, 0];
    let job = Job::RepeatBinomial(100, 0.5, 1);
    let beyond = [0xffff, 0xffff, 0, 0];
    assert_eq!(run(&job, &[&beyond[..], &mode].concat(), 0.0), Ok(vec![50]));
    // Stair 65 of width 23 is 1495 values out, and its coin's chance is below 2^-500.
    let job = Job::RepeatBinomial(10_000, 0.5, 1);
    let start = [0xffff, 0xffff, 0xffff, 0xffff, 0, 0];
    let weights = binomial_weights(10_000, &odds(0.5));
    let wins = |&zeros: &usize| &weights[6495] << (63 + 16 * zeros) >= weights[5000];
    let coin = vec![0; (1..).find(wins).unwrap()];
    assert_eq!(
        run(&job, &[&start[..], &coin].concat(), 0.0),
        Ok(vec![6495])
    );
    let lost = [&start[..], &coin[2..], &[0xffff], &mode].concat();
    assert_eq!(run(&job, &lost, 0.0), Ok(vec![5000]));
}
