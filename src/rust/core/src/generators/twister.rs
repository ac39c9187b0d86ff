//! MT19937 (Matsumoto and Nishimura, 1998), a block at a time, with a state that can be read and set.

use std::convert::Infallible;

use rand_core::{Rng, TryRng};

use super::{Kind, Preview, Source, Uniforms};
use crate::{Isa, Result};

pub(super) const WORDS: usize = 624;
pub(super) const MIDDLE: usize = 397;
/// From this word on, the word `MIDDLE` places ahead wraps around to the start.
pub(super) const WRAP: usize = WORDS - MIDDLE;
pub(super) const LOWER_BITS: u32 = 0x7fff_ffff;
pub(super) const MATRIX: u32 = 0x9908_b0df;
pub(super) const MASK_7: u32 = 0x9d2c_5680;
pub(super) const MASK_15: u32 = 0xefc6_0000;

#[derive(Clone, Debug, PartialEq)]
#[repr(C, align(32))]
pub struct Twister {
    words: [u32; WORDS],
    position: usize,
    isa: Isa,
}

impl Twister {
    /// The length of a state: the position of the next word, then the words.
    pub const STATE_LEN: usize = 1 + WORDS;

    /// Whether `state` has the right length, a valid position, and is not stuck at zero.
    pub fn is_state(state: &[u32]) -> bool {
        state.len() == Self::STATE_LEN && state[0] as usize <= WORDS && !Self::is_stuck(state)
    }

    /// Whether every later block of `state` is all zeros. A twist reads one bit of the first word.
    pub fn is_stuck(state: &[u32]) -> bool {
        matches!(state, [_, 0..=LOWER_BITS, rest @ ..] if rest.iter().all(|&word| word == 0))
    }

    #[inline]
    pub fn from_state(state: &[u32], isa: Isa) -> Option<Self> {
        if !Self::is_state(state) {
            return None;
        }
        Some(Self {
            words: state[1..].try_into().ok()?,
            position: state[0] as usize,
            isa,
        })
    }

    pub fn write_state(&self, state: &mut [u32]) {
        state[0] = self.position as u32;
        state[1..].copy_from_slice(&self.words);
    }

    /// A copy of `other`, an MT19937 whose state is private. Untempering any 624 consecutive
    /// outputs recovers a state.
    pub fn continuing(mut other: impl Rng, isa: Isa) -> Self {
        Self {
            words: std::array::from_fn(|_| untemper(other.next_u32())),
            position: 0,
            isa,
        }
    }

    /// The 2002 seeding from an array, which must not be empty. `rand_mt` 6.0 has it too, but
    /// ignores all of a key after its first 624 words.
    pub fn from_key(key: &[u32], isa: Isa) -> Self {
        let spread = |word: u32, factor: u32| (word ^ (word >> 30)).wrapping_mul(factor);
        let mut words = [19_650_218; WORDS];
        for i in 1..WORDS {
            words[i] = spread(words[i - 1], 1_812_433_253).wrapping_add(i as u32);
        }
        // Two passes cycle through all words but the first, and mix each with the one before.
        let (mut previous, keyed_steps) = (words[0], key.len().max(WORDS));
        for (step, i) in (1..WORDS).cycle().take(keyed_steps + WORDS - 1).enumerate() {
            let (factor, addend) = if step < keyed_steps {
                let j = step % key.len();
                (1_664_525, key[j].wrapping_add(j as u32))
            } else {
                (1_566_083_941, (i as u32).wrapping_neg())
            };
            previous = (words[i] ^ spread(previous, factor)).wrapping_add(addend);
            words[i] = previous;
        }
        words[0] = !LOWER_BITS;
        Self {
            words,
            position: WORDS,
            isa,
        }
    }

    #[inline(always)]
    fn generate<T>(&mut self, out: &mut [T], convert: impl Fn(u32) -> T) {
        self.generate_raw(out, move |word| convert(temper(word)));
    }

    /// Like R, twists only when a word of the next block is wanted.
    #[inline(always)]
    fn generate_raw<T>(&mut self, out: &mut [T], convert: impl Fn(u32) -> T) {
        self.isa.run(
            #[inline(always)]
            || {
                let mut out = out;
                while !out.is_empty() {
                    if self.position == WORDS {
                        twist(&mut self.words, self.isa);
                        self.position = 0;
                    }
                    let words = &self.words[self.position..];
                    let (now, later) = out.split_at_mut(words.len().min(out.len()));
                    for (slot, &word) in now.iter_mut().zip(words) {
                        *slot = convert(word);
                    }
                    self.position += now.len();
                    out = later;
                }
            },
        );
    }
}

