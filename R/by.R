#' Sample within groups
#'
#' Draws from each group of a vector's elements or a table's rows. With neither
#' `size` nor `prop`, each group draws as many as it has, and its draws take its
#' own items' places. That permutes within blocks, or with `replace = TRUE`
#' gives a stratified bootstrap.
#'
#' The draws equal a loop over the groups that calls [sample.int()], or
#' [unbiased_sample()] with `rng`, on each one's items and weights. Groups are
#' taken in order of first appearance, so no locale can change a draw.
#'
#' @section Keys:
#' Keys are equal when [match()] says so. `NA` is a group, one text in two
#' encodings is one key, and 0 equals -0. `integer64` keys are compared as
#' integers. At most 2^31 - 1 items can be grouped.
#'
#' With one key, the names of `size` always mean groups, even at length one.
#' They match `as.character(key)`, and the name `NA` is the `NA` group. A
#' missing, unknown, repeated or ambiguous name is an error. An unused level of
#' a factor may be named with size 0.
#'
#' @param x A vector, list, data frame, matrix or array. Its items are its
#'   elements, its rows, or its slices along the first dimension.
#' @param by A key: a vector with an entry for each item. Or a list or data
#'   frame of keys. For a data frame it may be names of columns, and that
#'   reading wins. `NULL` is one group, or the groups of a dplyr grouped data
#'   frame, which keeps its grouping variables in any case.
#' @param size The number of draws from each group: one number, or a vector or
#'   `table` named by group if there is one key. A fraction is truncated.
#' @param prob `NULL`, or a weight for each item of `x`, as for [sample()]. A
#'   group that is asked for no draws needs no positive weight.
#' @param ... Must be empty, so that the later arguments need their names.
#' @param prop In place of `size`, the share of each group to draw, rounded
#'   down. A product within a relative 2^-50 of a whole number is that number,
#'   so 0.29 of 100 is 29.
#' @param cap What to do with a group that can't give its size. `FALSE` is an
#'   error that names the group. With `TRUE`, which needs `size` or `prop`, the
#'   group gives all its items of positive weight, or with replacement its full
#'   size unless it has no such item.
#' @inheritParams sample
#' @return The drawn items, in the class of `x`. With `size` or `prop`, the
#'   groups come in turn, each in the order drawn. Automatic row names are
#'   numbered afresh, and others are kept as `[` keeps them. An `x` with no
#'   items gives an empty result.
#' @seealso `vignette("resampling", package = "unbiasedsample")`, and
#'   [sample_pps()] for a stratified survey sample.
#' @examples
#' set.seed(1)
#' sample_by(iris, "Species", 2)
#' sample_by(mtcars, c("cyl", "am"), prop = 0.25)
#' sample_by(mtcars, "cyl", c("4" = 2, "6" = 0, "8" = 1))
#'
#' # Up to three of each, where a group may have fewer.
#' table(sample_by(mtcars, "carb", 3, cap = TRUE)$carb)
#'
#' # Permute within blocks.
#' sample_by(1:9, rep(c("a", "b", "c"), each = 3))
#' @export
sample_by <- function(x, by = NULL, size, replace = FALSE, prob = NULL, ...,
                      prop, cap = FALSE, rng = NULL) {
  if (missing(x)) abort_missing("x")
  if (...length() > 0L) {
    abort_dots(...names(), "sample_by", c("prop", "cap", "rng"))
  }
  rows <- !is.null(dim(x))
  n <- count_items(x)
  groups <- find_groups(by, n, if (is.data.frame(x)) x)
  sizes <- if (missing(prop)) {
    if (!missing(size)) {
      floor(read_sizes(size, groups, "group", check_flag(cap, "cap")))
    }
  } else if (missing(size)) {
    floor(read_props(prop, groups))
  } else {
    abort_argument("prop", "can't be given together with `size`")
  }
  if (is.null(x)) check_fit(0, max(0, sizes), TRUE, "x", items_hint(x))
  replace <- check_replace(replace)
  prob <- check_prob(
    check_not_column(prob, x), n, NULL, in_group(groups, "group")
  )
  argument <- if (missing(prop)) "size" else "prop"
  sizes <- fit_sizes(sizes, groups, replace, prob, cap, argument)
  check_rng(rng)

  state <- current_state(rng)
  at <- draw_groups(groups, sizes, replace, prob, rng)
  take(x, at, rows, rng, state, renumber = TRUE)
}

check_not_column <- function(prob, x) {
  if (is.data.frame(x) && is.character(prob) && isTRUE(prob %in% names(x))) {
    abort_argument(
      "prob", "must hold the weights themselves, but it is ", describe(prob),
      hint = "Take that column with `[[` or `$`."
    )
  }
  prob
}

# The sizes that the groups can give, capped or else checked. NULL stands for
# as many as each has.
fit_sizes <- function(sizes, groups, replace, prob, cap, argument) {
  cap <- check_flag(cap, "cap")
  if (cap && is.null(sizes)) {
    abort_argument("cap", "needs `size` or `prop`")
  }
  available <- count_available(groups, prob, "group")
  if (cap || sum(groups$counts) == 0) {
    most <- if (replace) ifelse(available > 0L, Inf, 0) else available
    return(if (!is.null(sizes)) as.double(pmin(sizes, most)))
  }
  check_available(
    if (is.null(sizes)) groups$counts else sizes, available, groups, replace,
    !is.null(prob), "group", argument,
    hint = if (!is.null(sizes)) "With `cap = TRUE`, a group gives what it can."
  )
  sizes
}

draw_groups <- function(groups, sizes, replace, prob, rng) {
  total <- if (is.null(sizes)) {
    sum(groups$counts)
  } else if (length(sizes) == 1L) {
    sizes * length(groups$counts)
  } else {
    sum(sizes)
  }
  if (total > max_length) {
    abort_memory("the result would have ", describe(total), " items")
  }
  if (is.null(groups$index)) {
    return(draw_indices(groups$counts, total, replace, prob, rng, NULL))
  }
  checked(.Call(C_sample_by, groups$index, sizes, total, replace, prob, rng))
}
