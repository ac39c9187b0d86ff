#' Exact binomial and hypergeometric draws
#'
#' Random binomial and hypergeometric counts, in place of [stats::rbinom()] and
#' [stats::rhyper()] and with their arguments. `unbiased_rbinom(5, 10, 0.3)`
#' draws five counts of successes in ten trials.
#'
#' The distributions are exact for every parameter up to 2^53, and for any
#' `prob`, however small. `rbinom()` goes wrong at the edges of its range. The
#' expected time for a draw is bounded, whatever the parameters. The draws
#' follow `set.seed()`, but are not those of base R.
#'
#' Two runs under one seed lose step if their parameters differ, so a simulation
#' that compares scenarios gets noisier. To stay in step, draw each person's
#' event with `sample_coupled(0:1, prob = cbind(1 - risk, risk))`, or each count
#' with `sample_coupled(0:size, n, TRUE, dbinom(0:size, size, prob))`.
#'
#' Parameters are recycled over the draws. A missing one gives `NA` and a
#' warning, and takes no random bits. Any other bad one is an error. A number
#' of trials or balls within a relative 2^-40 of a whole one is taken as that.
#'
#' @param n,nn The number of draws, or a vector whose length is that number. In
#'   `unbiased_rhyper()`, `n` is the number of black balls in the urn.
#' @param size The number of trials.
#' @param prob The probability that each trial succeeds.
#' @param m The number of white balls in the urn.
#' @param k The number of balls drawn, without replacement.
#' @inheritParams sample
#' @return The number of successes, or of white balls, in each draw. As in base
#'   R, they are integers unless one is above `.Machine$integer.max`.
#' @seealso [sample_counts()], [sample_coupled()], and
#'   `vignette("bias", package = "unbiasedsample")` for base R's faults.
#' @examples
#' set.seed(1)
#' unbiased_rbinom(5, 10, 0.3)
#' unbiased_rhyper(5, 1.1e9, 1.1e9, 10)
#'
#' # The variance should be a quarter of the size.
#' var(unbiased_rbinom(1e5, 2e9, 0.5)) / 2e9
#' @export
unbiased_rbinom <- function(n, size, prob, rng = NULL) {
  if (missing(n)) abort_missing("n")
  if (missing(size)) abort_missing("size")
  if (missing(prob)) abort_missing("prob")
  drawn <- .Call(C_rbinom, n, size, prob, rng)
  if (is.integer(drawn) || is.double(drawn)) {
    return(drawn)
  }
  raise_if_failed(drawn)
  n <- count_draws(n, "n")
  parameters <- list(size = size, prob = prob)
  draw_variates(n, parameters, rng, function(n, given) {
    .Call(C_rbinom, n, given$size, given$prob, rng)
  })
}

#' @rdname unbiased_rbinom
#' @export
unbiased_rhyper <- function(nn, m, n, k, rng = NULL) {
  if (missing(nn)) abort_missing("nn")
  if (missing(m)) abort_missing("m")
  if (missing(n)) abort_missing("n")
  if (missing(k)) abort_missing("k")
  drawn <- .Call(C_rhyper, nn, m, n, k, rng)
  if (is.integer(drawn) || is.double(drawn)) {
    return(drawn)
  }
  raise_if_failed(drawn)
  nn <- count_draws(nn, "nn")
  draw_variates(nn, list(m = m, n = n, k = k), rng, function(nn, given) {
    .Call(C_rhyper, nn, given$m, given$n, given$k, rng)
  })
}

count_draws <- function(n, argument) {
  if (length(n) == 1L || is.null(n)) {
    trunc(check_number(n, argument, most = max_length))
  } else {
    length(n)
  }
}

# Checks the `parameters`, and calls `draw` for those of the `n` draws that have
# none missing.
draw_variates <- function(n, parameters, rng, draw) {
  given <- list()
  for (name in names(parameters)) {
    given[[name]] <- read_parameter(parameters[[name]], name, n)
  }
  check_rng(rng)
  if (n == 0) {
    return(integer())
  }
  if (!is.null(given$k)) check_urns(n, given)
  lacks <- vapply(given, function(x) anyNA(x[seq_len(min(n, length(x)))]), NA)
  if (!any(lacks)) {
    used <- lapply(given, function(x) if (anyNA(x)) x[seq_len(n)] else x)
    return(or_raise(draw(n, used)))
  }
  warn_argument(names(which.max(lacks)), "has missing values, which give NA")
  with_rng_rollback(rng, with_memory_errors({
    given <- lapply(given, rep_len, n)
    known <- !Reduce(`|`, lapply(given, is.na))
    some <- if (any(known)) {
      or_raise(draw(sum(known), lapply(given, `[`, known)))
    }
    replace(rep.int(NA_integer_, n), known, c(some, integer()))
  }))
}

# Checked doubles, some of which may be missing.
read_parameter <- function(x, argument, n) {
  numbers <- read_numbers(x, argument)
  if (length(numbers) == 0L && n > 0) {
    abort_argument(argument, "must not be empty when there are draws to make")
  }
  # Text that is not a number also reads as NA, but is an error.
  is_long <- inherits(x, "integer64")
  is_missing <- is.na(if (is_long) numbers else unclass(x))
  known <- if (is.factor(x)) numbers else x
  if (any(is_missing)) {
    known <- replace(if (is.character(x)) x else numbers, is_missing, 0)
  }
  known <- if (argument == "prob") {
    check_numbers(known, argument, most = 1)
  } else {
    check_counts(known, argument)
  }
  replace(known, is_missing, NA)
}

check_urns <- function(draws, given) {
  # Recycled, the parameters repeat within the product of their lengths.
  lengths <- unique(lengths(given))
  given <- with_memory_errors(lapply(given, rep_len, min(draws, prod(lengths))))
  at <- match(TRUE, given$k > given$m + given$n)
  if (!is.na(at)) {
    abort_argument(
      "k", "must be at most `m + n`, but ",
      if (length(given$k) > 1L) paste0("in draw ", describe(at), " "),
      "it is ", describe(given$k[[at]]), " of ",
      describe(given$m[[at]] + given$n[[at]])
    )
  }
}
