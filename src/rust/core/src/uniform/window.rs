//! A buffer for peeking at a generator's next words without consuming them.

use super::Bits;
use crate::{Host, Result};

/// A window starts short, so that one draw pays for few words, and grows up to this length.
const WIDEST: usize = 256;
const NARROWEST: usize = 8;

pub struct Window {
    words: [u32; WIDEST],
    len: usize,
    /// How many of the words were used. The generator skips them when the window advances or
    /// closes.
    used: usize,
    next_len: usize,
}

impl Window {
    pub fn new() -> Self {
        Self {
            words: [0; WIDEST],
            len: 0,
            used: 0,
            next_len: NARROWEST,
        }
    }

    /// At least one unused word, which the caller must use. `bits` must have a preview.
    #[inline(always)]
    pub fn unused(&mut self, bits: &mut dyn Bits, host: &Host) -> Result<&[u32]> {
        if self.used == self.len {
            self.advance(bits, host)?;
        }
        Ok(&self.words[self.used..self.len])
    }

    #[inline(always)]
    pub fn mark_used(&mut self, count: usize) {
        self.used += count;
    }

    #[inline(never)]
    fn advance(&mut self, bits: &mut dyn Bits, host: &Host) -> Result<()> {
        host.tick(self.used)?;
        let generator = bits.preview().expect("the caller has checked");
        generator.skip(self.used);
        (self.len, self.used) = (generator.peek(&mut self.words[..self.next_len]), 0);
        self.next_len = WIDEST.min(4 * self.next_len);
        Ok(())
    }

    /// Advances the generator past the used words. Do this before any other use of it.
    #[inline]
    pub fn close(&mut self, bits: &mut dyn Bits) {
        if self.len > 0 {
            bits.preview().expect("it was peeked at").skip(self.used);
            (self.len, self.used, self.next_len) = (0, 0, NARROWEST);
        }
    }
}
