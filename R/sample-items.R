# A call of an R function costs as much as a small sample. So each export here
# has a fast path: it passes its arguments to a routine unchecked, and checks
# them only if that declines. A decline and a failure are both pairlists.

#' Random samples of a vector, or of the rows of a table
#'
#' @description
#' Draws a simple random sample or a weighted one, with or without replacement.
#' `sample(x, 5)` draws five elements of `x`, and `sample_from(data, 5)` draws
#' five rows.
#'
#' `sample()` and `sample.int()` replace the base R functions of those names.
#' They take the same arguments and follow [set.seed()], but **their draws for a
#' seed differ from base R's**. To keep the draws that base R gives today, use
#' [`legacy_sample(version = "4.2.0")`][legacy_sample].
#'
#' `sample_from()` draws the elements of `x`, or the rows of a data frame or
#' matrix, and never reads a single number as `1:x`. It ignores dplyr's groups,
#' which [sample_by()] follows. `unbiased_sample()` is `sample()` with a choice
#' of generator. `vignette("unbiasedsample")` has a table of which to pick.
#'
#' @details
#' Integers are built from random bits, and rejected if they are out of range.
#' So given fair bits, every item has exactly the same probability. R before
#' 3.6.0 did not have that property. R 3.6.0 fixed unweighted sampling, and
#' there this package is only faster.
#'
#' With R's own generator and one seed, a larger sample starts with the smaller
#' one. Without weights, the memory needed depends on `size`, however large the
#' population is. Every [RNGkind()] works; its `sample.kind` is neither read nor
#' changed.
#'
#' @section Which `sample()` is called:
#' Attaching this package changes your own calls, and no other package's:
#' `boot::boot()` and `dplyr::slice_sample()` still use base R's. So does a bare
#' `sample()` on a parallel worker that has not attached it.
#'
#' Of two attached packages that have a `sample()`, the later masks the earlier,
#' with any methods that it has. `unbiasedsample::sample()` is always ours. To
#' attach all the other functions, call
#' `library(unbiasedsample, exclude = c("sample", "sample.int"))`.
#'
#' In a package of your own, list unbiasedsample under `Imports`, and put
#' `importFrom(unbiasedsample, sample, sample.int)` in its `NAMESPACE`.
#'
#' @section Weights:
#' Item `i` is drawn with probability exactly `prob[i] / sum(prob)`, as if
#' nothing were rounded. A zero weight is never drawn, and any positive one can
#' be. An empty sample needs no positive weight. For log-weights `l`, as in a
#' softmax, give `exp(l - max(l))`.
#'
#' **A seed's draws hold for the very same weights.** `c(1, 2, 7)` and
#' `c(0.1, 0.2, 0.7)` give other draws, where base R's agree, and so can a
#' change in a weight's last bit. If weights are computed on several systems,
#' draw with [sample_coupled()], which depends only on their proportions.
#'
#' **Two runs under one seed lose step if their weights differ at all**, where
#' base R's mostly do not. So a simulation that compares scenarios gets far
#' noisier. For common random numbers, use [sample_coupled()].
#'
#' Without replacement, items are drawn one after another as in base R, each in
#' proportion to the weights that remain. **An item's probability of being in
#' the sample is then not proportional to its weight.** With weights 8, 1 and 1
#' and two draws, those probabilities are 0.98, 0.51 and 0.51. For inclusion in
#' proportion to weight, as survey estimators assume, use [sample_pps()].
#'
#' @section Rare rules:
#' Except in `sample()`, it is an error if the `[` method of `x` returns another
#' number of items than were drawn.
#'
#' To draw the rows of a design of the survey package, use `sample_from()`. One
#' from `svydesign()` keeps them all, and gives no weight to those that were not
#' drawn. It can't hold a row twice, so it can't be drawn with replacement: for
#' a bootstrap, use `survey::as.svrepdesign()`. It is an error to ask it for no
#' rows, or for a size if a row, cluster or id that has no weight could be
#' drawn.
#'
#' A table of arrow that is sorted by `arrange()` must be collected first.
#'
#' A number with a class, such as a period of lubridate, counts as what its
#' [as.double()] gives, in `size`, `prob` and any other argument.
#'
#' @param x The population: a vector, a list, or anything with a length that `[`
#'   can subset. As in base R, a single number from 1 up stands for `1:x`, and a
#'   data frame is drawn by columns. `sample_from()` does neither, and draws the
#'   rows of a data frame or matrix.
#' @param n The number of items to choose from, at most 2^53. A fraction is
#'   truncated.
#' @param size The sample size. By default it is the number of items, which
#'   without replacement gives a permutation. A fraction is truncated.
#'   `sample_from()` and [sample_many()] warn if that leaves 0, or if `size` is
#'   just short of a whole number, as `0.7 * 90` is.
#' @param replace Whether to sample with replacement, so that an item can be
#'   drawn again.
#' @param prob `NULL` for equal probabilities, or a finite, non-negative weight
#'   for each item, of which there may be 2^31 - 1. Weights need not sum to one,
#'   and may be double, integer, logical, `integer64` or a `table`. They are
#'   matched to the items by position, whatever their names.
#' @param rng `NULL` for R's own generator, which [set.seed()] seeds, or a
#'   [generator object][rng_numpy] such as `rng_pcg64(seed)`.
#' @param ... Must be empty.
#' @param useHash Has no effect.
#' @return
#' The drawn elements or rows of `x` as `[` gives them. From a number of items,
#' it is their indices: integers up to `.Machine$integer.max` items, and doubles
#' above. A data.table comes back ready for `:=`, with no key or index.
#' @seealso
#' [sample_by()] for stratified samples, [weighted_sampler()] to use the same
#' weights many times, [unbiasedsample-package] for errors and warnings, and
#' `vignette("bias", package = "unbiasedsample")`.
#' @concept simple random sample
#' @concept masking of base sample
#' @concept importing sample into a package
#' @concept log-weights of a softmax or particle filter
#' @examples
#' set.seed(1)
#' sample(10)
#' sample(letters, 3)
#' sample(2^53, 2)
#'
#' # Base R always picks the same second item here.
#' table(replicate(1000, sample(4, 2, prob = exp(c(40, 1, 0.5, 0)))[2]))
#'
#' # Inclusion is not proportional to weight.
#' table(replicate(1000, sample(3, 2, prob = c(8, 1, 1)))) / 1000
#'
#' sample_from(10, 1)
#' sample_from(mtcars, 2)
#' @export
sample <- function(x, size, replace = FALSE, prob = NULL) {
  if (missing(x)) abort_missing("x")
  drawn <- .Call(
    C_sample, x,
    if (!missing(size)) size else if (length(x) == 1L && is.numeric(x)) x else
      length(x),
    replace, prob
  )
  if (!is.pairlist(drawn)) {
    return(drawn)
  }
  raise_if_failed(drawn, prob)
  draw_sample(x, size, replace, prob, NULL, NULL)
}

