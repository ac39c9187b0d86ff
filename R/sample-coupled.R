#' Draws that keep two simulated scenarios in step
#'
#' @description
#' For simulations that compare scenarios under one seed, which is known as
#' common random numbers. `sample_coupled()` has the probabilities of
#' [sample_from()], and is as exact. But if the weights change a little, few of
#' its draws change, and all later random numbers stay as they were. So most of
#' the noise cancels in the difference between two runs.
#'
#' `sample_coupled(states, 1, prob = P[state, ])` moves one person of a Markov
#' model, and `sample_coupled(states, prob = P[state, , drop = FALSE])` moves
#' everyone at once.
#'
#' @details
#' The items' weights are laid end to end, in their given order, and a uniform
#' random number points at one of them. Unlike that of [runif()], this number
#' has as many digits as the answer needs. Without replacement, each draw is
#' made in that way from the items that remain.
#'
#' Every draw uses the same part of the random stream, whatever the weights and
#' the number of items, even if only one item can come. The exception is a draw
#' that needs more digits, which among `n` items is at most `n` draws in 2^53.
#' Weights in the same proportions give the same draws, and a change in a
#' weight's last bit changes about one draw in 1e16.
#'
#' @section Staying in step:
#' * Make as many draws in each scenario. Draw for everyone in every cycle, the
#'   dead too, and ignore what you don't need.
#' * Give each process, such as illness or cost, a [generator][rng_pcg64] of its
#'   own. Then one that loses step does not upset the others.
#' * List the items in a meaningful order, such as from well to dead. A draw
#'   that changes moves to an item nearby, and with many items many draws move:
#'   a jitter of 1% in 10,000 weights can change a quarter of them or more.
#'
#' Items are chosen by position. To pick the same people from a population that
#' changes, use [sample_keyed()].
#'
#' @param x The population: a vector or list, or a data frame or matrix, whose
#'   rows are drawn. A single number is one item, so to draw from 1 to `n`, give
#'   `seq_len(n)`.
#' @param size The number of draws. If `prob` has a row for each draw, it
#'   defaults to the number of rows, and must equal that. Otherwise it is
#'   required.
#' @param replace Whether an item can be drawn again. It has no effect if `prob`
#'   has a row for each draw.
#' @param prob `NULL` for equal probabilities, or a weight for each item, as for
#'   [sample()]. To give each draw its own weights, use a matrix or data frame
#'   with a column for each item and a row for each draw. A single row serves as
#'   a vector does, for any `size`.
#' @inheritParams sample
#' @return The drawn elements or rows of `x`, as from [sample_from()].
#' @seealso `vignette("simulations", package = "unbiasedsample")`
#' @concept common random numbers
#' @concept variance reduction in a microsimulation
#' @concept Markov model transitions
#' @concept inverse transform sampling
#' @examples
#' # The share of draws that a slight change in the weights changes.
#' changed <- function(sampler) {
#'   draw <- function(p) {
#'     set.seed(1)
#'     sampler(1:2, 1e5, TRUE, c(p, 1 - p))
#'   }
#'   mean(draw(0.3) != draw(0.3001))
#' }
#' changed(sample_coupled)
#' changed(sample)
#'
#' # One cycle of a Markov model.
#' states <- c("well", "sick", "dead")
#' P <- rbind(well = c(16, 3, 1), sick = c(3, 5, 2), dead = c(0, 0, 1))
#' state <- c("well", "well", "sick", "dead")
#' sample_coupled(states, prob = P[state, , drop = FALSE])
#' @export
sample_coupled <- function(x, size, replace = FALSE, prob = NULL, rng = NULL,
                           ...) {
  if (...length() > 0L) abort_dots(...names(), "sample_coupled")
  if (missing(x)) abort_missing("x")
  drawn <- .Call(
    C_coupled_vector, x,
    if (!missing(size)) size else if (is.matrix(prob)) nrow(prob),
    replace,
    if (is.null(prob) && is.call(substitute(prob))) maybe_absent else prob, rng
  )
  if (!is.pairlist(drawn)) {
    return(drawn)
  }
  raise_if_failed(drawn, prob)
  draw_coupled(x, size, replace, prob, rng, environment())
}

draw_coupled <- function(x, size, replace, prob, rng, call_env) {
  check_collected(x, "x")
  rows <- length(dim(x)) == 2L
  n <- if (rows) nrow(x) else length(x)
  hint <- function() coupled_hint(x, rows, prob)
  by_row <- has_weight_rows(prob, n, hint())
  if (missing(size)) {
    size <- if (by_row) nrow(prob) else abort_no_coupled_size(prob)
  }
  if (by_row && nrow(prob) != 1L) {
    check_row_count(trunc(check_size(size)), "size", nrow(prob))
    check_replace(replace)
    replace <- TRUE
  }
  draw <- function(size) {
    replace <- check_replace(replace)
    check_fit(n, size, replace, "x", hint())
    weights <- if (by_row) {
      read_weight_rows(prob)
    } else {
      check_column(prob, n, hint())
    }
    check_rng(rng)
    if (!by_row || nrow(prob) == 1L && trunc(size) != 1) {
      at <- .Call(C_coupled_indices, n, size, replace, weights, rng)
      return(or_raise(at, weights))
    }
    at <- .Call(C_coupled_by_row, n, size, weights, rng)
    if (is.numeric(at)) at else check_rows(at, weights, nrow(prob), 1)
  }
  draw_items(x, n, size, replace, prob, rng, rows, call_env, TRUE, draw)
}

abort_no_coupled_size <- function(prob) {
  abort_argument(
    "size", "is missing, and is needed unless `prob` has a row for each draw",
    hint = if (!is.null(prob)) dropped_row_hint
  )
}
