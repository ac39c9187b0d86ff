# Weights in a matrix or data frame, with a row for each sample or draw.

# Whether `prob` has a row of weights for each sample.
has_weight_rows <- function(prob, n, hint = NULL) {
  check_collected(prob, "prob")
  if (length(dim(prob)) != 2L) {
    return(FALSE)
  }
  if (ncol(prob) != trunc(n) && (ncol(prob) != 1L || nrow(prob) != trunc(n))) {
    abort_argument(
      "prob", "must have a column for each of the ", describe(trunc(n)),
      " items, but it has ", describe(ncol(prob)),
      hint = hint
    )
  }
  ncol(prob) == trunc(n)
}

check_row_count <- function(count, argument, rows) {
  if (count != rows) {
    abort_argument(
      argument, "must equal the ", describe(rows), " rows of `prob`, but it ",
      "is ", describe(count)
    )
  }
}

# `check_prob()`, where one set of weights may also be a data frame's column.
check_column <- function(prob, n, hint = NULL, where = NULL) {
  if (is.data.frame(prob)) prob <- join_weight_columns(prob)
  check_prob(prob, n, hint, where)
}

# The cells, a column after another, as `read_weights()` gives them.
read_weight_rows <- function(prob) {
  cells <- if (is.data.frame(prob)) join_weight_columns(prob) else prob
  read_weights(cells, in_cell(nrow(prob)), Inf)
}

# A data frame's weights as one vector, a column after another.
join_weight_columns <- function(frame) {
  columns <- unname(unclass(frame))
  if (any(lengths(columns) != nrow(frame))) {
    abort_argument("prob", "must have one weight in each cell")
  }
  places <- lapply(seq_along(columns) - 1L, in_cell, rows = nrow(frame))
  columns <- Map(read_weights, unclass_factors(columns, "prob"), places)
  long <- vapply(columns, inherits, NA, "integer64")
  if (any(long) && !all(long)) {
    # Doubles hold these exactly, and no larger ones.
    columns[long] <- Map(
      check_numbers, columns[long], "prob",
      where = places[long]
    )
  }
  weights <- with_memory_errors(
    unlist(c(list(logical()), lapply(columns, unclass)), use.names = FALSE)
  )
  if (any(long) && all(long)) oldClass(weights) <- "integer64"
  weights
}

# Raises a failure that one row of weights has caused, and names the row.
check_rows <- function(failure, prob, times, needed) {
  if (identical(failure[[1L]], "too_few")) {
    positive <- rowSums(matrix(weights_as_doubles(prob) > 0, times))
    row <- which.max(positive < needed)
    hint <- if (positive[[row]] == 0) log_hint(vector(typeof(prob), 1L))
    abort_too_few(positive[[row]], paste("row", describe(row)), hint = hint)
  }
  or_raise(failure, prob, in_cell(times))
}

# A `where` for `abort_element()`, in a matrix with `skipped` columns before the
# vector's first.
in_cell <- function(rows, skipped = 0L) {
  force(skipped)
  function(cell) {
    paste0(
      "row ", describe((cell - 1) %% rows + 1), " and column ",
      describe((cell - 1) %/% rows + 1 + skipped)
    )
  }
}