#' @rdname sample
#' @export
# nolint start: object_name_linter. The names are base R's.
sample.int <- function(n, size = n, replace = FALSE, prob = NULL, useHash) {
  # nolint end
  if (missing(n)) abort_missing("n")
  at <- .Call(C_sample_int, n, size, replace, prob, NULL)
  # Byte code makes the first test without a call.
  if (is.integer(at) || is.double(at)) {
    return(at)
  }
  raise_if_failed(at, prob)
  draw_indices(n, size, replace, prob, NULL, NULL, "n")
}

#' @rdname sample
#' @export
# nolint start: cyclocomp_linter. A helper would cost as much as a small sample.
unbiased_sample <- function(x, size, replace = FALSE, prob = NULL, rng = NULL) {
  force(rng)
  if (missing(x)) abort_missing("x")
  drawn <- .Call(
    C_wrap__unbiased_sample, x,
    if (!missing(size)) size else if (length(x) == 1L && is.numeric(x)) x else
      length(x),
    replace,
    if (is.null(prob) && is.call(substitute(prob))) maybe_absent else prob, rng
  )
  if (!is.pairlist(drawn)) {
    return(drawn)
  }
  raise_if_failed(drawn, prob)
  draw_sample(x, size, replace, prob, rng, environment())
}

#' @rdname sample
#' @export
sample_from <- function(x, size, replace = FALSE, prob = NULL, rng = NULL,
                        ...) {
  if (...length() > 0L) abort_dots(...names(), "sample_from")
  if (missing(x)) abort_missing("x")
  extents <- dim(x)
  rows <- length(extents) == 2L
  n <- if (rows) extents[[1L]] else length(x)
  if (missing(size)) size <- n
  drawn <- if (rows) {
    .Call(
      C_sample_rows, x, n, size, replace,
      if (is.null(prob) && is.call(substitute(prob))) maybe_absent else prob,
      rng, if (!is.null(prob)) .row_names_info(x, 0L)
    )
  } else {
    .Call(
      C_sample_vector, x, size, replace,
      if (is.null(prob) && is.call(substitute(prob))) maybe_absent else prob,
      rng
    )
  }
  if (!is.pairlist(drawn)) {
    if (rows && is.object(x)) {
      return(take_rows(x, drawn))
    }
    return(if (rows) x[drawn, , drop = FALSE] else drawn)
  }
  raise_if_failed(drawn, prob)
  draw_items(x, n, size, replace, prob, rng, rows, environment(), TRUE)
}
# nolint end

