//! The streams of `docs/streams.md` for inclusion proportional to size, in big integers.

use num_bigint::BigUint;
use rand_mt::Mt;
use unbiasedsample_core::pps::Method;

use crate::reference;

/// A size as a numerator and a denominator.
fn fraction(size: f64) -> (BigUint, BigUint) {
    let numerator = reference::exact(size);
    let spare = numerator.trailing_zeros().unwrap_or(1074).min(1074);
    (numerator >> spare, BigUint::from(1_u8) << (1074 - spare))
}

/// Each item's expected hits, as numerators over one denominator.
pub fn expectation(weights: &[BigUint], size: f64) -> (Vec<BigUint>, BigUint) {
    let (size, one) = fraction(size);
    let total = weights.iter().sum::<BigUint>().max(1_u8.into());
    (weights.iter().map(|w| w * &size).collect(), total * one)
}

/// Each item's chance, likewise.
pub fn inclusion(weights: &[BigUint], size: f64) -> (Vec<BigUint>, BigUint) {
    let mut falling: Vec<_> = weights.iter().collect();
    falling.sort_by(|a, b| b.cmp(a));
    let (mut total, (mut left, one)) = (weights.iter().sum::<BigUint>(), fraction(size));
    for weight in falling {
        if left == BigUint::ZERO || weight * &left < &total * &one {
            break;
        }
        if *weight == total {
            // The last positive weight is certain, so all are.
            let numerators = weights.iter().map(|w| (*w > BigUint::ZERO).into());
            return (numerators.collect(), 1_u8.into());
        }
        (total, left) = (total - weight, left - &one);
    }
    let over = total.max(1_u8.into()) * one;
    let numerators = weights.iter().map(|w| (w * &left).min(over.clone()));
    (numerators.collect(), over)
}

/// The chances, followed by the phantom's, which is 0 if they sum to a whole number.
pub fn with_phantom(pi: &[BigUint], over: &BigUint) -> Vec<BigUint> {
    let phantom = (over - pi.iter().sum::<BigUint>() % over) % over;
    [pi, &[phantom]].concat()
}

/// Makes up a generator's words as they are needed, and keeps them for a sampler to replay.
pub struct Stream {
    pub words: Vec<u32>,
    random: Mt,
    digit_bits: u32,
    /// Whether some uniforms start with many digits of a number that they will be compared with.
    has_ties: bool,
    /// One coin in this many is such a uniform. More would skew the size that Sampford waits for.
    rarity: u32,
}

struct Uniform {
    known: BigUint,
    bits: u32,
    /// The next digits, last first, where they are not random.
    planned: Vec<u32>,
}

impl Stream {
    pub fn new(seed: u32, digit_bits: u32, has_ties: bool) -> Self {
        let (words, random) = (vec![], Mt::new(seed));
        Self {
            words,
            random,
            digit_bits,
            has_ties,
            rarity: 1,
        }
    }

    fn record<T>(&mut self, draw: impl FnOnce(&mut Mt) -> T) -> T {
        let mut twin = self.random.clone();
        let drawn = draw(&mut self.random);
        while twin != self.random {
            self.words.push(twin.next_u32());
        }
        drawn
    }

    fn distinct(&mut self, items: &[usize], size: usize) -> Vec<usize> {
        let draws = self.record(|words| reference::uniform(words, items.len() as u64, size, false));
        draws.iter().map(|&draw| items[draw as usize - 1]).collect()
    }

    /// A uniform that, one time in `rarity`, may tie with the fractional part of `x / over`.
    fn uniform(&mut self, x: &BigUint, over: &BigUint, rarity: u32) -> Uniform {
        let mut planned = vec![];
        if self.has_ties && self.random.next_u32() % rarity == 0 {
            let bits = 1 << (self.random.next_u32() % 9);
            let count = 1 + self.random.next_u32() % bits / self.digit_bits;
            let mut digits = (x << (count * self.digit_bits)) / over;
            if digits > BigUint::ZERO {
                digits -= self.random.next_u32() % 2;
            }
            let digit = |i| (&digits >> (i * self.digit_bits)) % (1_u32 << self.digit_bits);
            planned.extend((0..count).map(|i| u32::try_from(digit(i)).unwrap()));
        }
        let mut uniform = Uniform {
            known: BigUint::ZERO,
            bits: 0,
            planned,
        };
        self.read_digit(&mut uniform);
        uniform
    }

    fn read_digit(&mut self, u: &mut Uniform) {
        let spare = 32 - self.digit_bits;
        let word = (u.planned.pop()).map_or_else(|| self.random.next_u32(), |digit| digit << spare);
        self.words.push(word);
        u.known = (&u.known << self.digit_bits) + (word >> spare);
        u.bits += self.digit_bits;
    }

    fn is_below(&mut self, u: &mut Uniform, x: &BigUint, over: &BigUint) -> bool {
        while &u.known * over < x << u.bits && x << u.bits < (&u.known + 1_u8) * over {
            self.read_digit(u);
        }
        &u.known * over < x << u.bits
    }

    fn coin(&mut self, x: &BigUint, over: &BigUint) -> bool {
        let mut u = self.uniform(x, over, self.rarity);
        self.is_below(&mut u, x, over)
    }

