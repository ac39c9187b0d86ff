//! The strings of a character vector.

use std::ffi::c_int;

use unbiasedsample_core::memory::{LOOKAHEAD, prefetch};
use unbiasedsample_core::{Host, Result};

use super::object::slice;
use super::{Name, Object, Outcome, Protected, Session, Type, ffi};

#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Text<'a>(Object<'a>);

impl<'a> Text<'a> {
    pub fn bytes(self) -> &'a [u8] {
        // SAFETY: a string keeps that many bytes there.
        unsafe {
            let len = ffi::Rf_xlength(self.0.sexp()) as usize;
            slice(ffi::R_CHAR(self.0.sexp()).cast_mut().cast(), len).as_ref()
        }
    }

    pub(super) fn is(self, name: Name) -> bool {
        self.0.sexp() == name.string()
    }

    pub fn is_missing(self) -> bool {
        // SAFETY: R sets this at start-up.
        self.0.sexp() == unsafe { ffi::R_NaString }
    }

    pub fn address(self) -> u64 {
        self.0.sexp().addr() as u64
    }

    /// R's code for the encoding, or `None` for ASCII, which is the same in them all.
    pub fn encoding(self) -> Option<c_int> {
        // SAFETY: it is a string.
        (!self.bytes().is_ascii()).then(|| unsafe { ffi::Rf_getCharCE(self.0.sexp()) })
    }

    #[inline]
    pub fn is_untidy(self) -> bool {
        is_untidy(self.bytes())
    }

    /// The bytes, if they are the text in UTF-8. It is `None` for `NA`. `is_native` says whether
    /// text with no declared encoding is in UTF-8.
    #[inline]
    pub fn utf8(self, is_native: bool) -> Option<&'a [u8]> {
        use ffi::cetype_t::{CE_NATIVE, CE_UTF8};
        let bytes = self.bytes();
        let is_utf8 = if bytes.is_ascii() {
            // SAFETY: R sets this at start-up.
            self.0.sexp() != unsafe { ffi::R_NaString }
        } else {
            let code = self.encoding()?;
            (code == CE_UTF8 as c_int || (is_native && code == CE_NATIVE as c_int))
                && std::str::from_utf8(bytes).is_ok()
        };
        is_utf8.then_some(bytes)
    }
}

/// The bytes without white space at either end. Text that is not UTF-8 is taken for Latin-1.
#[inline]
pub fn trimmed(mut bytes: &[u8]) -> &[u8] {
    const NO_BREAK_SPACE: u8 = 0xa0;
    if [bytes.first(), bytes.last()]
        .iter()
        .all(|end| end.is_some_and(u8::is_ascii_graphic))
    {
        return bytes;
    }
    if let Ok(text) = std::str::from_utf8(bytes) {
        return text.trim().as_bytes();
    }
    while let [NO_BREAK_SPACE, rest @ ..] | [rest @ .., NO_BREAK_SPACE] = bytes.trim_ascii() {
        bytes = rest;
    }
    bytes.trim_ascii()
}

/// Whether text is empty, or has white space at an end.
#[inline]
pub fn is_untidy(bytes: &[u8]) -> bool {
    bytes.is_empty() || trimmed(bytes).len() != bytes.len()
}

/// Whether `test` holds for any of `len` strings. They lie all over R's heap, so each is fetched
/// ahead of its turn.
#[inline]
pub fn any_text<'a>(
    len: usize,
    host: &Host,
    text: impl Fn(usize) -> Text<'a>,
    mut test: impl FnMut(Text<'a>) -> bool,
) -> Result<bool> {
    let mut found = false;
    host.sweep(len, |mut places| {
        found = found
            || places.any(|place| {
                let ahead = text((place + LOOKAHEAD).min(len - 1)).0.sexp();
                // SAFETY: the slice is empty, and the string's address is not null.
                let start = unsafe { std::slice::from_raw_parts(ahead.cast::<u8>(), 0) };
                // The bytes follow a header, and may start in the next cache line.
                prefetch(start, 0);
                prefetch(start, 56);
                test(text(place))
            });
    })?;
    Ok(found)
}

/// The `strings` at these rows, counted from 1, in a form that has one address for each text.
pub fn comparable(session: &Session, strings: &[Text], rows: &[u32]) -> Outcome<Protected> {
    let chosen = Protected::allocate(session, Type::STRSXP, rows.len())?;
    let x = chosen.object().sexp();
    // SAFETY: `x` is new, protected, and has a slot for each row.
    unsafe {
        for (slot, &row) in (0..).zip(rows) {
            ffi::SET_STRING_ELT(x, slot, strings[row as usize - 1].0.sexp());
        }
        Protected::made_long(session, rows.len(), || {
            ffi::unbiasedsample_comparable_text(x)
        })
    }
}
