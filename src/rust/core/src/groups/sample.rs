//! A sample from each group in turn. The draws are those of a loop over single samples.

use super::{Groups, weights_of};
use crate::memory::Scratch;
use crate::uniform::Indexer;
use crate::weighted::Plan;
use crate::{Result, Weight};

/// How many draws each group gives, and where they go.
#[derive(Clone, Copy)]
pub enum Sizes<'a> {
    /// Each group draws as many rows as it has, and they are written at that group's own rows.
    InPlace,
    /// Each group draws its size, recycled as in R, and the groups' draws are concatenated.
    Given(&'a [f64]),
}

/// Fills `out` with the drawn rows. Each group must have enough rows, or positive weights, for its
/// size.
pub fn sample<W: Weight>(
    groups: Groups,
    sizes: Sizes,
    replace: bool,
    weights: Option<&[W]>,
    indexer: &mut Indexer,
    out: &mut [u32],
) -> Result<()> {
    let host = indexer.host();
    if let (Sizes::Given(sizes), None) = (sizes, weights) {
        // Unweighted draws need only the counts, so a small sample can skip building the listing.
        let (mut rest, mut start) = (&mut *out, 0);
        for (&count, &size) in groups.counts.iter().zip(sizes.iter().cycle()) {
            let places;
            (places, rest) = rest.split_at_mut(size as usize);
            host.tick(1)?;
            indexer.sample(count.into(), replace, places)?;
            host.sweep(places.len(), |range| {
                places[range]
                    .iter_mut()
                    .for_each(|place| *place = start + *place - 1);
            })?;
            start += count;
        }
        return groups.look_up(out, host);
    }
    sample_many(groups, sizes, replace, weights, 1, indexer, out)
}

/// The same, so many `times`, with each sample in its own equal part of `out`.
pub fn sample_many<W: Weight>(
    groups: Groups,
    sizes: Sizes,
    replace: bool,
    weights: Option<&[W]>,
    times: usize,
    indexer: &mut Indexer,
    out: &mut [u32],
) -> Result<()> {
    let (host, len) = (indexer.host(), out.len().checked_div(times).unwrap_or(0));
    let (listing, mut weight_room, mut room) =
        (groups.list(host)?, Scratch::default(), Scratch::default());
    let mut draw = |rows: &[u32], drawn: &mut [u32]| {
        match weights {
            None => indexer.sample(rows.len() as u64, replace, drawn)?,
            Some(weights) => {
                let weights = weights_of(rows, weights, &mut weight_room, host)?;
                Plan::new(weights, drawn.len(), replace, host)?.sample(indexer, drawn)?;
            }
        }
        host.sweep(drawn.len(), |range| {
            drawn[range]
                .iter_mut()
                .for_each(|place| *place = rows[*place as usize - 1]);
        })
    };
    for turn in 0..times {
        host.tick(1 + groups.counts.len())?;
        let mut out = &mut out[turn * len..][..len];
        match sizes {
            Sizes::InPlace => {
                for rows in groups.split(&listing) {
                    let drawn = room.take(rows.len())?;
                    draw(rows, drawn)?;
                    host.sweep(rows.len(), |range| {
                        range.for_each(|i| out[rows[i] as usize - 1] = drawn[i]);
                    })?;
                }
            }
            Sizes::Given(sizes) => {
                for (rows, &size) in groups.split(&listing).zip(sizes.iter().cycle()) {
                    let drawn;
                    (drawn, out) = out.split_at_mut(size as usize);
                    draw(rows, drawn)?;
                }
            }
        }
    }
    Ok(())
}
