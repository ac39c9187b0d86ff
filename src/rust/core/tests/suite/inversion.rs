//! Exact inversion: its law by counting strings of digits, and its stream at the boundaries.

use std::convert::Infallible;

use num_bigint::BigUint;
use rand_core::TryRng;
use rand_mt::Mt;
use unbiasedsample_core::generators::{Source, Twister};
use unbiasedsample_core::inversion::{
    Cell, Plan, sample_equal, sample_rows, settle_equal, settle_weighted,
};
use unbiasedsample_core::uniform::{Indexer, LeadingBits};
use unbiasedsample_core::{Isa, Result, Weight};

use crate::reference::{exact, index};
use crate::rig::{Script, enumerate, host, next_word};

/// How many uniforms give each item, of those with a first digit in base 6 and then ten bits.
fn count(
    n: usize,
    draw: impl Fn(Cell, &mut dyn FnMut() -> Result<u64>) -> Result<u64>,
) -> Vec<u64> {
    let (mut counts, factor, bits) = (vec![0; n], 3, 1);
    for digit in 0..6 {
        let first = Cell {
            digit,
            factor,
            bits,
        };
        let found = enumerate(2, 5, |script| {
            let mut next = || {
                let mut chunk = [0];
                script.fill(2, &mut chunk).map(|()| chunk[0].into())
            };
            Ok(vec![draw(first, &mut next)?])
        });
        for (item, strings) in found {
            counts[item[0] as usize] += strings;
        }
    }
    counts
}

/// How many of those uniforms' cells lie wholly within each item.
fn whole_cells(weights: &[i32]) -> Vec<u64> {
    let (cells, total, mut end) = (6_u64 << 10, weights.iter().sum::<i32>() as u64, 0);
    let within = |&weight: &i32| {
        let first = (end * cells).div_ceil(total);
        end += weight as u64;
        (end * cells / total).saturating_sub(first)
    };
    weights.iter().map(within).collect()
}

#[test]
fn each_item_gets_just_the_cells_that_lie_within_it() {
    let host = host(Isa::detect());
    for n in 1..=100 {
        let counts = count(n, |first, next| settle_equal(n as u64, first, 2, next));
        assert_eq!(counts, whole_cells(&vec![1; n]), "n = {n}");
    }
    for code in 1..5_i32.pow(4) {
        let weights = [1, 5, 25, 125].map(|place| [0, 1, 2, 7, 9001][(code / place % 5) as usize]);
        let counts = count(4, |first, next| {
            settle_weighted(&weights, first, 2, next, &host)
        });
        assert_eq!(counts, whole_cells(&weights), "{weights:?}");
    }
}

#[test]
fn the_count_exposes_a_uniform_that_is_cut_short() {
    let counts = count(5, |first, _| Ok(first.digit * 5 / 6));
    assert_ne!(counts, whole_cells(&[1; 5]));
}

/// The stream of `docs/streams.md`, on digits that it aims at boundaries and records as words.
struct Aimed {
    choices: Mt,
    words: Vec<u32>,
    further_digits: usize,
}

impl Aimed {
    fn below(&mut self, n: u64) -> u64 {
        index(&mut self.choices, n) - 1
    }

    /// The digit that follows `target / total`, or one near it or anywhere.
    fn digit(&mut self, target: &BigUint, total: &BigUint, bits: u32, known_bits: u32) -> u64 {
        let own = ((target << (known_bits + bits)) / total) % (1_u64 << bits);
        let own = u64::try_from(own).unwrap();
        let reach = [0, 0, 0, 1, 4, 200, 1 << bits][self.below(7) as usize];
        (own + self.below(reach + 1)).wrapping_sub(self.below(reach + 1)) % (1 << bits)
    }

    /// `end(i)` is the sum of the first `i` of `n` weights.
    fn draw(&mut self, n: u64, end: impl Fn(u64) -> BigUint) -> u64 {
        let (total, target) = (end(n), end(self.below(n + 1)));
        let first = self.digit(&target, &total, 53, 0);
        self.words
            .extend([(first >> 21) as u32, (first << 11) as u32 | 0x555]);
        let (mut known, mut bits) = (BigUint::from(first), 53);
        loop {
            let (mut low, mut item) = (0, n);
            while item - low > 1 {
                let middle = low.midpoint(item);
                match end(middle) << bits > &known * &total {
                    true => item = middle,
                    false => low = middle,
                }
            }
            if end(item) << bits >= (&known + 1_u32) * &total {
                return item;
            }
            let digit = self.digit(&target, &total, 16, bits);
            self.words.push((digit << 16) as u32 | 0xaaaa);
            self.further_digits += 1;
            (known, bits) = ((known << 16) + digit, bits + 16);
        }
    }

    fn draw_by(&mut self, weights: &[BigUint]) -> u64 {
        let mut ends = vec![BigUint::ZERO];
        for weight in weights {
            ends.push(ends.last().unwrap() + weight);
        }
        self.draw(weights.len() as u64, |i| ends[i as usize].clone())
    }

    fn doubles(&mut self, n: usize) -> Vec<f64> {
        let pattern = self.below(7);
        let mut weight = || match pattern {
            0 => self.below(4) as f64,
            1 => self.below(10) as f64 / 10.0,
            2 => f64::from_bits(self.below(0x7ff << 52 >> 11) << 11),
            3 => f64::from_bits(self.below(9)),
            4 => f64::MAX / (1 + self.below(3)) as f64,
            5 => [1e308, 5e-324, 1e-300, -0.0][self.below(4) as usize],
            _ => self.below(1 << 53) as f64 / 1e9,
        };
        let mut weights: Vec<_> = (0..n).map(|_| weight()).collect();
        if weights.iter().all(|&weight| weight == 0.0) {
            weights[n / 2] = 0.3;
        }
        weights
    }

