#' Random integers, each with its own upper bound
#'
#' Draws independent, uniform integers from 1 to `n`, where `n` can differ from
#' one draw to the next. `unbiased_index(c(4, 6, 20))` rolls three different
#' dice. Use it in place of `ceiling(runif(size) * n)`, which is biased.
#'
#' @param n The upper bounds, from 1 to 2^53, recycled over the draws. A
#'   fraction is truncated.
#' @param size The number of draws.
#' @inheritParams sample
#' @return Integers, or doubles if a bound is above `.Machine$integer.max`.
#' @examples
#' set.seed(1)
#' unbiased_index(6, 10)
#'
#' # One roll each of three dice.
#' unbiased_index(c(4, 6, 20))
#' @export
unbiased_index <- function(n, size = length(n), rng = NULL) {
  if (missing(n)) abort_missing("n")
  drawn <- .Call(C_wrap__unbiased_index, size, n, rng)
  if (is.integer(drawn) || is.double(drawn)) {
    return(drawn)
  }
  raise_if_failed(drawn)
  size <- check_size(size)
  n <- check_bounds(n, size)
  check_rng(rng)
  or_raise(.Call(C_wrap__unbiased_index, size, n, rng))
}

check_bounds <- function(n, size) {
  bounds <- check_numbers(n, "n", least = if (size >= 1) 1 else 0)
  if (size >= 1 && length(bounds) == 0L) {
    abort_argument("n", "must not be empty when `size` is ", describe(size))
  }
  bounds
}
