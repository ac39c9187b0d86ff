//! `x[at]` by the method of another class.

use super::rng_objects::Rng;
use super::take_items::Fill;
use super::take_rows::LONG_SUBSET;
use crate::r::*;

/// A vector of another S3 class, whose own methods give its length and take its items.
#[derive(Clone, Copy)]
pub struct Foreign<'a> {
    object: Object<'a>,
    pub len: f64,
}

impl<'a> Foreign<'a> {
    /// It declines what the R code has rules for: one element, which may be a count, a series of zoo,
    /// and any list but those named here, since it may be a survey design or a lazy table.
    pub fn read(session: &'a Session, object: Object<'a>) -> Outcome<Self> {
        use Name::{AsIs, Class, DataFrame, NumericVersion, Posixlt, Posixt, Tbl, TblDf};
        const LISTS: [&[Name]; 4] = [
            &[AsIs],
            &[Posixlt, Posixt],
            &[NumericVersion],
            &[TblDf, Tbl, DataFrame],
        ];
        Vector::new(session, object)?;
        let is_known = match object.kind() {
            Type::VECSXP => LISTS.iter().any(|class| object.has_labels(Class, class)),
            _ => !object.is_s4() && !object.inherits(session, c"zoo")?,
        };
        is_known.or_decline()?;
        let len = length(session, object)?;
        (len != 1.0).then_some(Self { object, len }).or_decline()
    }

    /// The items at the `size` indices that `fill` draws. If the method gives anything but a vector of
    /// so many, the generator is put back, and the R code must judge the result.
    pub fn sample(self, session: &Session, rng: Rng, size: usize, fill: Fill) -> Reply {
        (size < LONG_SUBSET).or_decline()?;
        let take = |at: Protected| {
            let taken = self.object.subset_by_method(session, at.object())?;
            let own = Vector::new(session, taken.object())?.object;
            // Until bit64 is loaded, `[` drops its class.
            (own.has_class() || !self.object.inherits(session, c"integer64")?).or_decline()?;
            (length(session, own)? == size as f64).or_decline()?;
            Ok(taken)
        };
        rng.draw_then_take(session, || filled(session, size, fill), take)
    }
}

fn length(session: &Session, x: Object) -> Outcome<f64> {
    match x.has_class() {
        true => f64::read(session, x.length_by_method(session)?.object()),
        false => Ok(x.len(session)? as f64),
    }
}
