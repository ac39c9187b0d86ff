//! Buffered random digits, for samplers that can't tell in advance how many they will use.

use num_bigint::BigUint;

use super::uniform::Uniform;
use crate::uniform::Indexer;
use crate::{Host, Result};

const ROOM: usize = 256;

/// Digits, fetched a block at a time. If the generator allows peeking, only the digits that were
/// used are consumed. Otherwise a block holds only the digits that are certain to be used.
pub struct Digits<'a, 'b> {
    indexer: &'a mut Indexer<'b>,
    /// The bits in a digit.
    pub bits: u32,
    /// A lower bound, set by the caller, on how many digits it will use after the next one.
    pub promised: usize,
    block: [u32; ROOM],
    next: usize,
    end: usize,
}

impl Drop for Digits<'_, '_> {
    fn drop(&mut self) {
        self.consume_used();
    }
}

impl<'a, 'b> Digits<'a, 'b> {
    #[inline]
    pub fn new(indexer: &'a mut Indexer<'b>) -> Self {
        Self {
            bits: indexer.digit_bits,
            indexer,
            promised: 0,
            block: [0; ROOM],
            next: 0,
            end: 0,
        }
    }

    pub fn host(&self) -> &'b Host<'b> {
        self.indexer.host()
    }

    /// The generator, advanced past the digits that were used.
    pub fn indexer(&mut self) -> &mut Indexer<'b> {
        debug_assert!(self.indexer.can_look_ahead() || self.next == self.end);
        self.consume_used();
        self.indexer
    }

    /// Advances the generator past the digits that were used, and empties the buffer.
    fn consume_used(&mut self) {
        if self.indexer.can_look_ahead() {
            self.indexer.take_words(self.next);
        }
        (self.next, self.end) = (0, 0);
    }

    #[inline(always)]
    pub fn digit(&mut self) -> Result<u32> {
        if self.next == self.end {
            self.fetch()?;
        }
        let digit = self.block[self.next % ROOM];
        self.next += 1;
        Ok(digit)
    }

    /// The unused digits in the buffer, which may be none.
    #[inline(always)]
    pub fn buffered(&self) -> &[u32] {
        &self.block[self.next..self.end]
    }

    /// Peeks at 1 to `certain` of the next digits. The caller must go on to use at least `certain`.
    pub fn peek(&mut self, certain: usize) -> Result<&[u32]> {
        if self.next == self.end {
            self.promised = certain - 1;
            self.fetch()?;
            self.promised = 0;
        }
        Ok(&self.block[self.next..self.end.min(self.next + certain)])
    }

    /// Marks `count` buffered digits as used.
    #[inline(always)]
    pub fn skip(&mut self, count: usize) {
        self.next += count;
    }

    #[inline(never)]
    fn fetch(&mut self) -> Result<()> {
        self.consume_used();
        if self.indexer.can_look_ahead() {
            let (words, spare) = (self.indexer.look_ahead()?, 32 - self.bits);
            for (digit, word) in self.block.iter_mut().zip(words) {
                *digit = word >> spare;
            }
            self.end = words.len().min(ROOM);
        } else {
            let block = &mut self.block[..ROOM.min(self.promised + 1)];
            self.indexer.fill(1 << self.bits, block)?;
            block.iter_mut().for_each(|draw| *draw -= 1);
            self.end = block.len();
        }
        Ok(())
    }

    /// A fresh uniform, with its first digit.
    pub fn uniform(&mut self) -> Result<Uniform> {
        Ok(Uniform::starting(self.digit()?.into(), self.bits))
    }

    /// Whether a fresh uniform is below a fraction.
    pub fn toss(&mut self, numerator: &BigUint, denominator: &BigUint) -> Result<bool> {
        self.uniform()?.is_below(numerator, denominator, self)
    }

    /// Which of `count` equal parts a fresh uniform lies in, from 0. There are 2 to 2^28 parts.
    #[inline(always)]
    pub fn pick_part(&mut self, count: u64) -> Result<u64> {
        let (mut known, mut bits) = (u64::from(self.digit()?), self.bits);
        // A cell that is wider than a part can't lie within one.
        while count > 1 << bits {
            known = known << self.bits | u64::from(self.digit()?);
            bits += self.bits;
        }
        // In units that make the cell `count` wide, the next part starts `gap` above its start.
        let part = (known * count) >> bits;
        let mut gap = ((part + 1) << bits) - known * count;
        while gap < count {
            let passed = u64::from(self.digit()?) * count;
            if gap << self.bits <= passed {
                return Ok(part + 1);
            }
            gap = (gap << self.bits) - passed;
        }
        Ok(part)
    }

    /// Folds a fresh word, `index(2^32) - 1`, into each of `slots`.
    #[inline(always)]
    pub fn fold_words(&mut self, slots: &mut [u32], fold: impl Fn(u32, u32) -> u32) -> Result<()> {
        self.consume_used();
        let mut done = 0;
        while done < slots.len() {
            let (looks, rest) = (self.indexer.can_look_ahead(), &mut slots[done..]);
            let words = if looks {
                self.indexer.look_ahead()?
            } else {
                // The draw 2^32 wraps to 0, and subtracting 1 wraps it back.
                let block = &mut self.block[..rest.len().min(ROOM)];
                self.indexer.fill(1 << 32, block)?;
                block
                    .iter_mut()
                    .for_each(|draw| *draw = draw.wrapping_sub(1));
                block
            };
            let count = words.len().min(rest.len());
            for (slot, &word) in rest.iter_mut().zip(words) {
                *slot = fold(*slot, word);
            }
            if looks {
                self.indexer.take_words(count);
            }
            done += count;
        }
        Ok(())
    }
}
