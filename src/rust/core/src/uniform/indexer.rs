//! `index(n)`: exactly uniform draws on `1..=n`.

use super::reject::{reject_across_spans, reject_narrow, reject_wide};
use super::reject_each::reject_each;
use super::window::Window;
use super::{Bits, CandidateRequest, Span, few_draws};
use crate::memory::Scratch;
use crate::{Algorithm, BLOCK, Host, Result, Value};

/// Draws by rejection from the candidates of one generator. Every `n` must be at least 1.
pub struct Indexer<'a> {
    bits: &'a mut dyn Bits,
    host: &'a Host<'a>,
    narrow: Scratch<u32>,
    wide: Scratch<u64>,
    can_look_ahead: bool,
    window: Window,
    /// The bits in each digit of an [exact](crate::exact) uniform. It is 16, which every generator
    /// gives in one chunk, except in tests. With 1 to 15 the distributions are the same, and a test
    /// can enumerate every string of bits.
    pub digit_bits: u32,
}

impl Drop for Indexer<'_> {
    fn drop(&mut self) {
        self.window.close(self.bits);
    }
}

impl<'a> Indexer<'a> {
    pub fn new(bits: &'a mut dyn Bits, host: &'a Host<'a>) -> Self {
        Self {
            can_look_ahead: bits.preview().is_some(),
            window: Window::new(),
            digit_bits: 16,
            bits,
            host,
            narrow: Scratch::default(),
            wide: Scratch::default(),
        }
    }

    pub fn host(&self) -> &'a Host<'a> {
        self.host
    }

    pub(crate) fn algorithm(&self) -> Algorithm {
        self.bits.algorithm()
    }

    pub(crate) fn can_look_ahead(&self) -> bool {
        self.can_look_ahead
    }

    /// Peeks at one or more of the generator's next words. The caller must then consume at least
    /// one, with `take_words`.
    #[inline(always)]
    pub(crate) fn look_ahead(&mut self) -> Result<&[u32]> {
        self.window.unused(self.bits, self.host)
    }

    #[inline(always)]
    pub(crate) fn take_words(&mut self, count: usize) {
        self.window.mark_used(count);
    }

    /// One draw of `index(n)`.
    #[inline(always)]
    pub fn one(&mut self, n: u64) -> Result<u64> {
        let mut drawn = [0];
        self.fill(n, &mut drawn)?;
        Ok(drawn[0])
    }

    /// Replaces each bound `n` in turn by a draw of `index(n)`.
    pub fn replace_bounds<V: Value>(&mut self, bounds: &mut [V]) -> Result<()> {
        /// With fewer bounds than this, single draws are faster than a block.
        const FEW: usize = 16;
        for block in bounds.chunks_mut(BLOCK) {
            let higher = |top: V, &bound: &V| if bound > top { bound } else { top };
            let largest = self
                .host
                .isa
                .run(|| block.iter().fold(V::new(1), higher))
                .get();
            let request = CandidateRequest::fixed(largest, Span::tight(largest).bits);
            if block.len() >= FEW && self.bits.nests(request.bits) {
                self.replace_nested(request, block)?;
                continue;
            }
            for slot in block {
                *slot = V::new(self.one(slot.get())?);
            }
        }
        Ok(())
    }

    /// `replace_bounds` for one block, where each bound's candidate is the leading bits of a
    /// candidate for `request`.
    fn replace_nested<V: Value>(
        &mut self,
        request: CandidateRequest,
        bounds: &mut [V],
    ) -> Result<()> {
        self.window.close(self.bits);
        let (bits, host, room) = (&mut *self.bits, self.host, &mut self.narrow);
        let candidates = room.take(bounds.len())?;
        reject_each(
            host.isa,
            request.bits,
            bounds,
            candidates,
            &mut |candidates| {
                host.tick(candidates.len())?;
                bits.narrow(request, candidates)
            },
        )
    }

    /// Fills `out` with draws of `index(n)`: a sample with replacement.
    #[inline(always)]
    pub fn fill<V: Value>(&mut self, n: u64, out: &mut [V]) -> Result<()> {
        if few_draws::suits_with_replacement(self, n, out.len()) {
            few_draws::with_replacement(self, n, out)
        } else {
            self.fill_by_blocks(n, out)
        }
    }

    #[inline(never)]
    fn fill_by_blocks<V: Value>(&mut self, n: u64, out: &mut [V]) -> Result<()> {
        let mut done = 0;
        while done < out.len() {
            done += self.fill_partial(n, &mut out[done..])?;
        }
        Ok(())
    }

    /// Writes draws of `index(n)` at the start of `out`, and returns how many, which may be none.
    /// It takes no more candidates than `out` has room for, so it never consumes one that a
    /// draw-by-draw loop would not.
    pub fn fill_partial<V: Value>(&mut self, n: u64, out: &mut [V]) -> Result<usize> {
        self.reject_block::<false, V>(n, self.bits.span(n), out)
    }

    /// Like [`fill_partial`](Self::fill_partial), for `index(n)`, `index(n - 1)` and so on.
    pub fn fill_partial_falling<V: Value>(&mut self, n: u64, out: &mut [V]) -> Result<usize> {
        /// Within this distance of a span's end, blocks that stay inside the span are too short to
        /// be fast, so one block crosses into the next spans.
        const CROSSING: u64 = 48;
        if few_draws::suits_falling(self, n) {
            return self.host.isa.run(
                #[inline(always)]
                || few_draws::falling(self, n, out),
            );
        }
        let span = self.bits.span(n);
        if n == 1 || n - span.least >= CROSSING || !self.bits.nests(span.bits) {
            return self.reject_block::<true, V>(n, span, out);
        }
        // The last draw, `index(1)`, takes no candidate.
        let count = (2 * CROSSING).min(n - 1).min(out.len() as u64) as usize;
        self.host.tick(count)?;
        self.window.close(self.bits);
        let candidates = self.narrow.take(count)?;
        self.bits
            .narrow(CandidateRequest::fixed(n, span.bits), candidates)?;
        Ok(reject_across_spans(candidates, n, out))
    }

    fn reject_block<const FALLING: bool, V: Value>(
        &mut self,
        n: u64,
        span: Span,
        out: &mut [V],
    ) -> Result<usize> {
        let mut count = out.len().min(BLOCK);
        if FALLING {
            // Even if every candidate is kept, the bound must not leave the span.
            count = (count as u64).min(n - span.least + 1) as usize;
        }
        self.host.tick(count)?;
        self.window.close(self.bits);
        let request = CandidateRequest {
            n,
            falling: FALLING,
            bits: span.bits,
        };
        if span.bits <= 32 {
            let candidates = self.narrow.take(count)?;
            self.bits.narrow(request, candidates)?;
            Ok(reject_narrow::<FALLING, V>(
                self.host.isa,
                candidates,
                n,
                out,
            ))
        } else {
            let candidates = self.wide.take(count)?;
            self.bits.wide(request, candidates)?;
            Ok(reject_wide::<FALLING, V>(self.host.isa, candidates, n, out))
        }
    }
}
