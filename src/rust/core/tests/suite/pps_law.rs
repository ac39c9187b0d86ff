//! The law of each method proportional to size, for whole sets, by counting bit strings.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rand_mt::Mt;
use unbiasedsample_core::generators::Twister;
use unbiasedsample_core::pps::Method;
use unbiasedsample_core::{Isa, Result};

use crate::pps_reference::{expectation, inclusion, with_phantom};
use crate::pps_rig::{self, DIGIT_BITS, Exact, METHODS, whole};
use crate::rig::{Script, enumerate};

/// For each set, as a mask, or each list of hits, as hexadecimal digits, a number that is
/// proportional to its chance.
pub type Law = BTreeMap<u64, BigUint>;

const FRAMES: [(&[f64], f64); 10] = [
    (&[0.9, 0.6, 0.5, 0.4], 2.4),
    (&[9.0, 0.0, 1.0, 2.0], 1.75),
    (&[1.0, 2.0], 0.3),
    (&[3.0, 3.0, 2.0], 2.9),
    (&[1.0, 2.0, 3.0, 4.0], 2.0),
    (&[0.1, 0.7, 0.2], 1.0),
    (&[9.0, 0.0, 1.0, 2.0, 2.0, 1.5], 3.0),
    (&[1e300, 1e-300, 1e-300, 1e-300], 2.0),
    (&[f64::MAX, 5e-324, f64::MAX, 1e308], 2.0),
    (&[5e-324, 1e-323, 1e-323, 1e-323], 3.0),
];

/// A frame on which all the designs differ.
const TELLING: (&[f64], f64) = (&[12.0, 12.0, 5.0, 3.0], 2.0);

/// The chances of the items, and the denominator that they share.
struct Chances(Vec<BigUint>, BigUint);

impl Chances {
    fn of<W: Exact>(weights: &[W], size: f64) -> Self {
        let (numerators, denominator) = inclusion(&whole(weights), size);
        Self(numerators, denominator)
    }

    /// Between two cuts, every start takes the same items. Each item has `bits` for its hits.
    fn systematic(&self, order: &[usize], bits: usize) -> Law {
        let Self(pi, one) = self;
        let end = |i| order[..i].iter().map(|&item| &pi[item]).sum::<BigUint>();
        let mut cuts: Vec<_> = (0..=order.len()).map(|i| end(i) % one).collect();
        cuts.push(one.clone());
        cuts.sort();
        let mut law = Law::new();
        for pair in cuts.windows(2).filter(|pair| pair[0] < pair[1]) {
            let points_before = |i| (end(i) + one - 1_u8 - &pair[0]) / one;
            let hits = |i| u64::try_from(points_before(i + 1) - points_before(i)).unwrap();
            let taken = (0..order.len()).map(|i| hits(i) << (bits * order[i]));
            *law.entry(taken.sum()).or_default() += &pair[1] - &pair[0];
        }
        law
    }

    fn randomized(&self, order: &[usize], bits: usize) -> Law {
        if order.len() == self.0.len() {
            return self.systematic(order, bits);
        }
        let mut law = Law::new();
        for next in (0..self.0.len()).filter(|item| !order.contains(item)) {
            for (set, chance) in self.randomized(&[order, &[next]].concat(), bits) {
                *law.entry(set).or_default() += chance;
            }
        }
        law
    }

    fn poisson(&self) -> Law {
        let Self(pi, one) = self;
        let factor = |set: u64, i: usize| {
            if set >> i & 1 == 1 {
                pi[i].clone()
            } else {
                one - &pi[i]
            }
        };
        let chance = |set| (0..pi.len()).map(|i| factor(set, i)).product();
        (0..1 << pi.len()).map(|set| (set, chance(set))).collect()
    }

