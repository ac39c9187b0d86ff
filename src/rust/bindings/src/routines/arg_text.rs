//! Conversions to text that R does differently from one system to another.

use std::fmt::Write;

use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![is_ascii(text), latin1_to_utf8(text), double_digits(numbers)]
}

/// 1 for each string that is ASCII or missing, and 0 for the others.
fn is_ascii(session: &Session, text: Object) -> Reply {
    let strings = text.strings(session)?.or_decline()?;
    mapped(session, strings, |text| u32::from(text.bytes().is_ascii()))
}

/// R reads Latin-1 as Windows-1252, which differs from it in the bytes 80 to 9F. The five of those
/// that it leaves undefined are the code points of the same number, as on Windows.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

fn latin1_to_utf8(session: &Session, text: Object) -> Reply {
    let strings = text.strings(session)?.or_decline()?;
    let decode = |&byte: &u8| match byte {
        0x80..0xa0 => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => byte.into(),
    };
    Protected::texts(session, strings.len(), |i, utf8| {
        let mut letters = strings[i].bytes().iter().map(decode);
        (!strings[i].is_missing()).then_some(())?;
        letters.try_for_each(|letter| utf8.write_char(letter)).ok()
    })
}

fn double_digits(session: &Session, numbers: &[f64]) -> Reply {
    Protected::texts(session, numbers.len(), |i, text| match numbers[i] + 0.0 {
        number if number.is_nan() => None,
        number if number.fract() == 0.0 => write!(text, "{number:.0}").ok(),
        number => write!(text, "{number:e}").ok(),
    })
}
