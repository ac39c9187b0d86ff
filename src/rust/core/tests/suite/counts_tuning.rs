//! No estimate, guide, batch or instruction set changes a draw of counts, or the bits that it uses.

use rand_mt::Mt;
use unbiasedsample_core::generators::{Source, Twister};
use unbiasedsample_core::{Isa, Result};

use crate::counts_reference::Reference;
use crate::counts_rig::{EXTRA_ERRORS, Job, Tuning};
use crate::rig::{both_isas, next_word, twins};

/// A twister that does not allow peeking.
struct Blind(Twister);

impl Source for Blind {
    fn width(&self) -> u32 {
        32
    }

    fn fill(&mut self, bits: u32, chunks: &mut [u32]) -> Result<()> {
        self.0.fill(bits, chunks)
    }
}

/// The draws and the next word, which must be the same in every way of running the job.
fn outcome(job: &Job, twister: &Twister, digit_bits: u32, extra_errors: &[f64]) -> (Vec<u64>, u32) {
    let run = |source: &mut dyn Source, isa, extra_error| {
        let drawn = job.run(
            source,
            isa,
            Tuning {
                digit_bits,
                extra_error,
            },
        );
        (drawn.unwrap(), next_word(source))
    };
    let first = run(&mut Blind(twister.clone()), Isa::detect(), 0.0);
    for (&extra_error, isa) in extra_errors.iter().zip(both_isas().into_iter().cycle()) {
        let other = run(&mut twister.clone(), isa, extra_error);
        assert_eq!(
            other, first,
            "{job:?}, {digit_bits} bits, extra_error {extra_error}"
        );
    }
    first
}

/// Short digits leave most comparisons undecided at first, so there are many such in each job.
fn follows_the_stream(seed: u32, rounds: usize, job: impl Fn(&mut Mt, usize) -> Job) {
    let mut choices = Mt::new(seed);
    for round in 0..rounds {
        let (job, digit_bits) = (job(&mut choices, round), [16, 2, 16, 5, 9][round % 5]);
        let (twister, mut words) = twins(&mut choices, Isa::detect());
        let expected = Reference {
            words: &mut words,
            digit_bits,
        }
        .run(&job);
        let ours = outcome(&job, &twister, digit_bits, &EXTRA_ERRORS);
        assert_eq!(ours, (expected, words.next_u32()), "{job:?}");
    }
}

fn up_to(choices: &mut Mt, most: u64) -> u64 {
    choices.next_u64() % (most + 1)
}

/// A number of up to `bits` bits, with every magnitude equally likely.
fn any_size(choices: &mut Mt, bits: u64) -> u64 {
    let bits = up_to(choices, bits);
    up_to(choices, 1 << bits)
}

fn chance(choices: &mut Mt) -> f64 {
    match up_to(choices, 9) {
        0 => [0.0, 1.0, 0.5, 0.3, 1.0 - 1e-9][up_to(choices, 4) as usize],
        1..=4 => up_to(choices, 8) as f64 / 8.0,
        _ => up_to(choices, 1 << 20) as f64 / f64::from(1 << 20),
    }
}

fn urn(choices: &mut Mt, most: u64) -> [u64; 3] {
    let (white, black) = (up_to(choices, most), up_to(choices, most));
    [white, black, up_to(choices, white + black).min(1 << 53)]
}

fn several<T>(len: u64, make: impl FnMut() -> T) -> Vec<T> {
    std::iter::repeat_with(make).take(len as usize).collect()
}

#[test]
fn binomials_follow_the_stream() {
    follows_the_stream(1, 160, |choices, round| {
        let len = any_size(choices, 7);
        match round % 4 {
            0 => Job::Binomials(several(len, || (any_size(choices, 9), chance(choices)))),
            1 => Job::Binomials(several(9 * len, || (1, chance(choices)))),
            2 => Job::RepeatBinomial(up_to(choices, 300), chance(choices), len as usize),
            _ => Job::RepeatBinomial(up_to(choices, 20), chance(choices), 20 * len as usize),
        }
    });
}

