# The design warning for an argument that is named for the items, but in another
# order. Every argument is matched to them by position.

warn_if_reordered <- function(argument, call_env, first) {
  value <- call_env[[argument]]
  is_several <- argument != "prob" && is.list(value) && !is.object(value)
  for (key in if (is_several) value else list(value)) {
    is_matrix <- length(dim(key)) == 2L
    by_column <- is_matrix && argument == "prob" && ncol(key) > 1L
    read <- if (by_column) colnames else if (is_matrix) own_row_names else names
    labels <- read(key)
    kind <- if (length(labels) > 1L) find_reordered(labels, call_env[[first]])
    if (length(kind) > 0L) warn_reordered(argument, kind, first, by_column)
  }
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
# they do at some 1,000 places, evenly spread.
find_reordered <- function(names, x) {
  n <- length(names)
  labels <- Filter(\(labels) length(labels) == n, list(
    "row names" = if (length(dim(x)) > 1L) own_row_names(x), names = names(x),
    values = if (is_plain_text(x)) x
  ))
  at <- seq.int(1, n, max(n %/% 1000, 1))
  some <- comparable_text(names[at])
  agrees <- function(labels) identical(comparable_text(labels[at]), some)
  if (anyDuplicated(some) || any(vapply(labels, agrees, NA))) {
    return()
  }
  is_reordered <- function(labels) {
    if (is_ascii(some[[1L]]) && !some[[1L]] %in% labels) {
      return(FALSE)
    }
    places <- match_text(names, labels)
    !anyNA(places) && !anyDuplicated(places)
  }
  utils::head(names(Filter(is_reordered, labels)), 1L)
}
