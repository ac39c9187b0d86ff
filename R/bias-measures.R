#' How biased was sample() before R 3.6.0?
#'
#' @description
#' R used to draw from `n` items by multiplying a uniform number by `n` and
#' taking the floor, which makes some items likelier than others.
#' `index_bias(n)` says by how much, so that you can judge whether it mattered
#' to an old analysis.
#'
#' `index_bias()` describes `floor(n * u) + 1`, computed without rounding, when
#' `u` is a fair binary fraction. `legacy_probability()` is the probability of
#' each value under R 3.5.1's real code, rounding included, given fair output
#' from the Mersenne Twister. Both are exact, and neither simulates.
#'
#' @param n The number of items, from 1 to 2^53. `index_bias()` takes a vector,
#'   and truncates fractions. `legacy_probability()` takes one number, as
#'   [legacy_index()] would.
#' @param bits The bits in a fraction, from 1 to 53. R's default generator has
#'   32. Python 2.7's `random.choice()` had 53.
#' @param k The values whose probabilities are wanted.
#' @param x A result of `index_bias()`.
#' @param which The panels to draw against `n`.
#' @param ... Passed to [graphics::plot.default()].
#' @return
#' `index_bias()` returns a data frame with a row for each `n`:
#'
#' * `n`: The number of items.
#' * `p_min`, `p_max`: The least and greatest probability of a value.
#' * `ratio`: `p_max / p_min`. It is `Inf` when `n` exceeds `2^bits`, because
#'   some values can't occur.
#' * `knuth_bound`: Knuth's first-order bound on that ratio,
#'   `1 + n * 2^(1 - bits)`, which holds for `n` up to `2^bits`.
#' * `n_favored`: How many values are likelier than the rest. None is when `n`
#'   divides `2^bits`.
#' * `total_variation`: The most by which any event's probability is wrong.
#'
#' `legacy_probability()` returns a probability for each `k`: 0 for a value that
#' can't occur, and `NA` for `NA`.
#' @examples
#' index_bias(c(100, 1e6, 1.7e9, 2^31))
#' plot(index_bias(1:128, bits = 8))
#'
#' # Every third value is less likely.
#' legacy_probability(1:6, 3 * 2^29) * 2^32
#'
#' # The old sampler could even exceed n.
#' legacy_probability(1e12 + 1, 1e12)
#' @export
index_bias <- function(n, bits = 32) {
  if (missing(n)) abort_missing("n")
  n <- trunc(check_numbers(n, "n", least = 1))
  bits <- check_whole(check_number(bits, "bits", least = 1, most = 53), "bits")
  columns <- c(
    "p_min", "p_max", "ratio", "knuth_bound", "n_favored", "total_variation"
  )
  values <- matrix(
    or_raise(.Call(C_index_bias, n, bits)),
    ncol = length(columns), byrow = TRUE, dimnames = list(NULL, columns)
  )
  bias <- data.frame(n = n, values)
  attr(bias, "bits") <- bits
  class(bias) <- c("unbiasedsample_bias", class(bias))
  bias
}

#' @rdname index_bias
#' @export
legacy_probability <- function(k, n) {
  if (missing(k)) abort_missing("k")
  if (missing(n)) abort_missing("n")
  values <- read_numbers(k, "k")
  if (is.character(k) || is.complex(k)) {
    unreadable <- is.na(values) & !is.na(k)
    if (any(unreadable)) {
      abort_element("k", "be a number", k, which.max(unreadable))
    }
  }
  n <- check_number(n, "n", least = 1)
  or_raise(.Call(C_legacy_probability, values, n))
}
