//! Passes over weights, written so that the compiler can vectorise them.

use crate::{Host, Result};

/// How many items are tested together, without a branch.
pub const GROUP: usize = 32;

/// Folds the items in order. `step` should not branch.
#[inline(always)]
pub fn fold<T: Copy, S: Copy>(
    items: &[T],
    mut state: S,
    step: impl Fn(S, T) -> S,
    host: &Host,
) -> Result<S> {
    host.sweep(items.len(), |range| {
        state = host.isa.run(
            #[inline(always)]
            || items[range].iter().copied().fold(state, &step),
        );
    })?;
    Ok(state)
}

pub fn count<T: Copy>(items: &[T], test: impl Fn(T) -> bool, host: &Host) -> Result<usize> {
    fold(
        items,
        0,
        |count, item| count + usize::from(test(item)),
        host,
    )
}

/// The places of the true flags, of which there are at most `GROUP`.
#[inline(always)]
pub fn true_places(flags: impl Iterator<Item = bool>) -> impl Iterator<Item = usize> {
    let mut mask = 0_u64;
    for (i, flag) in flags.enumerate() {
        mask |= u64::from(flag) << i;
    }
    std::iter::from_fn(move || {
        let place = (mask != 0).then_some(mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        place
    })
}

/// Visits the place of each item that passes `test`, in order.
pub fn for_each_passing<T: Copy>(
    items: &[T],
    test: impl Fn(T) -> bool,
    host: &Host,
    mut visit: impl FnMut(usize),
) -> Result<()> {
    host.sweep(items.len(), |range| {
        host.isa.run(
            #[inline(always)]
            || {
                for (start, group) in range.clone().step_by(GROUP).zip(items[range].chunks(GROUP)) {
                    for i in true_places(group.iter().map(|&item| test(item))) {
                        visit(start + i);
                    }
                }
            },
        );
    })
}
