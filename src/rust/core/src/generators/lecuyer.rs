//! MRG32k3a (L'Ecuyer, 1999), which R calls L'Ecuyer-CMRG.

use super::{Kind, Source, Uniforms};
use crate::Result;

const FIRST_MODULUS: u64 = 4_294_967_087;
const SECOND_MODULUS: u64 = 4_294_944_443;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lecuyer {
    first: [u64; 3],
    second: [u64; 3],
}

impl Lecuyer {
    /// The length of a state: three terms of each recurrence, oldest first.
    pub const STATE_LEN: usize = 6;
    pub(super) const WIDTH: u32 = 28;
    /// An output, from 1 to the first modulus, is its uniform times this.
    pub(crate) const SCALE: f64 = (FIRST_MODULUS + 1) as f64;

    /// `None` if the state has the wrong length, or is one that R would seed afresh.
    pub fn from_state(state: &[u32]) -> Option<Self> {
        let [a, b, c, d, e, f] = <[u32; 6]>::try_from(state).ok()?.map(u64::from);
        let (first, second) = ([a, b, c], [d, e, f]);
        let usable = first != [0; 3]
            && first.iter().all(|&term| term < FIRST_MODULUS)
            && second.iter().all(|&term| term < SECOND_MODULUS);
        usable.then_some(Self { first, second })
    }

    pub fn write_state(&self, state: &mut [u32]) {
        for (slot, &term) in state.iter_mut().zip(self.first.iter().chain(&self.second)) {
            *slot = term as u32;
        }
    }

    /// The chunk in an output, and whether to keep it. Each chunk comes from exactly 15 of the
    /// outputs that are kept, so all are equally likely.
    #[inline(always)]
    pub(super) fn chunk(output: u32) -> (u32, bool) {
        let offset = output.wrapping_sub(1);
        (offset % (1 << Self::WIDTH), offset < 15 << Self::WIDTH)
    }

    #[inline(always)]
    fn next(&mut self) -> u32 {
        let ([x0, x1, x2], [y0, y1, y2]) = (self.first, self.second);
        let x = (1_403_580 * x1 + 810_728 * (FIRST_MODULUS - x0)) % FIRST_MODULUS;
        let y = (527_612 * y2 + 1_370_589 * (SECOND_MODULUS - y0)) % SECOND_MODULUS;
        (self.first, self.second) = ([x1, x2, x], [y1, y2, y]);
        (x + FIRST_MODULUS * u64::from(x <= y) - y) as u32
    }
}

impl Source for Lecuyer {
    fn width(&self) -> u32 {
        Self::WIDTH
    }

    fn fill(&mut self, bits: u32, chunks: &mut [u32]) -> Result<()> {
        let mut state = *self;
        let mut filled = 0;
        while let Some(slot) = chunks.get_mut(filled) {
            let (chunk, keep) = Self::chunk(state.next());
            *slot = chunk >> (Self::WIDTH - bits);
            filled += usize::from(keep);
        }
        *self = state;
        Ok(())
    }
}

impl Uniforms for Lecuyer {
    fn kind(&self) -> Kind {
        Kind::Lecuyer
    }

    fn fill_uniforms(&mut self, uniforms: &mut [f64]) -> Result<()> {
        let mut state = *self;
        // R multiplies by the rounded reciprocal. A division would differ in the last place.
        uniforms.fill_with(|| f64::from(state.next()) * (1.0 / Self::SCALE));
        *self = state;
        Ok(())
    }
}
