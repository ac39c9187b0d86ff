//! Frames of weights to test on, and a way to sample from them.

use num_bigint::BigUint;
use rand_mt::Mt;
use unbiasedsample_core::generators::Source;
use unbiasedsample_core::pps::{self, Method};
use unbiasedsample_core::uniform::{Indexer, LeadingBits};
use unbiasedsample_core::{Isa, Result, Weight};

use crate::reference;
use crate::rig::host;

pub const METHODS: [Method; 4] = [
    Method::Randomized,
    Method::Systematic,
    Method::Sampford,
    Method::Poisson,
];

/// The digits of the released streams.
pub const DIGIT_BITS: u32 = 16;

/// The zero-based places of a sample, ascending.
pub fn sample<W: Weight>(
    source: &mut dyn Source,
    isa: Isa,
    digit_bits: u32,
    method: Method,
    weights: &[W],
    size: f64,
) -> Result<Vec<usize>> {
    let (mut bits, host, mut places) = (LeadingBits::new(source, isa), host(isa), vec![]);
    let (indexer, chosen) = (&mut Indexer::new(&mut bits, &host), |i| places.push(i));
    indexer.digit_bits = digit_bits;
    pps::sample(method, weights, size, indexer, chosen)?;
    places.sort();
    Ok(places)
}

/// The zero-based places of a sample with repeats, ascending, and their hits.
pub fn sample_hits<W: Weight>(
    source: &mut dyn Source,
    isa: Isa,
    digit_bits: u32,
    is_shuffled: bool,
    weights: &[W],
    size: f64,
) -> Result<Vec<(usize, u64)>> {
    let (mut bits, host, mut hits) = (LeadingBits::new(source, isa), host(isa), vec![]);
    let (indexer, hit) = (&mut Indexer::new(&mut bits, &host), |i, count| {
        hits.push((i, count))
    });
    indexer.digit_bits = digit_bits;
    pps::sample_hits(is_shuffled, weights, size, indexer, hit)?;
    hits.sort();
    Ok(hits)
}

/// A weight as a whole number, in a unit that is fixed for its type.
pub trait Exact: Weight + std::fmt::Debug {
    fn exact(self) -> BigUint;
}

impl Exact for f64 {
    fn exact(self) -> BigUint {
        reference::exact(self)
    }
}

impl Exact for i32 {
    fn exact(self) -> BigUint {
        self.unsigned_abs().into()
    }
}

impl Exact for i64 {
    fn exact(self) -> BigUint {
        self.unsigned_abs().into()
    }
}

/// Whole numbers in the same proportion as the weights.
pub fn whole<W: Exact>(weights: &[W]) -> Vec<BigUint> {
    let exact: Vec<_> = weights.iter().map(|weight| weight.exact()).collect();
    let zeros = exact.iter().filter_map(BigUint::trailing_zeros).min();
    exact.iter().map(|w| w >> zeros.unwrap_or(0)).collect()
}

pub const PATTERNS: usize = 12;

pub fn doubles(choices: &mut Mt, pattern: usize, n: usize) -> Vec<f64> {
    let weight = |i: usize| {
        let (word, u) = (choices.next_u64(), f64::from(choices.next_u32()) / 4.3e9);
        match pattern % PATTERNS {
            0 => u,
            1 => f64::from_bits(word % f64::MAX.to_bits()),
            2 => f64::from_bits(word % 1000),
            3 => 0.5_f64.powi(i as i32 % 1100),
            4 => (30.0 * u).exp(),
            5 => (word % 4) as f64,
            6 => 0.1,
            7 => f64::from_bits(f64::MAX.to_bits() - word % 3),
            8 => [1e300, 1e300, 1e-300 * u, -0.0][word as usize % 4],
            9 => [1.0 - u / 100.0, u / 100.0][i % 2],
            10 => [1.0 - f64::EPSILON * (word % 4) as f64, 1e-15 * u][i % 2],
            _ => 1.0 / (u * u + 1e-12),
        }
    };
    (0..n).map(weight).collect()
}

/// Integers of up to 63 bits: of any length, near the largest, or small.
pub fn integers(choices: &mut Mt, pattern: usize, n: usize) -> Vec<i64> {
    let weight = |_| match (pattern % 3, choices.next_u64()) {
        (0, word) => (word >> (1 + word % 63)) as i64,
        (1, word) => [i64::MAX - (word >> 62) as i64, 5][usize::from(word % 4 == 0)],
        (_, word) => (word % 5) as i64,
    };
    (0..n).map(weight).collect()
}

/// A frame of under 100 items, in each type of weight.
pub fn small_frames(choices: &mut Mt, case: usize) -> (Vec<f64>, Vec<i64>, Vec<i32>) {
    let n = choices.next_u32() as usize % [6, 12, 20, 40, 100][case % 5];
    let (weights, long) = (doubles(choices, case, n), integers(choices, case, n));
    let short = Vec::from_iter(long.iter().map(|&weight| weight as i32 & i32::MAX));
    (weights, long, short)
}

/// Sizes to try: the extremes, a half, and one that leaves the small weights just a little chance.
/// Three more have fractions: any, one near a whole number, and one near 0.
pub fn sizes<W: Weight>(choices: &mut Mt, weights: &[W]) -> Vec<f64> {
    let positive = weights.iter().filter(|w| w.rank() > 0);
    let top = positive.clone().map(|w| w.magnitude()).max().unwrap_or(0);
    let large = positive.clone().filter(|w| w.magnitude() + 2 > top).count();
    let all = positive.count();
    let any = choices.next_u32() as usize % (all + 1);
    let mut sizes = vec![
        0,
        all.min(1),
        any / 8,
        any,
        large,
        all / 2,
        all.max(1) - 1,
        all,
    ];
    sizes.sort();
    sizes.dedup();
    let mut sizes = Vec::from_iter(sizes.iter().map(|&size| size as f64));
    let near = sizes[choices.next_u32() as usize % sizes.len()];
    let fractional = [
        all as f64 * f64::from(choices.next_u32()) / 4.3e9,
        near + [-1e-11, 1e-11, -0.5, 0.25][choices.next_u32() as usize % 4],
        [5e-324, 1e-30, 0.3][choices.next_u32() as usize % 3],
    ];
    sizes.extend(
        fractional
            .iter()
            .filter(|&&size| 0.0 < size && size < all as f64),
    );
    sizes
}

/// Sizes to try with repeats, up to the largest.
pub fn sizes_with_repeats<W: Weight>(choices: &mut Mt, weights: &[W]) -> Vec<f64> {
    let all = weights.iter().filter(|w| w.rank() > 0).count() as f64;
    if all == 0.0 {
        return vec![0.0];
    }
    let any = f64::from(choices.next_u32()) / 1e9 * all;
    let wide = (choices.next_u64() >> (12 + choices.next_u32() % 40)) as f64;
    vec![
        0.0,
        1e-300,
        1.0,
        any / 20.0,
        any,
        any.ceil(),
        all,
        3.0 * all,
        wide,
        2_f64.powi(52),
    ]
}
