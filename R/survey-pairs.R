#' Joint inclusion probabilities of a survey sample
#'
#' @description
#' Gives the probability that two units are both in a sample from
#' [sample_pps()]. These second-order inclusion probabilities are what an
#' unbiased estimate of variance needs, as in `survey::ppsmat()`.
#'
#' Repeat the arguments that drew the sample, and give the drawn units as
#' `items`: `joint_inclusion_probability(prob, size, method = "sampford",
#' items = drawn)`.
#'
#' @details
#' Strata are independent, so a pair from two strata has the product of its two
#' probabilities. So has a pair with a certainty unit, and any pair under
#' Poisson sampling. Under systematic sampling most pairs are impossible, and no
#' estimate of variance is unbiased.
#'
#' The matrix takes 8 bytes an entry, so without `items` a large frame may not
#' fit in memory. Nothing else grows with the square of the frame.
#'
#' An entry is 0 just where the pair is impossible, and is otherwise right to a
#' relative 1e-10. The exception is a probability below 1e-290 or so, which may
#' lose digits or become 0, as doubles run out.
#'
#' @inheritParams sample_pps
#' @param size The sample size in each stratum, as in [sample_pps()].
#' @param method `"sampford"`, `"systematic"` or `"poisson"`. It has no default,
#'   and must be the one that drew the sample. The pairs of `"randomized"` would
#'   take a sum over every order of the frame. For that method, use Brewer's
#'   approximation, as `pps = "brewer"` does in `survey::svydesign()`.
#' @param items The indices of the units whose pairs you want, in any order and
#'   with no repeats, or `NULL` for the whole frame.
#' @param cap If `TRUE`, a stratum that is too small for its rounded size gives
#'   all its units of positive size.
#' @return A symmetric matrix with a row and a column for each of `items`, named
#'   as they are in `prob`. Its diagonal is their [inclusion_probability()].
#' @seealso `vignette("survey", package = "unbiasedsample")`.
#' @examples
#' joint_inclusion_probability(1:4, 2, method = "sampford")
#' joint_inclusion_probability(1:4, 2, method = "systematic")
#'
#' # The total income from ten states, with the standard error of Sen, Yates and
#' # Grundy.
#' people <- state.x77[, "Population"]
#' set.seed(1)
#' drawn <- sample_pps(people, 10, method = "sampford")
#' both <- joint_inclusion_probability(
#'   people, 10,
#'   method = "sampford", items = drawn
#' )
#' chance <- diag(both)
#' expanded <- (people * state.x77[, "Income"])[drawn] / chance
#' terms <- (outer(chance, chance) / both - 1) *
#'   outer(expanded, expanded, "-")^2
#' c(estimate = sum(expanded), error = sqrt(sum(terms) / 2))
#' @export
joint_inclusion_probability <- function(prob, size, by = NULL, method, ...,
                                        items = NULL, round = "down",
                                        cap = FALSE) {
  if (...length() > 0L) abort_dots(...names(), "joint_inclusion_probability")
  if (missing(prob)) abort_missing("prob")
  if (missing(size)) abort_missing("size")
  if (missing(method)) abort_missing("method")
  survey <- read_survey(prob, size, by, if (!missing(round)) list(round), cap)
  check_pair_method(method)
  items <- check_items(items, survey$items)
  warn_survey(survey, environment())
  chances <- .Call(C_pps_pairs, survey, method, items)
  if (!is.numeric(chances)) {
    tryCatch(or_raise(chances), unbiasedsample_memory_error = identity)
    abort_matrix(if (is.null(items)) survey$items else length(items))
  }
  labels <- if (is.null(items)) names(prob) else names(prob)[items]
  if (!is.null(labels)) dimnames(chances) <- list(labels, labels)
  chances
}

check_pair_method <- function(method) {
  if (check_method(method) == "randomized") {
    abort_argument(
      "method", "can't be \"randomized\", whose pairs take a sum over every ",
      "order of the frame",
      hint = paste(
        "Draw with \"sampford\", or use Brewer's approximation, which needs no",
        "pairs: `pps = \"brewer\"` in survey::svydesign()."
      )
    )
  }
}

# Distinct indices of a frame of `n`, as integers, or NULL. A mask, names or a
# factor would be misread as numbers, so only numbers will do.
check_items <- function(items, n) {
  if (is.null(items)) {
    return(NULL)
  }
  if (!is.numeric(items)) {
    abort_argument(
      "items", "must be indices, but it is ", describe(items),
      hint = "which() finds them from a condition, and match() from names."
    )
  }
  items <- check_whole(check_numbers(items, "items", 1, n), "items")
  again <- anyDuplicated(items)
  if (again > 0L) abort_element("items", "not repeat an item", items, again)
  as.integer(items)
}

abort_matrix <- function(count) {
  abort(
    "There is not enough memory for the pairs of ", describe(count),
    " items, which take ", describe(signif(8 * count^2 / 2^30, 3L)), " GB. ",
    "Pass just the items that you need, such as the drawn ones, as `items`.",
    class = "unbiasedsample_memory_error", argument = "items"
  )
}
