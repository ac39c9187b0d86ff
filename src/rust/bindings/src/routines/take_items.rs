//! `x[at]` for a plain vector, whatever its length and whichever function drew `at`.

use unbiasedsample_core::memory::zeroed;

use super::rng_objects::Rng;
use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![take_elements(x, at)]
}

pub fn take_elements(session: &Session, x: Plain, at: Object) -> Reply {
    x.take(session, at.into(), |at| {
        x.vector.gather(session, at.object())
    })
}

/// If `[` on `x` only copies elements: the attributes that it keeps, beside names.
pub fn kept_attributes(x: Object) -> Option<&'static [Name]> {
    use Name::{
        Class, Contrasts, Date, Difftime, Factor, Levels, Ordered, Posixct, Posixt, Tzone, Units,
    };
    const CLASSES: [(&[Name], &[Name]); 5] = [
        (&[Factor], &[Contrasts, Levels, Class]),
        (&[Ordered, Factor], &[Contrasts, Levels, Class]),
        (&[Date], &[Class]),
        (&[Posixct, Posixt], &[Class, Tzone]),
        (&[Difftime], &[Class, Units]),
    ];
    if !x.has_class() {
        return Some(&[]);
    }
    let known = CLASSES.iter().find(|(class, _)| x.has_labels(Class, class));
    known.map(|&(_, kept)| kept)
}

/// Writes the indices of a sample.
pub type Fill<'a> = &'a mut dyn FnMut(&mut [u32]) -> Outcome<()>;

/// A vector with no class, a factor, dates or times, or a plain data frame as a list of columns.
#[derive(Clone, Copy)]
pub struct Plain<'a> {
    pub vector: Vector<'a>,
    /// The attributes that a sample keeps, or `None` if their rules are left to R's `[`.
    kept: Option<&'static [Name]>,
}

impl<'a> Argument<'a> for Plain<'a> {
    #[inline]
    fn read(session: &'a Session, x: Object<'a>) -> Outcome<Self> {
        let (vector, mut kept) = (Vector::new(session, x)?, kept_attributes(x));
        if x.has_attributes() {
            (kept.is_some() || x.has_labels(Name::Class, &[Name::DataFrame])).or_decline()?;
            if x.has(Name::Srcref) || x.attribute(Name::Dim).object().len(session)? == 1 {
                kept = None;
            }
        }
        Ok(Self { vector, kept })
    }
}

impl Plain<'_> {
    /// The number, if `sample()` could read it as `1:x`. It declines a missing one.
    #[inline]
    pub fn lone_number(self, session: &Session) -> Outcome<Option<f64>> {
        let x = self.vector.object;
        let is_number = matches!(x.kind(), Type::INTSXP | Type::REALSXP) && !x.has_class();
        (self.vector.len == 1 && is_number)
            .then(|| f64::read(session, x))
            .transpose()
    }

    /// The items at the `size` indices that `fill` draws, which must be in range.
    #[inline]
    pub fn sample(self, session: &Session, rng: Rng, size: usize, fill: Fill) -> Reply {
        if self.vector.suits_copy() && !self.vector.object.has_attributes() {
            // Indices that R never sees are freed at once, and cost its collector nothing.
            let mut at = zeroed(size as u64, &session.host)?;
            let draw = || fill(&mut at).map(|()| at);
            return self.undoing(session, rng, size, draw, |at| {
                self.vector.copy(session, &at)
            });
        }
        let take = |at| self.take(session, at, |at| self.vector.gather_over(session, at));
        self.undoing(session, rng, size, || filled(session, size, fill), take)
    }

    /// Runs `draw`, and then `take` on its `size` indices. The generator is closed by then, so an
    /// ALTREP method can run. If that fails, or the call is interrupted, `rng` is put back.
    #[inline]
    pub fn undoing<T>(
        self,
        session: &Session,
        rng: Rng,
        size: usize,
        draw: impl FnOnce() -> Outcome<T>,
        take: impl FnOnce(T) -> Reply,
    ) -> Reply {
        let names = self.vector.object.attribute(Name::Names);
        if self.kept.is_some() && self.vector.is_copied_at_once(size) && !names.object().is_altrep()
        {
            return take(draw()?);
        }
        rng.undoing(session, draw, take)
    }

    /// The names come first, since `gather` may use up the indices.
    #[inline]
    fn take(
        self,
        session: &Session,
        at: Protected,
        gather: impl FnOnce(Protected) -> Reply,
    ) -> Reply {
        let x = self.vector.object;
        let Some(kept) = self.kept else {
            return self.vector.subset(session, at.object());
        };
        if !x.has_attributes() {
            return gather(at);
        }
        let mut names = x.attribute(Name::Names);
        if !names.object().is_null() {
            names = Vector::new(session, names.object())?.gather(session, at.object())?;
        }
        let taken = gather(at)?.with_attribute(session, Name::Names, names.object())?;
        kept.iter().try_fold(taken, |taken, &name| {
            taken.with_attribute(session, name, x.attribute(name).object())
        })
    }
}
