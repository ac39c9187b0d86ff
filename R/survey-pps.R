#' Survey samples, with inclusion proportional to size
#'
#' `sample_pps()` draws items so that each one's chance of being in the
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
#'   and `size` is its mean. The other methods draw exactly a whole `size`.
#'
#' Unlike that of [sample()], a larger sample does not extend a smaller one.
#'
#' @section Sizes with a fraction:
#' A size within a relative 2^-40 of a whole number is that number. Any other
#' fraction is dropped with a warning, unless `round` is given.
#'
#' With `round = "random"`, a stratum's chances sum to its size, fraction and
#' all. So to sample by chances `p` that you already have, call
#' `sample_pps(p, sum(p), round = "random")`. Poisson sampling then has that
#' mean. The other methods draw the size rounded down or up, in each stratum
#' independently, and have that mean too. Sampford's method adds a phantom item
#' whose chance makes the sum whole, and leaves it out of the result.
#'
#' @section Repeated hits:
#' With `repeats = TRUE` no chance stops at 1. An item's expected number of
#' *hits* is `size * prob[i] / sum(prob)`, and it is listed that often, rounded
#' down or up. This is how auditors sample money, and how field surveys give a
#' large village several clusters. Only `"randomized"` and `"systematic"` have
#' it. To estimate a total, divide each hit's value by its expected hits.
#'
#' @param prob A finite, non-negative weight for each item, such as a firm's
#'   turnover or an invoice's amount. Any type that [sample()] takes will do.
#' @param size The number of items to draw from each stratum, at most its number
#'   of positive weights unless `cap` or `repeats` is `TRUE`. It is one number,
#'   or one for each stratum as in [sample_by()]: a named vector, a `table`, or
#'   a data frame with a column for each key and one for the sizes.
#' @param by `NULL`, or the strata: a vector with an entry for each item, or a
#'   list or data frame of such vectors. Each stratum is a population of its
#'   own.
#' @param method `"randomized"`, `"systematic"`, `"sampford"` or `"poisson"`.
#' @param ... Must be empty. The arguments after it need their full names.
#' @param round How to round a size that has a fraction: `"down"`, `"up"`,
#'   `"nearest"` as [round()] does, or `"random"`. A stratum must be able to
#'   give a random size rounded up.
#' @param cap If `TRUE`, a stratum that is too small for its rounded size gives
#'   all its items of positive weight. With `repeats`, only one that has no such
#'   item is too small.
#' @param repeats If `TRUE`, an item can be drawn more than once.
#' @inheritParams sample
#' @return `sample_pps()` returns the indices of the drawn items, in ascending
#'   order, and once for each hit. `inclusion_probability()` returns the double
#'   nearest to each item's chance, or with `repeats` to its expected hits, in
#'   the order and with the names of `prob`.
#' @seealso [joint_inclusion_probability()] for the chances of pairs, and
#'   `vignette("survey", package = "unbiasedsample")`.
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
#'
#' # Chances that sum to 2.4 give two items or three.
#' p <- c(0.9, 0.6, 0.5, 0.4)
#' sample_pps(p, sum(p), round = "random")
#'
#' # Thirty clusters from the nine states of the Northeast.
#' northeast <- people[state.region == "Northeast"]
#' table(names(northeast)[sample_pps(northeast, 30, repeats = TRUE)])
#' @export
sample_pps <- function(prob, size, by = NULL, method = "randomized",
                       rng = NULL, ..., round = "down", cap = FALSE,
                       repeats = FALSE) {
  if (...length() > 0L) abort_dots(...names(), "sample_pps")
  if (missing(prob)) abort_missing("prob")
  if (missing(size)) abort_missing("size")
  drawn <- .Call(
    C_survey, "offer", "sample", prob, size,
    if (is.null(by) && is.call(substitute(by))) doubtful else by, method, rng,
    if (!missing(round)) list(round), cap, repeats, NULL
  )
  if (is.integer(drawn)) {
    return(drawn)
  }
  or_raise(drawn)
  survey <- read_survey(
    prob, size, by, if (!missing(round)) list(round), cap, repeats
  )
  check_method(method, survey$repeats)
  check_rng(rng)
  warn_once(environment(), survey$warn())
  guarding_memory(or_raise(survey$run("sample", method, rng), too_long = \(n) {
    abort_memory("the result could have ", describe(n[[1L]]), " items")
  }))
}

#' @rdname sample_pps
#' @export
inclusion_probability <- function(prob, size, by = NULL, ..., round = "down",
                                  cap = FALSE, repeats = FALSE) {
  if (...length() > 0L) abort_dots(...names(), "inclusion_probability")
  if (missing(prob)) abort_missing("prob")
  if (missing(size)) abort_missing("size")
  chances <- .Call(
    C_survey, "offer", "chances", prob, size,
    if (is.null(by) && is.call(substitute(by))) doubtful else by, NULL, NULL,
    if (!missing(round)) list(round), cap, repeats, NULL
  )
  if (!is.double(chances)) {
    or_raise(chances)
    survey <- read_survey(
      prob, size, by, if (!missing(round)) list(round), cap, repeats
    )
    warn_once(environment(), survey$warn())
    chances <- or_raise(survey$run("chances"))
  }
  labels <- names(prob)
  if (!is.null(labels)) names(chances) <- labels
  chances
}

# A frame of `n` items whose strata can each give their sizes. `warn()` gives
# any warning, and `run()` does a job of the routine.
read_survey <- function(prob, size, by, round, cap, repeats = FALSE) {
  check_collected(prob, "prob")
  if (is.null(prob) || is.data.frame(prob)) prob <- read_weights(prob)
  groups <- find_groups(by, length(prob))
  prob <- read_weights(prob, in_group(groups, "stratum"))
  cap <- check_flag(cap, "cap")
  repeats <- check_flag(repeats, "repeats")
  size <- read_sizes(size, groups, "stratum", cap)
  round <- check_round(round)
  run <- function(job, method = NULL, rng = NULL, items = NULL) {
    .Call(
      C_survey, if (job == "check") "check" else "draw", job, prob, size,
      groups$index, method, rng, round, cap, repeats, items
    )
  }
  warn <- or_raise(
    run("check"), prob, in_group(groups, "stratum"),
    short = function(short) {
      hint <- "With `cap = TRUE`, a stratum gives what it can."
      abort_short(short, groups, "stratum", TRUE, hint, rule = "")
    },
    fraction = later(function(size) warn_truncated(size[[1L]])),
    none = no_warning
  )
  list(n = length(prob), repeats = repeats, warn = warn, run = run)
}

check_method <- function(method, repeats = FALSE) {
  method <- check_choice(
    method, "method", c("randomized", "systematic", "sampford", "poisson")
  )
  if (repeats && !method %in% c("randomized", "systematic")) {
    abort_argument(
      "repeats", "must be FALSE when `method` is ", describe(method),
      hint = "Only \"randomized\" and \"systematic\" can hit an item again."
    )
  }
  method
}

warn_truncated <- function(size) {
  warn_argument(
    "size", "has a fraction, which is dropped: ", describe(size), " counts as ",
    describe(floor(size)),
    hint = paste(
      "Say how to round it with `round`:",
      "under \"random\", the chances sum to `size`."
    )
  )
}
