//! Walker's alias method, with its table built in the order that R builds it.

use super::Era;
use super::heapsort::Entry;
use super::rejection::{bits_for, candidate, uniforms_for};
use crate::generators::Uniforms;
use crate::memory::{Scratch, prefetch, zeroed};
use crate::{BLOCK, Host, Result, Value};

/// R takes this method when over 200 items each have more than a tenth of the mean probability.
pub fn is_chosen(entries: &[Entry], host: &Host) -> Result<bool> {
    let n = entries.len() as f64;
    let mut likely = 0;
    host.sweep(entries.len(), |range| {
        let entries = entries[range].iter();
        likely += entries.filter(|entry| n * entry.probability > 0.1).count();
    })?;
    Ok(likely > 200)
}

pub fn sample<V: Value>(
    era: Era,
    mut columns: Vec<Entry>,
    uniforms: &mut dyn Uniforms,
    host: &Host,
    out: &mut [V],
) -> Result<()> {
    build_columns(&mut columns, host)?;
    let n = columns.len() as f64;
    let bits = bits_for(n);
    let per_candidate = uniforms_for(bits);
    let mut reader = Reader {
        uniforms,
        block: Scratch::default(),
        unread: 0..0,
    };
    let mut points = Scratch::<(usize, f64)>::default();
    for out in out.chunks_mut(BLOCK) {
        let points = points.take(out.len())?;
        for (point, left) in points.iter_mut().zip((1..=out.len()).rev()) {
            *point = if era < Era::R3_6 {
                let position = reader.next(left, host)? * n;
                (position.get() as usize, position)
            } else {
                loop {
                    let mut parts = [0.0; 2];
                    for part in &mut parts[..per_candidate] {
                        *part = reader.next(left, host)?;
                    }
                    let column = candidate(&parts[..per_candidate], bits) as usize;
                    if column < columns.len() {
                        break (column, column as f64 + reader.next(left, host)?);
                    }
                }
            };
            prefetch(&columns, point.0);
        }
        for (slot, &(column, position)) in out.iter_mut().zip(&*points) {
            let Entry { probability, item } = columns[column];
            let item = if position < probability {
                column as u32 + 1
            } else {
                item
            };
            *slot = V::new(item.into());
        }
    }
    Ok(())
}

/// Turns the entries into the alias table, in place. Entry `i` then holds its cut-off, which is `i`
/// plus the share of the column that item `i` keeps, and the alias that gets the rest.
fn build_columns(columns: &mut [Entry], host: &Host) -> Result<()> {
    let n = columns.len();
    // Columns below 1 are queued from the front, and the others from the back. When a donor
    // falls below 1, moving `border` past it puts it in the first group.
    let mut queue: Vec<u32> = zeroed(n as u64, host)?;
    let (mut short, mut border) = (0, n);
    host.sweep(n, |range| {
        for i in range {
            // R leaves a full column's alias uninitialized, and rounding can still select it.
            // Zeroed memory would give the first item.
            columns[i].item = 1;
            columns[i].probability *= n as f64;
            if columns[i].probability < 1.0 {
                queue[short] = i as u32;
                short += 1;
            } else {
                border -= 1;
                queue[border] = i as u32;
            }
        }
    })?;
    host.sweep(if short == 0 { 0 } else { n - 1 }, |range| {
        for turn in range {
            let Some(&donor) = queue.get(border) else {
                break;
            };
            let taker = &mut columns[queue[turn] as usize];
            taker.item = donor + 1;
            let change = taker.probability - 1.0;
            columns[donor as usize].probability += change;
            border += usize::from(columns[donor as usize].probability < 1.0);
        }
    })?;
    host.sweep(n, |range| {
        range.for_each(|i| columns[i].probability += i as f64);
    })
}

/// A buffered reader of uniforms, which never takes more from the generator than will be used.
struct Reader<'a> {
    uniforms: &'a mut dyn Uniforms,
    block: Scratch<f64>,
    unread: std::ops::Range<usize>,
}

impl Reader<'_> {
    /// `certain` is a number of uniforms, this one included, that the caller is sure to use.
    #[inline(always)]
    fn next(&mut self, certain: usize, host: &Host) -> Result<f64> {
        if self.unread.is_empty() {
            host.tick(certain)?;
            self.uniforms.fill_uniforms(self.block.take(certain)?)?;
            self.unread = 0..certain;
        }
        self.unread.start += 1;
        Ok(self.block.take(self.unread.end)?[self.unread.start - 1])
    }
}
