//! R's generator through `unif_rand()`, for the kinds that the core does not have.

use unbiasedsample_core::generators::{Kind, Quantized, Uniforms, leading_16};
use unbiasedsample_core::{Error, Result};

use super::ffi;
use super::shield::Shield;

/// A generator is stuck once this many values in a row start with the same 16 bits. Rejection
/// would wait for ever on it.
const LONGEST_RUN: u32 = 1 << 16;

/// R's state must be loaded while it is in use.
pub(super) fn unif_rand(shield: Shield, kind: Kind) -> Quantized<UnifRand> {
    Quantized(UnifRand {
        shield,
        kind,
        leading: 0,
        run: 0,
    })
}

pub struct UnifRand<'a> {
    shield: Shield<'a>,
    kind: Kind,
    /// How the last value started, and how many in a row did so.
    leading: u32,
    run: u32,
}

impl Uniforms for UnifRand<'_> {
    fn kind(&self) -> Kind {
        self.kind
    }

    #[inline(always)]
    fn fill_uniforms(&mut self, uniforms: &mut [f64]) -> Result<()> {
        // SAFETY: R's state is loaded.
        let mut fill = || uniforms.fill_with(|| unsafe { ffi::unif_rand() });
        // Only a user-supplied generator can raise an error.
        if self.kind == Kind::Coarse {
            self.shield.call(fill)?;
        } else {
            fill();
        }
        for leading in uniforms.iter().copied().map(leading_16) {
            self.run = if leading == self.leading {
                self.run + 1
            } else {
                1
            };
            self.leading = leading;
        }
        if self.run >= LONGEST_RUN {
            return Err(Error::Stuck);
        }
        Ok(())
    }
}