    /// The items that are taken, and how often.
    fn hits(&mut self, list: &[usize], lengths: &[BigUint], over: &BigUint) -> Vec<(usize, u64)> {
        let some = 1 + self.random.next_u32() as usize % list.len();
        let boundary = list[..some].iter().map(|&i| &lengths[i]).sum();
        let mut u = self.uniform(&boundary, over, 1);
        let (mut end, mut taken, mut hits) = (BigUint::ZERO, 0, vec![]);
        for &item in list {
            end += &lengths[item];
            let before = taken;
            // A uniform is below 1, whatever its digits.
            taken = taken.max(u64::try_from(&end / over).unwrap());
            if end > over * taken && self.is_below(&mut u, &(&end - over * taken), over) {
                taken += 1;
            }
            hits.extend((taken > before).then_some((item, taken - before)));
        }
        hits
    }

    fn walk(&mut self, list: &[usize], lengths: &[BigUint], over: &BigUint) -> Vec<usize> {
        let hits = self.hits(list, lengths, over);
        hits.iter().map(|&(item, _)| item).collect()
    }

    fn reaches(&mut self, q: usize, least: usize, wins: usize, losses: usize) -> bool {
        let (mut j, mut f) = (least, least / (q - 1));
        while (j, f) != (wins, losses) {
            let (a, b);
            (a, b, j, f) = if f < losses && (j == wins || (f + 1) * (q - 1) <= j + 1) {
                (j + f + 1, q * (f + 1), j, f + 1)
            } else if j < wins {
                ((q - 1) * (j + f + 1), q * (j + 1), j + 1, f)
            } else {
                (q * f, j + f, j, f - 1)
            };
            if self.record(|words| reference::index(words, b as u64)) > a as u64 {
                return false;
            }
        }
        true
    }

    fn sampford(&mut self, list: &[usize], pi: &[BigUint], over: &BigUint) -> Vec<usize> {
        let m = usize::try_from(list.iter().map(|&i| &pi[i]).sum::<BigUint>() / over).unwrap();
        let is_heavy = |i: usize, q: usize| &pi[i] * q > over * (q - 1);
        let least = |q| (m - 1).saturating_sub(list.iter().filter(|&&i| is_heavy(i, q)).count());
        let powers = (1..=22).rev().map(|power| 1 << power);
        let q = powers
            .max_by_key(|&q| ((least(q) as u64) << 22) / q as u64)
            .unwrap();
        let margins: Vec<_> = pi.iter().map(|pi| (over - pi).min(pi.clone())).collect();
        loop {
            let leader = self.walk(list, &margins, &margins.iter().sum())[0];
            if self.coin(&margins[leader], over) {
                continue;
            }
            let (mut sample, mut candidates) = (vec![leader], vec![]);
            for &i in list.iter().filter(|&&i| i != leader) {
                if is_heavy(i, q) {
                    sample.extend(self.coin(&pi[i], over).then_some(i));
                } else if self.coin(&(&pi[i] * q), &(over * (q - 1))) {
                    candidates.push(i);
                }
            }
            if sample.len() > m || sample.len() + candidates.len() < m {
                continue;
            }
            let wins = m - sample.len();
            if self.reaches(q, least(q), wins, candidates.len() - wins) {
                return [sample, self.distinct(&candidates, wins)].concat();
            }
        }
    }

    /// The zero-based places of a sample, ascending.
    pub fn sample(&mut self, method: Method, weights: &[BigUint], size: f64) -> Vec<usize> {
        self.rarity = 4 + weights.len() as u32 / 3;
        let (pi, over) = inclusion(weights, size);
        let positive = (0..pi.len()).filter(|&i| pi[i] > BigUint::ZERO);
        let (mut sample, list): (Vec<_>, Vec<_>) = positive.partition(|&i| pi[i] == over);
        sample.extend(match method {
            _ if list.is_empty() => vec![],
            Method::Systematic => self.walk(&list, &pi, &over),
            Method::Randomized => {
                let list = self.distinct(&list, list.len());
                self.walk(&list, &pi, &over)
            }
            Method::Poisson => (list.into_iter().filter(|&i| self.coin(&pi[i], &over))).collect(),
            Method::Sampford => {
                let (phantom, pi) = (pi.len(), with_phantom(&pi, &over));
                let mut list = list;
                list.extend((pi[phantom] > BigUint::ZERO).then_some(phantom));
                let mut sample = self.sampford(&list, &pi, &over);
                sample.retain(|&i| i != phantom);
                sample
            }
        });
        sample.sort();
        sample
    }

    /// The zero-based places of a sample with repeats, ascending, and their hits.
    pub fn sample_hits(
        &mut self,
        is_shuffled: bool,
        weights: &[BigUint],
        size: f64,
    ) -> Vec<(usize, u64)> {
        let (lengths, over) = expectation(weights, size);
        let mut list = Vec::from_iter((0..weights.len()).filter(|&i| lengths[i] > BigUint::ZERO));
        if list.is_empty() {
            return vec![];
        }
        if is_shuffled {
            list = self.distinct(&list, list.len());
        }
        let mut hits = self.hits(&list, &lengths, &over);
        hits.sort();
        hits
    }
}
