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

/// The table of FIPS 180-4, section 4.2.2.
const ROUND_CONSTANTS: [u32; ROUNDS] = [
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
    0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
    0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
    0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
    0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
    0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
    0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
];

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
