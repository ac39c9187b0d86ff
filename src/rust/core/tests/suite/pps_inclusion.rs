//! Inclusion probabilities, against rational arithmetic.

use num_bigint::BigUint;
use rand_mt::Mt;
use unbiasedsample_core::pps::inclusion_probabilities;
use unbiasedsample_core::{Error, Isa, Result, Weight};

use crate::pps_reference::{expectation, inclusion};
use crate::pps_rig::{
    self, DIGIT_BITS, Exact, METHODS, PATTERNS, sizes, sizes_with_repeats, small_frames, whole,
};
use crate::reference::exact;
use crate::rig::{Script, both_isas, host};

fn chances<W: Weight>(weights: &[W], size: f64, isa: Isa) -> Result<Vec<f64>> {
    let mut out = vec![f64::NAN; weights.len()];
    inclusion_probabilities(weights, size, false, &host(isa), &mut out).map(|()| out)
}

/// Whether `double` is nearer to the fraction than its neighbors are, or as near and even.
fn is_nearest(double: f64, numerator: &BigUint, denominator: &BigUint) -> bool {
    let (target, bits) = (numerator << 1074, double.to_bits());
    let error = |bits| {
        let value = exact(f64::from_bits(bits)) * denominator;
        if value > target {
            value - &target
        } else {
            &target - value
        }
    };
    let own = error(bits);
    let is_worse = |other| error(other) > own || (error(other) == own && bits % 2 == 0);
    double.is_sign_positive() && is_worse(bits + 1) && (bits == 0 || is_worse(bits - 1))
}

fn check<W: Exact>(weights: &[W], size: f64) {
    let (numerators, denominator) = inclusion(&whole(weights), size);
    let [portable, tuned] = both_isas().map(|isa| chances(weights, size, isa).unwrap());
    assert_eq!(portable, tuned);
    for (i, numerator) in numerators.iter().enumerate() {
        assert!(
            is_nearest(tuned[i], numerator, &denominator),
            "{i} in {size} of {weights:?}"
        );
    }
}

fn check_sizes<W: Exact>(choices: &mut Mt, weights: &[W]) {
    for size in sizes(choices, weights) {
        check(weights, size);
    }
    for size in sizes_with_repeats(choices, weights) {
        let (numerators, denominator) = expectation(&whole(weights), size);
        let mut hits = vec![f64::NAN; weights.len()];
        inclusion_probabilities(weights, size, true, &host(Isa::detect()), &mut hits).unwrap();
        let is_right = |(&hits, numerator)| is_nearest(hits, numerator, &denominator);
        assert!(
            hits.iter().zip(&numerators).all(is_right),
            "{size} of {weights:?}"
        );
    }
}

#[test]
fn chances_are_capped_at_one() {
    let isa = Isa::detect();
    assert_eq!(chances(&[8, 1, 1], 2.0, isa), Ok(vec![1.0, 0.5, 0.5]));
    assert_eq!(
        chances(&[2, 1, 0, 1], 2.0, isa),
        Ok(vec![1.0, 0.5, 0.0, 0.5])
    );
    let (weights, third) = ([1e300, 1e-300, 1e-300, 1e-300], 1.0 / 3.0);
    assert_eq!(
        chances(&weights, 2.0, isa),
        Ok(vec![1.0, third, third, third])
    );
}

#[test]
fn chances_and_expected_hits_are_the_nearest_doubles() {
    let choices = &mut Mt::new(1);
    for case in 0..10 * PATTERNS {
        let (weights, long, short) = small_frames(choices, case);
        check_sizes(choices, &weights);
        check_sizes(choices, &long);
        check_sizes(choices, &short);
    }
}

#[test]
fn long_frames_are_summed_exactly() {
    // The largest significands fill the limbs, at exponents that just fit them and just do not.
    for spread in [0, 41, 42] {
        let mut weights = vec![f64::MAX; 4200];
        weights[0] /= 2_f64.powi(spread);
        check(&weights, 77.0);
    }
    check(&[i64::MAX; 4200], 77.0);
}

