//! The chances of pairs, against rational arithmetic.

use num_bigint::BigUint;
use rand_mt::Mt;
use unbiasedsample_core::groups::Strata;
use unbiasedsample_core::pps::{Method, inclusion_probabilities};
use unbiasedsample_core::{Host, Isa, Result, Weight};

use crate::pps_law::law;
use crate::pps_reference::{inclusion, with_phantom};
use crate::pps_rig::{Exact, PATTERNS, doubles, integers, sizes, whole};
use crate::pps_tuning::check_stops;
use crate::reference::exact;
use crate::rig::{both_isas, host};

const METHODS: [Method; 3] = [Method::Systematic, Method::Sampford, Method::Poisson];

fn pairs_on<W: Weight>(
    host: &Host,
    method: Method,
    weights: &[W],
    size: f64,
    items: &[usize],
) -> Result<Vec<f64>> {
    let strata = Strata {
        weights,
        groups: None,
        sizes: &[size],
    };
    let mut out = vec![f64::NAN; items.len() * items.len()];
    strata.pair_chances(method, items, host, &mut out)?;
    Ok(out)
}

fn pairs<W: Weight>(method: Method, weights: &[W], size: f64, items: &[usize]) -> Vec<f64> {
    let [portable, tuned] =
        both_isas().map(|isa| pairs_on(&host(isa), method, weights, size, items).unwrap());
    assert_eq!(portable, tuned);
    tuned
}

/// Whether `double` is 0 for 0, and otherwise within a relative 1e-12, or 2^-1014 of the fraction.
fn is_close(double: f64, numerator: &BigUint, denominator: &BigUint) -> bool {
    if *numerator == BigUint::ZERO || !(0.0..=1.0).contains(&double) {
        return double == 0.0;
    }
    let (value, target) = (exact(double) * denominator, numerator << 1074);
    let allowed = &target / 10_u64.pow(12) + (denominator << 60);
    value <= &target + &allowed && target <= value + allowed
}

/// Compares all the pairs, and those of a few items out of order, with sums over whole sets.
fn check<W: Exact>(choices: &mut Mt, weights: &[W], size: f64) {
    let all = Vec::from_iter(0..weights.len());
    let mut few = all.clone();
    few.retain(|_| choices.next_u32() % 2 == 0);
    few.sort_by_cached_key(|_| choices.next_u32());
    for method in METHODS {
        let law = law(method, weights, size);
        let total: BigUint = law.values().sum();
        for items in [&all, &few] {
            for (at, &chance) in pairs(method, weights, size, items).iter().enumerate() {
                let both = 1 << items[at / items.len()] | 1 << items[at % items.len()];
                let holding = law.iter().filter(|(set, _)| *set & both == both);
                assert!(
                    is_close(chance, &holding.map(|(_, chance)| chance).sum(), &total),
                    "{method:?}, {size} of {weights:?}: {chance} for {both:b}"
                );
            }
        }
    }
}

#[test]
fn certain_items_zero_weights_ties_and_fractions_match_whole_sets() {
    let choices = &mut Mt::new(1);
    for size in [0.0, 0.6, 1.0, 1.5, 2.0, 2.4, 3.0, 4.0, 5.75, 6.0] {
        check(choices, &[9.0, 0.0, 1.0, 2.0, 2.0, 1.5, 2.0], size);
        check(choices, &[1; 6], size);
    }
    // More items than there are SIMD lanes.
    check(choices, &[3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5], 4.0);
}

#[test]
fn chances_near_zero_and_one_match_whole_sets() {
    let choices = &mut Mt::new(2);
    for dust in [1e-12, 1e-13, 1e-15, 1e-100, 1e-160, 1e-290, 5e-324] {
        for size in [2.0, 3.0, 3.0 - 1e-11, 3.0 + 1e-11] {
            check(choices, &[1.0, dust, 1.0, 2.0 * dust, 1.0, dust], size);
            let near = 1.0 - dust;
            check(choices, &[near, dust, 0.5, 1.0, 0.5, dust], size);
            check(choices, &[near, 4.0 * dust, 1.0, near * near, dust], size);
        }
    }
    check(choices, &[1e300, 1e-300, 1e300, 1e-300], 2.0);
}

