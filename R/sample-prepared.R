#' Repeated weighted sampling from the same weights
#'
#' @description
#' Saves time when a simulation draws from one long vector of weights many
#' times. Prepare them once with `sampler <- weighted_sampler(prob)`, and then
#' call `draw_from(sampler, size)` as often as you like.
#'
#' The draws are those that [sample.int()] gives for the same weights and seed.
#' With replacement, a draw takes the same time on average however many weights
#' there are.
#'
#' @details
#' A draw never changes a sampler, so each call starts from all the items.
#' Without replacement, an item's probability of being in the sample is not
#' proportional to its weight: see "Weights" in [sample()].
#'
#' A sampler can be saved with [saveRDS()] or sent to a worker. Its first draw
#' there checks it and prepares it again. A damaged sampler gives an error.
#' `saveRDS(ascii = TRUE)` rounds doubles, which counts as damage. For a text
#' file, use `ascii = NA`.
#'
#' @param prob A finite, non-negative weight for each item, as for [sample()].
#' @param sampler A result of `weighted_sampler()`.
#' @param size The sample size.
#' @inheritParams sample
#' @return
#' `weighted_sampler()` returns an object of class `unbiasedsample_sampler`, and
#' `draw_from()` an integer vector of indices.
#' @examples
#' zipf <- weighted_sampler(1 / (1:1e5))
#' zipf
#'
#' set.seed(1)
#' draw_from(zipf, 10, replace = TRUE)
#' @export
weighted_sampler <- function(prob) {
  if (missing(prob)) abort_missing("prob")
  warn_if_missing_codes(prob, "prob")
  prob <- read_weights(prob)
  # A copy, because compiled code elsewhere may change `prob` in place.
  weights <- with_memory_errors(c(unclass(prob), use.names = FALSE))
  if (inherits(prob, "integer64")) {
    oldClass(weights) <- "integer64"
  }
  cache <- or_raise(.Call(C_new_cache))
  checksum <- or_raise(.Call(C_prepare_sampler, weights, cache), weights)
  new_sampler(weights, checksum, cache)
}

#' @rdname weighted_sampler
#' @export
draw_from <- function(sampler, size = 1, replace = FALSE, rng = NULL) {
  if (missing(sampler)) abort_missing("sampler")
  drawn <- .Call(C_draw_from, sampler, size, replace, rng)
  if (is.integer(drawn)) {
    return(drawn)
  }
  raise_if_failed(drawn)
  sampler <- check_sampler(sampler, "sampler")
  size <- check_size(size)
  replace <- check_replace(replace)
  check_rng(rng)
  or_raise(.Call(C_draw_from, sampler, size, replace, rng))
}

new_sampler <- function(weights, checksum, cache) {
  structure(
    list(version = 1L, weights = weights, checksum = checksum, cache = cache),
    class = "unbiasedsample_sampler"
  )
}

# A sampler with nothing but its fields, whose types are right. The compiled
# code checks their contents.
check_sampler <- function(sampler, argument) {
  if (!inherits(sampler, "unbiasedsample_sampler")) {
    abort_argument(
      argument, "must come from weighted_sampler(), but it is ",
      describe(sampler)
    )
  }
  parts <- if (is.list(sampler)) unclass(sampler)
  check_format(parts[["version"]], argument)
  sound <- typeof(parts[["weights"]]) %in% weight_types &&
    is.raw(parts[["checksum"]]) &&
    typeof(parts[["cache"]]) == "externalptr"
  if (!sound) {
    abort_damaged(argument)
  }
  new_sampler(parts[["weights"]], parts[["checksum"]], parts[["cache"]])
}

#' @export
print.unbiasedsample_sampler <- function(x, ...) {
  parts <- check_sampler(x, "x")
  checksum <- .Call(C_prepare_sampler, parts$weights, parts$cache)
  if (!identical(check_stored(checksum, "x"), parts$checksum)) {
    abort_damaged("x")
  }
  weights <- weights_as_doubles(parts$weights)
  relative <- weights / max(weights)
  likeliest <- which.max(weights)
  count <- function(n) format(n, big.mark = ",")
  cat(
    "<weighted sampler>\n",
    "items:     ", count(length(weights)), " (", count(sum(weights > 0)),
    " with positive weight)\n",
    "likeliest: item ", likeliest, ", with probability ",
    format(1 / sum(relative), digits = 4L), "\n",
    sep = ""
  )
  invisible(x)
}
