//! Samples keyed by id. A routine declines if any id can't be read, and `first_bad_id` says which.

use unbiasedsample_core::Result;
use unbiasedsample_core::groups::Groups;
use unbiasedsample_core::keyed::{BATCH, Digest, Hasher, Id, Selection, prefix};

use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![
        keyed_uniform(ids, seed),
        least_ids(ids, seed, sizes, groups),
        ids_below(ids, seed, bounds, groups),
        first_bad_id(ids),
        seed_prefix(seed)
    ]
}

/// What `read_ids()` gave.
struct Ids<'a> {
    values: Object<'a>,
    /// A factor's levels, or `NULL`.
    labels: Object<'a>,
    /// Whether text with no declared encoding is in UTF-8.
    is_utf8: bool,
    /// Whether to decline text that the R code may warn of, too.
    must_be_tidy: bool,
}

impl<'a> Argument<'a> for Ids<'a> {
    fn read(session: &'a Session, ids: Object<'a>) -> Outcome<Self> {
        let [values, labels, is_utf8, must_be_tidy] = List::fields(session, ids)?;
        let is_utf8 = bool::read(session, is_utf8)?;
        Ok(Self {
            values,
            labels,
            is_utf8,
            must_be_tidy: bool::read(session, must_be_tidy)?,
        })
    }
}

/// Why a pass over the ids ended early.
enum Stop {
    BadId { position: usize },
    Failed(unbiasedsample_core::Error),
}

impl Ids<'_> {
    #[inline]
    fn read_text<'t>(&self, text: Text<'t>) -> Option<Id<'t>> {
        let bytes = text.utf8(self.is_utf8)?;
        (!self.must_be_tidy || !is_untidy(bytes)).then_some(Id::Text(bytes))
    }

    /// Visits the ids in batches, and gives the position of the first bad one, at which it stops.
    fn visit(
        &self,
        session: &Session,
        visit: &mut dyn FnMut(&[Id]) -> Result<()>,
    ) -> Outcome<Option<usize>> {
        let values = self.values;
        let stop = if let Some(labels) = self.labels.strings(session)? {
            let codes: &[u32] = values.elements(session)?.or_decline()?;
            let label = |code: u32| self.read_text(*labels.get(code.wrapping_sub(1) as usize)?);
            in_batches(0, codes, label, visit)
        } else if let Some(strings) = values.strings(session)? {
            in_batches(0, strings, |text| self.read_text(text), visit)
        } else if values.inherits(session, c"integer64")? {
            let integers: &[i64] = values.elements(session)?.or_decline()?;
            let whole = |integer| (integer != i64::MIN).then_some(Id::Whole(integer));
            in_batches(0, integers, whole, visit)
        } else {
            // A missing integer is read as -2^31, and 2^53 may stand for 2^53 + 1.
            let limit = 1_u64
                << if values.kind() == Type::INTSXP {
                    31
                } else {
                    53
                };
            let whole = |number: f64| {
                let integer = number as i64;
                (integer as f64 == number && integer.unsigned_abs() < limit)
                    .then_some(Id::Whole(integer))
            };
            let numbers = Numbers::read(session, values)?;
            numbers.find(session, numbers.len(), |start, block| {
                in_batches(start, block, whole, visit)
            })?
        };
        match stop {
            None => Ok(None),
            Some(Stop::BadId { position }) => Ok(Some(position)),
            Some(Stop::Failed(error)) => Err(error.into()),
        }
    }

    /// Visits the digests in batches.
    fn hash(
        &self,
        session: &Session,
        seed: &[u8],
        mut visit: impl FnMut(&[Digest]) -> Result<()>,
    ) -> Outcome<()> {
        let mut hasher = Hasher::new(seed);
        let mut hash = |ids: &[Id]| visit(hasher.digests(ids, &session.host)?);
        self.visit(session, &mut hash)?.is_none().or_decline()
    }
}

/// `start` is the position of the first of `values`.
fn in_batches<'a, T: Copy>(
    start: usize,
    values: &[T],
    read: impl Fn(T) -> Option<Id<'a>>,
    visit: &mut dyn FnMut(&[Id]) -> Result<()>,
) -> Option<Stop> {
    let mut ids = [Id::Whole(0); BATCH];
    for (start, values) in (start..).step_by(BATCH).zip(values.chunks(BATCH)) {
        for (position, (slot, &value)) in (start..).zip(ids.iter_mut().zip(values)) {
            match read(value) {
                Some(id) => *slot = id,
                None => return Some(Stop::BadId { position }),
            }
        }
        if let Err(error) = visit(&ids[..values.len()]) {
            return Some(Stop::Failed(error));
        }
    }
    None
}

fn keyed_uniform(session: &Session, ids: Ids, seed: &[u8]) -> Reply {
    filled(session, ids.values.len(session)?, |out| {
        let mut slots = out.iter_mut();
        ids.hash(session, seed, |digests| {
            for (digest, slot) in digests.iter().zip(&mut slots) {
                *slot = digest.uniform();
            }
            Ok(())
        })
    })
}

/// The rows of the ids with the least digests in each group. `sizes` is recycled.
fn least_ids(
    session: &Session,
    ids: Ids,
    seed: &[u8],
    sizes: &[f64],
    groups: Option<Groups>,
) -> Reply {
    let selection = Selection::least(sizes, groups, &session.host)?;
    select(session, &ids, seed, selection)
}

/// The rows of the ids whose ticket is less than their group's bound. `bounds` is recycled.
fn ids_below(
    session: &Session,
    ids: Ids,
    seed: &[u8],
    bounds: &[f64],
    groups: Option<Groups>,
) -> Reply {
    let selection = Selection::below(bounds, groups, &session.host)?;
    select(session, &ids, seed, selection)
}

fn select(session: &Session, ids: &Ids, seed: &[u8], mut selection: Selection) -> Reply {
    let host = &session.host;
    ids.hash(session, seed, |digests| selection.offer(digests, host))?;
    let (rows, doubles) = (
        selection.finish(host)?,
        ids.values.len(session)? > i32::MAX as usize,
    );
    filled_indices!(session, rows.count(), doubles, |out| Ok(
        rows.write(host, out)?
    ))
}

/// Its position counted from 1, or 0 if there is none.
fn first_bad_id(session: &Session, ids: Ids) -> Reply {
    let position = ids.visit(session, &mut |ids| session.host.tick(ids.len()))?;
    copied(session, &[position.map_or(0.0, |place| place as f64 + 1.0)])
}

fn seed_prefix(session: &Session, seed: &[u8]) -> Reply {
    Protected::text(session, &prefix(seed))
}
