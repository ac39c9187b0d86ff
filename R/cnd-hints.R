# Where an error has one likely cause, these name it. Each gives a sentence for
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

# The same for `sample_coupled()`, which has no form that takes a count.
coupled_hint <- function(x, rows, prob) {
  if (!rows && length(x) == 1L && is_count(x)) {
    "A single number is one item: to draw from 1 to `n`, give seq_len(n)."
  } else {
    items_hint(x, rows, prob)
  }
}

dropped_row_hint <- paste(
  "One row of a matrix becomes a vector, unless it is taken with",
  "`drop = FALSE`."
)

replace_hint <- function(replace) {
  if (is.numeric(replace) && length(replace) > 1L) {
    "If these are weights, pass them as `prob =`."
  }
}

numbers_hint <- function(x) {
  if (is.data.frame(x) && length(x) == 1L) {
    "Take its column with `[[` or `$`."
  } else {
    conversion_hint(x)
  }
}

# Log-weights are often all negative, and their exp() may underflow to 0.
log_hint <- function(prob) {
  weights <- if (!is.logical(prob)) weights_as_doubles(prob)
  if (length(weights) > 0L && !any(weights > 0, na.rm = TRUE)) {
    "If the weights come from log-weights `l`, give exp(l - max(l))."
  }
}

# For labels that are given in place of their shares.
shares_hint <- function(labels) {
  shown <- as.vector(utils::head(labels, 6L))
  is_bare <- grepl("^[A-Za-z][A-Za-z0-9._]*$", shown, useBytes = TRUE)
  shown[!is_bare] <- vapply(shown[!is_bare], describe, "")
  shown <- c(paste(shown, "= 1"), if (length(labels) > 6L) "...")
  paste0("Give each label a share, as in c(", toString(shown), ").")
}

missing_name_hint <- paste(
  "The name of the missing values is NA, not \"NA\", as in",
  "setNames(c(1, 0), c(\"a\", NA))."
)

rng_hint <- function(rng) {
  if (is.function(rng)) {
    "To make a generator, call the function with a seed."
  } else if (is.numeric(rng) && length(rng) == 1L) {
    "To seed R's own generator, call set.seed() first."
  }
}

# For an argument that other functions have. `formals` are the caller's own.
name_hint <- function(name, formals) {
  dplyr <- c(n = "size", weight_by = "prob", .by = "by")[name]
  if (dplyr %in% formals) {
    return(paste0("What dplyr calls `", name, "` is `", dplyr, "` here."))
  }
  if (name == "group" && "cluster" %in% formals) {
    return("Use `cluster` to keep rows together, or `by` for strata.")
  }
  if (name %in% c("times", "repeats") && "shares" %in% formals) {
    return("Repeat the call with replicate(simplify = FALSE).")
  }
  ours <- intersect(formals, switch(name,
    strata = ,
    group = "by",
    v = "shares",
    weights = "prob",
    replace = "repeats",
    prob = ,
    prop = c("chance", "shares"),
    chance = "prop"
  ))
  if (length(ours) > 0L) paste0("Here it is called `", ours[[1L]], "`.")
}

# For a key whose number of entries does not suit the rows of `x`.
key_hint <- function(key, x) {
  hint <- if (!is.null(dim(x))) conversion_hint(x)
  if (!is.null(hint)) {
    hint
  } else if (is_for_columns(key, x)) {
    paste(
      "It has one for each column of `x`, but rows are drawn. To draw columns,",
      "such as cells, sample colnames(x), and take those from `x`."
    )
  } else if (is.character(key) && length(key) == 1L && !is.data.frame(x)) {
    "If that is a column's name, take the column with `[[` or `$`."
  }
}

is_for_columns <- function(key, x) {
  length(dim(x)) == 2L && isTRUE(ncol(x) > 1L && NROW(key) == ncol(x))
}
