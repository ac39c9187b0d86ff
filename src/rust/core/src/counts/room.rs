//! Working memory that is kept from one population to the next.

use crate::memory::zeroed;
use crate::{Host, Result};

/// Unlike a `Scratch`, it may be as long as a population, so Ctrl-C can stop its growth.
#[derive(Default)]
pub struct Room<T>(Vec<T>);

impl<T: Copy + Default> Room<T> {
    /// The contents last until a call with a greater length.
    #[inline]
    pub fn take(&mut self, len: usize, host: &Host) -> Result<&mut [T]> {
        if len > self.0.len() {
            // The old room goes first, to keep the peak down.
            self.0 = Vec::new();
            self.0 = zeroed(len as u64, host)?;
        }
        Ok(&mut self.0[..len])
    }
}