#[test]
fn the_tiniest_chances_follow_the_stream() {
    follows_the_stream(2, 10, |_, round| {
        let chance = [5e-324, 1e-300, 2e-10][round % 3];
        Job::Binomials(vec![(1 + round as u64 % 4, chance); 40])
    });
}

#[test]
fn thinning_follows_the_stream() {
    follows_the_stream(3, 20, |choices, _| {
        let mut run = || {
            let (len, bits) = (up_to(choices, 600), 2 + up_to(choices, 6));
            (several(len, || any_size(choices, bits)), chance(choices))
        };
        Job::Thin(several(3, &mut run))
    });
}

#[test]
fn hypergeometrics_follow_the_stream() {
    follows_the_stream(4, 120, |choices, round| {
        let (len, most) = (any_size(choices, 6), any_size(choices, 11));
        // These have every way to find the first chance, up to the largest urn.
        let mut lopsided = || {
            let mut urn = urn(choices, 1 << (10 + round % 44));
            urn[0] = any_size(choices, 9);
            urn[2] = (urn[2] >> up_to(choices, 4)).min(urn[1]);
            urn
        };
        match round % 3 {
            0 => Job::Hypergeometrics(several(len.min(8), &mut lopsided)),
            1 => Job::Hypergeometrics(several(len, || urn(choices, most))),
            _ => Job::RepeatHypergeometric(urn(choices, most), len as usize),
        }
    });
}

#[test]
fn rarefying_follows_the_stream() {
    follows_the_stream(5, 300, |choices, round| {
        let (len, bits) = (any_size(choices, 6), up_to(choices, 11));
        let counts = match round % 4 {
            // These are on either side of the change of method.
            0 => vec![255, 0, 257 + round as u64 / 4 % 2],
            _ => several(len.min(4096 >> bits), || up_to(choices, 1 << bits)),
        };
        let size = up_to(choices, counts.iter().sum());
        Job::Rarefy(counts, size >> (round % 3 / 2 * 5))
    });
}

#[test]
fn multinomials_follow_the_stream() {
    follows_the_stream(6, 150, |choices, round| {
        let len = 1 + any_size(choices, 3);
        let mut weights = match round % 3 {
            0 => several(len, || up_to(choices, 1) as f64 * 0.1),
            1 => several(len, || up_to(choices, 6) as f64),
            _ => several(len, || {
                chance(choices) * 0.125_f64.powi(up_to(choices, 30) as i32)
            }),
        };
        weights.push(0.1);
        let limit = 16 * weights.iter().filter(|&&weight| weight > 0.0).count() as u64;
        let size = [limit, limit + 1, up_to(choices, 200), 3][round % 4];
        Job::Multinomial(weights, size, 1 + round % 2)
    });
    follows_the_stream(7, 3, |choices, round| {
        let weights = several(200, || 1.0 + up_to(choices, round as u64) as f64);
        Job::Multinomial(weights, 3000, 1)
    });
    let extremes = vec![5e-324, f64::MAX, 1e-310, f64::MAX];
    follows_the_stream(8, 2, |_, _| Job::Multinomial(extremes.clone(), 65, 1));
}

/// These are too large for the reference, but big integers share no arithmetic with the
/// estimates.
#[test]
fn estimates_agree_with_wide_integers_up_to_the_largest_laws() {
    let mut choices = Mt::new(9);
    for round in 0..160_u64 {
        let choices = &mut choices;
        let size = (1 << 53 >> (round / 4)) - up_to(choices, 1);
        let (small, scale) = (up_to(choices, 4000) as f64 / 100.0, size.isqrt());
        let job = match round % 4 {
            0 => Job::Binomials(vec![(size, chance(choices)), (size, small / size as f64)]),
            1 => Job::RepeatHypergeometric(urn(choices, size), 2),
            2 => Job::RepeatHypergeometric([scale, size, (scale as f64 * small) as u64], 2),
            _ => Job::Multinomial(vec![small / size as f64, 0.1, 0.7, 0.2], size, 1),
        };
        let twister = twins(choices, Isa::detect()).0;
        outcome(
            &job,
            &twister,
            [16, 3][round as usize / 4 % 2],
            &EXTRA_ERRORS,
        );
    }
}
