//! A safe layer over R: objects, their protection, jumps, and the seed. No raw pointer leaves it.
//!
//! Its types can't be sent to another thread, and only a call from R makes them. So all of this
//! code runs on R's own thread.

mod cache;
mod entry;
mod failure;
mod ffi;
mod finding;
mod gather;
mod header;
mod list;
mod methods;
mod name;
mod new_text;
mod numbers;
mod object;
mod protected;
mod range;
pub mod seed;
mod session;
mod shield;
mod text;
mod unif_rand;
mod variable;

pub use cache::{Cache, Cached, collect_garbage};
pub(crate) use entry::routines;
pub use entry::{Argument, Reply, Returned, Routine, answer, choice};
pub use failure::{Failure, OrDecline, Outcome, report_findings};
pub use ffi::SEXPTYPE as Type;
pub use finding::Finding;
pub use gather::Vector;
pub use list::{List, Record};
pub use name::Name;
pub use numbers::Numbers;
pub use object::{Object, is_missing_double, missing_double};
pub(crate) use protected::filled_indices;
pub use protected::{Protected, copied, filled, filled_at_once, mapped};
pub use session::Session;
pub use text::{Text, any_text, comparable, is_untidy, trimmed};
pub use variable::Variable;
