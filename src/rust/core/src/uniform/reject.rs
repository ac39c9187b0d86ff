//! The rejection step of Ottoboni and Stark, on a block of candidates.
//!
//! Each of the `2^bits` candidates is equally likely, so the `n` that are kept are too. `reject`
//! stores every candidate and advances only past those it keeps: a branch would be mispredicted
//! up to half the time.

use super::Span;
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

/// `reject` under a falling bound that may pass powers of two, each of which takes a trailing bit
/// from the later candidates. There must be fewer than `n` candidates.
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

/// `reject`, by its vector twin where there is one.
#[inline]
pub fn reject_narrow<const FALLING: bool, V: Value>(
    isa: Isa,
    candidates: &[u32],
    n: u64,
    out: &mut [V],
) -> usize {
    if isa.has_avx2() && candidates.len() >= 8 {
        #[cfg(target_arch = "x86_64")]
        if let (Some(out), Ok(n)) = (V::as_words(out), u32::try_from(n)) {
            // SAFETY: an `Isa` reports AVX2 only on a CPU that has it and POPCNT.
            return unsafe { super::reject_avx2::reject::<FALLING>(candidates, n, out) };
        }
    }
    reject::<FALLING, _, _>(candidates, n, out)
}

/// `reject` for candidates of over 32 bits, by its vector twin where there is one.
#[inline]
pub fn reject_wide<const FALLING: bool, V: Value>(
    isa: Isa,
    candidates: &[u64],
    n: u64,
    out: &mut [V],
) -> usize {
    if isa.has_avx2() && !FALLING && n < 1 << 52 {
        #[cfg(target_arch = "x86_64")]
        if let Some(out) = V::as_doubles(out) {
            // SAFETY: an `Isa` reports AVX2 only on a CPU that has it and POPCNT.
            return unsafe { super::reject_avx2::reject_wide(candidates, n, out) };
        }
    }
    reject::<FALLING, _, _>(candidates, n, out)
}

/// Judges the last of `values`, one for each of `befores`: a value is new if bit `value % 32` of
/// its word is clear. Moves the new ones to the start of `values`, and returns how many they are.
#[inline(always)]
pub fn keep_new<V: Value>(isa: Isa, values: &mut [V], befores: &[u32]) -> usize {
    let (mut kept, judged) = match V::as_words(values).filter(|_| isa.has_avx2()) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: an `Isa` reports AVX2 only on a CPU that has it and POPCNT.
        Some(values) => unsafe { super::reject_avx2::keep_new(values, befores) },
        _ => (0, 0),
    };
    let befores = &befores[judged..];
    let mut read = values.len() - befores.len();
    let mut groups = befores.chunks_exact(8);
    let mut keep = |values: &mut [V], value: V, before: u32| {
        values[kept] = value;
        kept += (!before >> (value.get() % 32)) as usize & 1;
    };
    for befores in &mut groups {
        let group: [_; 8] = std::array::from_fn(|i| (values[read..read + 8][i], befores[i]));
        group
            .into_iter()
            .for_each(|(value, before)| keep(values, value, before));
        read += 8;
    }
    for (i, &before) in groups.remainder().iter().enumerate() {
        keep(values, values[read + i], before);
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
