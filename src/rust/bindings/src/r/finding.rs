//! What a routine can find in a design. The R code has a handler of the same name for each, which
//! takes the fields as its arguments and words the error or warning.

macro_rules! findings {
    ($($(#[$doc:meta])* $variant:ident = $name:literal { $($field:ident),* },)*) => {
        /// Rows, groups and labels are counted from 1.
        #[derive(Clone, Copy)]
        pub enum Finding {
            $($(#[$doc])* $variant { $($field: f64),* },)*
        }

        impl Finding {
            /// Calls `visit` on its name, and on the names and values of its fields.
            pub(super) fn with_parts<T>(
                self,
                visit: impl FnOnce(&'static str, &[&str], &[f64]) -> T,
            ) -> T {
                match self {
                    $(Self::$variant { $($field),* } => {
                        visit($name, &[$(stringify!($field)),*], &[$($field),*])
                    })*
                }
            }
        }
    };
}

// The errors come first, and then the warnings.
findings! {
    /// Two rows of a cluster differ in what they must share.
    MixedCluster = "mixed_cluster" { first, other },
    /// A sample is asked of an `x` that has no items.
    NoItems = "no_items" { size },
    /// A group can't give its size.
    Short = "short" { group, size, available },
    /// The result could be longer than R's longest vector.
    TooLong = "too_long" { size },
    /// There are too many unequal shares. `group` is 0 unless each group has its own.
    TooManyShares = "too_many_shares" { group },
    /// No small number of piles suits the shares.
    NoPiles = "no_piles" {},
    /// Nearly all the units are alone in their group.
    Alone = "alone" { alone, units },
    /// A numeric key looks like a measurement: many of its values have one unit.
    Measure = "measure" { alone, values },
    /// A label is due less than one cluster.
    Scarce = "scarce" { label, due },
    /// A shuffle of labels, one for each cluster, would not line up with the clusters.
    Misaligned = "misaligned" { values, clusters },
    /// Every size is rounded down to 0.
    BelowOne = "below_one" {},
    /// Rounding down loses most of what `prop` asks for.
    Lost = "lost" { drawn, asked },
    /// A survey's size has a fraction, which is dropped.
    Fraction = "fraction" { size },
    /// Every group gives as many units as it has, which only some classes of `x` can't show.
    Whole = "whole" {},
}
