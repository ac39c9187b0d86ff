#' Sample within groups
#'
#' Draws from each group of a vector's elements or a table's rows, singly or in
#' whole clusters. With none of `size`, `prop` and `total`, each group draws as
#' many as it has, and its draws take its own items' places. That permutes
#' within blocks, or with `replace = TRUE` gives a stratified bootstrap.
#'
#' Once the sizes are whole, the draws equal a loop over the groups that calls
#' [sample.int()], or [unbiased_sample()] with `rng`, on each one's items and
#' weights. Groups are taken in order of first appearance, so no locale can
#' change a draw.
#'
#' @section Sizes:
#' A group's *target* is its `size`, or its `prop` times its number of items. A
#' target within a relative 2^-40 of a whole number is that number, so 0.29 of
#' 100 is 29. `round` settles any fraction that is left.
#'
#' With `round = "random"`, each size is its target rounded down or up, and has
#' the target as its mean. Their sum is the targets' sum, rounded down or up. So
#' under `prop`, with no weights and no `cap`, every item has that chance,
#' however small its group. `total` is spread in the same way, and the sizes sum
#' to just that. An error never depends on luck: a group must be able to give
#' its target rounded up.
#'
#' A `size` or `prop` for each group can be:
#' * a vector named by group, if there is one key;
#' * a table with a dimension for each key;
#' * a data frame with a column for each key and one more, as `dplyr::count()`
#'   gives. Its rows may repeat if they agree.
#'
#' Dimensions and columns are matched to keys by name, or by position if no name
#' matches. A name matches `as.character(key)`, or else a number that it reads
#' as, and the name `NA` is the `NA` group. A data frame's keys are compared as
#' values, and a factor by its labels. Every group must be listed. One that has
#' no items may be listed with size 0 or `NA`, with any size under `cap = TRUE`,
#' or with any `prop`.
#'
#' A `prop` of length one is one number for all the groups, whatever its name.
#' So is such a `size`, unless it has a name and there is exactly one key.
#'
#' @section Clusters:
#' Items that share a key of `cluster` are drawn together, and sizes count
#' clusters. The draws equal those from one item of each cluster, in order of
#' first appearance. The result has the clusters in the order drawn, each with
#' its items in their given order. With no size, each group draws as many
#' clusters as it has, and the groups come in turn.
#'
#' A cluster must lie within one group, and its items must have one weight. So
#' stratify by what is constant within a cluster. Only if ids start afresh in
#' each group, give both keys as `cluster`.
#'
#' @section Keys:
#' Plain keys, factors, dates and times are equal when [match()] says so. `NA`
#' is a group, one text in two encodings is one key, and 0 equals -0.
#' `integer64` keys are compared as integers. A key of another class is compared
#' by its own [mtfrm()] method, or else by all that it stores. At most 2^31 - 1
#' items can be grouped.
#'
#' @param x A vector, list, data frame, matrix or array. Its items are its
#'   elements, its rows, or its slices along the first dimension.
#' @param by A key: a vector with an entry for each item. Or a list or data
#'   frame of keys. For a data frame it may be names of columns, and that
#'   reading wins. `NULL` is one group, or the groups of a dplyr grouped data
#'   frame. Any other `by` replaces those groups for the draw, although the
#'   result is still grouped as `x` is.
#' @param size The number of draws from each group: one number, or one for each
#'   group, as under "Sizes". If all are below 1 and `round` is not given, there
#'   is a warning, since `prop` was likely meant.
#' @param prob `NULL`, or a weight for each item of `x`, as for [sample()]. A
#'   group that is asked for no draws needs no positive weight.
#' @param ... Must be empty, so that the later arguments need their names.
#' @param prop In place of `size`, the share of each group to draw: one number,
#'   or one for each group.
#' @param cap What to do with a group that can't give its size. `FALSE` is an
#'   error that names the group. With `TRUE`, which needs a size, the group
#'   gives all its items of positive weight, or with replacement its full size
#'   unless it has no such item. It applies after rounding.
#' @param total In place of `size` or `prop`, a whole number of draws in all. It
#'   is spread over the groups in proportion to their items.
#' @param round How to make a whole number of a `size` or `prop`'s target:
#'   `"down"`, `"up"`, `"nearest"` as [round()] does it, or `"random"`.
#' @param cluster `NULL`, or the clusters, given as `by` is.
#' @param number `NULL`, or the name of a new integer column for a data frame,
#'   which numbers the draws from 1. It tells apart the copies of a cluster that
#'   was drawn twice.
#' @inheritParams sample
#' @return The drawn items, in the class of `x`. With a size, the groups come in
#'   turn, each in the order drawn. Automatic row names are numbered afresh, and
#'   others are kept as `[` keeps them. An `x` with no items gives an empty
#'   result, unless a `total` is asked of it.
#' @seealso `vignette("resampling", package = "unbiasedsample")`,
#'   [sample_split()] for train and test sets, and [sample_pps()] for a
#'   stratified survey sample.
#' @examples
#' set.seed(1)
#' sample_by(iris, "Species", 2)
#' sample_by(mtcars, "cyl", c("4" = 2, "6" = 0, "8" = 1))
#'
#' # Ten in all, in proportion to the groups.
#' table(sample_by(mtcars, "cyl", total = 10)$cyl)
#'
#' # A tenth of each group, but at least one.
#' sample_by(mtcars, c("cyl", "am"), prop = 0.1, round = "up")
#'
#' # Up to three of each, where a group may have fewer.
#' table(sample_by(mtcars, "carb", 3, cap = TRUE)$carb)
#'
#' # Permute within blocks.
#' sample_by(1:9, rep(c("a", "b", "c"), each = 3))
#'
#' # A bootstrap of whole subjects.
#' head(sample_by(sleep, cluster = "ID", replace = TRUE, number = "draw"))
#' @export
# nolint start: cyclocomp_linter. A helper would cost as much as a small sample.
sample_by <- function(x, by = NULL, size, replace = FALSE, prob = NULL, ...,
                      prop, cap = FALSE, rng = NULL, total, round = "down",
                      cluster = NULL, number = NULL) {
  # nolint end
  if (...length() > 0L) abort_dots(...names(), "sample_by")
  if (missing(x)) abort_missing("x")
  row_names <- if (is.object(x)) .row_names_info(x, 0L)
  at <- if (missing(number)) {
    .Call(
      C_sample_by, "offer", x, row_names,
      if (is.null(by) && is.call(substitute(by))) doubtful else by,
      if (is.null(cluster) && is.call(substitute(cluster))) doubtful else
        cluster,
      if (!missing(round)) list(round), if (!missing(size)) list(size),
      if (!missing(prop)) list(prop), if (!missing(total)) list(total), replace,
      if (is.null(prob) && is.call(substitute(prob))) doubtful else prob,
      cap, rng
    )
  }
  if (is.integer(at)) {
    return(if (is.null(row_names)) x[at] else take_rows(x, at, TRUE, row_names))
  }
  or_raise(at)
  draw_by(
    x, by, cluster, if (!missing(round)) list(round),
    c(
      if (!missing(size)) list(size = size),
      if (!missing(prop)) list(prop = prop),
      if (!missing(total)) list(total = total)
    ),
    replace, prob, cap, rng, number, environment()
  )
}

