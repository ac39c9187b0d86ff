//! AVX2 versions of the Mersenne Twister's `twist` and `temper`. As in every AVX2 kernel, no
//! closure calls an intrinsic: Rust 1.85 would not inline it there.

use std::arch::x86_64::*;

use super::twister::{LOWER_BITS, MASK_7, MASK_15, MATRIX, MIDDLE, WORDS};

const LANES: usize = 8;

/// Takes eight words at a time: none depends on a new word that is less than 227 places back.
///
/// # Safety
/// The CPU must have AVX2.
#[target_feature(enable = "avx2")]
pub unsafe fn twist(words: &mut [u32; WORDS]) {
    /// The group whose far words wrap around the end, and the group whose neighbors do.
    const SEAM: usize = (WORDS - MIDDLE) / LANES * LANES;
    const LAST: usize = WORDS - LANES;
    let words = words.as_mut_ptr();
    // SAFETY: the caller vouches for the CPU. `load` and `step` are given places of at most `LAST`.
    unsafe {
        for at in (0..SEAM).step_by(LANES) {
            step(words, at, load(words, at + 1), load(words, at + MIDDLE));
        }
        step(
            words,
            SEAM,
            load(words, SEAM + 1),
            load_wrapping(words, SEAM + MIDDLE),
        );
        for at in (SEAM + LANES..LAST).step_by(LANES) {
            step(
                words,
                at,
                load(words, at + 1),
                load(words, at + MIDDLE - WORDS),
            );
        }
        step(
            words,
            LAST,
            load_wrapping(words, LAST + 1),
            load(words, LAST + MIDDLE - WORDS),
        );
    }
}

/// # Safety
/// The CPU must have AVX2, and there must be a vector of words from `at`.
#[inline(always)]
unsafe fn load(words: *const u32, at: usize) -> __m256i {
    // SAFETY: the caller vouches for both.
    unsafe { _mm256_loadu_si256(words.add(at).cast()) }
}

/// # Safety
/// The CPU must have AVX2, and there must be `WORDS` words.
#[inline(always)]
unsafe fn load_wrapping(words: *const u32, at: usize) -> __m256i {
    // SAFETY: the caller vouches for both, and each index is taken modulo `WORDS`.
    unsafe {
        let group: [u32; LANES] = std::array::from_fn(|i| *words.add((at + i) % WORDS));
        load(group.as_ptr(), 0)
    }
}

/// # Safety
/// As for `load`.
#[inline(always)]
unsafe fn step(words: *mut u32, at: usize, neighbors: __m256i, far: __m256i) {
    // SAFETY: the caller vouches for the CPU and the place.
    unsafe {
        let lower = _mm256_set1_epi32(LOWER_BITS as i32);
        let upper = _mm256_andnot_si256(lower, load(words, at));
        let joined = _mm256_or_si256(upper, _mm256_and_si256(lower, neighbors));
        // A neighbor's low bits pick a lane, and the odd lanes hold the matrix.
        let odd_lanes = _mm256_castsi256_ps(_mm256_set1_epi64x((u64::from(MATRIX) << 32) as i64));
        let matrix = _mm256_castps_si256(_mm256_permutevar_ps(odd_lanes, neighbors));
        let mixed = _mm256_xor_si256(_mm256_srli_epi32::<1>(joined), matrix);
        _mm256_storeu_si256(words.add(at).cast(), _mm256_xor_si256(far, mixed));
    }
}

/// Tempers whole vectors of `words`, joins each two with the first most significant, and drops
/// `spare` bits. Returns how many of `pairs` it wrote.
///
/// # Safety
/// The CPU must have AVX2.
#[target_feature(enable = "avx2")]
pub unsafe fn temper_pairs(words: &[u32], spare: u32, pairs: &mut [u64]) -> usize {
    let groups = words
        .chunks_exact(LANES)
        .zip(pairs.chunks_exact_mut(LANES / 2));
    let count = groups.len() * LANES / 2;
    for (words, pairs) in groups {
        // SAFETY: the caller vouches for the CPU, and each group is one vector long.
        unsafe {
            let (mask_7, mask_15) = (
                _mm256_set1_epi32(MASK_7 as i32),
                _mm256_set1_epi32(MASK_15 as i32),
            );
            let mut word = load(words.as_ptr(), 0);
            word = _mm256_xor_si256(word, _mm256_srli_epi32::<11>(word));
            word = _mm256_xor_si256(word, _mm256_and_si256(_mm256_slli_epi32::<7>(word), mask_7));
            word = _mm256_xor_si256(
                word,
                _mm256_and_si256(_mm256_slli_epi32::<15>(word), mask_15),
            );
            word = _mm256_xor_si256(word, _mm256_srli_epi32::<18>(word));
            let joined = _mm256_shuffle_epi32::<0b10_11_00_01>(word);
            let cut = _mm256_srlv_epi64(joined, _mm256_set1_epi64x(spare.into()));
            _mm256_storeu_si256(pairs.as_mut_ptr().cast(), cut);
        }
    }
    count
}
