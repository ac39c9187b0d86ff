# Runs the R tests of the unpacked package that is named, on the emulated R.
library(unbiasedsample, warn.conflicts = FALSE)
is_portable <- Sys.getenv("UNBIASEDSAMPLE_PORTABLE") == "true"
stopifnot(
  R.version$arch == "aarch64",
  .Call(unbiasedsample:::C_uses_tuned_path) == !is_portable
)
cat("R on ARM, on the", if (is_portable) "portable" else "tuned", "path\n")

# Emulation is too slow for the whole suite. These cover what the CPU could
# change: the streams, the stored objects, the hashes and R's own arithmetic.
topics <- c(
  "released", "streams", "rng-objects", "keyed-ids", "sample-shuffle",
  "sample-prepared", "legacy-sample", "boundary-header", "boundary-inline",
  "sample-coupled"
)
filter <- paste0("^(", paste(topics, collapse = "|"), ")$")
testthat::test_local(
  commandArgs(TRUE),
  filter = Sys.getenv("ARM_TESTS", filter), load_package = "installed",
  reporter = "check"
)
