//! AVX2 versions of the kernels in `reject.rs`. They compare eight candidates at once, and pack
//! those that pass with one permutation.

use std::arch::x86_64::*;

use super::reject::{SET_BITS, reject as reject_scalar};
use crate::memory::prefetch;
use crate::value::UNIT_STEPS;

const LANES: usize = 8;

/// # Safety
/// The CPU must have AVX2 and POPCNT.
#[target_feature(enable = "avx2,popcnt")]
pub unsafe fn reject<const FALLING: bool>(candidates: &[u32], n: u32, out: &mut [u32]) -> usize {
    assert!(out.len() >= candidates.len());
    assert!(n >= 1 && (!FALLING || n as usize >= candidates.len()));
    let bound = |kept: usize| if FALLING { n - kept as u32 } else { n };
    let long = candidates.len() / (4 * LANES);
    let (long, short) = candidates.split_at(long * 4 * LANES);
    let mut short = short.chunks_exact(LANES);
    let mut kept = 0;
    // SAFETY: the caller vouches for the CPU. `kept` is at most the number of candidates before
    // each group, so `out` has room for the group from there.
    unsafe {
        for group in long.chunks_exact(4 * LANES) {
            prefetch_output(out, kept);
            kept += reject_group::<FALLING, 4>(group, bound(kept), out.get_unchecked_mut(kept..));
        }
        for group in &mut short {
            kept += reject_group::<FALLING, 1>(group, bound(kept), out.get_unchecked_mut(kept..));
        }
    }
    kept + reject_scalar::<FALLING, _, _>(short.remainder(), bound(kept).into(), &mut out[kept..])
}

/// # Safety
/// As for `reject`. `group` must have `VECTORS * LANES` words, and `out` no fewer.
#[inline(always)]
unsafe fn reject_group<const FALLING: bool, const VECTORS: usize>(
    group: &[u32],
    n: u32,
    out: &mut [u32],
) -> usize {
    // SAFETY: the caller vouches for the CPU and the lengths. No store starts past the number of
    // candidates before its own.
    unsafe {
        let high = _mm256_set1_epi32((n - 1) as i32);
        let (mut words, mut masks) = ([high; VECTORS], [0; VECTORS]);
        for i in 0..VECTORS {
            words[i] = _mm256_loadu_si256(group.as_ptr().add(i * LANES).cast());
            masks[i] = at_most(words[i], high);
        }
        if FALLING {
            // When candidate `i` is tested, the bound has fallen by at most `i`. So a candidate that
            // is further below it than that is sure to pass.
            let (mut passing, mut sure) = (0, 0);
            for i in 0..VECTORS {
                let positions = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
                let positions = _mm256_add_epi32(positions, _mm256_set1_epi32((i * LANES) as i32));
                passing |= masks[i] << (i * LANES);
                sure |= at_most(words[i], _mm256_sub_epi32(high, positions)) << (i * LANES);
            }
            if passing != sure {
                let passing = resolve_close_calls(group, n, sure, passing ^ sure);
                masks = std::array::from_fn(|i| passing >> (i * LANES) & 0xff);
            }
        }
        let mut kept = 0;
        for (words, mask) in words.into_iter().zip(masks) {
            let values = _mm256_add_epi32(words, _mm256_set1_epi32(1));
            _mm256_storeu_si256(
                out.as_mut_ptr().add(kept).cast(),
                to_front(values, mask as u8),
            );
            kept += mask.count_ones() as usize;
        }
        kept
    }
}

/// Fetches the two cache lines that a group will write a page from now. The CPU's own prefetcher
/// stops at each page's end.
#[inline(always)]
fn prefetch_output<T>(out: &[T], at: usize) {
    for bytes in [4096, 4096 + 64] {
        prefetch(out, at + bytes / size_of::<T>());
    }
}

/// Tests the candidates in the mask `close` one by one, each against the bound as it has fallen by
/// then, and adds those that pass to the mask `passing`.
#[inline(always)]
fn resolve_close_calls(group: &[u32], n: u32, mut passing: u32, mut close: u32) -> u32 {
    while close != 0 {
        let position = close.trailing_zeros();
        let bound = n - (passing & ((1 << position) - 1)).count_ones();
        passing |= u32::from(group[position as usize] < bound) << position;
        close &= close - 1;
    }
    passing
}