    /// Expects `sample` to give `expected` from the recorded words, and to take just those, whether
    /// or not it can peek at them.
    fn expect(&mut self, expected: &[u64], sample: impl Fn(&mut Indexer) -> Vec<u64>) {
        let skipped = self.below(2) as usize;
        let words = [&[7][..skipped], &std::mem::take(&mut self.words), &[12_345]].concat();
        assert!(words.len() <= 624);
        let mut twister = Twister::continuing(Replay(words.iter()), Isa::detect());
        let mut script = Script {
            width: 32,
            chunks: &words,
        };
        for source in [&mut twister as &mut dyn Source, &mut script] {
            source.fill(32, &mut [0][..skipped]).unwrap();
            let (mut bits, host) = (LeadingBits::new(source, Isa::detect()), host(Isa::detect()));
            assert_eq!(sample(&mut Indexer::new(&mut bits, &host)), expected);
            assert_eq!(next_word(source), 12_345);
        }
    }

    fn check_weights<W: Weight>(&mut self, weights: &[W], mut rest: Vec<BigUint>) {
        let replace = self.below(2) == 0;
        let positive = rest.iter().filter(|weight| weight.bits() > 0).count();
        let size = self.below(if replace { 60 } else { positive.min(60) as u64 } + 1);
        let draw = |_| {
            let item = self.draw_by(&rest);
            if !replace {
                rest[item as usize - 1] = BigUint::ZERO;
            }
            item
        };
        let expected: Vec<_> = (0..size).map(draw).collect();
        self.expect(&expected, |indexer| {
            let mut out = vec![0; expected.len()];
            let plan = Plan::new(weights, out.len(), replace, indexer.host()).unwrap();
            plan.sample(indexer, &mut out).unwrap();
            out.into_iter().map(u64::from).collect()
        });
    }
}

/// Chosen words, and then zeros.
struct Replay<'a>(std::slice::Iter<'a, u32>);

impl TryRng for Replay<'_> {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> std::result::Result<u32, Infallible> {
        Ok(self.0.next().copied().unwrap_or(0))
    }

    fn try_next_u64(&mut self) -> std::result::Result<u64, Infallible> {
        unreachable!("a twister reads words")
    }

    fn try_fill_bytes(&mut self, _: &mut [u8]) -> std::result::Result<(), Infallible> {
        unreachable!("a twister reads words")
    }
}

fn for_cases(cases: usize, mut check: impl FnMut(&mut Aimed, usize)) {
    let mut aimed = Aimed {
        choices: Mt::new(1),
        words: vec![],
        further_digits: 0,
    };
    for case in 0..cases {
        let most = if case % 20 == 0 { 1500 } else { 40 };
        let n = 1 + aimed.below(most) as usize;
        check(&mut aimed, n);
    }
    assert!(aimed.further_digits > cases, "few cases reach a boundary");
}

#[test]
fn weighted_draws_follow_the_reference_at_boundaries() {
    for_cases(600, |aimed, n| {
        let doubles = aimed.doubles(n);
        aimed.check_weights(&doubles, doubles.iter().map(|w| exact(w.abs())).collect());
        // Doubles would round these.
        let long: Vec<_> = (0..n)
            .map(|_| i64::MAX - aimed.below(1 << 53) as i64)
            .collect();
        aimed.check_weights(&long, long.iter().map(|&w| (w as u64).into()).collect());
    });
}

#[test]
fn draws_by_row_follow_the_reference_at_boundaries() {
    for_cases(300, |aimed, n| {
        let rows: Vec<_> = (0..aimed.below(30)).map(|_| aimed.doubles(n)).collect();
        let draw =
            |row: &Vec<f64>| aimed.draw_by(&row.iter().map(|w| exact(w.abs())).collect::<Vec<_>>());
        let expected: Vec<_> = rows.iter().map(draw).collect();
        let column = |item| rows.iter().map(move |row| row[item]);
        let matrix: Vec<f64> = (0..n).flat_map(column).collect();
        aimed.expect(&expected, |indexer| {
            let mut out = vec![0; rows.len()];
            sample_rows(&matrix, n, indexer, &mut out).unwrap();
            out.into_iter().map(u64::from).collect()
        });
    });
}

#[test]
fn draws_without_weights_follow_the_reference_at_boundaries() {
    for_cases(600, |aimed, n| {
        let n = [n as u64, (1 << 53) + 1 - n as u64, 3 << 40][aimed.below(3) as usize];
        let (replace, mut expected) = (aimed.below(2) == 0, Vec::<u64>::new());
        for _ in 0..aimed.below(n.min(70) + 1) {
            let gone = if replace { &[][..] } else { &expected };
            let end = |i| BigUint::from(i - gone.iter().filter(|&&item| item <= i).count() as u64);
            expected.push(aimed.draw(n, end));
        }
        aimed.expect(&expected, |indexer| {
            let mut out = vec![0_u64; expected.len()];
            sample_equal(n, replace, indexer, &mut out).unwrap();
            out
        });
    });
}

/// Each small weight is just over half a unit in the last place of the sum, so plain running sums
/// would drift by a step with each.
#[test]
fn long_runs_of_rounding_errors_change_no_draw() {
    let mut weights = vec![f64::EPSILON * 0.51; 3000];
    (weights[0], weights[2999]) = (1.0, 0.25);
    for_cases(12, |aimed, _| {
        aimed.check_weights(&weights, weights.iter().map(|&w| exact(w)).collect());
    });
}
