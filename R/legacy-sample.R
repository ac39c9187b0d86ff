#' Reproduce the draws of base R's sample(), old or current
#'
#' @description
#' Gives the draws that `base::sample()` gives in some version of R, bit for bit
#' and **with its bias**, and leaves the same seed behind.
#'
#' To rerun a script, **give the version of R that it ran on**, as in
#' `legacy_sample(x, size, version = "4.1.0")`. Any version from 3.6.0 on has
#' today's sampler. The default is R 3.5.1, whose draws are biased and differ.
#'
#' `legacy_index()` is R 3.5.1's `R_unif_index(n)` plus one, which is what
#' compiled code drew. Both work under every [RNGkind()]. They neither read nor
#' change its `sample.kind`, and give no warning of the bias.
#'
#' @section What each version does:
#' R 3.5 multiplied a uniform by `n` and took the floor. It joined two uniforms
#' when `n` was above 2^31 - 1, or above 2^25 - 1 for the Knuth and
#' user-supplied generators. A joined uniform can round up to 1, so a draw is
#' very rarely `n + 1`.
#'
#' R 3.5 did not truncate a fractional `n` with replacement or for one draw:
#' `sample(2.5, 1)` could be 3. Both functions do the same. In that they differ
#' from today's `sample.kind = "Rounding"`.
#'
#' From 3.6.0 on, `version` means the `"Rejection"` sampler, which makes
#' `legacy_sample()` a faster base R for scripts whose results must not change.
#' With weights and without replacement, time is still proportional to
#' `n * size`, because the rounding of R's sums decides the draws.
#'
#' @section Rare rules:
#' Arguments that themselves draw random numbers are evaluated in R's order,
#' which differs between R 3.6.2 and 4.2.2. The change is taken to be in 4.2.0.
#'
#' The tests compare both eras with the two sample kinds of R 4.2.2 and 4.6.2 on
#' x86-64. A build of R that rounds differently may differ in rare weighted
#' draws. Two extreme cases can differ too. Where rounding makes Walker's method
#' read memory that R never set, `legacy_sample()` gives the first item. And
#' where a broken generator repeats itself 100 times in a row, R returns a
#' duplicate, while `legacy_sample()` keeps trying. After 65,536 like values in
#' a row, it gives up with an error.
#'
#' @param x,size,replace,prob As for [sample()]. Like base R, `legacy_sample()`
#'   takes at most 4.5e15 items.
#' @param version The version of R to reproduce, from 3.5.0 on, as a string or a
#'   [`numeric_version`][numeric_version].
#' @param n The upper bounds, from 1 to 2^53, recycled over the draws.
#' @return
#' What `base::sample()` returns. `legacy_index()` returns integers, or doubles
#' if an `n` is above `.Machine$integer.max`.
#' @references
#' The methods that these functions reproduce are those of `sample()` in R, by
#' the R Core Team: *R: A Language and Environment for Statistical Computing*,
#' R Foundation for Statistical Computing, Vienna. The code here is the
#' package's own.
#' @seealso
#' [index_bias()] and [bias_test()], to learn whether the bias mattered.
#' @concept the same results as an old script after set.seed
#' @examples
#' # What R 3.5.1 gave.
#' set.seed(1)
#' legacy_sample(10)
#'
#' # What R has given since 3.6.0.
#' set.seed(1)
#' legacy_sample(10, version = "4.2.0")
#'
#' # A third of these should be 0.
#' table(legacy_index(3 * 2^29, 1e5) %% 3) / 1e5
#' @export
# nolint start: cyclocomp_linter. A helper would cost as much as a small sample.
legacy_sample <- function(x, size, replace = FALSE, prob = NULL,
                          version = "3.5.1") {
  # nolint end
  if (missing(x)) abort_missing("x")
  release <- .Call(C_release_series, version)
  if (!is.numeric(release)) release <- check_version(version, release)
  counted <- length(x) == 1L &&
    if (is.object(x)) is_count(x) else is.numeric(x) && is.finite(x) && x >= 1
  n <- if (counted) x else length(x)
  if (is.object(n) || n > legacy_limit) {
    n <- check_number(n, "x", most = legacy_limit)
  }
  if (!(missing(replace) && missing(prob))) {
    force_early(release, n, replace, prob)
  }
  if (missing(size)) size <- n
  at <- .Call(C_legacy_sample, if (!counted) x, n, size, replace, prob, release)
  if (!is.numeric(at)) {
    raise_if_failed(at, prob)
    return(legacy_checked(x, counted, n, size, replace, prob, release))
  }
  if (counted) at else x[at]
}

#' @rdname legacy_sample
#' @export
legacy_index <- function(n, size = length(n)) {
  if (missing(n)) abort_missing("n")
  drawn <- .Call(C_wrap__legacy_index, size, n)
  if (is.numeric(drawn)) {
    return(drawn)
  }
  raise_if_failed(drawn)
  size <- check_size(size)
  or_raise(.Call(C_wrap__legacy_index, size, check_bounds(n, size)))
}

# The largest population that base R takes.
legacy_limit <- 4.5e15

# Arguments may use the generator, so they are evaluated in R's order. These two
# come before `size` in a large population, and in any before series 4.2.
force_early <- function(release, n, replace, prob) {
  if (release < 40002 || n > 1e7) {
    is_plain <- is.logical(replace) && length(replace) == 1L && !is.na(replace)
    if (!(if (is_plain) replace else isTRUE(read_flag(replace)))) force(prob)
  }
}

legacy_checked <- function(x, counted, n, size, replace, prob, release) {
  check_collected(x, "x")
  delayedAssign(
    "hint", if (counted) count_hint(prob) else items_hint(x, FALSE, prob)
  )
  size <- check_size(size)
  replace <- check_replace(replace)
  check_fit(n, size, replace, "x", hint)
  weights <- check_prob(prob, n, hint)
  if (!is.null(weights)) {
    weights <- weights_as_doubles(weights)
  }
  warn_if_self_sorting(x, n, size, replace)
  undoing(NULL, {
    at <- .Call(C_legacy_sample, NULL, n, size, replace, weights, release)
    at <- or_raise(at, weights)
    if (counted) at else take_items(x, at, FALSE, as_base = TRUE)
  })
}

# The series of a `version` that the routine has answered with `refusal`.
check_version <- function(version, refusal) {
  raise_if_failed(refusal)
  if (is.numeric_version(version)) version <- as.character(version)
  release <- raise_if_failed(.Call(C_release_series, version))
  if (is.null(release)) {
    abort_argument(
      "version", "must be a release of R from \"3.5.0\" on, as a string or ",
      "a numeric_version, but it is ", describe(version)
    )
  }
  release
}
