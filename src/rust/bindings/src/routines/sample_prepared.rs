//! Prepared samplers. The R object holds the weights and their checksum. Its lookup table is
//! cached in an external pointer, and is built again on the first draw after saving and reading.

use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use unbiasedsample_core::checksum::{self, CHECKSUM_LEN};
use unbiasedsample_core::weighted::{Plan, Sampler};
use unbiasedsample_core::{Error, Result};

use super::arg_checks::Size;
use super::arg_weights::{Weights, with_weights};
use super::rng_objects::{Rng, check_format};
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![
        new_cache(),
        prepare_sampler(weights, cache),
        draw_from(sampler, size, replace, rng),
    ]
}

struct Prepared {
    sampler: Sampler,
    checksum: [u8; CHECKSUM_LEN],
    len: usize,
}

impl Cached for Prepared {
    const TAG: Name = Name::Table;
}

/// How many weights have a table.
static TABULATED: AtomicUsize = AtomicUsize::new(0);

impl Drop for Prepared {
    fn drop(&mut self) {
        TABULATED.fetch_sub(self.len, Relaxed);
    }
}

/// R can't see the tables' memory, and would let discarded ones pile up. So its collector is run
/// whenever they have doubled since it last was.
fn collect_discarded(session: &Session) -> Result<()> {
    /// Some 80 MB, with the weights themselves.
    const LEAST: usize = 1 << 22;
    static LIMIT: AtomicUsize = AtomicUsize::new(LEAST);
    if TABULATED.load(Relaxed) > LIMIT.load(Relaxed) {
        collect_garbage(session)?;
        LIMIT.store(LEAST.max(2 * TABULATED.load(Relaxed)), Relaxed);
    }
    Ok(())
}

/// The table for `weights`: the one in `cache` if it is theirs, or else a new one, which `cache`
/// then keeps. Fails if a checksum is `expected` and the weights have another.
fn open(
    session: &Session,
    weights: Object,
    expected: Option<&[u8]>,
    cache: Object,
) -> Outcome<Rc<Prepared>> {
    let (cache, host) = (
        Cache::<Prepared>::new(cache).ok_or(Error::Damaged)?,
        &session.host,
    );
    let is_expected = |checksum: &[u8]| expected.is_none_or(|expected| expected == checksum);
    if let Some(kept) = cache
        .get(weights)
        .filter(|kept| is_expected(&kept.checksum))
    {
        return Ok(kept);
    }
    collect_discarded(session)?;
    let prepared = with_weights!(Weights::read(session, weights)?, |slice| {
        let checksum = checksum::of_weights(slice, host)?;
        if !is_expected(&checksum) {
            return Err(Error::Damaged.into());
        }
        let sampler = Sampler::new(slice, usize::MAX, host)?;
        TABULATED.fetch_add(slice.len(), Relaxed);
        Rc::new(Prepared {
            sampler,
            len: slice.len(),
            checksum,
        })
    });
    cache.set(session, weights, prepared.clone())?;
    Ok(prepared)
}

fn new_cache(session: &Session) -> Reply {
    Ok(Cache::<Prepared>::allocate(session)?)
}

/// Makes the table ready, and returns the checksum of the weights.
fn prepare_sampler(session: &Session, weights: Object, cache: Object) -> Reply {
    copied(session, &open(session, weights, None, cache)?.checksum)
}

/// It declines a sampler that has gained a class or a field, which the R code then strips.
fn draw_from(
    session: &Session,
    sampler: Object,
    Size(size): Size,
    replace: bool,
    rng: Rng,
) -> Reply {
    let is_as_new = sampler.has_labels(Name::Class, &[Name::Sampler])
        && sampler.has_labels(
            Name::Names,
            &[Name::Version, Name::Weights, Name::Checksum, Name::Cache],
        );
    is_as_new.or_decline()?;
    let [version, weights, checksum, cache] = List::fields(session, sampler)?;
    check_format(session, version)?;
    let checksum = checksum.elements(session)?.or_decline()?;
    let prepared = open(session, weights, Some(checksum), cache)?;
    with_weights!(Weights::read(session, weights)?, |slice| {
        let plan = Plan::prepared(&prepared.sampler, slice, size, replace)?;
        filled::<u32>(session, size, |out| {
            rng.with_indexer(session, |indexer| Ok(plan.sample(indexer, out)?))
        })
    })
}
