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
    attributes: Option<&'static [Name]>,
}

impl<'a> Argument<'a> for Plain<'a> {
    #[inline]
    fn read(session: &'a Session, x: Object<'a>) -> Outcome<Self> {
        let (vector, mut attributes) = (Vector::new(session, x)?, kept_attributes(x));
        if x.has_attributes() {
            (attributes.is_some() || x.has_labels(Name::Class, &[Name::DataFrame])).or_decline()?;
            if x.has(Name::Srcref) || x.attribute(Name::Dim).object().len(session)? == 1 {
                attributes = None;
            }
        }
        Ok(Self { vector, attributes })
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
        /// This few indices cost less in Rust's memory than in R's. To free many makes the system
        /// take back pages that the next call needs again, which can double its time.
        const FEW: usize = 1 << 10;
        if size <= FEW && self.vector.suits_copy() && !self.vector.object.has_attributes() {
            let mut at = zeroed(size as u64, &session.host)?;
            let draw = || fill(&mut at).map(|()| at);
            return self.draw_then_take(session, rng, size, draw, |at| {
                self.vector.copy(session, &at)
            });
        }
        let gather = |at: Protected| match self.has_altrep_names() {
            // Their class has been handed the indices, and may have kept them.
            true => self.vector.gather(session, at.object()),
            false => self.vector.gather_over(session, at),
        };
        let take = |at| self.take(session, at, gather);
        self.draw_then_take(session, rng, size, || filled(session, size, fill), take)
    }

    /// The items at the `size` indices, or fewer, that `draw` gives. One may be out of range.
    #[inline]
    pub fn take_drawn(
        self,
        session: &Session,
        rng: Rng,
        size: usize,
        draw: impl FnOnce() -> Reply,
    ) -> Reply {
        let take = |at: Protected| take_elements(session, self, at.object());
        self.draw_then_take(session, rng, size, draw, take)
    }

    /// Runs `draw`, and then `take` on its `size` indices. The generator is closed by then, so an
    /// ALTREP method can run. If that fails, or the call is interrupted, `rng` is put back.
    #[inline]
    fn draw_then_take<T>(
        self,
        session: &Session,
        rng: Rng,
        size: usize,
        draw: impl FnOnce() -> Outcome<T>,
        take: impl FnOnce(T) -> Reply,
    ) -> Reply {
        let is_copy = self.attributes.is_some() && !self.has_altrep_names();
        if is_copy && self.vector.is_copied_at_once(size) {
            return take(draw()?);
        }
        rng.draw_then_take(session, draw, take)
    }

    #[inline]
    fn has_altrep_names(self) -> bool {
        let x = self.vector.object;
        x.has_attributes() && x.attribute(Name::Names).object().is_altrep()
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
        let Some(attributes) = self.attributes else {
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
        attributes.iter().try_fold(taken, |taken, &name| {
            taken.with_attribute(session, name, x.attribute(name).object())
        })
    }
}
