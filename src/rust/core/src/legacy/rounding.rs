//! R's indices before 3.6.0: multiply a uniform by `n`, and take the floor.

use crate::generators::{Kind, Uniforms};
use crate::memory::Scratch;
use crate::{BLOCK, Host, Result, Value};

/// Above this `n`, R builds each uniform from two.
pub const ONE_UNIFORM_LIMIT: f64 = i32::MAX as f64;

/// The same limit for the generators from which R expects only 25 bits.
const COARSE_LIMIT: f64 = ((1 << 25) - 1) as f64;

/// R's `ru()`: 25 bits of one uniform, followed by all of another. The sum can round up to 1.
#[inline(always)]
pub fn join_uniforms(high: f64, low: f64) -> f64 {
    const STEPS: f64 = (1 << 25) as f64;
    (f64::from((high * STEPS) as u32) + low) / STEPS
}

pub struct Rounding<'a> {
    uniforms: &'a mut dyn Uniforms,
    host: &'a Host<'a>,
    /// Above this `n`, two uniforms are joined.
    limit: f64,
    /// Whether an independent draw is `floor(n * u + 1)`, where the sum can round up to the next
    /// whole number, rather than `floor(n * u) + 1`.
    adds_before_floor: bool,
    block: Scratch<f64>,
}

impl<'a> Rounding<'a> {
    /// `R_unif_index()` of R 3.4 and 3.5.
    pub fn new(uniforms: &'a mut dyn Uniforms, host: &'a Host<'a>) -> Self {
        let limit = match uniforms.kind() {
            Kind::Coarse => COARSE_LIMIT,
            _ => ONE_UNIFORM_LIMIT,
        };
        Self {
            uniforms,
            host,
            limit,
            adds_before_floor: false,
            block: Scratch::default(),
        }
    }

    /// The indices of older releases. They joined uniforms for all the draws of a call or for
    /// none, whatever the generator.
    pub(super) fn before_3_4(
        joins: bool,
        uniforms: &'a mut dyn Uniforms,
        host: &'a Host<'a>,
    ) -> Self {
        Self {
            limit: if joins { 0.0 } else { f64::INFINITY },
            adds_before_floor: true,
            ..Self::new(uniforms, host)
        }
    }

    /// Fills `out` with independent draws from `1..=n`. Rounding can also give `n + 1`.
    pub fn fill<V: Value>(&mut self, n: f64, out: &mut [V]) -> Result<()> {
        out.chunks_mut(BLOCK)
            .try_for_each(|block| self.fill_partial(n, block).map(drop))
    }

    /// Writes some draws at the start of `out`, and returns how many.
    pub(super) fn fill_partial<V: Value>(&mut self, n: f64, out: &mut [V]) -> Result<usize> {
        if self.adds_before_floor {
            self.multiply(n, 0.0, |product| (product + 1.0).get(), out)
        } else {
            self.multiply(n, 0.0, floor_plus_one, out)
        }
    }

    /// Like `fill_partial`, with an `n` that falls by one with each draw. It stops where `n`
    /// reaches the limit, since the draws after that take one uniform each.
    pub(super) fn fill_partial_falling<V: Value>(
        &mut self,
        n: u64,
        out: &mut [V],
    ) -> Result<usize> {
        let above_limit = n.saturating_sub(self.limit as u64);
        let same_method = if above_limit > 0 { above_limit } else { n };
        let count = same_method.min(out.len() as u64) as usize;
        self.multiply(n as f64, 1.0, floor_plus_one, &mut out[..count])
    }

    /// Writes `to_index(n * u)` for up to a block of uniforms, and lowers `n` by `step` after each.
    fn multiply<V: Value>(
        &mut self,
        mut n: f64,
        step: f64,
        to_index: impl Fn(f64) -> u64,
        out: &mut [V],
    ) -> Result<usize> {
        let count = out.len().min(BLOCK);
        self.host.tick(count)?;
        let joined = n > self.limit;
        let per_draw = 1 + usize::from(joined);
        let block = self.block.take(per_draw * count)?;
        self.uniforms.fill_uniforms(block)?;
        for (slot, parts) in out.iter_mut().zip(block.chunks_exact(per_draw)) {
            let u = if joined {
                join_uniforms(parts[0], parts[1])
            } else {
                parts[0]
            };
            *slot = V::new(to_index(n * u));
            n -= step;
        }
        Ok(count)
    }
}

fn floor_plus_one(product: f64) -> u64 {
    product.get().wrapping_add(1)
}
