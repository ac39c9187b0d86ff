#' Shuffle a vector, or the rows of a table
#'
#' `unbiased_shuffle(x)` gives a random permutation of the elements or rows of
#' `x`. Unlike `sample(x)`, it never reads a single number as `1:x`, and it
#' shuffles a data frame's rows and not its columns.
#'
#' For a vector, matrix or data frame it equals `sample_from(x, rng = rng)`,
#' except under two generators, which replay a shuffle of Python's. With
#' [rng_pcg64()] it is NumPy's `Generator.permutation()`, and with
#' [rng_python()] it is `random.shuffle()`.
#'
#' @param x A vector, list, data frame, matrix or array. An array is shuffled
#'   along its first dimension.
#' @inheritParams sample
#' @return `x`, in random order.
#' @seealso [sample_by()] to shuffle within groups.
#' @examples
#' set.seed(1)
#' unbiased_shuffle(head(mtcars, 4))
#' unbiased_shuffle(10)
#'
#' # numpy.random.default_rng(42).permutation(10) + 1
#' unbiased_shuffle(1:10, rng_pcg64(42))
#' @export
unbiased_shuffle <- function(x, rng = NULL) {
  if (missing(x)) abort_missing("x")
  extents <- dim(x)
  rows <- length(extents) >= 2L
  n <- if (rows) extents[[1L]] else length(x)
  drawn <- if (rows) .Call(C_shuffle_rows, x, n, rng) else
    .Call(C_shuffle_vector, x, rng)
  if (!is.pairlist(drawn)) {
    return(if (rows) take_rows(x, drawn) else drawn)
  }
  raise_if_failed(drawn)
  check_collected(x, "x")
  check_subsetting(x)
  n <- check_number(n, "x", most = max_length)
  check_rng(rng)
  warn_if_self_sorting(x, n)
  warn_if_svydesign_whole(x, n)
  with_rng_rollback(
    rng, take_items(x, or_raise(.Call(C_shuffle_int, n, rng)), rows)
  )
}
