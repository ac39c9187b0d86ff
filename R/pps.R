#' Survey samples, with inclusion proportional to size
#'
#' `sample_pps()` draws distinct items so that each one's chance of being in the
#' sample is proportional to its weight, which `sample(prob = )` does not do.
#' `inclusion_probability()` gives those chances, for use as design weights.
#'
#' Item `i` is included with chance `pi[i] = min(1, c * prob[i])`, where `c`
#' makes the chances sum to `size`. An item whose chance is 1 is *certain*, and
#' one of weight zero is never drawn. All of this is exact for the weights as
#' the numbers that they are: nothing is rounded, and there is no tolerance.
#'
#' @section Methods:
#' Every method gives the same chances. They differ in which items come
#' together. Certain items are set aside first.
#'
#' * `"systematic"` lays the chances end to end, picks a uniform start `u` from
#'   0 to 1, and takes the items at `u`, `u + 1`, and so on. It keeps the spread
#'   of a sorted frame, but many pairs of items can't occur together.
#' * `"randomized"` does the same on a shuffled frame, so the order of the items
#'   does not matter.
#' * `"sampford"` gives a set `s` a chance proportional to
#'   `prod(pi[s] / (1 - pi[s])) * sum(1 - pi[s])`. Every pair of uncertain items
#'   can occur if two or more such items are drawn, so the variance of a total
#'   can be estimated without bias.
#' * `"poisson"` includes each item independently. The number drawn is random,
#'   and `size` is its mean. The other methods draw exactly `size` items.
#'
#' Unlike that of [sample()], a larger sample does not extend a smaller one.
#'
#' @param prob A finite, non-negative weight for each item, such as a firm's
#'   turnover or an invoice's amount. Any type that [sample()] takes will do.
#' @param size The number of items to draw from each stratum, at most its number
#'   of positive weights. It is one number, or a vector or `table` named by
#'   stratum, as in [sample_by()].
#' @param by `NULL`, or the strata: a vector with an entry for each item, or a
#'   list or data frame of such vectors. Each stratum is a population of its
#'   own.
#' @param method `"randomized"`, `"systematic"`, `"sampford"` or `"poisson"`.
#' @inheritParams sample
#' @return `sample_pps()` returns the indices of the drawn items, in ascending
#'   order. `inclusion_probability()` returns the double nearest to each item's
#'   chance, in the order and with the names of `prob`.
#' @seealso `vignette("survey", package = "unbiasedsample")`.
#' @examples
#' inclusion_probability(c(large = 8, small = 1, other = 1), 2)
#'
#' # Three states from each region, in proportion to population.
#' people <- state.x77[, "Population"]
#' chance <- inclusion_probability(people, 3, by = state.region)
#' set.seed(1)
#' drawn <- sample_pps(people, 3, by = state.region)
#' round(chance[drawn], 2)
#'
#' # Estimate the total income from those twelve, and compare.
#' income <- people * state.x77[, "Income"]
#' c(estimate = sum(income[drawn] / chance[drawn]), truth = sum(income))
#' @export
sample_pps <- function(prob, size, by = NULL, method = "randomized",
                       rng = NULL) {
  if (missing(prob)) abort_missing("prob")
  if (missing(size)) abort_missing("size")
  drawn <- .Call(C_plain_sample_pps, prob, size, by, method, rng)
  if (is.numeric(drawn)) {
    return(drawn)
  }
  checked(drawn)
  strata <- read_strata(prob, size, by)
  check_method(method)
  check_rng(rng)
  guarding_memory(checked(.Call(
    C_sample_pps, strata$weights, strata$index, strata$sizes, method, rng
  )))
}

#' @rdname sample_pps
#' @export
inclusion_probability <- function(prob, size, by = NULL) {
  if (missing(prob)) abort_missing("prob")
  if (missing(size)) abort_missing("size")
  chances <- .Call(C_plain_inclusion_probability, prob, size, by)
  if (!is.numeric(chances)) {
    checked(chances)
    strata <- read_strata(prob, size, by)
    chances <- checked(.Call(
      C_inclusion_probability, strata$weights, strata$index, strata$sizes
    ))
  }
  names(chances) <- names(prob)
  chances
}

read_strata <- function(prob, size, by) {
  check_collected(prob, "prob")
  if (is.null(prob) || is.data.frame(prob)) prob <- read_weights(prob)
  groups <- find_groups(by, length(prob))
  weights <- read_weights(prob, in_group(groups, "stratum"))
  targets <- read_sizes(size, groups, "stratum")
  sizes <- floor(targets)
  available <- count_available(groups, weights, "stratum")
  check_available(sizes, available, groups, FALSE, TRUE, "stratum", rule = "")
  warn_truncated(targets)
  list(weights = weights, index = groups$index, sizes = sizes)
}

check_method <- function(method) {
  check_choice(
    method, "method", c("randomized", "systematic", "sampford", "poisson")
  )
}

warn_truncated <- function(targets) {
  fractional <- targets != floor(targets)
  if (any(fractional)) {
    target <- targets[which.max(fractional)]
    warn_argument(
      "size", "has a fraction, which is dropped: ", describe(target),
      " counts as ", describe(floor(target))
    )
  }
}
