//! Interrupts and panics.

use crate::r::*;

pub fn routines() -> Vec<Routine> {
    routines![check_interrupt(), provoke_panic(message)]
}

/// Acts on a Ctrl-C that came while R's own compiled code was at work.
fn check_interrupt(session: &Session) -> Reply {
    session.poll()?;
    Ok(Protected::null())
}

/// For the tests, since no input is known to cause a panic.
fn provoke_panic(_: &Session, message: &[u8]) -> Reply {
    panic!("{}", String::from_utf8_lossy(message))
}
