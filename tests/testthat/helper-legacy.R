# One cell of fixtures/old-r.tsv: what `call` gives with this `sample()` after
# `start`. That is the type of the draws, the last one, a checksum of them all,
# and six digits of the next uniform.
#
# tools/old-r-fixtures.R runs this in old builds of R, so it must parse and run
# in R 2.2.0.
record_sample <- function(start, call, sample) {
  suppressWarnings(eval(parse(text = start), globalenv()))
  draws <- eval(parse(text = call), list(sample = sample), globalenv())
  checksum <- sum((seq(along = draws) %% 9973) * (draws %% 9973))
  numbers <- c(draws[length(draws)], checksum, floor(runif(1) * 1e6))
  paste(c(typeof(draws), sprintf("%.0f", numbers)), collapse = " ")
}
