//! What R and C clients call. A file serves the files with its prefix in `R/`.

mod arg_checks;
mod arg_numbers;
mod arg_text;
mod arg_weights;
mod bias_measures;
mod class_integer64;
mod cnd_design;
mod cnd_keys;
mod cnd_names;
mod cnd_raise;
mod counts_sample;
mod counts_variates;
mod extendr_exports;
mod group_find;
mod group_units;
pub mod header;
mod keyed_sample;
mod legacy_sample;
mod rng_objects;
mod sample_by;
mod sample_coupled;
mod sample_index;
mod sample_items;
mod sample_many;
mod sample_prepared;
mod sample_stream;
mod size_quota;
mod split_labels;
mod survey_pps;
mod take_foreign;
mod take_items;
mod take_row_names;
mod take_rows;

use extendr_api::metadata::Metadata;

use crate::r::Routine;

/// The functions that extendr wraps, and the routines.
#[expect(clippy::disallowed_methods, reason = "it runs once, at loading")]
pub fn all() -> (Metadata, Vec<Routine>) {
    let routines = [
        arg_numbers::routines(),
        arg_text::routines(),
        bias_measures::routines(),
        class_integer64::routines(),
        cnd_keys::routines(),
        cnd_raise::routines(),
        counts_sample::routines(),
        counts_variates::routines(),
        group_find::routines(),
        group_units::routines(),
        keyed_sample::routines(),
        legacy_sample::routines(),
        rng_objects::routines(),
        sample_by::routines(),
        sample_coupled::routines(),
        sample_items::routines(),
        sample_many::routines(),
        sample_prepared::routines(),
        size_quota::routines(),
        split_labels::routines(),
        survey_pps::routines(),
        take_items::routines(),
        take_row_names::routines(),
        take_rows::routines(),
    ];
    let routines = routines.into_iter().flatten().collect();
    (extendr_exports::get_unbiasedsample_metadata(), routines)
}
