//! Hypergeometric draws.

use super::inversion::ROUGH;
use super::law::{Law, Pair, Reflection, STEP_ERROR, midpoint_error, scaled};
use super::variates::Variates;
use crate::exact::estimate::{Estimate, power};
use crate::exact::uniform::Fraction;
use crate::{Result, Value};

/// The size of the intersection of two random sets among `total` items, where
/// `fewer <= more <= total / 2`.
#[derive(Clone, Copy, Default)]
pub struct Hypergeometric {
    fewer: u64,
    more: u64,
    total: u64,
}

impl Hypergeometric {
    /// The law of the white balls among those drawn, reflected so that it starts at 0.
    #[inline(always)]
    pub fn reflected(white: u64, black: u64, drawn: u64) -> (Self, Reflection) {
        let total = white + black;
        let (rarer, taken) = (white.min(black), drawn.min(total - drawn));
        let reflection = Reflection::default()
            .after(drawn, white > black)
            .after(rarer, taken < drawn);
        let (fewer, more) = (rarer.min(taken), rarer.max(taken));
        (Self { fewer, more, total }, reflection)
    }

    /// The items in neither set, if the sets have none in common.
    #[inline(always)]
    fn outside(&self) -> u64 {
        self.total - self.fewer - self.more
    }

    /// `f(0)`, four factors at a time: `x (x - 1) (x - 2) (x - 3)` is `y (y + 2)` for
    /// `y = x (x - 3)`. No factor brings more than 9 roundings.
    #[inline(always)]
    fn first_by_product(&self) -> Estimate {
        let (mut above, mut below) = ((self.total - self.more) as f64, self.total as f64);
        let four = |x: f64| x * (x - 3.0) * (x * (x - 3.0) + 2.0);
        let mut value = 1.0;
        for _ in 0..self.fewer / 4 {
            value *= four(above) / four(below);
            (above, below) = (above - 4.0, below - 4.0);
        }
        let few =
            |x: f64| [1.0, x, x * (x - 1.0), x * (x - 1.0) * (x - 2.0)][self.fewer as usize % 4];
        value *= few(above) / few(below);
        let error = self.fewer as f64 * STEP_ERROR;
        Estimate { value, error }
    }
}

impl Law for Hypergeometric {
    #[inline(always)]
    fn pairs(&self) -> impl Iterator<Item = Pair> {
        let pair = |top, bottom| Pair { top, bottom };
        [pair(self.fewer, 1), pair(self.more, self.outside() + 1)].into_iter()
    }

    #[inline(always)]
    fn odds(&self) -> f64 {
        1.0
    }

    fn exact_odds(&self) -> Fraction {
        (1_u32.into(), 1_u32.into())
    }

    #[inline(always)]
    fn most(&self) -> u64 {
        self.fewer
    }

    #[inline(always)]
    fn mode(&self) -> u64 {
        scaled(self.fewer + 1, self.more + 1, self.total + 2)
    }

    #[inline(always)]
    fn spread(&self, mode: u64) -> u64 {
        scaled(mode + 1, self.outside() + mode + 1, self.total + 2)
    }

    /// The product of `(total - more - i) / (total - i)` over `i < fewer`.
    #[inline(always)]
    fn first(&self) -> Estimate {
        /// A longer product takes more time than the sum of the law's series.
        const LONGEST: u64 = 256;
        let below = (2 * self.total + 1 - self.fewer) as i64;
        let above = (below - 2 * self.more as i64) as f64;
        let error = midpoint_error(self.fewer, above, 1.0);
        // This condition implies a total below 2^17, so the product's first factors are exact.
        if error > ROUGH && self.fewer <= LONGEST {
            return self.first_by_product();
        }
        let value = power::<9>(above / below as f64, self.fewer);
        Estimate { value, error }
    }
}

impl Variates<'_, '_> {
    #[inline(always)]
    pub(super) fn hypergeometric(&mut self, white: u64, black: u64, drawn: u64) -> Result<u64> {
        let (law, reflection) = Hypergeometric::reflected(white, black, drawn);
        Ok(reflection.of(if law.most() == 0 { 0 } else { self.draw(&law)? }))
    }

    /// Replaces each number of balls `drawn` by how many of them are white. No number may exceed
    /// 2^53, and none of those drawn may exceed the white and the black together.
    pub fn hypergeometrics(
        &mut self,
        white: &[u64],
        black: &[u64],
        drawn: &mut [u64],
    ) -> Result<()> {
        self.host().isa.run(
            #[inline(always)]
            || {
                self.draw_each(
                    drawn,
                    #[inline(always)]
                    |i, drawn| Hypergeometric::reflected(white[i], black[i], drawn),
                )
            },
        )
    }

    /// Fills `out` with hypergeometric draws that share their parameters.
    pub fn repeat_hypergeometric<V: Value>(
        &mut self,
        [white, black, drawn]: [u64; 3],
        out: &mut [V],
    ) -> Result<()> {
        let (law, reflection) = Hypergeometric::reflected(white, black, drawn);
        self.repeat(&law, reflection, out)
    }
}
