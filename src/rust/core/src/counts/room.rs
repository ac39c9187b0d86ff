//! Working memory that is kept from one population to the next.

use crate::memory::zeroed;
use crate::{Host, Result};

/// Unlike a `Scratch`, it may be as long as a population, so it checks for interrupts as it grows.
#[derive(Default)]
pub struct Room<T>(Vec<T>);

impl<T: Copy + Default> Room<T> {
    /// The contents last until a call with a greater length.
    #[inline]
    pub fn take(&mut self, len: usize, host: &Host) -> Result<&mut [T]> {
        if len > self.0.len() {
            // Free the old buffer first, to lower peak memory.
            self.0 = Vec::new();
            self.0 = zeroed(len as u64, host)?;
        }
        Ok(&mut self.0[..len])
    }
}
