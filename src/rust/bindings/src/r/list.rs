//! Lists. A list does not protect its entries: data.table replaces and removes columns in place,
//! and a handler can make it do so at any poll. So an entry is given only as a [`Protected`].

use super::ffi::{self, R_xlen_t};
use super::{
    Argument, Failure, Name, Object, OrDecline, Outcome, Protected, Reply, Session, Text, Type,
};

#[derive(Clone, Copy)]
pub struct List<'a> {
    object: Object<'a>,
    pub len: usize,
}

/// `NULL` is an empty list.
impl<'a> Argument<'a> for List<'a> {
    #[inline]
    fn read(session: &'a Session, object: Object<'a>) -> Outcome<Self> {
        (object.is_null() || object.kind() == Type::VECSXP).or_decline()?;
        let len = object.len(session)?;
        Ok(Self { object, len })
    }
}

/// An argument that may be missing. R passes `NULL` if it is, and otherwise `list(argument)`.
impl<'a> Argument<'a> for Option<Object<'a>> {
    #[inline]
    fn read(session: &'a Session, object: Object<'a>) -> Outcome<Self> {
        let field = || List::fields(session, object).map(|[value]| value);
        (!object.is_null()).then(field).transpose()
    }
}

impl<'a> List<'a> {
    /// Fails if the list has changed its length, since its entries may then have moved.
    #[inline]
    pub fn get(self, session: &Session, place: usize) -> Reply {
        if self.object.len(session)? != self.len {
            return Err(Failure::Changed);
        }
        assert!(place < self.len);
        // SAFETY: the list has this entry, and only an ALTREP one can jump.
        unsafe {
            let entry = || ffi::VECTOR_ELT(self.object.sexp(), place as R_xlen_t);
            Ok(match self.object.is_altrep() {
                true => Protected::made(session, entry)?,
                false => Protected::new(entry()),
            })
        }
    }

    pub fn entries(self, session: &Session) -> impl Iterator<Item = Reply> {
        (0..self.len).map(move |place| self.get(session, place))
    }

    /// The entries of a list of `N`, which the session then protects.
    #[inline]
    pub fn fields<const N: usize>(
        session: &'a Session,
        object: Object<'a>,
    ) -> Outcome<[Object<'a>; N]> {
        let (list, mut fields) = (Self::read(session, object)?, [object; N]);
        (list.len == N).or_decline()?;
        for (place, field) in fields.iter_mut().enumerate() {
            *field = session.keep(list.get(session, place)?);
        }
        Ok(fields)
    }
}

/// A list that the R code has made of checked arguments. Its fields are read by name.
pub struct Record<'a> {
    session: &'a Session<'a>,
    list: List<'a>,
    names: &'a [Text<'a>],
}

impl<'a> Argument<'a> for Record<'a> {
    fn read(session: &'a Session, object: Object<'a>) -> Outcome<Self> {
        let names = session.keep(object.attribute(Name::Names));
        Ok(Self {
            session,
            list: List::read(session, object)?,
            names: names.strings(session)?.or_decline()?,
        })
    }
}

impl<'a> Record<'a> {
    pub fn get<T: Argument<'a>>(&self, name: &str) -> Outcome<T> {
        let (session, name_bytes) = (self.session, name.as_bytes());
        let place = self.names.iter().position(|own| own.bytes() == name_bytes);
        let place = place.unwrap_or_else(|| panic!("there is no field `{name}`"));
        T::read(session, session.keep(self.list.get(session, place)?))
    }
}