#[test]
fn any_number_of_rounds_of_capping_is_exact() {
    // Each weight exceeds all the lesser ones together by so much that a round caps few of them.
    let mut weights: Vec<_> = (0..60).map(|i| 1e5_f64.powi(i - 30)).collect();
    weights.extend([1e-160; 300]);
    for size in [1, 2, 3, 4, 5, 6, 30, 59, 60, 61, 62] {
        check(&weights, size.into());
        check(&weights, f64::from(size) + 0.4);
    }
}

#[test]
fn midpoints_round_to_even_and_the_least_dust_tips_them() {
    let choices = &mut Mt::new(2);
    // These fall short of 1 by 2^-1007.
    let nines = (0..19).map(|i| (1.0 - f64::EPSILON / 2.0) * 0.5_f64.powi(53 * i));
    // Pairs of 51 bits sum to 1, so that 11 / 32 of one often has 54. A factor of 3 in every weight
    // changes no chance, and leaves the ratio inexact.
    for factor in [1, 3] {
        let parts = (0..32).map(|_| (choices.next_u64() >> 13) as f64 * 2.0 * f64::EPSILON);
        let pairs = parts.flat_map(|part| [part, 1.0 - part]);
        let weights: Vec<_> = pairs.map(|part| part * f64::from(factor)).collect();
        check(&weights, 11.0);
        check(&[&weights[..], &[5e-324]].concat(), 11.0);
        let short = (0..factor).flat_map(|_| nines.clone());
        check(
            &Vec::from_iter(short.chain(weights[2..].iter().copied())),
            11.0,
        );
    }
    // Integers can hold a midpoint's 54 bits themselves.
    let odd = (1_i64 << 53) + 1;
    for part in [odd, odd + 2] {
        check(&[3 * part, 3 * ((1 << 60) - part)], 1.0);
    }
}

#[test]
fn subnormal_chances_are_rounded_once() {
    for multiple in 1..=40 {
        let dust = 5e-324 * f64::from(multiple);
        for giant in [1.0, 2.0, 2.0 - f64::EPSILON, 3.0, 4.0, 16.0, 1e3] {
            check(&[giant, dust], 1.0);
            check(&[giant, f64::MIN_POSITIVE * giant - dust], 1.0);
        }
    }
}

#[test]
fn bad_weights_and_sizes_fail_before_any_draw() {
    let cases: [(&[f64], f64, Error); 7] = [
        (
            &[1.0, f64::NAN, -1.0],
            1.0,
            Error::BadWeight { position: 1 },
        ),
        (&[0.0, 0.0, -1.0], 0.0, Error::BadWeight { position: 2 }),
        (&[f64::INFINITY], 1.0, Error::BadWeight { position: 0 }),
        (&[1.0, 0.0, 2.0], 3.0, Error::TooFewWeights { positive: 2 }),
        (&[1.0, 0.0, 2.0], 2.1, Error::TooFewWeights { positive: 2 }),
        (&[0.0], 1.0, Error::TooFewWeights { positive: 0 }),
        (&[], 1.0, Error::TooFewWeights { positive: 0 }),
    ];
    let isa = Isa::detect();
    for (weights, size, error) in cases {
        assert_eq!(chances(weights, size, isa), Err(error));
        for method in METHODS {
            let empty = &mut Script {
                width: 32,
                chunks: &[],
            };
            assert_eq!(
                pps_rig::sample(empty, isa, DIGIT_BITS, method, weights, size),
                Err(error)
            );
        }
    }
}

#[test]
fn a_size_of_zero_needs_no_positive_weight() {
    let isa = Isa::detect();
    for weights in [&[][..], &[0.0, -0.0], &[1.0, 2.0]] {
        assert_eq!(chances(weights, 0.0, isa), Ok(vec![0.0; weights.len()]));
        for method in METHODS {
            let empty = &mut Script {
                width: 32,
                chunks: &[],
            };
            assert_eq!(
                pps_rig::sample(empty, isa, DIGIT_BITS, method, weights, 0.0),
                Ok(vec![])
            );
        }
    }
}
