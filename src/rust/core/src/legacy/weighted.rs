//! Base R's weighted sampling. Every sum is taken in R's order, so that it rounds as R's does.

use super::heapsort::{Entry, sort_descending};
use super::{Era, walker};
use crate::generators::Uniforms;
use crate::memory::{Scratch, tabulate};
use crate::weighted::Summary;
use crate::{BLOCK, Host, Result, Value};

/// Weights divided by their floating-point sum, for one sample.
pub struct Probabilities {
    entries: Vec<Entry>,
    replace: bool,
}

impl Probabilities {
    pub fn new(weights: &[f64], size: usize, replace: bool, host: &Host) -> Result<Self> {
        Summary::of(weights, host)?.check_size(size, replace)?;
        let mut sum = 0.0;
        host.sweep(weights.len(), |range| {
            weights[range].iter().for_each(|weight| sum += weight);
        })?;
        let entries = tabulate(weights.len() as u64, host, |place| Entry {
            probability: weights[place] / sum,
            item: place as u32 + 1,
        })?;
        Ok(Self { entries, replace })
    }

    pub fn sample<V: Value>(
        mut self,
        era: Era,
        uniforms: &mut dyn Uniforms,
        host: &Host,
        out: &mut [V],
    ) -> Result<()> {
        if self.replace && walker::is_chosen(&self.entries, host)? {
            return walker::sample(era, self.entries, uniforms, host, out);
        }
        sort_descending(&mut self.entries, host)?;
        if self.replace {
            invert(&mut self.entries, uniforms, host, out)
        } else {
            draw_in_turn(&mut self.entries, uniforms, host, out)
        }
    }
}

/// Samples with replacement by inversion. R scans the cumulative sums, which never decrease, so a
/// binary search finds the same entry.
fn invert<V: Value>(
    entries: &mut [Entry],
    uniforms: &mut dyn Uniforms,
    host: &Host,
    out: &mut [V],
) -> Result<()> {
    let mut sum = 0.0;
    host.sweep(entries.len(), |range| {
        for entry in &mut entries[range] {
            sum += entry.probability;
            entry.probability = sum;
        }
    })?;
    let all_but_last = &entries[..entries.len() - 1];
    let mut block = Scratch::default();
    for out in out.chunks_mut(BLOCK) {
        host.tick(out.len())?;
        let block = block.take(out.len())?;
        uniforms.fill_uniforms(block)?;
        for (slot, &u) in out.iter_mut().zip(&*block) {
            let place = all_but_last.partition_point(|entry| entry.probability < u);
            *slot = V::new(entries[place].item.into());
        }
    }
    Ok(())
}

/// Samples without replacement, in time proportional to `n * size`, as R does: each draw rounds its
/// own cumulative sums. The remaining mass is updated by subtraction, which loses small weights.
fn draw_in_turn<V: Value>(
    mut entries: &mut [Entry],
    uniforms: &mut dyn Uniforms,
    host: &Host,
    out: &mut [V],
) -> Result<()> {
    let mut remaining = 1.0;
    for slot in out {
        let mut u = [0.0];
        uniforms.fill_uniforms(&mut u)?;
        let target = remaining * u[0];
        let last = entries.len() - 1;
        let mut sum = 0.0;
        let reaches_target = |entry: &Entry| {
            sum += entry.probability;
            sum >= target
        };
        let place = entries[..last].iter().position(reaches_target);
        let place = place.unwrap_or(last);
        host.tick(place + 1)?;
        *slot = V::new(entries[place].item.into());
        remaining -= entries[place].probability;
        // The heavy entries come first, so the shorter move is usually of those before the gap.
        entries.copy_within(..place, 1);
        entries = &mut entries[1..];
    }
    Ok(())
}
