//! The quick way in for samples by group and for splits: a short, plain vector or data frame, with
//! one plain key. Whatever the R code would refuse or warn of is declined, before any draw.

use unbiasedsample_core::groups::{self, Groups, Shares, Sizes, count_rows};
use unbiasedsample_core::memory::{tabulate, zeroed};

use super::arg_checks::Size;
use super::group_find::number;
use super::rng_objects::Rng;
use super::take_frames::{kept_by_column, take_column};
use super::take_items::{LONG_SUBSET, is_quick_subset};
use crate::r::{
    Argument, Failure, Name, Object, OrDecline, Outcome, Protected, Reply, Routine, Session, Type,
    copied, filled, routines,
};

pub fn routines() -> Vec<Routine> {
    routines![
        plain_sample_by(x, row_names, by, size, replace, cap, rng),
        plain_sample_split(x, row_names, shares, by, rng),
    ]
}

/// The items of `x`. `row_names` are those that it stores, which must be automatic.
struct Items<'a> {
    x: Object<'a>,
    count: usize,
    /// For a data frame: its columns, and the rules that `take_column` has for it.
    frame: Option<(&'a [Object<'a>], &'static [u8])>,
}

impl<'a> Items<'a> {
    fn read(session: &'a Session, x: Object<'a>, row_names: Object) -> Outcome<Self> {
        let rules: &[u8] = if x.has_labels(Name::Class, &[Name::DataFrame]) {
            b"data.frame"
        } else if x.has_labels(Name::Class, &[Name::TblDf, Name::Tbl, Name::DataFrame]) {
            b"tbl_df"
        } else {
            let count = x.len(session)?;
            let is_short = is_quick_subset(session, x, count as f64, count as f64)?;
            (is_short && x.attribute(Name::Dim).is_null()).or_decline()?;
            let frame = None;
            return Ok(Self { x, count, frame });
        };
        let Some(&[i32::MIN, rows]) = row_names.elements(session)? else {
            return Err(Failure::Declined);
        };
        let count = rows.unsigned_abs() as usize;
        (1..LONG_SUBSET).contains(&count).or_decline()?;
        let frame = Some((x.entries(session)?.or_decline()?, rules));
        Ok(Self { x, count, frame })
    }

    /// The group of each item, and the counts. `NULL` is one group.
    fn group(&self, session: &Session, by: Object) -> Outcome<(Vec<u32>, Vec<u32>)> {
        let mut of_rows = zeroed(self.count as u64, &session.host)?;
        if by.is_null() {
            return Ok((of_rows, vec![self.count as u32]));
        }
        let key = match self.frame {
            Some((columns, _)) if by.kind() == Type::STRSXP => self.column(columns, by)?,
            _ => by,
        };
        let is_factor = key.has_labels(Name::Class, &[Name::Factor])
            || key.has_labels(Name::Class, &[Name::Ordered, Name::Factor]);
        let is_plain = match key.has_class() {
            true => is_factor && are_labels(session, key.attribute(Name::Levels))?,
            false => key.attribute(Name::Dim).is_null(),
        };
        (is_plain && key.len(session)? == self.count).or_decline()?;
        let mut counts = zeroed(number(session, key, &mut of_rows)? as u64, &session.host)?;
        count_rows(&of_rows, &session.host, &mut counts)?;
        Ok((of_rows, counts))
    }

