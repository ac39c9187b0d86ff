# The level at which bias_test() reports its power.
power_level <- 0.05

#' Test whether draws came from R's old, biased sampler
#'
#' @description
#' `bias_test(draws, n)` tests draws with replacement from `1:n` for the bias of
#' multiply-and-floor on 32 random bits. R before 3.6.0 drew in that way, and
#' `Rcpp::sample()` 1.1.2 still does, under R's default generator, the Mersenne
#' Twister.
#'
#' It is for draws of unknown origin, and **does not say whether a known bias
#' mattered.** A small p-value can come from a bias that is too slight to change
#' any conclusion that you care about. If you know that an old R made the draws,
#' use [index_bias()] with their `size`.
#'
#' @details
#' The test counts the draws on the values that [`index_bias(n)`][index_bias]
#' counts as favored. Under a fair sampler that count is binomial, which gives
#' an exact one-sided p-value.
#'
#' **Read the power before the p-value.** For most `n` the bias is too small to
#' see in a sample of practical size, and a large p-value then says nothing.
#' When `n` divides 2^32 there is no bias, and the result says that there is
#' nothing to detect.
#'
#' Under another [RNGkind()], such as the L'Ecuyer-CMRG of parallel work, the
#' old sampler is biased too, but it favors other values. The test can miss
#' that, and its power does not apply.
#'
#' Above 2^31 - 1, R's old `sample()` used 57 bits. The test can't detect that,
#' though it does detect `floor(n * runif(size)) + 1`.
#'
#' @param x The draws: whole numbers from 1 to `n`.
#' @param n The number of items that they were drawn from.
#' @return
#' An `htest`, with three further components:
#'
#' * `power`: The probability that the test would detect multiply-and-floor at
#'   the 5% level, with this many draws.
#' * `biased.value`: The share of favored values under multiply-and-floor.
#' * `n`: The number of items.
#' @examples
#' set.seed(1)
#' bias_test(legacy_index(1.7e9, 1000), 1.7e9)
#' bias_test(unbiased_index(1.7e9, 1000), 1.7e9)$p.value
#'
#' # These draws are biased too, but too slightly to tell.
#' bias_test(legacy_index(1e6, 1000), 1e6)$power
#' @export
bias_test <- function(x, n) {
  if (missing(x)) abort_missing("x")
  if (missing(n)) abort_missing("n")
  label <- deparse(substitute(x), nlines = 1L)
  n <- trunc(check_number(n, "n", least = 1))
  if (!is.numeric(x) || length(x) == 0L) {
    abort_argument("x", "must hold numeric draws, but it is ", describe(x))
  }
  x <- with_memory_errors(
    check_whole(check_numbers(x, "x", least = 1, most = n), "x")
  )

  bias <- index_bias(n)
  favored <- or_raise(.Call(C_count_favored, x, n, 32))
  share <- c(
    fair = bias$n_favored / n,
    biased = bias$n_favored * bias$p_max
  )
  upper_tail <- function(count, share) {
    stats::pbinom(count - 1, length(x), share, lower.tail = FALSE)
  }
  critical <- critical_count(length(x), function(count) {
    upper_tail(count, share[["fair"]]) <= power_level
  })
  method <- "Exact test for multiply-and-floor bias"
  if (bias$n_favored == 0) {
    method <- paste(method, "(nothing to detect: n divides 2^32)")
  }
  quantity <- "share of favored values"
  structure(
    list(
      statistic = c("favored draws" = favored),
      parameter = c(draws = length(x)),
      p.value = upper_tail(favored, share[["fair"]]),
      estimate = stats::setNames(favored / length(x), quantity),
      null.value = stats::setNames(share[["fair"]], quantity),
      alternative = "greater",
      method = method,
      data.name = paste0(label, ", drawn from 1:", describe(n)),
      power = upper_tail(critical, share[["biased"]]),
      biased.value = share[["biased"]],
      n = n
    ),
    class = c("unbiasedsample_bias_test", "htest")
  )
}

# The smallest count for which `rejects()` is true, or `draws + 1` if there is
# none. This is a binary search, because qbinom() is inexact near 0 and 1.
critical_count <- function(draws, rejects) {
  accepted <- 0
  rejected <- draws + 1
  while (rejected - accepted > 1) {
    middle <- (accepted + rejected) %/% 2
    if (rejects(middle)) rejected <- middle else accepted <- middle
  }
  rejected
}

#' @export
print.unbiasedsample_bias_test <- function(x, ...) {
  NextMethod()
  writeLines(strwrap(bias_test_notes(x)))
  invisible(x)
}

bias_test_notes <- function(x) {
  if (x$null.value == 0) {
    return("Multiply-and-floor is fair for this n: there is nothing to detect.")
  }
  c(
    paste0(
      "Power at the ", 100 * power_level, "% level: ",
      format(x$power, digits = 3L), ". Multiply-and-floor would give a share ",
      "of ", format(x$biased.value, digits = 7L), ". Both figures are for the ",
      "Mersenne Twister: the test can miss the bias under another ",
      "RNGkind()."
    ),
    if (x$power < 0.8 && x$p.value > power_level) {
      "With so little power, failing to detect the bias does not rule it out."
    },
    if (x$p.value <= power_level) {
      paste(
        "This test is about what made the draws, and not about whether the",
        "bias mattered. For that, see ?index_bias."
      )
    },
    if (x$n > .Machine$integer.max) {
      paste(
        "For an n this large, R's old sample() used 57 bits, and this test",
        "can't detect that. It detects floor(n * runif(size)) + 1."
      )
    }
  )
}
