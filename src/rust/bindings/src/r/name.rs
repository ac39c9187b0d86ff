//! The symbols that this crate uses. Looking one up can jump, so all are found at loading.

use std::ffi::CStr;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

use super::ffi::{self, SEXP, SEXPREC};

macro_rules! names {
    ($($name:ident = $spelling:literal,)*) => {
        #[derive(Clone, Copy)]
        pub enum Name {
            $($name,)*
        }

        const SPELLINGS: &[&CStr] = &[$($spelling),*];
    };
}

names! {
    Class = c"class",
    Names = c"names",
    Dim = c"dim",
    Dimnames = c"dimnames",
    RowNames = c"row.names",
    Tsp = c"tsp",
    Srcref = c"srcref",
    Contrasts = c"contrasts",
    Levels = c"levels",
    Tzone = c"tzone",
    Units = c"units",
    // Classes.
    DataFrame = c"data.frame",
    DataTable = c"data.table",
    TblDf = c"tbl_df",
    Tbl = c"tbl",
    Factor = c"factor",
    Ordered = c"ordered",
    Date = c"Date",
    Posixct = c"POSIXct",
    Posixlt = c"POSIXlt",
    Posixt = c"POSIXt",
    Difftime = c"difftime",
    Integer64 = c"integer64",
    NumericVersion = c"numeric_version",
    Ts = c"ts",
    AsIs = c"AsIs",
    CountTable = c"table",
    Xtabs = c"xtabs",
    Sampler = c"unbiasedsample_sampler",
    // The parts of stored objects.
    Version = c"version",
    Kind = c"kind",
    Seed = c"seed",
    State = c"state",
    Weights = c"weights",
    Checksum = c"checksum",
    Cache = c"cache",
    Table = c"unbiasedsample_table",
}

/// Each name's symbol, and its string.
static FOUND: [[AtomicPtr<SEXPREC>; 2]; SPELLINGS.len()] =
    [const { [const { AtomicPtr::new(null_mut()) }; 2] }; SPELLINGS.len()];

impl Name {
    /// # Safety
    /// It may jump.
    pub(super) unsafe fn install_all() {
        for ([symbol, string], spelling) in FOUND.iter().zip(SPELLINGS) {
            // SAFETY: the spelling is a C string. A symbol is permanent, and keeps its string.
            unsafe {
                symbol.store(ffi::Rf_install(spelling.as_ptr()), Relaxed);
                string.store(ffi::PRINTNAME(symbol.load(Relaxed)), Relaxed);
            }
        }
    }

    pub(super) fn symbol(self) -> SEXP {
        FOUND[self as usize][0].load(Relaxed)
    }

    /// R keeps one copy of each ASCII string, so this address is that of any with this spelling.
    pub(super) fn string(self) -> SEXP {
        FOUND[self as usize][1].load(Relaxed)
    }
}
