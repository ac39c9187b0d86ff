//! The core's tests, through its public interface.

#![allow(
    clippy::disallowed_macros,
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "a test may abort"
)]

mod bias;
mod counts_edges;
mod counts_law;
mod counts_reference;
mod counts_rig;
mod counts_tuning;
mod design_law;
mod generators;
mod inversion;
mod keyed;
mod legacy;
mod pps_inclusion;
mod pps_law;
mod pps_pairs;
mod pps_reference;
mod pps_rig;
mod pps_tuning;
mod reference;
mod rig;
mod tuning;
mod uniform_law;
mod weighted_law;
