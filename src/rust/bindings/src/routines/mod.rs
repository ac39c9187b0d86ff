//! What R and C clients call. A file serves the file of the same name in `R/`.

mod arguments;
mod bias;
mod by;
mod clusters;
mod conditions;
mod counts;
mod frames;
mod groups;
pub mod header;
mod index;
mod integer64;
mod keyed;
mod legacy;
mod many;
mod numbers;
mod pairs;
mod plain;
mod pps;
mod rng;
mod sample;
mod sampler;
mod shuffle;
mod sizes;
mod split;
mod subset;
mod text;
mod variates;
mod weights;

use extendr_api::metadata::Metadata;
use extendr_api::prelude::extendr_module;

use crate::r::Routine;

extendr_module! {
    mod unbiasedsample;
    use index;
    use legacy;
    use sample;
}

/// The functions that extendr wraps, and the routines.
pub fn all() -> (Metadata, Vec<Routine>) {
    let routines = [
        bias::routines(),
        by::routines(),
        clusters::routines(),
        conditions::routines(),
        counts::routines(),
        frames::routines(),
        groups::routines(),
        index::routines(),
        integer64::routines(),
        keyed::routines(),
        legacy::routines(),
        many::routines(),
        numbers::routines(),
        pairs::routines(),
        plain::routines(),
        pps::routines(),
        rng::routines(),
        sample::routines(),
        sampler::routines(),
        shuffle::routines(),
        sizes::routines(),
        split::routines(),
        subset::routines(),
        text::routines(),
        variates::routines(),
    ];
    let routines = routines.into_iter().flatten().collect();
    (get_unbiasedsample_metadata(), routines)
}