    /// An ASCII name has one address, so the first with that address is the one that R would find.
    fn column(&self, columns: &[Object<'a>], by: Object) -> Outcome<Object<'a>> {
        let Some([name]) = by.laid_out_strings() else {
            return Err(Failure::Declined);
        };
        (name.encoding().is_none() && !name.is_missing() && !name.bytes().is_empty())
            .or_decline()?;
        let names = self
            .x
            .attribute(Name::Names)
            .laid_out_strings()
            .or_decline()?;
        let place = names.iter().position(|own| own.address() == name.address());
        columns.get(place.or_decline()?).copied().or_decline()
    }

    /// Whether taking `size` of them is so short and plain that it can't fail.
    fn can_take(&self, session: &Session, size: f64) -> Outcome<bool> {
        let Some((columns, rules)) = self.frame else {
            return is_quick_subset(session, self.x, self.count as f64, size);
        };
        for &column in columns {
            let is_fit = column.len(session)? == self.count
                && is_quick_subset(session, column, self.count as f64, size)?
                && (column.kind() != Type::STRSXP || column.laid_out_strings().is_some());
            (is_fit && kept_by_column(column, rules).is_some()).or_decline()?;
        }
        Ok(!columns.is_empty() && size * (columns.len() as f64) < LONG_SUBSET as f64)
    }
}

/// Whether these are strings that are all different, and none missing or empty.
fn are_labels(session: &Session, labels: Object) -> Outcome<bool> {
    let strings = labels.strings(session)?.or_decline()?;
    let is_plain = strings.len() < LONG_SUBSET
        && strings
            .iter()
            .all(|text| !text.is_missing() && !text.bytes().is_empty());
    is_plain.or_decline()?;
    let mut numbers = zeroed(strings.len() as u64, &session.host)?;
    Ok(number(session, labels, &mut numbers)? == strings.len())
}

/// The drawn rows of a data frame, or else the indices for a vector. `size` is a list of the size,
/// or `NULL` if there is none.
#[expect(clippy::too_many_arguments, reason = "they are the R function's")]
fn plain_sample_by(
    session: &Session,
    x: Object,
    row_names: Object,
    by: Object,
    size: Object,
    replace: bool,
    cap: bool,
    rng: Rng,
) -> Reply {
    let items = Items::read(session, x, row_names)?;
    let (of_rows, counts) = &items.group(session, by)?;
    let sizes = match size.entries(session)? {
        Some(&[size]) => Some(plain_sizes(session, size, counts, replace, cap)?),
        _ => (!cap).then_some(None).or_decline()?,
    };
    let total = sizes
        .as_ref()
        .map_or(items.count as f64, |all| all.iter().sum());
    (total > 0.0 && items.can_take(session, total)?).or_decline()?;
    let (groups, sizes) = (
        Groups { of_rows, counts },
        sizes.as_deref().map_or(Sizes::InPlace, Sizes::Given),
    );
    let at = filled(session, total as usize, |out| {
        rng.with_indexer(session, |indexer| {
            Ok(groups::sample::<f64>(
                groups, sizes, replace, None, indexer, out,
            )?)
        })
    })?;
    let Some((columns, rules)) = items.frame else {
        return Ok(at);
    };
    // The generator has been stored, so Ctrl-C must now wait.
    let columns = session.without_polls(|session| {
        let take = |place: usize| take_column(session, columns[place], at.object(), rules);
        Protected::list_of(session, columns.len(), take)
    })?;
    let row_names = copied(session, &[i32::MIN, -(total as i32)])?;
    columns
        .with_attribute(session, Name::Names, x.attribute(Name::Names))?
        .with_attributes_of(session, x)?
        .with_attribute(session, Name::RowNames, row_names.object())
}

/// One whole `size` for each group, if each can give it.
fn plain_sizes(
    session: &Session,
    size: Object,
    counts: &[u32],
    replace: bool,
    cap: bool,
) -> Outcome<Vec<f64>> {
    (!size.has_attributes()).or_decline()?;
    let size = f64::read(session, size)?;
    let fits = replace || cap || counts.iter().all(|&count| size <= f64::from(count));
    (fits && Size::new(size)?.0 as f64 == size).or_decline()?;
    let capped = |group: usize| match replace {
        true => size,
        false => size.min(counts[group].into()),
    };
    Ok(tabulate(counts.len() as u64, &session.host, capped)?)
}

fn plain_sample_split(
    session: &Session,
    x: Object,
    row_names: Object,
    shares: Object,
    by: Object,
    rng: Rng,
) -> Reply {
    let items = Items::read(session, x, row_names)?;
    let (of_rows, counts) = &items.group(session, by)?;
    let levels = plain_levels(session, shares)?;
    let shares = Shares::read(session, shares).map_err(Failure::declining_weights)?;
    let (groups, class) = (
        Groups { of_rows, counts },
        Protected::text(session, "factor")?,
    );
    filled(session, items.count, |out| {
        rng.with_indexer(session, |indexer| {
            Ok(shares.split(Some(groups), indexer, out)?)
        })
    })?
    .with_attribute(session, Name::Levels, levels.object())?
    .with_attribute(session, Name::Class, class.object())
}

fn plain_levels(session: &Session, shares: Object) -> Reply {
    /// Beyond this many, R's way to make them only when they are read is the quicker.
    const MOST_NUMBERED: usize = 100;
    let is_plain = !shares.has_class() && shares.attribute(Name::Dim).is_null();
    (is_plain && matches!(shares.kind(), Type::INTSXP | Type::REALSXP)).or_decline()?;
    let (names, len) = (shares.attribute(Name::Names), shares.len(session)?);
    if !names.is_null() {
        let is_plain = len > 1 && !names.has_attributes() && are_labels(session, names)?;
        return is_plain.then(|| names.into()).or_decline();
    }
    let count = if len == 1 {
        f64::read(session, shares)?
    } else {
        len as f64
    };
    ((1..=MOST_NUMBERED).contains(&(count as usize)) && count.fract() == 0.0).or_decline()?;
    Protected::texts(session, count as usize, |place, text| {
        text.push_str(itoa::Buffer::new().format(place + 1));
        Some(())
    })
}