/// For a fixed bound below 2^52, and candidates below 2^63.
///
/// # Safety
/// The CPU must have AVX2 and POPCNT.
#[target_feature(enable = "avx2,popcnt")]
pub unsafe fn reject_wide(candidates: &[u64], n: u64, out: &mut [f64]) -> usize {
    assert!(out.len() >= candidates.len());
    let mut groups = candidates.chunks_exact(2 * LANES);
    let mut kept = 0;
    for group in &mut groups {
        prefetch_output(out, kept);
        // SAFETY: the caller vouches for the CPU. The loads stay within the group, and no store
        // starts past the number of candidates before its own.
        unsafe {
            let mut packed = [(_mm256_setzero_si256(), 0); 4];
            for (i, slot) in packed.iter_mut().enumerate() {
                let words = _mm256_loadu_si256(group.as_ptr().add(4 * i).cast());
                // Each candidate has two bits of the mask, and so moves as two 32-bit lanes.
                let passing = _mm256_cmpgt_epi64(_mm256_set1_epi64x(n as i64), words);
                let mask = _mm256_movemask_ps(_mm256_castsi256_ps(passing)) as u8;
                let raised = _mm256_or_pd(_mm256_castsi256_pd(words), _mm256_set1_pd(UNIT_STEPS));
                let values = _mm256_sub_pd(raised, _mm256_set1_pd(UNIT_STEPS - 1.0));
                *slot = (
                    to_front(_mm256_castpd_si256(values), mask),
                    mask.count_ones() / 2,
                );
            }
            for (values, count) in packed {
                _mm256_storeu_si256(out.as_mut_ptr().add(kept).cast(), values);
                kept += count as usize;
            }
        }
    }
    kept + reject_scalar::<false, _, _>(groups.remainder(), n, &mut out[kept..])
}

/// # Safety
/// The CPU must have AVX2.
#[inline(always)]
unsafe fn at_most(words: __m256i, limits: __m256i) -> u32 {
    // SAFETY: the caller vouches for the CPU.
    unsafe {
        let passing = _mm256_cmpeq_epi32(_mm256_min_epu32(words, limits), words);
        _mm256_movemask_ps(_mm256_castsi256_ps(passing)) as u32
    }
}

/// `keep_new` for whole groups. Repositions how many values it kept, and how many it tested.
///
/// # Safety
/// The CPU must have AVX2 and POPCNT.
#[target_feature(enable = "avx2,popcnt")]
pub unsafe fn keep_new(values: &mut [u32], old_words: &[u32]) -> (usize, usize) {
    let first = values
        .len()
        .checked_sub(old_words.len())
        .expect("each word has a value");
    let (values, mut kept, mut tested) = (values.as_mut_ptr(), 0, 0);
    for old_words in old_words.chunks_exact(4 * LANES) {
        // SAFETY: the caller vouches for the CPU. A group is loaded before any of it is stored, and
        // no store starts past the place that its own values came from.
        unsafe {
            let mut vectors = [(_mm256_setzero_si256(), 0); 4];
            for (i, slot) in vectors.iter_mut().enumerate() {
                let group = _mm256_loadu_si256(values.add(first + tested + i * LANES).cast());
                let words = _mm256_loadu_si256(old_words.as_ptr().add(i * LANES).cast());
                let to_sign = _mm256_andnot_si256(group, _mm256_set1_epi32(31));
                let repeats = _mm256_castsi256_ps(_mm256_sllv_epi32(words, to_sign));
                *slot = (group, !_mm256_movemask_ps(repeats) as u8);
            }
            for (group, mask) in vectors {
                _mm256_storeu_si256(values.add(kept).cast(), to_front(group, mask));
                kept += mask.count_ones() as usize;
            }
        }
        tested += old_words.len();
    }
    (kept, tested)
}

/// # Safety
/// The CPU must have AVX2.
#[inline(always)]
unsafe fn to_front(values: __m256i, mask: u8) -> __m256i {
    let packing = SET_BITS.0[usize::from(mask)].as_ptr();
    // SAFETY: the caller vouches for the CPU, and each packing is aligned.
    unsafe { _mm256_permutevar8x32_epi32(values, _mm256_load_si256(packing.cast())) }
}