    /// A set's Poisson chance is proportional to its `prod(pi / (1 - pi))`.
    fn sampford(&self, size: f64) -> Law {
        let all = Self(with_phantom(&self.0, &self.1), self.1.clone());
        let (Self(pi, one), mut law) = (&all, Law::new());
        for (set, chance) in all.poisson() {
            if f64::from(set.count_ones()) == size.ceil() {
                let members = (0..pi.len()).filter(|i| set >> i & 1 == 1);
                let losses = members.map(|i| one - &pi[i]).sum::<BigUint>();
                *law.entry(set % (1 << self.0.len())).or_default() += chance * losses;
            }
        }
        // Where nothing is left to chance, the formula gives 0 / 0.
        if law.values().all(|chance| *chance == BigUint::ZERO) {
            return self.poisson();
        }
        law
    }
}

pub fn law<W: Exact>(method: Method, weights: &[W], size: f64) -> Law {
    let chances = Chances::of(weights, size);
    match method {
        Method::Systematic => chances.systematic(&Vec::from_iter(0..weights.len()), 1),
        Method::Randomized => chances.randomized(&[], 1),
        Method::Poisson => chances.poisson(),
        Method::Sampford => chances.sampford(size),
    }
}

/// How many bit strings give each set, and how many are too short to give one.
struct Tally {
    counts: BTreeMap<u64, u64>,
    undecided: u64,
}

impl Tally {
    /// A string that `sampler` answers with no set is left out altogether.
    fn new(
        width: u32,
        length: usize,
        sampler: impl Fn(&mut Script) -> Result<Option<u64>>,
    ) -> Self {
        let all = enumerate(width, length, |script| sampler(script).map(Vec::from_iter));
        let undecided = (1 << (width as usize * length)) - all.values().sum::<u64>();
        let counts = all
            .iter()
            .filter_map(|(set, &count)| Some((*set.first()?, count)));
        Self {
            counts: counts.collect(),
            undecided,
        }
    }

    /// Whether the law is possible, whatever the undecided strings give.
    fn brackets(&self, law: &Law) -> bool {
        let strings = self.counts.values().sum::<u64>() + self.undecided;
        assert!(
            self.undecided * 100 < strings,
            "{} of {strings}",
            self.undecided
        );
        let total: BigUint = law.values().sum();
        let is_possible = |set| law.get(set).is_some_and(|chance| *chance > BigUint::ZERO);
        self.counts.keys().all(is_possible)
            && law.iter().all(|(set, chance)| {
                let (count, target) = (*self.counts.get(set).unwrap_or(&0), chance * strings);
                &total * count <= target && target <= &total * (count + self.undecided)
            })
    }
}

fn mask(places: &[usize]) -> u64 {
    places.iter().map(|place| 1 << place).sum()
}

/// The set that a script gives, with a digit for each of its chunks.
fn draw(script: &mut Script, method: Method, weights: &[f64], size: f64) -> Result<u64> {
    let width = script.width;
    let sample = pps_rig::sample(script, Isa::detect(), width, method, weights, size)?;
    Ok(mask(&sample))
}

/// Sampford's tries are independent and alike, so its law is that of a first try which succeeds.
/// A string has failed if it gives no set, and then answers further bits just as a new call does.
fn tally(method: Method, weights: &[f64], size: f64) -> Tally {
    let run = |chunks: &[u32]| {
        let mut script = Script { width: 1, chunks };
        (
            draw(&mut script, method, weights, size),
            script.chunks.len(),
        )
    };
    if method != Method::Sampford {
        return Tally::new(1, 20, |script| {
            draw(script, method, weights, size).map(Some)
        });
    }
    let mut choices = Mt::new(1);
    let strings =
        std::iter::repeat_with(|| Vec::from_iter((0..20).map(|_| choices.next_u32() % 2)));
    let probes: Vec<_> = strings
        .filter(|bits| run(bits).0.is_ok())
        .take(10)
        .collect();
    let answers: Vec<_> = probes.iter().map(|probe| run(probe)).collect();
    Tally::new(1, 24, |script| {
        let start = script.chunks;
        let is_same = |(probe, answer): (&Vec<_>, &_)| run(&[start, probe].concat()) == *answer;
        match draw(script, method, weights, size) {
            Err(_) if !start.is_empty() && probes.iter().zip(&answers).all(is_same) => Ok(None),
            set => set.map(Some),
        }
    })
}

