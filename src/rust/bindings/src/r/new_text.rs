//! New character vectors.

use std::ffi::c_int;
use std::fmt;

use unbiasedsample_core::Result;
use unbiasedsample_core::memory::{Reserved, make_room, reserved};

use super::ffi::{self, R_xlen_t, SEXP};
use super::{Protected, Reply, Session, Type};

/// The text of a block of strings. A failure to allocate is kept until the block is done.
pub struct TextBuffer {
    bytes: Vec<u8>,
    status: Result<()>,
}

impl TextBuffer {
    #[inline]
    pub fn add(&mut self, text: &str) {
        match make_room(&mut self.bytes, text.len()) {
            Ok(()) => self.bytes.put_all(text.as_bytes().iter().copied()),
            failed => self.status = failed,
        }
    }
}

impl fmt::Write for TextBuffer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.add(text);
        Ok(())
    }
}

impl Protected {
    /// This allocates nothing in Rust, so it can report that memory has run out.
    pub fn strings(session: &Session, texts: &[&str]) -> Reply {
        let vector = Self::allocate(session, Type::STRSXP, texts.len())?;
        let texts = texts.iter().map(|text| Some(text.as_bytes()));
        store(session, vector.object().sexp(), 0, texts)?;
        Ok(vector)
    }

    pub fn text(session: &Session, text: &str) -> Reply {
        Self::strings(session, &[text])
    }

    /// A character vector. `write` adds each element to its argument, or gives `None` for `NA`.
    pub fn texts(
        session: &Session,
        len: usize,
        mut write: impl FnMut(usize, &mut TextBuffer) -> Option<()>,
    ) -> Reply {
        const BLOCK: usize = 1 << 12;
        let vector = Self::allocate(session, Type::STRSXP, len)?;
        let (bytes, status) = (Vec::new(), Ok(()));
        let (mut text, mut spans) = (
            TextBuffer { bytes, status },
            reserved(BLOCK.min(len) as u64)?,
        );
        for first in (0..len).step_by(BLOCK) {
            session.host.tick(BLOCK.min(len - first))?;
            text.bytes.clear();
            spans.clear();
            spans.put_all((first..len.min(first + BLOCK)).map(|i| {
                let start = text.bytes.len();
                write(i, &mut text).map(|()| (start, text.bytes.len()))
            }));
            text.status?;
            let texts = spans
                .iter()
                .map(|span| span.map(|(start, end)| &text.bytes[start..end]));
            store(session, vector.object().sexp(), first, texts)?;
        }
        Ok(vector)
    }
}

/// Stores `texts`, in UTF-8, from the slot `first` of a new character vector.
fn store<'a>(
    session: &Session,
    vector: SEXP,
    first: usize,
    texts: impl Iterator<Item = Option<&'a [u8]>>,
) -> Result<()> {
    // SAFETY: both callers protect the vector, which has these slots. The shield stops R's refusal
    // of a zero byte, and its failure to allocate.
    session.shield.call(|| unsafe {
        for (slot, text) in (first as R_xlen_t..).zip(texts) {
            let string = text.map_or(ffi::R_NaString, |text| {
                let len = text.len() as c_int;
                ffi::Rf_mkCharLenCE(text.as_ptr().cast(), len, ffi::cetype_t::CE_UTF8)
            });
            ffi::SET_STRING_ELT(vector, slot, string);
        }
    })
}
