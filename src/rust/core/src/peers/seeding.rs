//! How Python's generators read an integer seed.

use crate::memory::{Reserved, reserved};
use crate::{Host, Result, Value};

/// The 32-bit words of the absolute value of an integer in decimal digits, low word first.
pub fn words_of(integer: &str, host: &Host) -> Result<Vec<u32>> {
    let digits = integer.strip_prefix('-').unwrap_or(integer);
    let mut words = reserved(digits.len() as u64 / 9 + 2)?;
    words.put(0_u32);
    // Nine digits at a time fit a word.
    for group in digits.as_bytes().chunks(9) {
        host.tick(words.len())?;
        let append = |number: u64, digit: &u8| 10 * number + u64::from(digit - b'0');
        let mut carry = group.iter().fold(0, append);
        let factor = 10_u64.pow(group.len() as u32);
        for word in &mut words {
            carry += word.get() * factor;
            *word = carry as u32;
            carry >>= 32;
        }
        words.put_all((carry > 0).then_some(carry as u32));
    }
    Ok(words)
}

/// The first eight words that NumPy's `SeedSequence` makes of `entropy`. It stirs the entropy into
/// a pool of four words, and then hashes those in rotation.
pub fn seed_sequence(entropy: &[u32]) -> [u32; 8] {
    const POOL: usize = 4;
    let mut hash = hasher(0x43b0_d7e5, 0x931e_8875);
    let mut pool: [u32; POOL] = std::array::from_fn(|i| hash(*entropy.get(i).unwrap_or(&0)));
    let mut stir = |slot: &mut u32, word: u32| {
        let kept = slot.wrapping_mul(0xca01_f9dd);
        *slot = fold(kept.wrapping_sub(hash(word).wrapping_mul(0x4973_f715)));
    };
    for from in 0..POOL {
        for to in (0..POOL).filter(|&to| to != from) {
            let word = pool[from];
            stir(&mut pool[to], word);
        }
    }
    for &word in entropy.iter().skip(POOL) {
        pool.iter_mut().for_each(|slot| stir(slot, word));
    }
    let mut hash = hasher(0x8b51_f9dd, 0x58f3_8ded);
    std::array::from_fn(|i| hash(pool[i % POOL]))
}

/// A hash whose key changes with each use.
fn hasher(mut key: u32, step: u32) -> impl FnMut(u32) -> u32 {
    move |word| {
        let masked = word ^ key;
        key = key.wrapping_mul(step);
        fold(masked.wrapping_mul(key))
    }
}

fn fold(word: u32) -> u32 {
    word ^ word >> 16
}