fn check(method: Method, frames: &[(&[f64], f64)]) {
    for &(weights, size) in frames {
        let is_bracketed = tally(method, weights, size).brackets(&law(method, weights, size));
        assert!(is_bracketed, "{size} of {weights:?}");
    }
}

#[test]
fn every_law_gives_each_item_exactly_its_chance() {
    for (weights, size) in FRAMES {
        let Chances(pi, one) = Chances::of(weights, size);
        for law in METHODS.map(|method| law(method, weights, size)) {
            let total: BigUint = law.values().sum();
            for (i, pi) in pi.iter().enumerate() {
                let holding = law.iter().filter(|(set, _)| *set >> i & 1 == 1);
                assert_eq!(
                    holding.map(|(_, chance)| chance).sum::<BigUint>() * &one,
                    pi * &total
                );
            }
        }
    }
}

#[test]
fn bit_strings_bracket_the_systematic_law() {
    check(Method::Systematic, &FRAMES);
}

#[test]
fn digits_of_full_width_bracket_the_systematic_law() {
    let (method, (weights, size)) = (Method::Systematic, FRAMES[2]);
    let tally = Tally::new(DIGIT_BITS, 1, |script| {
        draw(script, method, weights, size).map(Some)
    });
    assert!(tally.brackets(&law(method, weights, size)));
}

#[test]
fn bit_strings_bracket_the_randomized_law() {
    check(Method::Randomized, &FRAMES);
}

#[test]
fn bit_strings_bracket_the_poisson_law() {
    check(Method::Poisson, &FRAMES);
}

#[test]
fn bit_strings_bracket_sampfords_law() {
    // A try tosses many coins, and chances with few binary digits keep its strings few.
    let frames: [(&[f64], f64); 4] = [
        TELLING,
        (&[0.1, 0.7, 0.2], 1.0),
        (&[1e300, 5e-324, 0.0, 1e-323, 5e-324], 2.0),
        (&[f64::MAX, 5e-324, f64::MAX / 3.0], 1.0),
    ];
    check(Method::Sampford, &frames);
}

#[test]
fn bit_strings_bracket_sampfords_law_where_candidates_must_be_kept() {
    // One must be kept: with q = 2, and with q = 4 beside a heavy item.
    let frames: [(&[f64], f64); 2] = [
        (&[4.0, 4.0, 3.0, 3.0, 2.0], 2.0),
        (&[15.0, 12.0, 12.0, 6.0, 3.0], 3.0),
    ];
    check(Method::Sampford, &frames);
}

#[test]
fn bit_strings_bracket_sampfords_law_with_a_phantom() {
    // The phantom is light, heavy, on the boundary, and beside a certain item.
    let frames: [(&[f64], f64); 4] = [
        (&[7.0, 5.0, 2.0], 1.75),
        (&[6.0, 3.0, 1.0], 1.25),
        (&[3.0, 1.0], 0.5),
        (&[99.0, 0.0, 7.0, 3.0, 1.0], 2.375),
    ];
    check(Method::Sampford, &frames);
}

