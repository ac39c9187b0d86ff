# The rows of each group in order of first appearance, by `match()` alone.
reference_groups <- function(...) {
  codes <- do.call(paste, lapply(list(...), function(key) match(key, key)))
  unname(split(seq_along(codes), match(codes, unique(codes))))
}

# The loop that sample_by() must equal. `size` is NULL or a function of a
# group's rows.
reference_by <- function(groups, size, replace = FALSE, prob = NULL,
                         rng = NULL) {
  drawn <- lapply(groups, function(rows) {
    count <- if (is.null(size)) length(rows) else size(rows)
    rows[unbiased_sample(length(rows), count, replace, prob[rows], rng)]
  })
  drawn <- as.integer(unlist(drawn))
  if (is.null(size)) replace(drawn, unlist(groups), drawn) else drawn
}

# The groups that the package finds, read from a sample of all their rows.
expect_groups <- function(by, expected) {
  expect_same_stream(
    sample_by(seq_len(sum(lengths(expected))), by, prop = 1),
    reference_by(expected, length)
  )
}
