#' Reproduce the draws of base R's sample(), old or current
#'
#' @description
#' Gives the draws that `base::sample()` gives in some version of R, bit for bit
#' and **with its bias**, and leaves the same seed behind.
#'
#' To rerun a script, **give the version of R that it ran on**, as in
#' `legacy_sample(x, size, version = "3.4.0")`. Any version from 2.2.0 on will
#' do. Those from 3.6.0 on have today's sampler, and older ones are biased. The
#' default is R 3.5.1.
#'
#' `legacy_index()` is R 3.5.1's `R_unif_index(n)` plus one, which is what
#' compiled code drew. Both work under every [RNGkind()]. They neither read nor
#' change its `sample.kind`, and give no warning of the bias.
#'
#' @section What each version does:
#' Before 3.6.0, R multiplied a uniform by `n` and took the floor. R 3.4 and 3.5
#' joined two uniforms when `n` was above 2^31 - 1, or above 2^25 - 1 for the
#' Knuth and user-supplied generators. A joined uniform can round up to 1, so a
#' draw is very rarely `n + 1`. They did not truncate a fractional `n` with
#' replacement or for one draw: `sample(2.5, 1)` could be 3. Both functions do
#' the same, and in that they differ from today's `sample.kind = "Rounding"`.
#'
#' Going back from there, most calls give the same draws. These are the changes:
#'
#' * **Before 3.4.0**, every generator joined uniforms only if `n` or `size` was
#'   above 2^31 - 1. And except in a shuffle, R added 1 before it took the
#'   floor, which very rarely rounds up to the next item.
#' * **Before 3.0.0**, `n` was always truncated. A sample without replacement
#'   was a partial shuffle, where later versions skip repeats if they draw at
#'   most half of over 1e7 items. `legacy_sample()` still needs memory only in
#'   proportion to `size`.
#' * **Before 2.4.0**, even one draw without replacement was a shuffle.
#' * **Before 2.2.0**, R lacked Walker's method for weights. Those versions are
#'   not reproduced.
#'
#' From 3.6.0 on, `version` means the `"Rejection"` sampler, which makes
#' `legacy_sample()` a faster base R for scripts whose results must not change.
#' With weights and without replacement, time is still proportional to
#' `n * size`, because the rounding of R's sums decides the draws.
#'
#' @section Which versions were run:
#' The tests compare with results recorded from real builds of R 2.2.0, 2.15.3,
#' 3.3.2, 3.4.1, 3.5.1 and 3.6.3, and with the two sample kinds of R 4.2.2 and
#' 4.6.2, all on x86-64 Linux. The other releases from 2.2.0 to 4.4.1 were not
#' run: their source was read, to find where each change came in.
#'
#' @section Rare rules:
#' Arguments that themselves draw random numbers are evaluated in R's order,
#' which changed in 3.0.0 and in 4.2.0. An old version's errors are not
#' reproduced, nor is its reading of odd arguments, such as `sample("5")` for
#' `sample(5)` before 2.6.0.
#'
#' A build of R that rounds differently, as a 32-bit one can, may differ in rare
#' draws. Two extreme cases can differ too. Where rounding makes Walker's method
#' read memory that R never set, `legacy_sample()` gives the first item. And
#' where a broken generator repeats itself 100 times in a row, R returns a
#' duplicate, while `legacy_sample()` keeps trying. After 65,536 like values in
#' a row, it gives up with an error.
#'
#' @param x,size,replace,prob As for [sample()]. Like base R, `legacy_sample()`
#'   takes at most 4.5e15 items, or 2^31 - 1 for a `version` before 3.0.0.
#' @param version The version of R to reproduce, from 2.2.0 on, as a string or a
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
#' [index_bias()], to learn whether the bias mattered, and `vignette("bias")`
#' for a worked example.
#' @concept the same results as an old script after set.seed
#' @examples
#' # What R 3.5.1 gave.
#' set.seed(1)
#' legacy_sample(10)
#'
#' # What a script of 2017 drew from 40 million rows.
#' set.seed(42)
#' head(legacy_sample(4e7, 500, version = "3.4.0"))
#'
#' # What R has given since 3.6.0.
#' set.seed(1)
#' legacy_sample(10, version = "4.2.0")
#'
#' # A third of these should be 0.
#' table(legacy_index(3 * 2^29, 1e5) %% 3) / 1e5
#' @export
# nolint start: cyclocomp_linter. Calling a helper would slow small samples.
legacy_sample <- function(x, size, replace = FALSE, prob = NULL,
                          version = "3.5.1") {
  # nolint end
  if (missing(x)) abort_missing("x")
  # A release series is one number: 20002 for R 2.2, and 30000 for R 3.0.
  series <- .Call(C_release_series, version)
  if (!is.double(series) || series < 20002) {
    series <- check_version(version, series)
  }
  counted <- length(x) == 1L &&
    if (is.object(x)) is_count(x) else is.numeric(x) && is.finite(x) && x >= 1
  n <- if (counted) x else length(x)
  if (is.object(n) || n > legacy_limit) {
    n <- check_number(as_stored(n), "x", most = legacy_limit)
  }
  if (!(missing(replace) && missing(prob))) {
    force_before_size(series, n, replace, prob)
  }
  if (missing(size)) size <- n
  drawn <- if (counted) .Call(C_legacy_int, n, size, replace, prob, series) else
    .Call(C_legacy_vector, x, size, replace, prob, series)
  if (!is.pairlist(drawn)) {
    return(drawn)
  }
  raise_if_failed(drawn, prob)
  legacy_fallback(x, counted, n, size, replace, prob, series)
}

