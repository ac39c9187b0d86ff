//! Binomial draws of many sizes and one chance.

use super::binomial::{Binomial, Double};
use super::inversion::{UNSURE, write_guide};
use super::law::{Law, Reflection};
use super::variates::{SMALL_MODE, Variates};
use crate::Result;
use crate::memory::{Reserved, gathered, reserve};

/// Sizes below this can have a guide table. All others share one that holds only `UNSURE`.
const SIZES: usize = 128;
const GUIDE_BITS: u32 = 8;

/// A guide takes about as long to write as this many draws.
const USES_BEFORE_GUIDE: u8 = 4;

/// Guides for the sizes that have come up often under the latest chance.
#[derive(Default)]
pub struct Thinner {
    chance: f64,
    /// Empty until a call has enough sizes to repay the allocation.
    guides: Vec<[u8; 1 << GUIDE_BITS]>,
    uses: Vec<u8>,
}

impl Thinner {
    /// Replaces each size, of at most 2^53, by a binomial draw with a chance from 0 to 1.
    pub fn thin(&mut self, variates: &mut Variates, sizes: &mut [u64], chance: f64) -> Result<()> {
        const BLOCK: usize = 1 << 12;
        self.prepare(chance, sizes.len())?;
        let (chance, is_flipped) = Double::reflected(chance);
        for sizes in sizes.chunks_mut(BLOCK) {
            variates.host().tick(sizes.len())?;
            if !chance.is_zero() {
                variates.host().isa.run(
                    #[inline(always)]
                    || self.thin_block(variates, sizes, chance, is_flipped),
                )?;
            } else if !is_flipped {
                sizes.fill(0);
            }
        }
        Ok(())
    }

    fn prepare(&mut self, chance: f64, len: usize) -> Result<()> {
        /// Making room for the guides takes about as long as this many draws.
        const FEW: usize = 64;
        if self.guides.is_empty() && len >= FEW {
            reserve(&mut self.guides, SIZES as u64 + 1)?;
            self.guides.pad_to(SIZES + 1, [UNSURE; 1 << GUIDE_BITS]);
            self.guides[0].fill(0);
            self.uses = gathered([0; SIZES])?;
        }
        if chance != self.chance {
            self.chance = chance;
            for (uses, guide) in self.uses.iter_mut().zip(&mut self.guides) {
                if std::mem::take(uses) > USES_BEFORE_GUIDE {
                    guide.fill(UNSURE);
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn thin_block(
        &mut self,
        variates: &mut Variates,
        sizes: &mut [u64],
        chance: Double,
        is_flipped: bool,
    ) -> Result<()> {
        let bits = variates.digits.bits.min(GUIDE_BITS);
        let spare = variates.digits.bits - bits;
        let unreflected = |size, k| Reflection::default().after(size, is_flipped).of(k);
        let mut open = sizes.iter().filter(|&&size| size > 0).count();
        let mut done = 0;
        while open > 0 {
            if let Some(guides) = self.guides.first_chunk::<{ SIZES + 1 }>() {
                // A size of 0 looks at a digit, but leaves it for the next.
                let (digits, mut used) = (variates.digits.buffered(), 0);
                for slot in &mut sizes[done..] {
                    let Some(digit) = digits.get(used) else { break };
                    let size = *slot;
                    let k =
                        guides[size.min(SIZES as u64) as usize][(digit >> spare) as u8 as usize];
                    if k == UNSURE {
                        break;
                    }
                    *slot = unreflected(size, k.into());
                    (done, used) = (done + 1, used + usize::from(size > 0));
                }
                variates.digits.skip(used);
                open -= used;
            }
            if let Some(slot) = sizes.get_mut(done).filter(|size| **size > 0) {
                let size = *slot;
                let law = Binomial { size, chance };
                open -= 1;
                variates.digits.promised = open;
                *slot = unreflected(size, variates.draw(&law)?);
                self.note_use(&law, bits, variates.extra_error);
            }
            done += 1;
        }
        Ok(())
    }

    #[inline(always)]
    fn note_use(&mut self, law: &Binomial<Double>, bits: u32, extra_error: f64) {
        let size = law.size.min(SIZES as u64) as usize;
        if let Some(uses) = self.uses.get_mut(size) {
            if *uses == USES_BEFORE_GUIDE && law.mode() < SMALL_MODE {
                write_guide(law, extra_error, &mut self.guides[size][..1 << bits]);
            }
            *uses = uses.saturating_add(1);
        }
    }
}
