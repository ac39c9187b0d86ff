#' Survey samples with probability proportional to size (PPS)
#'
#' @description
#' `sample_pps(frame$turnover, 100)` draws 100 units without replacement, and
#' returns their row numbers. Each unit's probability of being in the sample is
#' proportional to its measure of size, which `sample(prob = )` does not
#' achieve. `by` makes the sample stratified.
#'
#' `inclusion_probability()` gives those probabilities, from the same arguments
#' less `method` and `rng`. A drawn unit's design weight is 1 over its inclusion
#' probability.
#'
#' @details
#' Unit `i` has the inclusion probability `pi[i] = min(1, c * prob[i])`, where
#' `c` makes them sum to `size`. So a very large unit is a *certainty unit*,
#' which is in every sample, and the others share what is left of `size`. A unit
#' whose `prob` is zero is never drawn. All of this is exact: nothing is
#' rounded, and there is no tolerance.
#'
#' @section Methods:
#' Every method gives the same inclusion probabilities. They differ in which
#' units come together, and so in how the variance can be estimated. Certainty
#' units are set aside first.
#'
#' * `"randomized"` is systematic sampling from a shuffled frame, so the order
#'   of the units does not matter. Use it with Brewer's approximate variance.
#' * `"systematic"` keeps the frame's order, and so spreads the sample over
#'   whatever the frame is sorted by. It lays the probabilities end to end,
#'   picks a uniform start `u` from 0 to 1, and takes the units at `u`, `u + 1`,
#'   and so on. Many pairs of units can't occur together.
#' * `"sampford"` allows an unbiased estimate of variance, from
#'   [joint_inclusion_probability()], if each stratum draws two or more units
#'   besides its certainty units. It gives a set `s` a probability proportional
#'   to `prod(pi[s] / (1 - pi[s])) * sum(1 - pi[s])`.
#' * `"poisson"` includes each unit independently. The sample size is random,
#'   and `size` is its mean. The other methods draw exactly a whole `size`.
#'
#' Under the same seed, a larger sample need not contain a smaller one.
#'
#' @section Repeated hits:
#' With `repeats = TRUE`, a large unit can be hit more than once. This is how
#' auditors draw a monetary-unit sample, and how field surveys give a large
#' village several clusters. A unit's expected number of hits is
#' `size * prob[i] / sum(prob)`, and it is listed that often, rounded down or
#' up. To estimate a total, divide each hit's value by its expected hits. Only
#' `"randomized"` and `"systematic"` allow repeats.
#'
#' @section Sample sizes that are not whole:
#' A `size` within a relative 2^-40 of a whole number is that number. Any other
#' fraction is dropped with a warning, unless `round` is given.
#'
#' With `round = "random"`, a stratum's probabilities sum to its `size`,
#' fraction and all. So to sample by inclusion probabilities `p` that you
#' already have, call `sample_pps(p, sum(p), round = "random")`. The expected
#' sample size is then `size`. Every method but Poisson draws it rounded down or
#' up, in each stratum independently. Sampford's method adds a phantom unit
#' whose probability makes the sum whole, and leaves it out of the result.
#'
#' @param prob The measure of size: a finite, non-negative number for each unit
#'   of the frame, such as a firm's turnover or an invoice's amount. Any type of
#'   weights that [sample()] takes will do.
#' @param size The sample size in each stratum. It is one number, or one for
#'   each stratum as in [sample_by()]: a named vector, a `table`, or a data
#'   frame with a column for each variable of `by` and one for the sizes. It is
#'   at most the stratum's number of units with a positive `prob`, unless `cap`
#'   or `repeats` is `TRUE`.
#' @param by The strata: a vector with one value for each unit, or a list or
#'   data frame of such vectors. Each stratum is sampled on its own. `NULL`
#'   means no strata.
#' @param method `"randomized"`, `"systematic"`, `"sampford"` or `"poisson"`, as
#'   under "Methods".
#' @param ... Must be empty. The arguments after it need their full names.
#' @param round How to round a `size` that is not whole: `"down"`, `"up"`,
#'   `"nearest"` as [round()] does, or `"random"`. For the last, a stratum must
#'   be large enough for its size rounded up.
#' @param cap If `TRUE`, a stratum that is too small for its rounded size gives
#'   all its units with a positive `prob`. Otherwise it is an error. With
#'   `repeats`, only a stratum that has no such unit is too small.
#' @param repeats If `TRUE`, a unit can be drawn more than once.
#' @inheritParams sample
#' @return `sample_pps()` returns the indices of the drawn units, in ascending
#'   order, and once for each hit.
#'
#'   `inclusion_probability()` returns a probability for every unit of the
#'   frame, in the order and with the names of `prob`. With `repeats` it is the
#'   expected number of hits. Each is the double nearest to the exact value.
#' @seealso `vignette("survey", package = "unbiasedsample")`, which goes from a
#'   frame to `survey::svydesign()`, in one stage and in two.
#' @concept systematic or Sampford or Poisson sampling
#' @concept Horvitz-Thompson estimator
#' @concept monetary-unit or dollar-unit sampling for an audit
#' @concept design weights for a two-stage or multistage household survey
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
#' # Probabilities that sum to 2.4 give two items or three.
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
    C_fast_sample_pps, prob, size,
    if (is.null(by) && is.call(substitute(by))) maybe_absent else by, method,
    rng, if (!missing(round)) list(round), cap, repeats
  )
  if (is.integer(drawn)) {
    return(drawn)
  }
  raise_if_failed(drawn)
  survey <- read_survey(
    prob, size, by, if (!missing(round)) list(round), cap, repeats, method
  )
  check_method(method, survey$repeats)
  check_rng(rng)
  warn_survey(survey, environment())
  with_memory_errors(or_raise(
    .Call(C_draw_sample_pps, survey, method, rng),
    too_long = \(size) abort_too_long(size, "could")
  ))
}

