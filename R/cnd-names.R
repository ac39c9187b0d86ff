# The design warning for an argument that is named for the items, but in another
# order. Every argument is matched to them by position.

warn_if_reordered <- function(argument, call_env, first) {
  value <- call_env[[argument]]
  prob <- if (argument == "prob") value
  by_column <- length(dim(prob)) == 2L && ncol(prob) > 1L
  is_several <- is.null(prob) && is.list(value) && !is.object(value)
  for (key in if (is_several) value else list(value)) {
    labels <- if (by_column) colnames(key) else item_names(key)
    kind <- find_reordered(labels, call_env[[first]], prob)
    if (!is.null(kind)) warn_reordered(argument, kind, first, by_column)
  }
}

item_names <- function(x) {
  if (length(dim(x)) == 2L) own_row_names(x) else names(x)
}

warn_reordered <- function(argument, kind, first, by_column) {
  reader <- c("row names" = "rownames", names = "names")[kind]
  warn_design(
    argument, "has ", if (by_column) "column ", "names that are the ", kind,
    " of `", first, "` in another order, but it is matched by position",
    hint = paste0(
      "If it is already in the order of `", first, "`, drop its names. ",
      "Otherwise index ", if (by_column) "its columns" else "it", " by ",
      if (is.na(reader)) "as.character" else reader, "(", first, ")."
    )
  )
}

# Automatic row names are only positions.
own_row_names <- function(x) {
  if (!is.data.frame(x)) {
    rownames(x)
  } else if (!has_automatic_names(x)) {
    attr(x, "row.names")
  }
}

# Which labels of `x` the `names` have in another order, unless they agree with
# any. Reading them all could cost far more than the sample, so they agree if
# they do at some 1,000 places, evenly spread. The names of weights, `prob`, are
# also compared with values that are not text.
find_reordered <- function(names, x, prob) {
  n <- length(names)
  if (n < 2L) {
    return()
  }
  labels <- Filter(\(labels) length(labels) == n, item_labels(x, prob))
  at <- seq.int(1, n, max(n %/% 1000, 1))
  some <- comparable_text(names[at])
  agrees <- function(labels) identical(comparable_text(labels[at]), some)
  if (anyDuplicated(some) || any(vapply(labels, agrees, NA))) {
    return()
  }
  is_reordered <- function(labels) {
    may_be <- !is_ascii(some[[1L]]) || some[[1L]] %in% labels
    may_be && is_permutation(match_text(names, labels))
  }
  kinds <- names(Filter(is_reordered, labels))
  if (are_reordered_numbers(names, x, at, prob)) kinds <- c(kinds, "values")
  if (length(kinds) > 0L) kinds[[1L]]
}

item_labels <- function(x, prob) {
  list(
    "row names" = if (length(dim(x)) > 1L) own_row_names(x), names = names(x),
    values = if (is_plain_text(x)) x else if (!is.null(prob)) short_labels(x)
  )
}

# Dates are slow to make into text, so only a few are.
short_labels <- function(x) {
  is_known <- is.logical(x) || inherits(x, "Date")
  if (is_known && is.null(dim(x)) && length(x) < 2000L) as.character(x)
}

# Names that count from 1 are only positions, as those of fitted values are,
# unless they are a table's.
are_reordered_numbers <- function(names, x, at, prob) {
  if (!all(!is.null(prob), is_number(x), length(x) == length(names))) {
    return(FALSE)
  }
  read <- function(names) signif(read_numbers(as.character(names), "prob"), 15L)
  some <- read(names[at])
  is_other <- any(is.na(some) & !is.na(names[at]))
  if (is_other || (isTRUE(all(some == at)) && !is.table(prob))) {
    return(FALSE)
  }
  values <- signif(weights_as_doubles(x), 15L)
  may_be <- !identical(some, values[at]) && some[[1L]] %in% values
  may_be && is_permutation(match(read(names), values))
}

is_permutation <- function(places) !anyNA(places) && !anyDuplicated(places)
