//! Chunks from a generator that can be read only through its uniforms.

use super::{BATCH, Kind, Lecuyer, Source, Uniforms, leading_16};
use crate::Result;

/// Gives the same chunks as the native [`Twister`](super::Twister) and [`Lecuyer`] do, and the
/// leading 16 bits of each uniform for any other kind.
pub struct Quantized<U>(pub U);

impl<U: Uniforms> Source for Quantized<U> {
    fn width(&self) -> u32 {
        match self.0.kind() {
            Kind::Twister => 32,
            Kind::Lecuyer => Lecuyer::WIDTH,
            Kind::Coarse | Kind::Other => 16,
        }
    }

    #[inline(always)]
    fn fill(&mut self, bits: u32, chunks: &mut [u32]) -> Result<()> {
        // Zeroing a whole buffer costs more than drawing one chunk.
        match chunks.len() {
            1 => self.fill_through(&mut [0.0], bits, chunks),
            _ => self.fill_through(&mut [0.0; BATCH], bits, chunks),
        }
    }
}

impl<U: Uniforms> Quantized<U> {
    #[inline(always)]
    fn fill_through(&mut self, buffer: &mut [f64], bits: u32, chunks: &mut [u32]) -> Result<()> {
        let (kind, spare) = (self.0.kind(), self.width() - bits);
        let mut filled = 0;
        while filled < chunks.len() {
            let count = buffer.len().min(chunks.len() - filled);
            let uniforms = &mut buffer[..count];
            self.0.fill_uniforms(uniforms)?;
            for &u in &*uniforms {
                let (chunk, keep) = match kind {
                    Kind::Twister => ((u * 4_294_967_296.0) as u32, true),
                    Kind::Lecuyer => Lecuyer::chunk((u * Lecuyer::SCALE + 0.5) as u32),
                    Kind::Coarse | Kind::Other => (leading_16(u), true),
                };
                chunks[filled] = chunk >> spare;
                filled += usize::from(keep);
            }
        }
        Ok(())
    }
}

impl<U: Uniforms> Uniforms for Quantized<U> {
    fn kind(&self) -> Kind {
        self.0.kind()
    }

    fn fill_uniforms(&mut self, uniforms: &mut [f64]) -> Result<()> {
        self.0.fill_uniforms(uniforms)
    }
}
