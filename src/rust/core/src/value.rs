//! The types that hold a draw.

/// From 2^52 to 2^53, consecutive doubles differ by 1. So adding this to a smaller number rounds it
/// to an integer, which is then in the low bits of the sum.
pub(crate) const UNIT_STEPS: f64 = (1_u64 << 52) as f64;

/// A whole number as an output vector stores it. Draws start at 1, so the default, 0, is free to
/// mean "none". The caller picks a type that is wide enough for the population.
pub trait Value: Copy + Default + PartialOrd + std::ops::Add<Output = Self> {
    /// The largest draw that it holds.
    const MOST: u64 = crate::MAX_POPULATION;

    fn new(value: u64) -> Self;
    fn get(self) -> u64;

    /// The integer part of `number`, which must fit the type.
    #[inline(always)]
    fn truncating(number: f64) -> Self {
        Self::new(number.get())
    }

    /// The same slice, if it is one that the 32-bit vector kernels can write.
    fn as_words(_values: &mut [Self]) -> Option<&mut [u32]> {
        None
    }

    /// The same slice, if it is one that the 64-bit vector kernel can write.
    fn as_doubles(_values: &mut [Self]) -> Option<&mut [f64]> {
        None
    }
}

impl Value for u32 {
    const MOST: u64 = u32::MAX as u64;

    #[inline(always)]
    fn new(value: u64) -> Self {
        value as u32
    }

    #[inline(always)]
    fn get(self) -> u64 {
        self.into()
    }

    /// Unlike a cast, this vectorises.
    #[inline(always)]
    fn truncating(number: f64) -> Self {
        let rounded = number + UNIT_STEPS;
        (rounded.to_bits() - u64::from(rounded - UNIT_STEPS > number)) as u32
    }

    #[inline(always)]
    fn as_words(values: &mut [Self]) -> Option<&mut [u32]> {
        Some(values)
    }
}

impl Value for u64 {
    #[inline(always)]
    fn new(value: u64) -> Self {
        value
    }

    #[inline(always)]
    fn get(self) -> u64 {
        self
    }
}

// The signed conversions are single instructions, and the unsigned ones are not.
impl Value for f64 {
    #[inline(always)]
    fn new(value: u64) -> Self {
        value as i64 as f64
    }

    #[inline(always)]
    fn get(self) -> u64 {
        self as i64 as u64
    }

    #[inline(always)]
    fn as_doubles(values: &mut [Self]) -> Option<&mut [f64]> {
        Some(values)
    }
}
