//! `x[at]` for a plain vector, whatever its length and whichever function drew `at`.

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

    /// The items at the indices that `draw` gives, which must be in range. If they can't be taken,
    /// `rng` is put back.
    #[inline]
    pub fn sample(self, session: &Session, rng: Rng, draw: impl FnOnce() -> Reply) -> Reply {
        let take = |at| self.take(session, at, |at| self.vector.gather_over(session, at));
        rng.draw_and_take(session, draw, take)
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