#[test]
fn bit_strings_bracket_the_laws_with_repeats() {
    let frames: [(&[f64], f64); 4] = [
        (&[8.0, 1.0, 0.0, 1.0], 7.0),
        (&[0.1, 0.7, 0.2], 4.6),
        (&[1.0, 1.0, 1.0], 6.0),
        (&[f64::MAX, 5e-324, 1e308, 1e307], 9.0),
    ];
    for (weights, size) in frames {
        let (means, one) = expectation(&whole(weights), size);
        let lengths = Chances(means.clone(), one.clone());
        let in_order = lengths.systematic(&Vec::from_iter(0..weights.len()), 4);
        for (is_shuffled, law) in [(false, in_order), (true, lengths.randomized(&[], 4))] {
            let total: BigUint = law.values().sum();
            for (i, mean) in means.iter().enumerate() {
                let hits = law
                    .iter()
                    .map(|(list, chance)| chance * (list >> (4 * i) & 15));
                assert_eq!(hits.sum::<BigUint>() * &one, mean * &total);
            }
            let tally = Tally::new(1, 20, |script| {
                let hits =
                    pps_rig::sample_hits(script, Isa::detect(), 1, is_shuffled, weights, size)?;
                Ok(Some(hits.iter().map(|&(i, hits)| hits << (4 * i)).sum()))
            });
            assert!(tally.brackets(&law), "{size} of {weights:?}");
        }
    }
}

#[test]
fn the_brackets_expose_another_method_and_slightly_wrong_weights() {
    let (weights, size) = TELLING;
    for method in METHODS {
        let tally = tally(method, weights, size);
        // These have the same inclusion probabilities, and differ only in the law of whole sets.
        for other in METHODS {
            assert_eq!(tally.brackets(&law(other, weights, size)), other == method);
        }
        assert!(!tally.brackets(&law(method, &[12.0, 12.0, 5.0, 3.1], size)));
    }
}

#[test]
fn the_brackets_tell_sampfords_law_from_poisson_samples_of_the_right_size() {
    let (weights, size) = TELLING;
    let tally = Tally::new(1, 20, |script| {
        let set = draw(script, Method::Poisson, weights, size)?;
        Ok((set.count_ones() as f64 == size).then_some(set))
    });
    assert!(!tally.brackets(&law(Method::Sampford, weights, size)));
}

#[test]
fn sets_too_large_to_enumerate_occur_as_often_as_sampfords_law_says() {
    const SAMPLES: u32 = 60_000;
    // These take longer binomial walks, with q = 2, 4 and 8.
    let frames: [(&[f64], f64); 5] = [
        (&[3.0, 4.0, 4.5, 4.9, 4.8, 4.7, 6.0, 2.1], 3.6),
        (&[7.0, 7.4, 7.2, 6.0, 7.3, 9.0, 7.1, 6.5], 5.1),
        (&[3.0, 4.0, 4.5, 4.9, 4.8, 4.7, 6.0, 2.1, 4.0, 2.0], 4.0),
        (&[7.0, 7.4, 7.2, 6.0, 7.3, 9.0, 7.1, 6.5, 2.5], 6.0),
        (&[8.0, 8.5, 8.7, 8.6, 8.4, 8.3, 9.5, 8.2, 1.8], 7.0),
    ];
    let mut twister = Twister::from_key(&[1], Isa::detect());
    for (weights, size) in frames {
        let mut counts = BTreeMap::<u64, f64>::new();
        for _ in 0..SAMPLES {
            let method = Method::Sampford;
            let sample = pps_rig::sample(
                &mut twister,
                Isa::detect(),
                DIGIT_BITS,
                method,
                weights,
                size,
            );
            *counts.entry(mask(&sample.unwrap())).or_default() += 1.0;
        }
        let fits = |weights: &[f64]| {
            let mut law = law(Method::Sampford, weights, size);
            law.retain(|_, chance| *chance > BigUint::ZERO);
            let total: BigUint = law.values().sum();
            let term = |(set, chance): (&u64, &BigUint)| {
                let expected =
                    u64::try_from(chance * SAMPLES * 1000_u32 / &total).unwrap() as f64 / 1e3;
                (counts.get(set).unwrap_or(&0.0) - expected).powi(2) / expected
            };
            let freedom = law.len() as f64 - 1.0;
            law.iter().map(term).sum::<f64>() < freedom + 4.0 * (2.0 * freedom).sqrt()
        };
        let mut slightly_wrong = weights.to_vec();
        slightly_wrong[0] -= 0.25;
        assert!(fits(weights) && !fits(&slightly_wrong), "{weights:?}");
    }
}
