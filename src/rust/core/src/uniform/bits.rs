//! Candidates: the uniform random integers that rejection sampling accepts or rejects.

use crate::generators::{Preview, Source};
use crate::memory::Scratch;
use crate::{Algorithm, Host, Isa, Result, Value, bit_length};

/// A range of bounds whose candidates have the same width. Every bound from the one asked about
/// down to `least` takes candidates of `bits` bits.
#[derive(Clone, Copy)]
pub struct Span {
    pub bits: u32,
    pub least: u64,
}

impl Span {
    /// The fewest bits that can hold `n - 1`.
    pub fn tight(n: u64) -> Self {
        let bits = bit_length(n - 1);
        let least = (1 << bits >> 1) + 1;
        Self { bits, least }
    }
}

/// A request for a block of candidates: their width, and the bounds that they will be tested
/// against.
#[derive(Clone, Copy)]
pub struct CandidateRequest {
    /// The bound of the first draw.
    pub n: u64,
    /// Whether the bound falls by one with each draw. It stays within its span.
    pub falling: bool,
    pub bits: u32,
}

impl CandidateRequest {
    pub fn fixed(n: u64, bits: u32) -> Self {
        let falling = false;
        Self { n, falling, bits }
    }

    /// The bound after `draws` draws.
    #[inline(always)]
    pub fn bound(self, draws: usize) -> u64 {
        self.n - if self.falling { draws as u64 } else { 0 }
    }
}

/// A rule that makes candidates from a generator. This package, R 3.6, `RandomState`, CPython and
/// cryptorandom all draw by rejection, and differ only in this rule. A generator that does not use
/// rejection returns finished draws, counted from 0, so none is rejected.
pub trait Bits {
    /// How this generator samples without replacement.
    fn algorithm(&self) -> Algorithm {
        Algorithm::Own
    }

    /// The width of the candidates for the bound `n`.
    fn span(&self, n: u64) -> Span {
        Span::tight(n)
    }

    /// Whether a candidate of 1 to `bits - 1` bits is always the leading bits of the `bits`-bit
    /// candidate that the same generator state would give. If so, one block of candidates can serve
    /// bounds of different widths.
    fn nests(&self, _bits: u32) -> bool {
        false
    }

    /// The generator, if the rule is the package's own and it allows peeking at its next chunks.
    fn preview(&mut self) -> Option<&mut dyn Preview> {
        None
    }

    /// Takes exactly `out.len()` candidates of at most 32 bits.
    fn narrow(&mut self, request: CandidateRequest, out: &mut [u32]) -> Result<()>;

    /// Takes exactly `out.len()` candidates of 33 to 54 bits.
    fn wide(&mut self, request: CandidateRequest, out: &mut [u64]) -> Result<()>;
}

/// The package's own rule: join as few fresh chunks as will do, and keep the leading bits.
pub struct LeadingBits<'a> {
    source: &'a mut dyn Source,
    isa: Isa,
    chunks: Scratch<u32>,
}

impl<'a> LeadingBits<'a> {
    pub fn new(source: &'a mut dyn Source, isa: Isa) -> Self {
        let chunks = Scratch::default();
        Self {
            source,
            isa,
            chunks,
        }
    }

    fn join<C: Value>(&mut self, bits: u32, out: &mut [C]) -> Result<()> {
        let width = self.source.width();
        let count = bits.div_ceil(width);
        let spare = count * width - bits;
        let chunks = self.chunks.take(out.len() * count as usize)?;
        self.source.fill(width, chunks)?;
        join_chunks(self.isa, chunks, width, out, move |joined| joined >> spare);
        Ok(())
    }
}

/// One draw of `index(n)` by the package's own rule, without the set-up cost of an `Indexer`.
#[inline(always)]
pub fn single_index(source: &mut impl Source, n: u64, host: &Host) -> Result<u64> {
    let (bits, width) = (Span::tight(n).bits, source.width());
    loop {
        let (mut candidate, mut wanted) = (0, bits);
        while wanted > 0 {
            let (mut chunk, taken) = ([0], wanted.min(width));
            source.fill(taken, &mut chunk)?;
            (candidate, wanted) = (candidate << taken | chunk[0].get(), wanted - taken);
        }
        if candidate < n {
            return Ok(candidate + 1);
        }
        host.tick(1)?;
    }
}

/// Divides `chunks`, of `width` bits each, equally among the slots of `out`. A slot's chunks are
/// concatenated, the first most significant, and passed through `cut`.
#[inline(always)]
pub fn join_chunks<C: Value>(
    isa: Isa,
    chunks: &[u32],
    width: u32,
    out: &mut [C],
    cut: impl Fn(u64) -> u64 + Copy,
) {
    #[inline(always)]
    fn join<C: Value>(
        count: usize,
        chunks: &[u32],
        width: u32,
        out: &mut [C],
        cut: impl Fn(u64) -> u64,
    ) {
        for (slot, parts) in out.iter_mut().zip(chunks.chunks_exact(count)) {
            *slot = C::new(cut(parts
                .iter()
                .fold(0, |all, part| all << width | part.get())));
        }
    }
    isa.run(
        #[inline(always)]
        // With the count and the width as constants, the usual cases vectorise well.
        || match (chunks.len().checked_div(out.len()), width) {
            (None, _) => {}
            (Some(1), _) => join(1, chunks, 0, out, cut),
            (Some(2), 16) => join(2, chunks, 16, out, cut),
            (Some(2), 32) => join(2, chunks, 32, out, cut),
            (Some(count), _) => join(count, chunks, width, out, cut),
        },
    );
}

impl Bits for LeadingBits<'_> {
    fn preview(&mut self) -> Option<&mut dyn Preview> {
        self.source.preview()
    }

    fn nests(&self, bits: u32) -> bool {
        bits <= self.source.width()
    }

    fn narrow(
        &mut self,
        CandidateRequest { bits, .. }: CandidateRequest,
        out: &mut [u32],
    ) -> Result<()> {
        let width = self.source.width();
        if bits == 0 {
            out.fill(0);
        } else if bits <= width {
            self.source.fill(bits, out)?;
        } else {
            self.join(bits, out)?;
        }
        Ok(())
    }

    fn wide(
        &mut self,
        CandidateRequest { bits, .. }: CandidateRequest,
        out: &mut [u64],
    ) -> Result<()> {
        if self.source.fill_pairs(bits, out) {
            return Ok(());
        }
        self.join(bits, out)
    }
}
