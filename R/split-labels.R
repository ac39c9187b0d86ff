#' Split items into sets, folds or arms
#'
#' Gives each item a label at random: for train and test sets, the folds of a
#' cross-validation, or the arms of a trial.
#'
#' @details
#' * Each item gets each label with a chance of exactly that label's share.
#' * In each group, a label's count is its share of the group, rounded down or
#'   up. So is its count over all of `x`.
#' * Given those counts, every arrangement within a group is equally likely, and
#'   the groups are independent.
#' * The order of the groups, and that of the shares, does not affect these
#'   chances.
#'
#' With `cluster`, read "cluster" for "item". A cluster's items share its label.
#'
#' The shares are the exact numbers that they are, with no tolerance. So 0.7 and
#' 0.3 could split 10 items 6 to 4, once in about 10^16 times, where 7 and 3
#' never do.
#'
#' @param x A vector, list, data frame, matrix or array, with at most 2^31 - 1
#'   items. They are its elements, its rows, or its slices along the first
#'   dimension.
#' @param shares A finite, non-negative weight for each label. The labels are
#'   its names, or else 1, 2, and so on. One whole number `k` stands for `k`
#'   equal shares, whatever its name, unless it is a `table()`. Of unequal
#'   shares, at most 1,024 can be positive.
#' @param by `NULL`, or the groups to split separately, as in [sample_by()].
#' @param cluster `NULL`, or the items that must share a label, given as `by`
#'   is. A cluster must lie within one group.
#' @inheritParams sample_by
#' @return A factor with a label for each item of `x`. Its levels are all the
#'   labels, in their given order.
#' @seealso `vignette("resampling", package = "unbiasedsample")`.
#' @examples
#' set.seed(1)
#' set <- sample_split(iris, c(train = 0.8, test = 0.2), by = "Species")
#' table(set, iris$Species)
#' head(split(iris, set)$test)
#'
#' # Five folds that keep each chick's weighings together.
#' fold <- sample_split(ChickWeight, 5, by = "Diet", cluster = "Chick")
#' table(fold, ChickWeight$Diet)
#'
#' # Two arms, in permuted blocks of four.
#' sample_split(1:12, c(drug = 1, placebo = 1), by = rep(1:3, each = 4))
#' @export
sample_split <- function(x, shares, by = NULL, ..., cluster = NULL,
                         rng = NULL) {
  if (missing(x)) abort_missing("x")
  if (missing(shares)) abort_missing("shares")
  if (...length() > 0L) abort_dots(...names(), "sample_split")
  split <- .Call(
    C_sample_split, "offer", x, if (is.object(x)) .row_names_info(x, 0L),
    shares, by, cluster, rng, NULL
  )
  if (is.factor(split)) {
    return(split)
  }
  or_raise(split)
  draw_split(x, shares, by, cluster, rng)
}

draw_split <- function(x, shares, by, cluster, rng) {
  n <- count_splittable(x)
  shares <- read_shares(shares)
  frame <- if (is.data.frame(x)) x
  groups <- find_groups(by, n, frame)
  clusters <- find_clusters(cluster, n, frame, groups)
  check_rng(rng)
  run <- function(stage) {
    .Call(
      C_sample_split, stage, n, NULL, shares$weights,
      unit_groups(groups, clusters), clusters$index, rng, shares$labels
    )
  }
  or_raise(run("check"), none = no_warning, too_many = function(...) {
    abort_argument(
      "shares", "can have at most 1,024 that are positive, unless all of ",
      "those are equal"
    )
  })()
  undoing(rng, current_state(rng), or_raise(run("draw")))
}

count_splittable <- function(x) {
  n <- count_items(x)
  if (is.function(x) || is.call(x) || identical(class(x), "environment")) {
    abort_argument("x", "must be a vector or a table, but it is ", describe(x))
  }
  if (n > .Machine$integer.max) {
    abort_argument(
      "x", "must have at most 2^31 - 1 items, but it has ", describe(n)
    )
  }
  n
}

# The labels, and what the routine takes: their weights, or one number of equal
# shares.
read_shares <- function(shares) {
  weights <- check_numbers(shares, "shares", 0, .Machine$double.xmax)
  labels <- names(shares)
  if (!any(weights > 0)) {
    abort_argument("shares", "must have a positive share, but it has none")
  }
  # A table's only cell is a label's weight. Another lone number counts labels.
  is_count <- length(weights) == 1L &&
    (is.null(labels) || (weights != 1 && !is.array(shares)))
  if (is_count) {
    count <- check_share_count(weights)
    return(list(labels = as.character(seq_len(count)), weights = count))
  }
  if (inherits(shares, "integer64")) weights <- shares
  if (length(weights) == 1L) weights <- 1
  if (is.null(labels)) {
    labels <- as.character(seq_along(weights))
  } else {
    check_labels(labels)
  }
  list(labels = as.vector(labels), weights = weights)
}

check_share_count <- function(count) {
  if (count != trunc(count)) {
    abort_argument(
      "shares", "must have a share for each label, or be a whole number of ",
      "labels, but it is ", describe(count),
      hint = if (count < 1) {
        paste0(
          "Give both shares, as in c(train = ", format(count), ", test = ",
          format(1 - count), ")."
        )
      }
    )
  }
  check_number(count, "shares", most = .Machine$integer.max)
}

check_labels <- function(labels) {
  unnamed <- match(TRUE, labels %in% c("", NA))
  if (!is.na(unnamed)) {
    abort_argument(
      "shares", "must name all its shares or none, but element ",
      describe(unnamed), " has no name"
    )
  }
  again <- anyDuplicated(comparable_text(labels))
  if (again > 0L) {
    abort_argument(
      "shares", "must name each label once, but ",
      describe(labels[[again]]), " is repeated"
    )
  }
}