# The fallback, by which time every argument is evaluated. `call_env` is that of
# the user's call, or NULL for one that stands in for base R's and so gets no
# design warning.
draw_sample <- function(x, size, replace, prob, rng, call_env) {
  if (is_count(x)) {
    if (missing(size)) size <- x
    if (!is.null(call_env)) warn_once(call_env)
    draw_indices(x, size, replace, prob, rng, count_hint(prob))
  } else {
    n <- length(x)
    if (missing(size)) size <- n
    draw_items(x, n, size, replace, prob, rng, FALSE, call_env)
  }
}

# Base R's rule for when `x` stands for `1:x`.
is_count <- function(x) {
  if (length(x) != 1L) {
    return(FALSE)
  }
  if (is.object(x) && inherits(x, "integer64")) {
    x <- integer64_numbers(x, outward = TRUE)
  }
  is.numeric(x) && is.finite(x) && x >= 1
}

# `draw` gives the indices for a checked size, if they are not `sample()`'s.
draw_items <- function(x, n, size, replace, prob, rng, rows, call_env,
                       warn_of_fraction = FALSE, draw = NULL) {
  check_collected(x, "x")
  size <- check_size(size)
  warn_if_self_sorting(x, n, size, replace)
  if (rows) {
    check_subsetting(x)
    check_svydesign_replace(x, replace)
    check_svydesign_sizes(x, size, list(counts = n), check_prob(prob, n))
  }
  if (!is.null(call_env)) {
    if (!rows) check_svydesign_elements(x)
    warn_once(call_env, {
      if (warn_of_fraction) warn_if_cut_short(size)
      if (rows) warn_if_svydesign_whole(x, n, size)
      warn_if_resorted(x, n, size, replace)
    })
  }
  with_rng_rollback(rng, take_items(
    x,
    if (is.null(draw)) {
      draw_indices(n, size, replace, prob, rng, items_hint(x, rows, prob))
    } else {
      draw(size)
    },
    rows,
    as_base = is.null(call_env)
  ))
}

# Indices into `n` items, which came from the argument `population`. `hint` is
# evaluated only if `size` or `prob` does not suit them.
draw_indices <- function(n, size, replace, prob, rng, hint, population = "x") {
  at <- raise_if_failed(.Call(C_sample_int, n, size, replace, prob, rng), prob)
  if (!is.null(at)) {
    return(at)
  }
  n <- check_number(n, population)
  size <- check_size(size)
  replace <- check_replace(replace)
  check_fit(n, size, replace, population, hint)
  prob <- check_prob(prob, n, hint)
  check_rng(rng)
  is_long <- inherits(prob, "integer64")
  if (is.object(prob)) oldClass(prob) <- if (is_long) "integer64"
  or_raise(.Call(C_sample_int, n, size, replace, prob, rng), prob)
}
