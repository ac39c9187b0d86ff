//! The rejection step of Ottoboni and Stark, on a block of candidates.
//!
//! Each of the `2^bits` candidates is equally likely, so the `n` that are kept are too. `reject`
//! stores every candidate and advances only past those it keeps: a branch would be mispredicted
//! up to half the time.
//!
//! `reject_avx2.rs` and `reject_neon.rs` have vector versions, with the same signatures.

use super::Span;
#[cfg(target_arch = "x86_64")]
use super::reject_avx2 as vector;
#[cfg(target_arch = "aarch64")]
use super::reject_neon as vector;
use crate::memory::for_each_grouped;
use crate::{Isa, Value};

/// Writes `candidate + 1` for each candidate below the bound, and returns how many there were.
/// The bound starts at `n` and, if `FALLING`, drops by one with each value kept.
#[inline(always)]
pub fn reject<const FALLING: bool, C: Value, V: Value>(
    candidates: &[C],
    n: u64,
    out: &mut [V],
) -> usize {
    let mut kept = 0;
    for_each_grouped(candidates, |candidate| {
        out[kept] = V::new(candidate.get() + 1);
        kept += usize::from(candidate.get() < if FALLING { n - kept as u64 } else { n });
    });
    kept
}

/// `reject` under a falling bound that may cross powers of two. After each, the later candidates
/// need one bit less, so their last is dropped. There must be fewer than `n` candidates.
pub fn reject_across_spans<V: Value>(candidates: &[u32], n: u64, out: &mut [V]) -> usize {
    let (mut least, mut spare, mut kept) = (Span::tight(n).least, 0, 0);
    for &candidate in candidates {
        let bound = n - kept as u64;
        if bound < least {
            (least, spare) = (Span::tight(bound).least, spare + 1);
        }
        let candidate = candidate.get() >> spare;
        out[kept] = V::new(candidate + 1);
        kept += usize::from(candidate < bound);
    }
    kept
}

/// `reject`, vectorised on the tuned path.
#[inline]
pub fn reject_narrow<const FALLING: bool, V: Value>(
    isa: Isa,
    candidates: &[u32],
    n: u64,
    out: &mut [V],
) -> usize {
    if isa.is_tuned() && candidates.len() >= 8 {
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        if let (Some(out), Ok(n)) = (V::as_words(out), u32::try_from(n)) {
            // SAFETY: an `Isa` is tuned only on a CPU that can run the vector kernels.
            return unsafe { vector::reject::<FALLING>(candidates, n, out) };
        }
    }
    reject::<FALLING, _, _>(candidates, n, out)
}

/// `reject` for candidates of over 32 bits. Only AVX2 has a vector version: with two lanes,
/// NEON does not reliably beat the scalar loop.
#[inline]
pub fn reject_wide<const FALLING: bool, V: Value>(
    isa: Isa,
    candidates: &[u64],
    n: u64,
    out: &mut [V],
) -> usize {
    if isa.is_tuned() && !FALLING && n < 1 << 52 {
        #[cfg(target_arch = "x86_64")]
        if let Some(out) = V::as_doubles(out) {
            // SAFETY: an `Isa` is tuned only on a CPU that can run the vector kernels.
            return unsafe { vector::reject_wide(candidates, n, out) };
        }
    }
    reject::<FALLING, _, _>(candidates, n, out)
}

/// Drops repeats from the last `old_words.len()` of `values`. Each has its word of a bit set, as it
/// was before the value was added, so a value is new if bit `value % 32` is clear there. Moves the
/// new ones to the start of `values`, and returns how many there are.
#[inline(always)]
pub fn keep_new<V: Value>(isa: Isa, values: &mut [V], old_words: &[u32]) -> usize {
    let (mut kept, tested) = match V::as_words(values).filter(|_| isa.is_tuned()) {
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        // SAFETY: an `Isa` is tuned only on a CPU that can run the vector kernels.
        Some(values) => unsafe { vector::keep_new(values, old_words) },
        _ => (0, 0),
    };
    let old_words = &old_words[tested..];
    let mut read = values.len() - old_words.len();
    let mut groups = old_words.chunks_exact(8);
    let mut keep = |values: &mut [V], value: V, old_word: u32| {
        values[kept] = value;
        kept += (!old_word >> (value.get() % 32)) as usize & 1;
    };
    for old_words in &mut groups {
        let group: [_; 8] = std::array::from_fn(|i| (values[read..read + 8][i], old_words[i]));
        group
            .into_iter()
            .for_each(|(value, old_word)| keep(values, value, old_word));
        read += 8;
    }
    for (i, &old_word) in groups.remainder().iter().enumerate() {
        keep(values, values[read + i], old_word);
    }
    kept
}

#[repr(align(32))]
pub struct SetBits(pub [[u32; 8]; 256]);

/// For each byte, the places of its set bits, in order. As a permutation of eight lanes, it moves
/// those of a mask to the front.
pub static SET_BITS: SetBits = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        let (mut place, mut count) = (0, 0);
        while place < 8 {
            table[byte][count] = place as u32;
            count += byte >> place & 1;
            place += 1;
        }
        byte += 1;
    }
    SetBits(table)
};
