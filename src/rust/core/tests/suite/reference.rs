//! The streams of `docs/streams.md`, a draw at a time, with big integers for the weights.

use std::collections::BTreeSet;

use num_bigint::BigUint;
use rand_mt::Mt;

pub fn index(words: &mut Mt, n: u64) -> u64 {
    let bits = 64 - (n - 1).leading_zeros();
    let count = bits.div_ceil(32);
    loop {
        let joined = (0..count).fold(0, |all, _| all << 32 | u64::from(words.next_u32()));
        let candidate = joined >> (32 * count - bits);
        if candidate < n {
            return candidate + 1;
        }
    }
}

pub fn uniform(words: &mut Mt, n: u64, size: usize, replace: bool) -> Vec<u64> {
    let mut sample = vec![];
    let mut drawn = BTreeSet::new();
    while sample.len() < size && (replace || (sample.len() as u64) < n / 2) {
        let value = index(words, n);
        if replace || drawn.insert(value) {
            sample.push(value);
        }
    }
    if sample.len() < size {
        let mut rest: Vec<u64> = (1..=n).filter(|value| !drawn.contains(value)).collect();
        for i in 0..size - sample.len() {
            let pick = index(words, (rest.len() - i) as u64) as usize;
            rest.swap(i, i + pick - 1);
            sample.push(rest[i]);
        }
    }
    sample
}

/// A double as a multiple of 2^-1074, found by doubling and halving alone.
pub fn exact(mut weight: f64) -> BigUint {
    let mut shift = 1074;
    while weight.fract() != 0.0 {
        (weight, shift) = (weight * 2.0, shift - 1);
    }
    while weight > 1e18 {
        (weight, shift) = (weight / 2.0, shift + 1);
    }
    BigUint::from(weight as u64) << shift
}

/// The whole and fractional parts of `weight * 2^scale`, the second as a multiple of `2^scale`.
fn split(weight: &BigUint, scale: i64) -> (u64, BigUint) {
    let whole = if scale >= 0 {
        weight << scale
    } else {
        weight >> -scale
    };
    let fraction = if scale >= 0 {
        BigUint::ZERO
    } else {
        weight - (&whole << -scale)
    };
    (whole.try_into().unwrap(), fraction)
}

fn last_ticket_wins(words: &mut Mt, total: u64, mut fraction: BigUint, scale: i64) -> bool {
    let mut place = -scale;
    while fraction != BigUint::ZERO {
        place -= 1;
        let digit = fraction.bit(place as u64);
        if (index(words, total) % 2 == 0) != digit {
            return digit;
        }
        fraction.set_bit(place as u64, false);
    }
    false
}

pub fn weighted(words: &mut Mt, weights: &[BigUint], size: usize, replace: bool) -> Vec<u64> {
    let bit_length = |value: u64| i64::from(64 - value.leading_zeros());
    let mut list: Vec<usize> = (0..weights.len()).collect();
    let mut sample = vec![];
    let mut drawn = BTreeSet::new();
    while sample.len() < size {
        let b = bit_length(list.len() as u64);
        let trial = b + 1 - list.iter().map(|&i| weights[i].bits()).max().unwrap() as i64;
        let sum = list.iter().map(|&i| split(&weights[i], trial).0).sum();
        let scale = trial + b + 10 - bit_length(sum);
        let tickets: Vec<u64> = list
            .iter()
            .map(|&i| split(&weights[i], scale).0 + 1)
            .collect();
        let total = tickets.iter().sum::<u64>().next_multiple_of(2);
        let mut spent = 0;
        while sample.len() < size && 4 * spent < 3 * total {
            let ticket = index(words, total);
            let mut end = 0;
            let holder = tickets.iter().position(|count| {
                end += count;
                ticket <= end
            });
            let Some(place) = holder.filter(|&place| !drawn.contains(&list[place])) else {
                continue;
            };
            let item = list[place];
            if ticket < end || last_ticket_wins(words, total, split(&weights[item], scale).1, scale)
            {
                sample.push(item as u64 + 1);
                if !replace {
                    drawn.insert(item);
                    spent += tickets[place];
                }
            }
        }
        list.retain(|item| !drawn.contains(item) && weights[*item] != BigUint::ZERO);
        list.sort_by_key(|&item| std::cmp::Reverse(weights[item].bits()));
    }
    sample
}
