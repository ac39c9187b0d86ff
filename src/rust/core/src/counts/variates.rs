//! Random variates: chooses between inversion and rejection for each law.

use super::envelope::Envelope;
use super::inversion::{self, UNSURE, write_guide};
use super::law::{Law, Reflection};
use crate::exact::digits::Digits;
use crate::exact::estimate::Estimate;
use crate::uniform::Indexer;
use crate::{Host, Result, Value};

/// A law is drawn by inversion if its mode is below this. Changing it changes the draws.
pub const SMALL_MODE: u64 = 32;

/// Draws counts, each in bounded expected time.
pub struct Variates<'a, 'b> {
    pub(super) digits: Digits<'a, 'b>,
    /// Tests add this to the error of every estimate. It changes no draw, and at 1 leaves every
    /// comparison to big integers.
    pub extra_error: f64,
}

impl<'a, 'b> Variates<'a, 'b> {
    #[inline]
    pub fn new(indexer: &'a mut Indexer<'b>) -> Self {
        let (digits, extra_error) = (Digits::new(indexer), 0.0);
        Self {
            digits,
            extra_error,
        }
    }

    pub fn host(&self) -> &'b Host<'b> {
        self.digits.host()
    }

    /// A draw from a law that has more than one value.
    #[inline(always)]
    pub(super) fn draw(&mut self, law: &impl Law) -> Result<u64> {
        let mode = law.mode();
        if mode < SMALL_MODE {
            inversion::draw(law, inversion::first(law), self)
        } else {
            Envelope::new(law, mode).draw(law, self)
        }
    }

    /// Replaces each of `slots` by a draw from the law `law_of(place, slot)`.
    ///
    /// Setting up a law is a long chain of dependent operations. A batch of laws is set up first,
    /// so that their chains overlap. Between draws, each would start after a mispredicted branch.
    #[inline(always)]
    pub(super) fn draw_each<L: Law + Default>(
        &mut self,
        slots: &mut [u64],
        law_of: impl Fn(usize, u64) -> (L, Reflection),
    ) -> Result<()> {
        const BATCH: usize = 32;
        let mut laws = [(L::default(), Reflection::default()); BATCH];
        let mut firsts = [Estimate::default(); BATCH];
        let (mut modes, mut envelopes) = ([0; BATCH], [Envelope::default(); BATCH]);
        for (start, slots) in (0..).step_by(BATCH).zip(slots.chunks_mut(BATCH)) {
            self.host().tick(slots.len())?;
            let (mut open, mut small) = (0_u32, 0_u32);
            for (i, slot) in slots.iter_mut().enumerate() {
                let (law, reflection) = law_of(start + i, *slot);
                (laws[i], modes[i], *slot) = ((law, reflection), law.mode(), reflection.of(0));
                open |= u32::from(law.most() > 0) << i;
                small |= u32::from(modes[i] < SMALL_MODE) << i;
            }
            for i in places(open & small) {
                firsts[i] = inversion::first(&laws[i].0);
            }
            for i in places(open & !small) {
                envelopes[i] = Envelope::new(&laws[i].0, modes[i]);
            }
            for i in places(open) {
                let (law, reflection) = &laws[i];
                self.digits.promised = (open >> i).count_ones() as usize - 1;
                slots[i] = reflection.of(if small >> i & 1 == 1 {
                    inversion::draw(law, firsts[i], self)?
                } else {
                    envelopes[i].draw(law, self)?
                });
            }
        }
        Ok(())
    }

    /// Fills `out` with draws from one law, which is set up once.
    pub(super) fn repeat<V: Value>(
        &mut self,
        law: &impl Law,
        reflection: Reflection,
        out: &mut [V],
    ) -> Result<()> {
        if law.most() == 0 {
            let value = V::new(reflection.of(0));
            return self.host().sweep(out.len(), |range| out[range].fill(value));
        }
        let (mode, len) = (law.mode(), out.len());
        if mode < SMALL_MODE {
            return self.repeat_inversion(law, reflection, out);
        }
        let envelope = Envelope::new(law, mode);
        self.host().isa.run(
            #[inline(always)]
            || {
                let mut done = 0;
                while done < len {
                    self.digits.promised = len - 1 - done;
                    out[done] = V::new(reflection.of(envelope.draw(law, self)?));
                    done += 1;
                    done += envelope.draw_fast(law, reflection, self, &mut out[done..]);
                }
                Ok(())
            },
        )
    }

    fn repeat_inversion<V: Value>(
        &mut self,
        law: &impl Law,
        reflection: Reflection,
        out: &mut [V],
    ) -> Result<()> {
        /// From this many draws on, a guide table saves more time than it costs.
        const FEW: usize = 8;
        const MOST_BITS: u32 = 12;
        let (first, len) = (inversion::first(law), out.len());
        let bits = self.digits.bits.min(MOST_BITS).min((64 * len + 1).ilog2());
        let (mut room, spare) = (None, self.digits.bits - bits);
        let guide = (len >= FEW).then(|| {
            let guide = room.insert([UNSURE; 1 << MOST_BITS]);
            write_guide(law, self.extra_error, &mut guide[..1 << bits]);
            &*guide
        });
        let mut done = 0;
        while done < len {
            self.digits.promised = len - 1 - done;
            out[done] = V::new(reflection.of(inversion::draw(law, first, self)?));
            done += 1;
            let Some(guide) = guide else { continue };
            let mut used = 0;
            for (slot, &digit) in out[done..].iter_mut().zip(self.digits.buffered()) {
                let k = guide[(digit >> spare) as usize % guide.len()];
                if k == UNSURE {
                    break;
                }
                (*slot, used) = (V::new(reflection.of(k.into())), used + 1);
            }
            self.digits.skip(used);
            done += used;
        }
        Ok(())
    }
}

/// The places of the set bits, in order.
#[inline(always)]
fn places(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then_some(mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        place
    })
}
