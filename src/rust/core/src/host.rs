//! What a sampler needs from the program around it.

use std::cell::Cell;

use crate::{Isa, Result};

/// Steps between polls. A step takes 1 to 200 ns, so a poll comes at least every 15 ms.
const POLL_INTERVAL: usize = 1 << 16;

/// The instruction set to use, and a callback that checks for a user interrupt.
pub struct Host<'a> {
    pub isa: Isa,
    poll: &'a dyn Fn() -> Result<()>,
    steps: Cell<usize>,
}

impl<'a> Host<'a> {
    pub fn new(isa: Isa, poll: &'a dyn Fn() -> Result<()>) -> Self {
        let steps = Cell::new(0);
        Self { isa, poll, steps }
    }

    /// Counts steps of work, and calls `poll` once enough have built up. Every loop of unbounded
    /// length calls this.
    #[inline]
    pub fn tick(&self, steps: usize) -> Result<()> {
        let steps = self.steps.get() + steps;
        if steps < POLL_INTERVAL {
            self.steps.set(steps);
            return Ok(());
        }
        self.steps.set(0);
        (self.poll)()
    }

    /// Visits `0..len` in consecutive ranges, and calls [`tick`](Self::tick) before each.
    #[inline]
    pub fn sweep(&self, len: usize, mut visit: impl FnMut(std::ops::Range<usize>)) -> Result<()> {
        const STRETCH: usize = 1 << 12;
        for start in (0..len).step_by(STRETCH) {
            let range = start..len.min(start + STRETCH);
            self.tick(range.len())?;
            visit(range);
        }
        Ok(())
    }
}
