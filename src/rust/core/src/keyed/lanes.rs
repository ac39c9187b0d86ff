//! SHA-256's compression function (FIPS 180-4), on many blocks side by side.
//!
//! Each loop over the lanes is plain code that the compiler makes into vector instructions, so it
//! is fast on a CPU without SHA instructions too. `sha2` takes one message at a time.

/// How many blocks are hashed at once. Their words and hashes stay in the first-level cache.
pub const LANES: usize = 64;

pub const BLOCK_WORDS: usize = 16;

pub const ROUNDS: usize = 64;

/// One word of each block.
pub type Lanes = [u32; LANES];

/// The first 32 bits of the fractions of the cube roots of the first 64 primes.
const ROUND_CONSTANTS: [u32; ROUNDS] = {
    let (mut constants, mut found, mut number) = ([0; ROUNDS], 0, 2_u128);
    while found < constants.len() {
        let mut factor = 2;
        while number % factor != 0 {
            factor += 1;
        }
        if factor == number {
            let (mut root, mut bit) = (0_u128, 1 << 35);
            while bit > 0 {
                if (root | bit).pow(3) <= number << 96 {
                    root |= bit;
                }
                bit >>= 1;
            }
            constants[found] = root as u32;
            found += 1;
        }
        number += 1;
    }
    constants
};

/// The hash of each lane's block, from the hash `start`. The blocks are the first words of
/// `schedule`, and the rest is scratch space.
#[inline(always)]
pub fn compress(start: &[u32; 8], schedule: &mut [Lanes; ROUNDS]) -> [Lanes; 8] {
    for place in 0..ROUNDS - BLOCK_WORDS {
        let (earlier, later) = schedule[place..].split_at_mut(BLOCK_WORDS);
        next_words(earlier, &mut later[0]);
    }
    let mut hashes = start.map(|word| [word; LANES]);
    for (words, constants) in schedule
        .chunks_exact(4)
        .zip(ROUND_CONSTANTS.chunks_exact(4))
    {
        four_rounds(&mut hashes, words, constants);
    }
    for (hashes, &start) in hashes.iter_mut().zip(start) {
        for hash in hashes {
            *hash = hash.wrapping_add(start);
        }
    }
    hashes
}

/// The words of the schedule that follow the sixteen `earlier` ones. In a ring of sixteen, the
/// compiler could not tell that they lie apart, and would not vectorise this.
#[inline(always)]
fn next_words(earlier: &[Lanes], words: &mut Lanes) {
    for (lane, word) in words.iter_mut().enumerate() {
        let (old, new) = (earlier[1][lane], earlier[14][lane]);
        *word = earlier[0][lane]
            .wrapping_add(mix(old, [7, 18]) ^ old >> 3)
            .wrapping_add(earlier[9][lane])
            .wrapping_add(mix(new, [17, 19]) ^ new >> 10);
    }
}

#[inline(always)]
fn four_rounds(hashes: &mut [Lanes; 8], words: &[Lanes], constants: &[u32]) {
    for lane in 0..LANES {
        let mut hash = [0; 8];
        for (word, hashes) in hash.iter_mut().zip(&*hashes) {
            *word = hashes[lane];
        }
        for step in 0..4 {
            hash = round(hash, words[step][lane].wrapping_add(constants[step]));
        }
        for (word, hashes) in hash.iter().zip(&mut *hashes) {
            hashes[lane] = *word;
        }
    }
}

#[inline(always)]
fn round([a, b, c, d, e, f, g, h]: [u32; 8], input: u32) -> [u32; 8] {
    let (choice, majority) = (g ^ e & (f ^ g), b ^ (a ^ b) & (b ^ c));
    let first = h
        .wrapping_add(input)
        .wrapping_add(choice)
        .wrapping_add(mix(e, [6, 11, 25]));
    let second = majority.wrapping_add(mix(a, [2, 13, 22]));
    [
        first.wrapping_add(second),
        a,
        b,
        c,
        d.wrapping_add(first),
        e,
        f,
        g,
    ]
}

/// The XOR of `word` rotated right by each of `turns`.
#[inline(always)]
fn mix<const N: usize>(word: u32, turns: [u32; N]) -> u32 {
    let mut mixed = 0;
    for turn in turns {
        mixed ^= word.rotate_right(turn);
    }
    mixed
}