#[test]
fn small_frames_of_any_pattern_match_whole_sets() {
    let choices = &mut Mt::new(3);
    for case in 0..4 * PATTERNS {
        let n = 3 + case / PATTERNS;
        let (weights, long) = (doubles(choices, case, n), integers(choices, case, n));
        for size in sizes(choices, &weights) {
            check(choices, &weights, size);
        }
        for size in sizes(choices, &long) {
            check(choices, &long, size);
        }
    }
}

/// Sampford's law summed over the sets that hold the items `held`, with nothing left out. It is the
/// coefficient of `e * z^m` in the product of `q + p * z * (1 + e * q)`, where `e^2 = 0`.
fn sampford_sum(pi: &[BigUint], one: &BigUint, held: &[usize]) -> BigUint {
    let m = usize::try_from(pi.iter().sum::<BigUint>() / one).unwrap();
    let mut terms = vec![(BigUint::ZERO, BigUint::ZERO); m + 1];
    terms[0].0 = 1_u8.into();
    for (i, p) in pi.iter().enumerate() {
        let q = one - p;
        let out = if held.contains(&i) {
            &BigUint::ZERO
        } else {
            &q
        };
        let mut below = Default::default();
        for term in &mut terms {
            let ((plain, marked), own) = (below, term.clone());
            *term = (
                &own.0 * out + p * &plain,
                &own.1 * out + p * (marked + plain * &q),
            );
            below = own;
        }
    }
    terms.swap_remove(m).1
}

#[test]
fn sampfords_pairs_lose_nothing_with_the_far_ends_of_their_laws() {
    let choices = &mut Mt::new(4);
    let mut frame = |weight: fn(i64, usize) -> i64| {
        Vec::from_iter((0..600).map(|i| weight(choices.next_u32().into(), i)))
    };
    let frames = [
        (frame(|word, _| word % 50), 200.0),
        (frame(|word, _| 1 + (word % 9).pow(3)), 30.5),
        (frame(|word, _| 990 + word % 9), 590.0),
        (
            frame(|word, i| [1, 1 << 50][usize::from(i % 30 == 0)] + word % 3),
            20.0,
        ),
    ];
    for (weights, size) in frames {
        let (pi, one) = inclusion(&whole(&weights), size);
        let pi = with_phantom(&pi, &one);
        let total = sampford_sum(&pi, &one, &[]);
        let [all, few] = [1, 15].map(|step| Vec::from_iter((0..600).step_by(step)));
        let [of_all, of_few] =
            [&all, &few].map(|items| pairs(Method::Sampford, &weights, size, items));
        for (i, j) in [(0, 38), (1, 20), (37, 39)] {
            let sum = sampford_sum(&pi, &one, &[few[i], few[j]]);
            for chance in [
                of_few[i * few.len() + j],
                of_all[few[i] * all.len() + few[j]],
            ] {
                assert!(is_close(chance, &sum, &total), "{size}: {i} and {j}");
            }
        }
    }
}

#[test]
fn rows_of_large_frames_sum_to_the_size_times_their_diagonal() {
    const N: usize = 700;
    let (choices, items) = (&mut Mt::new(5), Vec::from_iter(0..N));
    let host = &host(Isa::detect());
    for pattern in 0..PATTERNS {
        let weights = doubles(choices, pattern, N);
        for size in sizes(choices, &weights)
            .into_iter()
            .filter(|size| size.fract() == 0.0)
        {
            let mut chances = vec![0.0; N];
            inclusion_probabilities(&weights, size, false, host, &mut chances).unwrap();
            for method in [Method::Systematic, Method::Sampford] {
                let matrix = pairs_on(host, method, &weights, size, &items).unwrap();
                for (i, row) in matrix.chunks(N).enumerate() {
                    let (sum, wanted) = (row.iter().sum::<f64>(), size * chances[i]);
                    assert!(
                        row[i] == chances[i] && (sum - wanted).abs() <= 1e-12 * wanted + 1e-300,
                        "{method:?}, {size} of pattern {pattern}: {sum} for {wanted}"
                    );
                }
            }
        }
    }
}

#[test]
fn pairs_can_be_stopped_at_any_poll() {
    let weights = doubles(&mut Mt::new(6), 0, 5000);
    let items = Vec::from_iter((0..5000).step_by(10));
    for method in METHODS {
        check_stops(|indexer| pairs_on(indexer.host(), method, &weights, 100.0, &items).map(drop));
    }
}
