//! The bias of multiply-and-floor, counted exactly.

use crate::generators::Twister;
use crate::legacy::{ONE_UNIFORM_LIMIT, join_uniforms};

/// Ideal multiply-and-floor: `floor(n * y / 2^bits) + 1` for a fair `bits`-bit word `y`.
///
/// Every value comes from `2^bits / n` consecutive words, rounded down or up. The values that get
/// the extra word are called favored.
#[derive(Clone, Copy, Debug)]
pub struct Ideal {
    n: u128,
    words: u128,
}

impl Ideal {
    /// `n` is from 1 to 2^53, and `bits` from 1 to 53.
    pub fn new(n: u64, bits: u32) -> Self {
        let (n, words) = (n.into(), 1 << bits);
        Self { n, words }
    }

    fn fewest_words(self) -> u128 {
        self.words / self.n
    }

    fn most_words(self) -> u128 {
        self.words.div_ceil(self.n)
    }

    pub fn favored(self) -> u64 {
        (self.words % self.n) as u64
    }

    pub fn least_probability(self) -> f64 {
        self.fewest_words() as f64 / self.words as f64
    }

    pub fn greatest_probability(self) -> f64 {
        self.most_words() as f64 / self.words as f64
    }

    pub fn ratio(self) -> f64 {
        self.most_words() as f64 / self.fewest_words() as f64
    }

    pub fn knuth_bound(self) -> f64 {
        (self.words + 2 * self.n) as f64 / self.words as f64
    }

    /// The distance of one draw from uniform: the favored values' probability less their fair share.
    pub fn total_variation(self) -> f64 {
        let favored = u128::from(self.favored());
        (favored * (self.n - favored)) as f64 / self.n as f64 / self.words as f64
    }

    /// Whether `value`, from `1..=n`, has more words than some other value.
    pub fn favors(self, value: u64) -> bool {
        let words_up_to = |value: u64| (u128::from(value) * self.words).div_ceil(self.n);
        words_up_to(value) - words_up_to(value - 1) > self.fewest_words()
    }
}

/// The chance that R 3.5.1's `R_unif_index(n) + 1` is `value`, on fair Mersenne Twister words.
///
/// Each floating-point step is monotone, so the inputs that give one value are consecutive, and a
/// binary search with R's own arithmetic finds the first and the last.
pub fn legacy_probability(value: f64, n: f64) -> f64 {
    // `ru()` reads 25 bits of one word and all 32 of the next.
    let joined = n > ONE_UNIFORM_LIMIT;
    let inputs = 1_u64 << if joined { 57 } else { 32 };
    let draw = |input: u64| {
        let mut u = Twister::uniform(input as u32);
        if joined {
            u = join_uniforms(Twister::uniform(((input >> 32) as u32) << 7), u);
        }
        (n * u) as i64 as f64 + 1.0
    };
    let below = count_while(inputs, |input| draw(input) < value);
    let up_to = count_while(inputs, |input| draw(input) <= value);
    (up_to - below) as f64 / inputs as f64
}

/// How many of `0..len` pass `test`, where those that pass come first.
fn count_while(len: u64, test: impl Fn(u64) -> bool) -> u64 {
    let (mut low, mut high) = (0, len);
    while low < high {
        let middle = low.midpoint(high);
        if test(middle) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}
