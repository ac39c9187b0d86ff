//! The random bits that `R_unif_index()` accepts or rejects, from R 3.6.0 on.

use crate::generators::{Uniforms, leading_16};
use crate::memory::Scratch;
use crate::uniform::{Bits, CandidateRequest, Span, join_chunks};
use crate::{Isa, Result, Value};

/// The bits that R asks for. The logarithm is rounded, so just above a large power of two this
/// is one bit short, as it is in R.
pub fn bits_for(n: f64) -> u32 {
    n.log2().ceil() as u32
}

/// The uniforms that one candidate takes: one too many whenever 16 divides `bits`.
pub fn uniforms_for(bits: u32) -> usize {
    bits as usize / 16 + 1
}

/// Joins the leading 16 bits of each uniform, and keeps the trailing `bits` of the whole.
#[inline(always)]
pub fn candidate(uniforms: &[f64], bits: u32) -> u64 {
    let join = |all: u64, &u: &f64| all << 16 | leading_16(u).get();
    uniforms.iter().fold(0, join) & ((1 << bits) - 1)
}

pub struct TrailingBits<'a> {
    uniforms: &'a mut dyn Uniforms,
    /// `ceil(n) - n`. R counts the bits from a fractional `n`, while the caller passes `ceil(n)`.
    shortfall: f64,
    isa: Isa,
    block: Scratch<u32>,
}

impl<'a> TrailingBits<'a> {
    pub fn new(uniforms: &'a mut dyn Uniforms, shortfall: f64, isa: Isa) -> Self {
        Self {
            uniforms,
            shortfall,
            isa,
            block: Scratch::default(),
        }
    }

    fn fill<C: Value>(&mut self, bits: u32, out: &mut [C]) -> Result<()> {
        let block = self.block.take(uniforms_for(bits) * out.len())?;
        self.uniforms.fill_leading_16(block)?;
        join_chunks(self.isa, block, 16, out, move |joined| {
            joined & ((1 << bits) - 1)
        });
        Ok(())
    }
}

impl Bits for TrailingBits<'_> {
    fn span(&self, n: u64) -> Span {
        let bits_below = |bound: u64| bits_for(bound as f64 - self.shortfall);
        let (bits, least) = (bits_below(n), Span::tight(n).least);
        let least = if bits_below(least) == bits { least } else { n };
        Span { bits, least }
    }

    fn narrow(
        &mut self,
        CandidateRequest { bits, .. }: CandidateRequest,
        out: &mut [u32],
    ) -> Result<()> {
        self.fill(bits, out)
    }

    fn wide(
        &mut self,
        CandidateRequest { bits, .. }: CandidateRequest,
        out: &mut [u64],
    ) -> Result<()> {
        self.fill(bits, out)
    }
}
