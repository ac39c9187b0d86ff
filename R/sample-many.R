#' Many bootstrap resamples or permutations at once
#'
#' @description
#' Draws many samples of the indices 1 to `n`, one in each column of a matrix.
#' `sample_many(n, times = 2000, replace = TRUE)` gives 2,000 bootstrap
#' resamples, and `sample_many(n, times = 2000)` gives 2,000 permutations.
#'
#' The draws are those of `replicate(times, sample.int(n, size, replace, prob))`
#' with this package's [sample.int()], but come much faster.
#'
#' @param size The size of each sample.
#' @param times The number of replicate samples, one in each column. If `prob`
#'   has a row for each sample, it defaults to the number of rows, and must
#'   equal that.
#' @param prob `NULL` for equal probabilities, or a weight for each item, as for
#'   [sample()]. To give each sample its own weights, use a matrix or data frame
#'   with `n` columns and a row for each sample, such as the class probabilities
#'   from [predict()]. Otherwise a single column of `n` is one set of weights. A
#'   data frame that mixes `integer64` with other types can't have such an
#'   integer above 2^53.
#' @inheritParams sample
#' @return A matrix of indices with `size` rows and a column for each sample.
#' @seealso `vignette("resampling", package = "unbiasedsample")` for many
#'   stratified bootstraps, and for a class from each row of log-weights.
#' @concept many stratified bootstraps
#' @concept categorical draws from softmax probabilities
#' @examples
#' set.seed(1)
#' sample_many(5, times = 3)
#'
#' # A bootstrap interval for a mean.
#' rows <- sample_many(length(precip), times = 2000, replace = TRUE)
#' quantile(colMeans(matrix(precip[rows], nrow(rows))), c(0.025, 0.975))
#'
#' # One class for each row of probabilities.
#' chances <- rbind(c(0.9, 0.1, 0), c(0, 0.5, 0.5), c(0.2, 0.2, 0.6))
#' sample_many(3, 1, prob = chances)
#' @export
sample_many <- function(n, size = n, times, replace = FALSE, prob = NULL,
                        rng = NULL, ...) {
  if (...length() > 0L) abort_dots(...names(), "sample_many")
  if (missing(n)) abort_missing("n")
  items <- check_number(n, "n")
  if (missing(size)) size <- trunc(items)
  asked <- check_number(size, "size", most = .Machine$integer.max)
  draws <- trunc(asked)
  count <- if (!missing(times)) {
    trunc(check_number(times, "times", most = .Machine$integer.max))
  }
  replace <- check_replace(replace)
  check_fit(items, draws, replace, "n")
  by_row <- has_weight_rows(prob, items)
  count <- count_samples(count, if (by_row) nrow(prob))
  weights <- if (is.data.frame(prob)) join_weight_columns(prob) else prob
  weights <- if (by_row) {
    read_weights(weights, in_cell(count), Inf)
  } else {
    check_prob(weights, items)
  }
  check_rng(rng)
  may_warn <- any(
    !missing(times) && is.logical(times), is.logical(size),
    asked != draws, is.null(prob) && is.call(substitute(prob))
  )
  if (may_warn) warn_once(environment(), warn_if_cut_short(asked), "n")

  drawn <- .Call(C_sample_many, items, draws, count, replace, weights, rng)
  if (!is.numeric(drawn)) {
    if (by_row) check_rows(drawn, weights, count, if (replace) 1 else draws)
    or_raise(drawn, weights)
  }
  dim(drawn) <- c(draws, count)
  drawn
}

# The number of samples, from `times` or the `rows` of weights. Either is NULL
# if it was not given.
count_samples <- function(times, rows) {
  if (is.null(times)) {
    return(if (is.null(rows)) abort_missing("times") else rows)
  }
  if (!is.null(rows) && times != rows) {
    abort_argument(
      "times", "must equal the ", describe(rows), " rows of `prob`, but it is ",
      describe(times)
    )
  }
  times
}

# Whether `prob` has a row of weights for each sample.
has_weight_rows <- function(prob, n) {
  check_collected(prob, "prob")
  if (length(dim(prob)) != 2L) {
    return(FALSE)
  }
  if (ncol(prob) != trunc(n) && (ncol(prob) != 1L || nrow(prob) != trunc(n))) {
    abort_argument(
      "prob", "must have a column for each of the ", describe(trunc(n)),
      " items, but it has ", describe(ncol(prob))
    )
  }
  ncol(prob) == trunc(n)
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
