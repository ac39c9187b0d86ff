//! What R and C clients call. A file serves the file of the same name in `R/`.

mod arg_checks;
mod arg_numbers;
mod arg_text;
mod arg_weights;
mod bias_measures;
mod class_integer64;
mod cnd_raise;
mod counts_sample;
mod counts_variates;
mod group_clusters;
mod group_find;
pub mod header;
mod keyed_sample;
mod legacy_sample;
mod plain;
mod rng_objects;
mod sample_by;
mod sample_index;
mod sample_items;
mod sample_many;
mod sample_prepared;
mod sample_shuffle;
mod size_quota;
mod split_labels;
mod survey_pairs;
mod survey_pps;
mod take_frames;
mod take_items;

use extendr_api::metadata::Metadata;
use extendr_api::prelude::extendr_module;

use crate::r::Routine;

extendr_module! {
    mod unbiasedsample;
    use sample_index;
    use legacy_sample;
    use sample_items;
}

/// The functions that extendr wraps, and the routines.
pub fn all() -> (Metadata, Vec<Routine>) {
    let routines = [
        bias_measures::routines(),
        sample_by::routines(),
        group_clusters::routines(),
        cnd_raise::routines(),
        counts_sample::routines(),
        take_frames::routines(),
        group_find::routines(),
        sample_index::routines(),
        class_integer64::routines(),
        keyed_sample::routines(),
        legacy_sample::routines(),
        sample_many::routines(),
        arg_numbers::routines(),
        survey_pairs::routines(),
        plain::routines(),
        survey_pps::routines(),
        rng_objects::routines(),
        sample_items::routines(),
        sample_prepared::routines(),
        sample_shuffle::routines(),
        size_quota::routines(),
        split_labels::routines(),
        take_items::routines(),
        arg_text::routines(),
        counts_variates::routines(),
    ];
    let routines = routines.into_iter().flatten().collect();
    (get_unbiasedsample_metadata(), routines)
}
