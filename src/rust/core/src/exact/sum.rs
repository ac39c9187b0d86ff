//! Exact sums of weights.

use num_bigint::BigUint;

use crate::memory::for_each_grouped;
use crate::weight::LEAST_MAGNITUDE;
use crate::{Host, Result, Weight};

/// The exponent at which the first bin starts.
const ORIGIN: i64 = LEAST_MAGNITUDE as i64;

/// The exponents that share a bin. With 2^31 terms of 64 bits, a bin stays below 2^126.
const BIN_WIDTH: usize = 32;

/// Enough for the upper limb of the largest double.
const BINS: usize = 66;

/// The bits of a limb, and the most limbs that can be summed in a word.
const LIMB: u32 = 52;
const STRETCH: usize = 1 << (u64::BITS - LIMB);

/// Significands of 63 bits fit two limbs if their exponents differ by no more than this.
const SPREAD: u32 = 2 * LIMB - 63;

/// A power of two of which all the weights are whole multiples.
#[derive(Clone, Copy, Default)]
pub struct Unit {
    bin: usize,
}

impl Unit {
    pub fn exponent(self) -> i64 {
        ORIGIN + (self.bin * BIN_WIDTH) as i64
    }

    /// A positive weight as a number of units.
    pub fn count<W: Weight>(self, weight: W) -> BigUint {
        let (significand, exponent) = weight.parts();
        BigUint::from(significand) << (exponent - self.exponent())
    }
}

/// A sum that is binned by exponent, so that a term costs about the same whatever its size.
pub struct Sum {
    bins: [u128; BINS],
    /// The bins outside `first..end` are empty.
    first: usize,
    end: usize,
}

impl Sum {
    /// Sums `term(weight)` over the weights. `term` is called twice for each, and should not
    /// branch.
    #[inline]
    pub fn of<W: Weight>(weights: &[W], term: impl Fn(W) -> W, host: &Host) -> Result<Self> {
        let mut sum = Self {
            bins: [0; BINS],
            first: BINS,
            end: 0,
        };
        for weights in weights.chunks(STRETCH) {
            host.tick(weights.len())?;
            host.isa.run(
                #[inline(always)]
                || sum.add_stretch(weights, &term),
            );
        }
        Ok(sum)
    }

    #[inline(always)]
    fn add_stretch<W: Weight>(&mut self, weights: &[W], term: impl Fn(W) -> W) {
        let split = |weight| {
            let (significand, exponent) = term(weight).parts();
            (significand, (exponent - ORIGIN) as u32)
        };
        let (mut least, mut most) = (u32::MAX, 0);
        for &weight in weights {
            let (significand, place) = split(weight);
            least = least.min(if significand == 0 { u32::MAX } else { place });
            most = most.max(place);
        }
        if least > most {
            return;
        }
        self.first = self.first.min(least as usize / BIN_WIDTH);
        self.end = self.end.max((most + LIMB) as usize / BIN_WIDTH + 1);
        if most - least > SPREAD {
            return for_each_grouped(weights, |weight| self.add_term(split(weight)));
        }
        // Weights of similar size are summed in registers, which is several times as fast.
        let (mut lower, mut upper) = (0, 0);
        for &weight in weights {
            let (significand, place) = split(weight);
            let shift = place.saturating_sub(least);
            lower += (significand << shift) % (1 << LIMB);
            upper += significand >> (LIMB - shift);
        }
        self.add_term((lower, least));
        self.add_term((upper, least + LIMB));
    }

    #[inline(always)]
    fn add_term(&mut self, (value, place): (u64, u32)) {
        let place = place as usize;
        self.bins[place / BIN_WIDTH] += u128::from(value) << (place % BIN_WIDTH);
    }

    /// A unit for the terms, of which one must be positive.
    pub fn unit(&self) -> Unit {
        Unit { bin: self.first }
    }

    /// The sum as a number of units.
    pub fn count(&self, unit: Unit) -> BigUint {
        let bins = self.bins.get(unit.bin..self.end).unwrap_or_default();
        let mut digits = [0; BINS + 3];
        let (digits, mut carry) = (&mut digits[..bins.len() + 3], 0);
        for (i, digit) in digits.iter_mut().enumerate() {
            carry += bins.get(i).unwrap_or(&0);
            *digit = carry as u32;
            carry >>= BIN_WIDTH;
        }
        BigUint::from_slice(digits)
    }
}

/// The weight if `is_wanted`, and otherwise zero.
#[inline(always)]
pub fn only_if<W: Weight>(is_wanted: bool, weight: W) -> W {
    if is_wanted { weight } else { W::default() }
}
