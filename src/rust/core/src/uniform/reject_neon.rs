//! NEON versions of the kernels in `reject.rs`. They compare 16 candidates at once, and pack those
//! that pass with a table lookup for each vector of four. `docs/arm.md` has the measurements.

use std::arch::aarch64::*;

use super::reject::{SET_BITS, reject as reject_scalar};

const LANES: usize = 4;
const VECTORS: usize = 4;
const GROUP: usize = VECTORS * LANES;

/// Under a falling bound, a group with a candidate within `GROUP` of the bound is left to the
/// scalar loop. From this bound up, that is at most one group in 16.
const LEAST_FALLING: u32 = (16 * GROUP * GROUP) as u32;

/// For each mask of four lanes, the byte indices that move those lanes to the front.
static PACKINGS: [[u32; LANES]; 16] = {
    let (mut table, mut i) = ([[0; LANES]; 16], 0);
    while i < 16 * LANES {
        let (mask, lane) = (i / LANES, i % LANES);
        table[mask][lane] = 0x0302_0100 + 0x0404_0404 * SET_BITS.0[mask][lane];
        i += 1;
    }
    table
};

/// # Safety
/// The CPU must have NEON, and be little-endian.
#[inline(never)]
pub unsafe fn reject<const FALLING: bool>(candidates: &[u32], n: u32, out: &mut [u32]) -> usize {
    assert!(out.len() >= candidates.len());
    assert!(n >= 1 && (!FALLING || n as usize >= candidates.len()));
    if FALLING && n < LEAST_FALLING {
        return reject_scalar::<FALLING, _, _>(candidates, n.into(), out);
    }
    let bound = |kept: usize| if FALLING { n - kept as u32 } else { n };
    let (mut groups, mut kept) = (candidates.chunks_exact(GROUP), 0);
    for group in &mut groups {
        // SAFETY: the caller vouches for the CPU. `kept` is at most the number of candidates before
        // this group, so `out` has room for the group from there.
        unsafe {
            let (mut values, last) = (load(group.as_ptr()), vdupq_n_u32(bound(kept) - 1));
            if FALLING && has_close_call(values, last) {
                kept += reject_scalar::<true, _, _>(group, bound(kept).into(), &mut out[kept..]);
                continue;
            }
            let mut passing = values;
            for i in 0..VECTORS {
                passing[i] = vcleq_u32(values[i], last);
                values[i] = vaddq_u32(values[i], vdupq_n_u32(1));
            }
            kept += pack(values, passing, out.as_mut_ptr().add(kept));
        }
    }
    kept + reject_scalar::<FALLING, _, _>(groups.remainder(), bound(kept).into(), &mut out[kept..])
}

/// Whether a candidate is at most `last`, but so near it that the bound could fall past it within
/// the group.
///
/// # Safety
/// As for `reject`.
#[inline(always)]
unsafe fn has_close_call(candidates: [uint32x4_t; VECTORS], last: uint32x4_t) -> bool {
    // SAFETY: the caller vouches for the CPU.
    unsafe {
        // The margin of a candidate above `last` wraps around, to at least `last + 1`.
        let mut least_margin = vdupq_n_u32(u32::MAX);
        for vector in candidates {
            least_margin = vminq_u32(least_margin, vsubq_u32(last, vector));
        }
        vminvq_u32(least_margin) < GROUP as u32
    }
}

/// `keep_new` for whole groups. Returns how many values it kept, and how many it tested.
///
/// # Safety
/// As for `reject`.
#[inline(never)]
pub unsafe fn keep_new(values: &mut [u32], old_words: &[u32]) -> (usize, usize) {
    let first = values
        .len()
        .checked_sub(old_words.len())
        .expect("each word has a value");
    let (values, mut kept, mut tested) = (values.as_mut_ptr(), 0, 0);
    for old_words in old_words.chunks_exact(GROUP) {
        // SAFETY: the caller vouches for the CPU. A group is loaded before any of it is stored, and
        // `kept` is at most the place that it was loaded from.
        unsafe {
            let (group, mut is_new) = (load(values.add(first + tested)), load(old_words.as_ptr()));
            for i in 0..VECTORS {
                let place = vreinterpretq_s32_u32(vandq_u32(group[i], vdupq_n_u32(31)));
                is_new[i] = vceqzq_u32(vandq_u32(is_new[i], vshlq_u32(vdupq_n_u32(1), place)));
            }
            kept += pack(group, is_new, values.add(kept));
        }
        tested += GROUP;
    }
    (kept, tested)
}

/// # Safety
/// As for `reject`, and there must be `GROUP` words to read.
#[inline(always)]
unsafe fn load(words: *const u32) -> [uint32x4_t; VECTORS] {
    // SAFETY: the caller vouches for the length, and any bits are a valid vector.
    unsafe { words.cast::<[uint32x4_t; VECTORS]>().read_unaligned() }
}

/// Writes the lanes of `values` whose lane of `keep` is all ones, in order, and returns how many.
///
/// # Safety
/// As for `reject`, and `out` must have room for `GROUP` words.
#[inline(always)]
unsafe fn pack(values: [uint32x4_t; VECTORS], keep: [uint32x4_t; VECTORS], out: *mut u32) -> usize {
    // SAFETY: the caller vouches for the CPU. No store starts past the number of lanes before its
    // own, so each ends within the room.
    unsafe {
        // NEON has no instruction that gathers a mask. So each lane is narrowed to a byte, and
        // weighted so that a vector's four bytes sum to its mask times 16, plus its count.
        let low = vuzp1q_u16(
            vreinterpretq_u16_u32(keep[0]),
            vreinterpretq_u16_u32(keep[1]),
        );
        let high = vuzp1q_u16(
            vreinterpretq_u16_u32(keep[2]),
            vreinterpretq_u16_u32(keep[3]),
        );
        let bytes = vuzp1q_u8(vreinterpretq_u8_u16(low), vreinterpretq_u8_u16(high));
        let weighted = vandq_u8(bytes, vreinterpretq_u8_u32(vdupq_n_u32(0x8141_2111)));
        let pairs = vget_low_u8(vpaddq_u8(weighted, weighted));
        let sums = vget_lane_u64::<0>(vreinterpret_u64_u8(vpadd_u8(pairs, pairs))) as usize;
        // Byte `i` of the product is the number of bytes that the vectors before `i` keep.
        let offsets = (sums & 0x0f0f_0f0f).wrapping_mul(0x04_0404_0400);
        for (i, vector) in values.into_iter().enumerate() {
            let (mask, offset) = (sums >> (8 * i + 4) & 0xf, offsets >> (8 * i) & 0xff);
            let packing = vld1q_u8(PACKINGS[mask].as_ptr().cast());
            let packed = vqtbl1q_u8(vreinterpretq_u8_u32(vector), packing);
            vst1q_u8(out.cast::<u8>().add(offset), packed);
        }
        (offsets >> (8 * VECTORS) & 0xff) / size_of::<u32>()
    }
}
