//! Allocation that fails with an error instead of aborting, and hints to the memory system.

use crate::{Error, Host, Result};

/// An empty vector with the given capacity.
pub fn reserved<T>(capacity: u64) -> Result<Vec<T>> {
    let mut items = Vec::new();
    reserve(&mut items, capacity)?;
    Ok(items)
}

/// `len` default items.
pub fn zeroed<T: Copy + Default>(len: u64, host: &Host) -> Result<Vec<T>> {
    tabulate(len, host, |_| T::default())
}

/// The items `item(0)` to `item(len - 1)`.
pub fn tabulate<T>(len: u64, host: &Host, mut item: impl FnMut(usize) -> T) -> Result<Vec<T>> {
    let mut items = reserved(len)?;
    host.sweep(len as usize, |range| items.put_all(range.map(&mut item)))?;
    Ok(items)
}

/// The items, however many there are. Use it for a few: it does not poll.
pub fn gathered<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let items = items.into_iter();
    let mut all = reserved(items.size_hint().0 as u64)?;
    for item in items {
        make_room(&mut all, 1)?;
        all.put(item);
    }
    Ok(all)
}

/// The parts, one after another.
pub fn joined<T: Copy>(parts: &[&[T]]) -> Result<Vec<T>> {
    let mut all = reserved(parts.iter().map(|part| part.len() as u64).sum())?;
    for part in parts {
        all.put_all(part.iter().copied());
    }
    Ok(all)
}

/// Adding to a vector within its capacity. To go beyond is a bug, and panics instead of allocating.
pub trait Reserved<T> {
    fn put(&mut self, item: T);

    /// The items must know how many they are at most.
    fn put_all(&mut self, items: impl IntoIterator<Item = T>);

    /// Adds copies of `item` until there are `len` items in all.
    fn pad_to(&mut self, len: usize, item: T)
    where
        T: Clone;
}

#[expect(clippy::disallowed_methods, reason = "the capacity is checked")]
impl<T> Reserved<T> for Vec<T> {
    #[inline(always)]
    fn put(&mut self, item: T) {
        assert!(self.len() != self.capacity());
        self.push(item);
    }

    #[inline(always)]
    fn put_all(&mut self, items: impl IntoIterator<Item = T>) {
        let (items, room) = (items.into_iter(), self.capacity() - self.len());
        assert!(items.size_hint().1.is_some_and(|most| most <= room));
        self.extend(items);
    }

    #[inline(always)]
    fn pad_to(&mut self, len: usize, item: T)
    where
        T: Clone,
    {
        assert!(len <= self.capacity());
        self.resize(len, item);
    }
}

/// Makes room for `more` items. Capacity doubles, so that this can be called for each.
#[inline]
pub fn make_room<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    let wanted = items.len() as u64 + more as u64;
    match wanted <= items.capacity() as u64 {
        true => Ok(()),
        false => reserve(items, wanted.max(2 * items.len() as u64).max(4)),
    }
}

/// Grows the total capacity of `items` to `capacity`.
pub(crate) fn reserve<T>(items: &mut Vec<T>, capacity: u64) -> Result<()> {
    let bytes = capacity.saturating_mul(size_of::<T>() as u64);
    let more = usize::try_from(capacity).map_err(|_| Error::Memory { bytes })? - items.len();
    items
        .try_reserve_exact(more)
        .map_err(|_| Error::Memory { bytes })?;
    advise_fill(items.spare_capacity_mut());
    Ok(())
}

/// A buffer for one block. It grows on demand, so that a call for a few draws allocates nothing.
#[derive(Default)]
pub(crate) struct Scratch<T> {
    few: [T; 16],
    many: Vec<T>,
}

impl<T: Copy + Default> Scratch<T> {
    /// The contents last until a call with a greater length.
    #[inline]
    pub fn take(&mut self, len: usize) -> Result<&mut [T]> {
        if len <= self.few.len() && self.many.is_empty() {
            return Ok(&mut self.few[..len]);
        }
        if len > self.many.len() {
            reserve(&mut self.many, len as u64)?;
            self.many.pad_to(len, T::default());
        }
        Ok(&mut self.many[..len])
    }
}

/// Pre-faults fresh memory that is about to be filled. Faulting it in a small page at a time costs
/// more than drawing the values, so Linux is asked for 2 MB pages, and for the rest in one go.
#[inline]
pub fn advise_fill<T>(items: &mut [T]) {
    /// Smaller allocations mostly reuse pages that are already mapped, so the system call would
    /// be wasted.
    const LEAST_BYTES: usize = 128 << 10;
    if size_of_val(items) >= LEAST_BYTES {
        #[cfg(target_os = "linux")]
        advise_linux(items);
    }
}

#[cfg(target_os = "linux")]
fn advise_linux<T>(items: &mut [T]) {
    const PAGE: usize = 4 << 10;
    const HUGE_PAGE: usize = 2 << 20;
    let (start, end) = (items.as_ptr() as usize, items.as_ptr_range().end as usize);
    let advise = |start: usize, end: usize, advice| {
        let (start, end) = (start.next_multiple_of(PAGE), end / PAGE * PAGE);
        if start < end {
            // SAFETY: the range lies within `items`, and the advice changes no contents. A refusal
            // only costs speed.
            unsafe { libc::madvise(start as *mut libc::c_void, end - start, advice) };
        }
    };
    let huge_start = start.next_multiple_of(HUGE_PAGE).min(end);
    let huge_end = (end / HUGE_PAGE * HUGE_PAGE).max(huge_start);
    advise(huge_start, huge_end, libc::MADV_HUGEPAGE);
    advise(start, huge_start, libc::MADV_POPULATE_WRITE);
    advise(huge_end, end, libc::MADV_POPULATE_WRITE);
}

/// Starts to load `items[at]` into the cache. Any `at` is allowed.
#[inline(always)]
pub fn prefetch<T>(items: &[T], at: usize) {
    let _address = items.as_ptr().wrapping_add(at);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch reads nothing and can't fault, and every x86-64 CPU has it.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch changes nothing and can't fault. Its intrinsic is not stable in Rust.
    unsafe {
        std::arch::asm!(
            "prfm pldl1keep, [{}]",
            in(reg) _address,
            options(nostack, preserves_flags, readonly)
        );
    }
}

/// Visits the items in order, but loads them eight at a time. Where `visit` stores to an address
/// that depends on the item, a CPU that does not speculate past stores, as is common in the cloud,
/// would otherwise wait for each item before it loaded the next.
#[inline(always)]
pub(crate) fn for_each_grouped<T: Copy>(items: &[T], mut visit: impl FnMut(T)) {
    let mut rest = items;
    while let Some((&[a, b, c, d, e, f, g, h], later)) = rest.split_first_chunk() {
        visit(a);
        visit(b);
        visit(c);
        visit(d);
        visit(e);
        visit(f);
        visit(g);
        visit(h);
        rest = later;
    }
    rest.iter().copied().for_each(visit);
}

/// How many values ahead of their use to prefetch.
pub const LOOKAHEAD: usize = 32;

/// Beyond this many bytes a table outgrows the second-level cache, and prefetching pays.
pub(crate) const CACHED_BYTES: usize = 256 << 10;
