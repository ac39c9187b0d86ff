//! The streams for counts in `docs/streams.md`, with every chance as an exact fraction.

use num_bigint::BigUint;
use rand_mt::Mt;

use crate::counts_rig::Job;
use crate::reference;

/// A double from 0 to 1, as two whole numbers in the ratio of it and its complement.
pub fn odds(chance: f64) -> (BigUint, BigUint) {
    let part = reference::exact(chance);
    let zeros = part.trailing_zeros().unwrap_or(1074);
    let other = reference::exact(1.0) - &part;
    (part >> zeros, other >> zeros)
}

/// `C(n, 0)` to `C(n, last)`, which are 0 beyond `n`.
fn choices(n: u64, last: u64) -> Vec<BigUint> {
    let mut all = vec![BigUint::from(1_u32)];
    for k in 0..last {
        all.push(&all[k as usize] * n.saturating_sub(k) / (k + 1));
    }
    all
}

/// Whole numbers in proportion to the chances of 0 to `size`.
pub fn binomial_weights(size: u64, (part, other): &(BigUint, BigUint)) -> Vec<BigUint> {
    let mut powers = other.pow(size as u32);
    let weight = |ways: &BigUint| {
        let weight = ways * &powers;
        powers = &powers / other * part;
        weight
    };
    choices(size, size).iter().map(weight).collect()
}

pub fn hypergeometric_weights([white, black, drawn]: [u64; 3]) -> Vec<BigUint> {
    let blacks = choices(black, drawn);
    let whites = choices(white, drawn.min(white));
    let pairs = whites.iter().zip(blacks.iter().rev());
    pairs.map(|(white, black)| white * black).collect()
}

pub fn width(spread: u64) -> u64 {
    ((3 * spread).isqrt() + 6) / 4
}

pub struct Reference<'a> {
    pub words: &'a mut Mt,
    pub digit_bits: u32,
}

/// The value of a uniform's digits, and their bits.
type Uniform = (BigUint, u32);

