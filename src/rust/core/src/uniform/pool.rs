//! Sampling without replacement as R, CPython and cryptorandom do it: pick a place in a pool of
//! the remaining items, and move the last item into the gap.

use super::hash_set::HashSet;
use crate::memory::{prefetch, tabulate, zeroed};
use crate::{Host, Result, Value};

/// The pool is a full list up to this ratio of population to draws, and a hash table beyond.
/// Listing costs about 0.5 ns an item, and a hash table some 15 ns a draw more than the list.
const LIST_SPARSITY: u64 = 32;

/// Fills `out` from the pool `1..=n`. `pick(r, block)` writes some places, from `1..=r`,
/// `1..=r - 1` and so on, at the start of `block`, and returns how many. Time and memory are
/// proportional to `out.len()`.
pub fn draw_from_pool<V: Value>(
    n: u64,
    pick: impl FnMut(u64, &mut [V]) -> Result<usize>,
    host: &Host,
    out: &mut [V],
) -> Result<()> {
    if n / LIST_SPARSITY <= out.len() as u64 {
        // Places count from 1, and R's old sampler can pick one past the end.
        let list = tabulate(n + 2, host, |place| V::new(place as u64))?;
        drain(list, n, pick, out)
    } else {
        let places = HashSet::new(out.len(), host)?;
        let items = zeroed(places.slot_count() as u64, host)?;
        drain(Moved { places, items }, n, pick, out)
    }
}

fn drain<V: Value>(
    mut pool: impl Pool<V>,
    n: u64,
    mut pick: impl FnMut(u64, &mut [V]) -> Result<usize>,
    out: &mut [V],
) -> Result<()> {
    let mut done = 0;
    while done < out.len() {
        let remaining = n - done as u64;
        let count = pick(remaining, &mut out[done..])?;
        let block = &mut out[done..done + count];
        for (i, &place) in block.iter().enumerate() {
            pool.prefetch(place);
            pool.prefetch(V::new(remaining - i as u64));
        }
        for (i, slot) in block.iter_mut().enumerate() {
            let last = pool.item(V::new(remaining - i as u64));
            *slot = pool.replace(*slot, last);
        }
        done += count;
    }
    Ok(())
}

trait Pool<V> {
    fn item(&self, place: V) -> V;
    fn replace(&mut self, place: V, item: V) -> V;
    fn prefetch(&self, place: V);
}

impl<V: Value> Pool<V> for Vec<V> {
    fn item(&self, place: V) -> V {
        self[place.get() as usize]
    }

    fn replace(&mut self, place: V, item: V) -> V {
        std::mem::replace(&mut self[place.get() as usize], item)
    }

    fn prefetch(&self, place: V) {
        prefetch(self, place.get() as usize);
    }
}

/// A pool that records only the places whose item has changed.
struct Moved<V> {
    places: HashSet<V>,
    items: Vec<V>,
}

impl<V: Value> Moved<V> {
    fn item_in(&self, slot: usize, place: V) -> V {
        let item = self.items[slot];
        if item == V::default() { place } else { item }
    }
}

impl<V: Value> Pool<V> for Moved<V> {
    fn item(&self, place: V) -> V {
        self.item_in(self.places.find(place), place)
    }

    fn replace(&mut self, place: V, item: V) -> V {
        let slot = self.places.find(place);
        let before = self.item_in(slot, place);
        self.places.occupy(slot, place);
        self.items[slot] = item;
        before
    }

    fn prefetch(&self, place: V) {
        self.places.prefetch(place);
        prefetch(&self.items, self.places.home(place));
    }
}