#' @rdname sample_pps
#' @export
inclusion_probability <- function(prob, size, by = NULL, ..., round = "down",
                                  cap = FALSE, repeats = FALSE) {
  if (...length() > 0L) abort_dots(...names(), "inclusion_probability")
  if (missing(prob)) abort_missing("prob")
  if (missing(size)) abort_missing("size")
  chances <- .Call(
    C_fast_pps_chances, prob, size,
    if (is.null(by) && is.call(substitute(by))) maybe_absent else by,
    if (!missing(round)) list(round), cap, repeats
  )
  if (!is.double(chances)) {
    raise_if_failed(chances)
    survey <- read_survey(
      prob, size, by, if (!missing(round)) list(round), cap, repeats
    )
    warn_survey(survey, environment())
    chances <- or_raise(.Call(C_pps_chances, survey))
  }
  labels <- names(prob)
  if (!is.null(labels)) names(chances) <- labels
  chances
}

# The design that the routines take, with the `findings` to warn of. It is an
# error if a stratum can't give its size.
read_survey <- function(prob, size, by, round, cap, repeats = FALSE,
                        method = "randomized") {
  may_repeat <- !missing(repeats) && is.character(method) &&
    isTRUE(method %in% repeating_methods)
  check_collected(prob, "prob")
  # These are read before their length can make `by` seem wrong.
  is_name <- is.character(prob) && length(prob) == 1L
  if (is.null(prob) || is.data.frame(prob) || is_name) {
    prob <- read_weights(prob)
  }
  groups <- find_groups(by, length(prob))
  prob <- read_weights(prob, in_group(groups, "stratum"))
  cap <- check_flag(cap, "cap")
  repeats <- check_flag(repeats, "repeats")
  survey <- c(unit_fields(length(prob), groups, NULL), list(
    size = read_sizes(size, groups, "stratum", cap), round = check_round(round),
    prob = prob, cap = cap, repeats = repeats, strata = groups
  ))
  survey$findings <- or_raise(
    .Call(C_check_survey, survey), prob, in_group(groups, "stratum"),
    short = function(group, size, available) {
      hint <- short_hint(
        groups, group, "stratum", if (may_repeat && available > 0) "repeats"
      )
      abort_short(
        group, size, available, groups, "stratum", prob, hint,
        rule = ""
      )
    }
  )
  survey
}

warn_survey <- function(survey, call_env) {
  warn_once(call_env, first = "prob", {
    warn_of_strata(survey$strata)
    handle_findings(survey$findings, fraction = warn_truncated)
  })
}

repeating_methods <- c("randomized", "systematic")

check_method <- function(method, repeats = FALSE) {
  method <- check_choice(
    method, "method", c("randomized", "systematic", "sampford", "poisson")
  )
  if (repeats && !method %in% repeating_methods) {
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