#' @rdname legacy_sample
#' @export
legacy_index <- function(n, size = length(n)) {
  if (missing(n)) abort_missing("n")
  drawn <- .Call(C_wrap__legacy_index, size, n)
  if (is.integer(drawn) || is.double(drawn)) {
    return(drawn)
  }
  raise_if_failed(drawn)
  size <- check_size(size)
  or_raise(.Call(C_wrap__legacy_index, size, check_bounds(n, size)))
}

# The largest population that base R takes.
legacy_limit <- 4.5e15

# Arguments may use the generator, so they are evaluated in R's order. From R
# 3.0 on, `replace` comes before `size`, and so does `prob` if `replace` is
# false. From R 4.2 on, that is so only for more than 1e7 items.
force_before_size <- function(series, n, replace, prob) {
  if (series >= 30000 && (series < 40002 || n > 1e7)) {
    is_plain <- is.logical(replace) && length(replace) == 1L && !is.na(replace)
    if (!(if (is_plain) replace else isTRUE(read_flag(replace)))) force(prob)
  }
}

# The slow path: validates and converts the arguments that the routine declined.
legacy_fallback <- function(x, counted, n, size, replace, prob, series) {
  check_collected(x, "x")
  delayedAssign(
    "hint", if (counted) count_hint(prob) else items_hint(x, FALSE, prob)
  )
  size <- check_size(as_stored(size))
  replace <- check_replace(replace)
  if (series < 30000) {
    check_integer_range(n, "x", "items")
    check_integer_range(size, "size", "draws")
  }
  check_fit(n, size, replace, "x", hint)
  weights <- check_prob(as_stored(prob), n, hint)
  if (!is.null(weights)) {
    weights <- weights_as_doubles(weights)
  }
  warn_if_self_sorting(x, n, size, replace)
  with_rng_rollback(NULL, {
    at <- .Call(C_legacy_int, n, size, replace, weights, series)
    at <- or_raise(at, weights)
    if (counted) at else take_items(x, at, FALSE, as_base = TRUE)
  })
}

# R before 3.0 truncated both `n` and `size` to integers.
check_integer_range <- function(count, argument, unit) {
  if (trunc(count) > .Machine$integer.max) {
    abort_argument(
      argument, "must give at most ", .Machine$integer.max, " ", unit,
      ", the limit of R before 3.0.0, but it gives ", describe(count)
    )
  }
}

# The release series of `version`, or an error. `parsed` is what the routine
# returned for it.
check_version <- function(version, parsed) {
  raise_if_failed(parsed)
  if (is.numeric_version(version)) version <- as.character(version)
  series <- raise_if_failed(.Call(C_release_series, version))
  if (is.null(series) || series < 20002) {
    abort_argument(
      "version", "must be a release of R from \"2.2.0\" on, as a string or ",
      "a numeric_version, but it is ", describe(version),
      hint = if (!is.null(series)) {
        paste(
          "Older releases are not reproduced: they lacked Walker's method, and",
          "so drew some weighted samples differently."
        )
      }
    )
  }
  series
}