/// Replaces the words by the next block's.
#[inline(always)]
fn twist(words: &mut [u32; WORDS], isa: Isa) {
    if isa.is_tuned() {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: on x86-64, an `Isa` is tuned only if the CPU has AVX2.
        return unsafe { super::twister_avx2::twist(words) };
        #[cfg(target_arch = "aarch64")]
        // SAFETY: on ARM, an `Isa` is tuned only if the CPU has NEON.
        return unsafe { super::twister_neon::twist(words) };
    }
    for i in 0..WRAP {
        words[i] = twist_word(words[i], words[i + 1], words[i + MIDDLE]);
    }
    for i in WRAP..WORDS - 1 {
        words[i] = twist_word(words[i], words[i + 1], words[i - WRAP]);
    }
    words[WORDS - 1] = twist_word(words[WORDS - 1], words[0], words[MIDDLE - 1]);
}

#[inline(always)]
pub(super) fn twist_word(word: u32, neighbor: u32, far: u32) -> u32 {
    let joined = (word & !LOWER_BITS) | (neighbor & LOWER_BITS);
    far ^ (joined >> 1) ^ ((neighbor & 1).wrapping_neg() & MATRIX)
}

#[inline(always)]
fn temper(word: u32) -> u32 {
    let word = temper_leading(word);
    word ^ (word >> 18)
}

/// `temper` without its last step, which does not change the leading 18 bits.
#[inline(always)]
fn temper_leading(mut word: u32) -> u32 {
    word ^= word >> 11;
    word ^= (word << 7) & MASK_7;
    word ^ (word << 15) & MASK_15
}

/// Undoes the steps of `temper` in reverse. Each repeat of a step fixes at least 7 more bits.
fn untemper(output: u32) -> u32 {
    let undo = |mixed: u32, step: fn(u32) -> u32| (0..4).fold(mixed, |word, _| mixed ^ step(word));
    let word = undo(output, |word| word >> 18);
    let word = undo(word, |word| (word << 15) & MASK_15);
    let word = undo(word, |word| (word << 7) & MASK_7);
    undo(word, |word| word >> 11)
}

impl Twister {
    /// What `runif()` makes of an output. R never returns 0, and gives half a step instead.
    #[inline(always)]
    pub(crate) fn uniform(word: u32) -> f64 {
        const HALF_STEP: f64 = 0.5 * 2.328306437080797e-10;
        (f64::from(word) / 4_294_967_296.0).max(HALF_STEP)
    }
}

impl Source for Twister {
    fn width(&self) -> u32 {
        32
    }

    fn fill(&mut self, bits: u32, chunks: &mut [u32]) -> Result<()> {
        match 32 - bits {
            0 => self.generate(chunks, |word| word),
            spare @ 14.. => self.generate_raw(chunks, move |word| temper_leading(word) >> spare),
            spare => self.generate(chunks, move |word| word >> spare),
        }
        Ok(())
    }

    #[cfg(target_arch = "x86_64")]
    fn fill_pairs(&mut self, bits: u32, mut pairs: &mut [u64]) -> bool {
        // One pair is taken a word at a time, which twists if need be. Whole vectors follow.
        while let (true, Some((first, rest))) = (self.isa.is_tuned(), pairs.split_first_mut()) {
            let mut halves = [0; 2];
            self.generate(&mut halves, u64::from);
            *first = (halves[0] << 32 | halves[1]) >> (64 - bits);
            let words = &self.words[self.position..];
            // SAFETY: on x86-64, an `Isa` is tuned only if the CPU has AVX2.
            let count = unsafe { super::twister_avx2::temper_pairs(words, 64 - bits, rest) };
            self.position += 2 * count;
            pairs = &mut rest[count..];
        }
        self.isa.is_tuned()
    }

    fn preview(&mut self) -> Option<&mut dyn Preview> {
        Some(self)
    }
}

impl Preview for Twister {
    /// It stops at the end of the block, since R twists only for a word that it uses.
    fn peek(&mut self, chunks: &mut [u32]) -> usize {
        let count = chunks.len().min(WORDS - self.position % WORDS);
        self.generate(&mut chunks[..count], |word| word);
        self.position -= count;
        count
    }

    fn skip(&mut self, count: usize) {
        self.position += count;
    }
}

impl Uniforms for Twister {
    fn kind(&self) -> Kind {
        Kind::Twister
    }

    fn fill_uniforms(&mut self, uniforms: &mut [f64]) -> Result<()> {
        self.generate(uniforms, Self::uniform);
        Ok(())
    }

    fn fill_leading_16(&mut self, out: &mut [u32]) -> Result<()> {
        self.generate(out, |word| word >> 16);
        Ok(())
    }
}

impl TryRng for Twister {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> std::result::Result<u32, Infallible> {
        rand_core::utils::next_word_via_fill(self)
    }

    fn try_next_u64(&mut self) -> std::result::Result<u64, Infallible> {
        rand_core::utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> std::result::Result<(), Infallible> {
        let mut words = [[0; 4]; 128];
        for bytes in bytes.chunks_mut(size_of_val(&words)) {
            self.generate(&mut words[..bytes.len().div_ceil(4)], u32::to_le_bytes);
            bytes.copy_from_slice(&words.as_flattened()[..bytes.len()]);
        }
        Ok(())
    }
}
