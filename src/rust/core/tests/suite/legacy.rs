//! R's old samplers, where a whole sample would be too large for the R tests.

use unbiasedsample_core::generators::{Kind, Uniforms};
use unbiasedsample_core::legacy::{Call, Era, sample};
use unbiasedsample_core::{Isa, Result};

use crate::rig::host;

/// Counts the uniforms that are taken.
struct Counter(usize);

impl Uniforms for Counter {
    fn kind(&self) -> Kind {
        Kind::Twister
    }

    fn fill_uniforms(&mut self, uniforms: &mut [f64]) -> Result<()> {
        self.0 += uniforms.len();
        uniforms.fill(0.5);
        Ok(())
    }
}

/// The uniforms that the first ten of 2^31 draws take.
fn uniforms_taken(era: Era, n: f64, replace: bool) -> usize {
    let call = Call::new(era, n, 2_f64.powi(31), replace).unwrap();
    let mut counter = Counter(0);
    sample(call, &mut counter, &host(Isa::PORTABLE), &mut [0.0; 10]).unwrap();
    counter.0
}

#[test]
fn before_r_3_4_a_long_sample_joins_uniforms_for_every_draw() {
    assert_eq!(uniforms_taken(Era::R3_0, 6.0, true), 20);
    assert_eq!(uniforms_taken(Era::R3_4, 6.0, true), 10);

    // The pool has more than 2^31 - 1 items for three draws.
    let n = 2_f64.powi(31) + 2.0;
    assert_eq!(uniforms_taken(Era::R3_0, n, false), 20);
    assert_eq!(uniforms_taken(Era::R3_4, n, false), 13);
}
