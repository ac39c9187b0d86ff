//! R's generators, read as chunks of fair bits or as the uniforms of `runif()`.

mod lecuyer;
mod quantized;
mod twister;
#[cfg(target_arch = "x86_64")]
mod twister_avx2;
#[cfg(target_arch = "aarch64")]
mod twister_neon;

pub use lecuyer::Lecuyer;
pub use quantized::Quantized;
pub use twister::Twister;

use crate::Result;

/// A stream of chunks of fair bits.
pub trait Source {
    /// The bits in a chunk, from 1 to 32.
    fn width(&self) -> u32;

    /// Takes exactly `chunks.len()` chunks, and writes the leading `bits` of each, from 1 to the
    /// width. Truncating them here saves a pass over the block.
    fn fill(&mut self, bits: u32, chunks: &mut [u32]) -> Result<()>;

    /// Like `fill`, for the leading `bits` of each two chunks joined. Returns `false`, having taken
    /// nothing, unless that saves a pass over the block.
    fn fill_pairs(&mut self, _bits: u32, _pairs: &mut [u64]) -> bool {
        false
    }

    /// The same generator, if it supports peeking at its next chunks.
    fn preview(&mut self) -> Option<&mut dyn Preview> {
        None
    }
}

/// A generator of 32-bit chunks that can be peeked at without being advanced.
pub trait Preview {
    /// Writes some of the next chunks at the start of `chunks`, and returns how many. There is at
    /// least one, and the caller must go on to take it.
    fn peek(&mut self, chunks: &mut [u32]) -> usize;

    /// Advances past `count` of the chunks that `peek` wrote.
    fn skip(&mut self, count: usize);
}

/// The values that `runif()` would give.
pub trait Uniforms {
    fn kind(&self) -> Kind;

    /// Takes exactly `uniforms.len()` values.
    fn fill_uniforms(&mut self, uniforms: &mut [f64]) -> Result<()>;

    /// Takes exactly `out.len()` values, and writes the [`leading_16`] bits of each.
    fn fill_leading_16(&mut self, out: &mut [u32]) -> Result<()> {
        let mut uniforms = [0.0; BATCH];
        for out in out.chunks_mut(BATCH) {
            self.fill_uniforms(&mut uniforms[..out.len()])?;
            for (slot, &u) in out.iter_mut().zip(&uniforms) {
                *slot = leading_16(u);
            }
        }
        Ok(())
    }
}

/// How many uniforms to fetch at a time, to convert them to bits.
const BATCH: usize = 64;

/// The bits of a uniform that R trusts. The cast saturates, so a faulty user-supplied value still
/// gives 16 bits.
#[inline(always)]
pub fn leading_16(uniform: f64) -> u32 {
    u32::from((uniform * 65_536.0) as u16)
}

/// R's kinds of generator, as far as a sampler must tell them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Twister,
    Lecuyer,
    /// The two Knuth generators and user-supplied ones, from which R expects only 25 bits.
    Coarse,
    Other,
}
