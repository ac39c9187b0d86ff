# Runs on the emulated R, under the plugin of trace.c. It traces each call in
# the list that is stored in the file given, and keeps the trace under its name.
library(unbiasedsample, warn.conflicts = FALSE)
calls <- readRDS(commandArgs(TRUE))
trace_file <- Sys.getenv("TRACE_FILE")

inputs <- new.env()
set.seed(1)
inputs$weights <- stats::runif(1e4)
inputs$ids <- sample.int(1e9, 64)
inputs$pcg <- rng_pcg64(1)

for (file in names(calls)) {
  # The first run loads R code, and a garbage collection would swamp a count.
  gc()
  for (run in 1:2) {
    # One draw makes the twister refill its words before the trace starts.
    set.seed(1)
    stats::runif(1L)
    Sys.umask()
    eval(calls[[file]], inputs)
    Sys.getpid()
  }
  stopifnot(file.rename(trace_file, file))
}
