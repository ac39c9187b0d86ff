# Where a refusal has one likely cause, these name it. Each gives a sentence for
# the end of the message, or NULL.

# For a `size` or `prob` that does not suit the elements, or the `rows`, of `x`.
items_hint <- function(x, rows, prob) {
  if (is.null(x)) {
    "`x` is NULL, as a misspelled column would be."
  } else if (rows) {
    NULL
  } else if (is.data.frame(x)) {
    "A data frame's items are its columns: sample_from() draws its rows."
  } else if (is.matrix(x) && !is.null(prob) && length(prob) == nrow(x)) {
    "A matrix's items are its cells: sample_from() draws its rows."
  } else if (length(x) == 1L && is_count(x)) {
    "Here a single number is one item: sample.int() draws from 1 to a number."
  }
}

# The same, for an `x` that stands for `1:x`.
count_hint <- function(prob) {
  if (length(prob) == 1L) {
    "A single number `x` stands for 1:x: sample_from() takes it as one item."
  }
}

replace_hint <- function(replace) {
  if (is.numeric(replace) && length(replace) > 1L) {
    "If these are weights, pass them as `prob =`."
  }
}

numbers_hint <- function(x) {
  if (is.data.frame(x) && length(x) == 1L) {
    "Take its column with `[[` or `$`."
  }
}

rng_hint <- function(rng) {
  if (is.function(rng)) {
    "To make a generator, call the function with a seed."
  } else if (is.numeric(rng) && length(rng) == 1L) {
    "To seed R's own generator, call set.seed() first."
  }
}

# For an argument of dplyr's slice_sample().
dplyr_hint <- function(name) {
  ours <- c(n = "size", weight_by = "prob", .by = "by")[name]
  if (!is.na(ours)) {
    paste0("What dplyr calls `", name, "` is `", ours, "` here.")
  }
}