impl Reference<'_> {
    fn digit(&mut self) -> u64 {
        reference::index(self.words, 1 << self.digit_bits) - 1
    }

    fn uniform(&mut self) -> Uniform {
        (self.digit().into(), self.digit_bits)
    }

    fn is_below(&mut self, (known, bits): &mut Uniform, above: &BigUint, below: &BigUint) -> bool {
        loop {
            if above << *bits <= &*known * below {
                return false;
            }
            if above << *bits >= (&*known + 1_u32) * below {
                return true;
            }
            *known = (&*known << self.digit_bits) + self.digit();
            *bits += self.digit_bits;
        }
    }

    fn pick(&mut self, mut cumulated: impl FnMut(u64) -> (BigUint, BigUint)) -> u64 {
        let mut uniform = self.uniform();
        let is_reached = |&k: &u64| {
            let (above, below) = cumulated(k);
            self.is_below(&mut uniform, &above, &below)
        };
        (0..).find(is_reached).unwrap()
    }

    fn draw(&mut self, weights: &[BigUint], mode: u64, spread: u64) -> u64 {
        if mode < 32 {
            let (total, mut sum) = (weights.iter().sum::<BigUint>(), BigUint::ZERO);
            return self.pick(|k| {
                sum += &weights[k as usize];
                (sum.clone(), total.clone())
            });
        }
        let (width, one) = (width(spread), BigUint::from(1_u32));
        loop {
            let j = self.pick(|j| match j {
                0 | 1 => ((j + 1).into(), 4_u32.into()),
                _ => ((&one << j) - 1_u32, &one << j),
            });
            let t = self.pick(|t| ((t + 1).into(), (2 * width).into()));
            let d = j * width + t / 2;
            let k = [Some(mode + d), mode.checked_sub(d + 1)][t as usize % 2];
            if let Some(weight) = k.and_then(|k| weights.get(k as usize)) {
                let (above, below) = (weight << j.saturating_sub(2), &weights[mode as usize]);
                let mut uniform = self.uniform();
                if self.is_below(&mut uniform, &above, below) {
                    return k.unwrap();
                }
            }
        }
    }

    fn binomial(&mut self, n: u64, (part, other): (BigUint, BigUint)) -> u64 {
        if part > other {
            return n - self.binomial(n, (other, part));
        }
        if n == 0 || part == BigUint::ZERO {
            return 0;
        }
        let mode = u64::try_from(&part * (n + 1) / (&part + &other)).unwrap();
        let weights = binomial_weights(n, &(part, other));
        self.draw(&weights, mode, (mode + 1) * (n - mode) / (n + 1))
    }

    fn hypergeometric(&mut self, [white, black, drawn]: [u64; 3]) -> u64 {
        let total = white + black;
        if white > black {
            return drawn - self.hypergeometric([black, white, drawn]);
        }
        if 2 * drawn > total {
            return white - self.hypergeometric([white, black, total - drawn]);
        }
        let (fewer, more) = (white.min(drawn), white.max(drawn));
        if fewer == 0 {
            return 0;
        }
        let share = |a: u64, b: u64| (u128::from(a) * u128::from(b) / u128::from(total + 2)) as u64;
        let mode = share(fewer + 1, more + 1);
        let weights = hypergeometric_weights([more, total - more, fewer]);
        let spread = share(mode + 1, total - fewer - more + mode + 1);
        self.draw(&weights, mode, spread)
    }

    fn rarefy(&mut self, counts: &[u64], mut size: u64) -> Vec<u64> {
        let mut total: u64 = counts.iter().sum();
        if total > 256 * counts.iter().filter(|&&count| count > 0).count() as u64 {
            let draw = |&count: &u64| {
                total -= count;
                let drawn = self.hypergeometric([count, total, size]);
                size -= drawn;
                drawn
            };
            return counts.iter().map(draw).collect();
        }
        let members = size.min(total - size);
        let (mut set, chance) = (vec![false; total as usize], 64 * members / total.max(1));
        for place in (0..6).skip_while(|place| chance >> place & 1 == 0) {
            for reads in set.chunks_mut(32) {
                let word = reference::index(self.words, 1 << 32) - 1;
                for (i, read) in reads.iter_mut().enumerate() {
                    match (chance >> place & 1, word >> i & 1) {
                        (1, 1) => *read = true,
                        (0, 0) => *read = false,
                        _ => {}
                    }
                }
            }
        }
        let mut held = set.iter().filter(|&&read| read).count() as u64;
        while held != members {
            let read = &mut set[reference::index(self.words, total) as usize - 1];
            let was = std::mem::replace(read, held < members);
            held = held + u64::from(*read) - u64::from(was);
        }
        let mut drawn = set.iter().map(|&read| u64::from(read == (members == size)));
        let count = |&count: &u64| drawn.by_ref().take(count as usize).sum();
        counts.iter().map(count).collect()
    }

    fn multinomial(&mut self, weights: &[f64], mut size: u64) -> Vec<u64> {
        let mut counts = vec![0; weights.len()];
        let places: Vec<_> = (0..weights.len()).filter(|&i| weights[i] > 0.0).collect();
        let list: Vec<_> = places.iter().map(|&i| weights[i]).collect();
        let mut exact = crate::pps_rig::whole(&list);
        if list.len() == 1 || size > 16 * list.len() as u64 {
            for place in places {
                let own = exact.remove(0);
                counts[place] = self.binomial(size, (own, exact.iter().sum()));
                size -= counts[place];
            }
            return counts;
        }
        let draws = if list.iter().all(|&weight| weight == list[0]) {
            reference::uniform(self.words, list.len() as u64, size as usize, true)
        } else {
            reference::weighted(self.words, &exact, size as usize, true)
        };
        for draw in draws {
            counts[places[draw as usize - 1]] += 1;
        }
        counts
    }

    pub fn run(&mut self, job: &Job) -> Vec<u64> {
        match *job {
            Job::Binomials(ref laws) => {
                let draw = |&(size, chance): &_| self.binomial(size, odds(chance));
                laws.iter().map(draw).collect()
            }
            Job::RepeatBinomial(size, chance, len) => {
                self.run(&Job::Binomials(vec![(size, chance); len]))
            }
            Job::Thin(ref runs) => {
                let laws = runs
                    .iter()
                    .flat_map(|(sizes, chance)| sizes.iter().map(|&size| (size, *chance)));
                self.run(&Job::Binomials(laws.collect()))
            }
            Job::Hypergeometrics(ref urns) => {
                urns.iter().map(|&urn| self.hypergeometric(urn)).collect()
            }
            Job::RepeatHypergeometric(urn, len) => self.run(&Job::Hypergeometrics(vec![urn; len])),
            Job::Rarefy(ref counts, size) => self.rarefy(counts, size),
            Job::Multinomial(ref weights, size, times) => (0..times)
                .flat_map(|_| self.multinomial(weights, size))
                .collect(),
        }
    }
}
