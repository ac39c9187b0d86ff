#' How biased was sample() before R 3.6.0?
#'
#' @description
#' R used to draw from `n` items by multiplying a uniform number by `n` and
#' taking the floor, which makes some items likelier than others.
#' `index_bias(n, size = size)` says how much that could have mattered to an
#' analysis that drew `size` times. Read its `total_variation`: **the
#' probability of any conclusion from the draws is wrong by at most that much.**
#' If they were drawn without replacement, see below.
#'
#' `index_bias()` describes `floor(n * u) + 1`, computed without rounding, when
#' `u` is a fair binary fraction. `legacy_probability()` is the probability of
#' each value under R 3.5.1's real code, rounding included, given fair output
#' from the Mersenne Twister. Neither simulates. The figures for one draw are
#' exact, and that for a sample is good to six digits.
#'
#' @section Means and proportions:
#' A mean of the drawn values is off, on average, by at most the
#' `total_variation` of **one** draw times the range of the values, however
#' large the sample. A proportion is a mean with a range of 1.
#'
#' @section Without replacement:
#' R had two methods, and `total_variation` describes only one of them.
#'
#' * From R 3.0.0 on, to draw at most half of more than 1e7 items, R drew from
#'   all `n` and skipped any repeats. The figure then applies, if `size` counts
#'   the repeats too. They add about `size^2 / (2 * n)` draws, which is at most
#'   8% or so wherever the bound below is less than 1.
#' * **Otherwise R shuffled, and the figure can falsely reassure,** because `n`
#'   fell by one with each draw. Independent draws from 2^23 items have no bias
#'   at all, but 1e5 shuffled ones have a total variation of about 0.1. Use the
#'   bound `sqrt(size / 8) * n / 2^32`, which holds for a shuffle and for
#'   independent draws alike.
#'
#' @section What is not covered:
#' From 2^31 items on, `sample()` joined two uniforms into 57 bits, and was far
#' less biased. Neither `index_bias()` nor the bound describes that, though they
#' do describe `floor(n * runif(size)) + 1`. `legacy_probability()` covers every
#' `n`.
#'
#' Nothing here describes draws with `prob`, and 32 bits is right only for R's
#' default generator.
#'
#' @param n The number of items, from 1 to 2^53. `index_bias()` takes a vector,
#'   and truncates fractions. `legacy_probability()` takes one number, as
#'   [legacy_index()] would.
#' @param bits The bits in a fraction, from 1 to 53. R's default generator has
#'   32. Python 2.7's `random.choice()` had 53.
#' @param size The number of independent draws: one whole number, from 0 to
#'   2^53. It changes only `total_variation`.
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
#' * `total_variation`: The most by which the probability of any conclusion from
#'   `size` draws is wrong. The other columns describe one draw.
#'
#' `legacy_probability()` returns a probability for each `k`: 0 for a value that
#' can't occur, and `NA` for `NA`.
#' @seealso
#' [legacy_sample()] to redo the draws, and `vignette("bias")` for a worked
#' example.
#' @examples
#' # An old script drew 500 of 40 million rows. The probability of any
#' # conclusion is wrong by 0.04 at most,
#' index_bias(4e7, size = 500)$total_variation
#'
#' # and the expectation of a mean by 0.22% of the range.
#' index_bias(4e7)$total_variation
#'
#' # For a shuffle, such as sample(2^23, 1e5), use the bound.
#' sqrt(1e5 / 8) * 2^23 / 2^32
#'
#' index_bias(c(100, 1e6, 1.7e9, 2^31))
#' plot(index_bias(1:128, bits = 8))
#'
#' # Every third value is less likely.
#' legacy_probability(1:6, 3 * 2^29) * 2^32
#'
#' # The old sampler could even exceed n.
#' legacy_probability(1e12 + 1, 1e12)
#' @export
index_bias <- function(n, bits = 32, size = 1) {
  if (missing(n)) abort_missing("n")
  force(n)
  n <- with_memory_errors(trunc(check_numbers(n, "n", least = 1)))
  bits <- check_whole(check_number(bits, "bits", least = 1, most = 53), "bits")
  draws <- check_whole(check_number(size, "size"), "size")
  with_memory_errors(bias_table(n, bits, draws))
}

bias_table <- function(n, bits, size) {
  columns <- c(
    "p_min", "p_max", "ratio", "knuth_bound", "n_favored", "total_variation"
  )
  values <- matrix(
    or_raise(.Call(C_index_bias, n, bits)),
    ncol = length(columns), byrow = TRUE, dimnames = list(NULL, columns)
  )
  bias <- data.frame(n = n, values)
  attr(bias, "bits") <- bits
  if (size != 1) {
    bias$total_variation <- sample_distance(bias, size)
    attr(bias, "size") <- size
  }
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