draw_by <- function(x, by, cluster, round, given, replace, prob, cap, rng,
                    number, frame) {
  n <- count_items(x)
  groups <- find_groups(by, n, x)
  clusters <- find_clusters(cluster, n, x, groups)
  round <- check_round(round)
  quota <- read_quota(drop_null(given), unlist(round), groups, cap)
  replace <- check_replace(replace)
  check_design_replace(x, replace)
  prob <- check_prob(
    check_not_column(prob, x), n, NULL, in_group(groups, "group")
  )
  cap <- check_flag(cap, "cap")
  if (cap && length(quota) == 0L) {
    abort_argument("cap", "needs `size`, `prop` or `total`")
  }
  run <- function(stage, rng) {
    .Call(
      C_sample_by, stage, if (!is.null(x)) n, NULL,
      unit_groups(groups, clusters), clusters$index, round, quota$size,
      quota$prop, quota$total, replace, prob, cap, rng
    )
  }
  warn <- word_finding(
    run("check", NULL), x, by, groups, clusters, names(quota), replace, prob
  )
  check_rng(rng)
  check_number_column(number, find_frame(x))
  warn_once(frame, warn())

  undoing(rng, current_state(rng), {
    drawn <- guarding_memory(or_raise(run("draw", rng), too_long = \(size) {
      abort_memory("the result would have ", describe(size[[1L]]), " items")
    }))
    taken <- take_items(x, drawn[[1L]], !is.null(dim(x)), renumber = TRUE)
    add_numbers(taken, number, drawn[[2L]], clusters)
  })
}

# Raises the error that the check has found, or gives a function that warns.
# `argument` is the one that gave the sizes, if any did.
word_finding <- function(finding, x, by, groups, clusters, argument, replace,
                         prob) {
  warn_if_whole <- function(...) {
    n <- sum(groups$counts)
    warn_if_self_sorting(x, n, n, replace)
    warn_if_design_whole(x, n)
  }
  or_raise(
    finding, prob, in_group(groups, "group"),
    stray = function(rows) abort_stray_weight(rows, clusters),
    no_items = function(size) {
      abort_argument(
        "x", "has no items to draw, but `", argument, "` is ",
        describe(size[[1L]]),
        hint = if (is.null(x)) items_hint(x)
      )
    },
    short = function(short) {
      abort_short(
        short, groups, "group", !is.null(prob),
        if (!is.null(argument)) "With `cap = TRUE`, a group gives what it can.",
        c(argument, "size")[[1L]],
        unit = if (!is.null(clusters)) " clusters"
      )
    },
    below_one = later(\(...) {
      warn_below_one("For a share of each group, use `prop`.")
    }),
    lost = later(warn_lost),
    alone = later(function(counts) {
      warn_alone(counts, clusters, is.null(by), "each is drawn just once")
      warn_if_whole()
    }),
    whole = later(warn_if_whole),
    none = no_warning
  )
}

# `sizes` has how many are drawn, and how many were asked for.
warn_lost <- function(sizes) {
  warn_design(
    "prop", "is rounded down in each group, which draws ",
    describe(sizes[[1L]]), " of the ", describe(signif(sizes[[2L]], 7L)),
    " that it asks for",
    hint = "To keep that share, give `round = \"random\"`, or a `total`."
  )
}

check_not_column <- function(prob, x) {
  if (is.character(prob) && isTRUE(prob %in% names(find_frame(x)))) {
    abort_argument(
      "prob", "must hold the weights themselves, but it is ", describe(prob),
      hint = "Take that column with `[[` or `$`."
    )
  }
  prob
}
