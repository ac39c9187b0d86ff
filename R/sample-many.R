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
#' With `by`, each sample is drawn within strata, as by
#' `sample_by(seq_len(n), by, size, replace, prob)`. That makes the permutations
#' of a blocked permutation test, or with `replace = TRUE` a stratified
#' bootstrap.
#'
#' Two runs under one seed lose step if their weights differ. For the
#' transitions of a simulation that compares scenarios, use [sample_coupled()].
#'
#' @param size The size of each sample. With `by`, it is the size in each
#'   stratum, in any form that [sample_by()] takes, and the strata come in order
#'   of first appearance. If it is then left out, each stratum keeps its own
#'   size and its own places: row `i` of the result is in the stratum of item
#'   `i`.
#' @param times The number of replicate samples, one in each column. If `prob`
#'   has a row for each sample, it defaults to the number of rows, and must
#'   equal that.
#' @param prob `NULL` for equal probabilities, or a weight for each item, as for
#'   [sample()]. To give each sample its own weights, use a matrix or data frame
#'   with `n` columns and a row for each sample, such as the class probabilities
#'   from [predict()]. Otherwise a single column of `n` is one set of weights. A
#'   data frame that mixes `integer64` with other types can't have such an
#'   integer above 2^53. With `by`, it must be a vector.
#' @param by The strata or blocks: a vector with one value for each item, or a
#'   list or data frame of such vectors. `NULL` means no strata.
#' @inheritParams sample
#' @return A matrix of indices with a row for each draw, and a column for each
#'   sample.
#' @seealso `vignette("resampling", package = "unbiasedsample")` for permutation
#'   tests, BCa intervals, and a class from each row of log-weights.
#' @concept many stratified bootstraps
#' @concept blocked or restricted permutation test
#' @concept categorical draws from softmax probabilities
#' @examples
#' set.seed(1)
#' sample_many(5, times = 3)
#'
#' # A bootstrap interval for a mean.
#' rows <- sample_many(length(precip), times = 2000, replace = TRUE)
#' quantile(colMeans(matrix(precip[rows], nrow(rows))), c(0.025, 0.975))
#'
#' # Permutations within blocks, and a stratified bootstrap.
#' sample_many(6, times = 3, by = c("a", "a", "a", "b", "b", "b"))
#' rows <- sample_many(150, times = 2000, replace = TRUE, by = iris$Species)
#'
#' # One class for each row of probabilities.
#' chances <- rbind(c(0.9, 0.1, 0), c(0, 0.5, 0.5), c(0.2, 0.2, 0.6))
#' sample_many(3, 1, prob = chances)
#' @export
# nolint start: cyclocomp_linter. A helper would cost as much as a small sample.
sample_many <- function(n, size = n, times, replace = FALSE, prob = NULL,
                        rng = NULL, ..., by = NULL) {
  # nolint end
  if (...length() > 0L) abort_dots(...names(), "sample_many")
  if (missing(n)) abort_missing("n")
  items <- check_number(n, "n")
  if (!is.null(by)) {
    return(draw_many_by(
      trunc(items), by, if (!missing(size)) list(size = size), times, replace,
      prob, rng, environment()
    ))
  }
  if (missing(size)) size <- trunc(items)
  asked <- check_number(size, "size", most = .Machine$integer.max)
  draws <- trunc(asked)
  count <- if (!missing(times)) check_times(times)
  replace <- check_replace(replace)
  check_fit(items, draws, replace, "n")
  by_row <- !is.null(prob) && has_weight_rows(prob, items)
  count <- count_samples(count, if (by_row) nrow(prob), prob)
  weights <- if (by_row) {
    read_weight_rows(prob)
  } else if (!is.null(prob)) {
    check_column(prob, items)
  }
  check_rng(rng)
  may_warn <- any(
    !missing(times) && is.logical(times), is.logical(size),
    asked != draws, is.null(prob) && is.call(substitute(prob)),
    is.call(substitute(by)), is.object(prob)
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

check_times <- function(times) {
  trunc(check_number(times, "times", most = .Machine$integer.max))
}

# The number of samples, from `times` or the `rows` of weights. Either is NULL
# if it was not given.
count_samples <- function(times, rows, prob) {
  if (is.null(times) && is.null(rows)) {
    abort_missing("times", if (!is.null(prob)) dropped_row_hint)
  }
  if (is.null(times)) {
    return(rows)
  }
  if (!is.null(rows)) check_row_count(times, "times", rows)
  times
}
