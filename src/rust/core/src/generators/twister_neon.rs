//! A NEON version of the Mersenne Twister's `twist`. The compiler vectorises the portable one too,
//! but with more instructions, as `docs/arm.md` shows.

use std::arch::aarch64::*;

use super::twister::{LOWER_BITS, MATRIX, MIDDLE, WORDS, WRAP, twist_word};

const LANES: usize = 4;
const GROUP: usize = 4 * LANES;

/// # Safety
/// The CPU must have NEON.
pub unsafe fn twist(words: &mut [u32; WORDS]) {
    /// Where whole groups end: before the far words wrap around, and before the neighbors do.
    const SEAM: usize = WRAP / GROUP * GROUP;
    const TAIL: usize = WRAP + (WORDS - 1 - WRAP) / GROUP * GROUP;
    for at in (0..SEAM).step_by(GROUP) {
        // SAFETY: the caller vouches for the CPU.
        unsafe { twist_group(words, at, at + MIDDLE) };
    }
    for at in SEAM..WRAP {
        words[at] = twist_word(words[at], words[at + 1], words[at + MIDDLE]);
    }
    for at in (WRAP..TAIL).step_by(GROUP) {
        // SAFETY: the caller vouches for the CPU.
        unsafe { twist_group(words, at, at - WRAP) };
    }
    for at in TAIL..WORDS {
        words[at] = twist_word(words[at], words[(at + 1) % WORDS], words[at - WRAP]);
    }
}

/// # Safety
/// The CPU must have NEON.
#[inline(always)]
unsafe fn twist_group(words: &mut [u32; WORDS], at: usize, far: usize) {
    let mut next = [0; GROUP];
    let (own, far) = (&words[at..at + GROUP + 1], &words[far..far + GROUP]);
    for i in (0..GROUP).step_by(LANES) {
        // SAFETY: the caller vouches for the CPU, and each slice has a vector from its index.
        unsafe {
            let word = vld1q_u32(own.as_ptr().add(i));
            let neighbor = vld1q_u32(own.as_ptr().add(i + 1));
            let joined = vbslq_u32(vdupq_n_u32(LOWER_BITS), neighbor, word);
            let matrix = vandq_u32(vtstq_u32(neighbor, vdupq_n_u32(1)), vdupq_n_u32(MATRIX));
            let mixed = veorq_u32(vshrq_n_u32::<1>(joined), matrix);
            let far = vld1q_u32(far.as_ptr().add(i));
            vst1q_u32(next.as_mut_ptr().add(i), veorq_u32(far, mixed));
        }
    }
    words[at..at + GROUP].copy_from_slice(&next);
}
