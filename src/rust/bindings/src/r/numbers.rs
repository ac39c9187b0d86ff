//! A vector of numbers, read as doubles a block at a time, so that an ALTREP one is not expanded.

use unbiasedsample_core::memory::{Reserved, make_room};

use super::object::Element;
use super::{Argument, Object, OrDecline, Outcome, Session, Type};

const BLOCK: usize = 512;

/// An integer or double vector without a class.
#[derive(Clone, Copy)]
pub struct Numbers<'a>(Object<'a>, usize);

impl<'a> Argument<'a> for Numbers<'a> {
    #[inline]
    fn read(session: &'a Session, object: Object<'a>) -> Outcome<Self> {
        let is_numeric = matches!(object.kind(), Type::INTSXP | Type::REALSXP);
        (is_numeric && !object.has_class()).or_decline()?;
        Ok(Self(object, object.len(session)?))
    }
}

impl Numbers<'_> {
    pub fn len(self) -> usize {
        self.1
    }

    /// Visits the first `count` numbers in blocks, each with the place of its first. A missing
    /// integer is read as -2^31.
    #[inline]
    pub fn scan(
        self,
        session: &Session,
        count: usize,
        mut visit: impl FnMut(usize, &[f64]),
    ) -> Outcome<()> {
        let visit = |start: usize, block: &[f64]| {
            visit(start, block);
            None::<()>
        };
        self.find(session, count, visit).map(drop)
    }

    /// Like `scan`, until `visit` finds something.
    #[inline]
    pub fn find<F>(
        self,
        session: &Session,
        count: usize,
        mut visit: impl FnMut(usize, &[f64]) -> Option<F>,
    ) -> Outcome<Option<F>> {
        let (count, mut integers, mut doubles) = (count.min(self.len()), Vec::new(), Vec::new());
        for start in (0..count).step_by(BLOCK) {
            let len = BLOCK.min(count - start);
            let block = if self.0.kind() == Type::REALSXP {
                self.block(session, start, len, &mut doubles)?
            } else {
                let block: &[i32] = self.block(session, start, len, &mut integers)?;
                doubles.clear();
                make_room(&mut doubles, len)?;
                doubles.put_all(block.iter().copied().map(f64::from));
                &doubles
            };
            if let found @ Some(_) = visit(start, block) {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// Reads an ordinary vector in place, and an ALTREP one into `room`.
    #[inline]
    fn block<'r, T: Element + Default>(
        &'r self,
        session: &'r Session,
        start: usize,
        len: usize,
        room: &'r mut Vec<T>,
    ) -> Outcome<&'r [T]> {
        if self.0.is_altrep() {
            room.clear();
            make_room(room, len)?;
            room.pad_to(len, T::default());
            return self.0.read_region(session, start, room).map(|()| &room[..]);
        }
        session.host.tick(len)?;
        Ok(&self.0.elements(session)?.or_decline()?[start..start + len])
    }
}
