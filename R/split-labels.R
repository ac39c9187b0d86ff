#' Train and test sets, cross-validation folds, and trial arms
#'
#' @description
#' Gives each row or element a random label, in the proportions that you ask
#' for. `sample_split(data, c(train = 8, test = 2))` makes a train and test
#' split, and `sample_split(data, 5)` makes five folds for cross-validation.
#'
#' The split can be stratified by categories (`by`) or along a number (`along`),
#' and can keep a subject's rows together (`cluster`). Do not give subjects as
#' `by`, which would spread each one over all the folds.
#'
#' @section What is guaranteed:
#' * Each row gets each label with a probability of exactly that label's share.
#' * In each stratum, a label's count is its share of the stratum, rounded down
#'   or up. So is its count over all of `x`.
#' * Given those counts, the strata are independent, and without `along` every
#'   arrangement of a stratum's labels is equally likely.
#' * The order of the strata, and that of the shares, does not affect these
#'   probabilities.
#'
#' `cluster` keeps a subject's rows together, and all that this page says of
#' rows then holds for clusters. Each fold gets the same number of clusters, to
#' within one, so the numbers of rows can differ a lot, unless you give
#' `balance = "rows"`.
#'
#' @section Grouped folds with equal rows:
#' With `cluster` and `balance = "rows"`, the shares are of the rows. The
#' clusters are packed at random into piles of nearly equal rows, large ones
#' first, and the piles are labelled at random. Equal shares have a pile each.
#' Others have the fewest that make each share a whole number of piles, which
#' for 0.8 and 0.2 is five. There can be 1,024.
#'
#' * Each row still gets each label with a probability of exactly its share of
#'   the piles.
#' * In each stratum, two piles differ by at most the rows of its largest
#'   cluster.
#'
#' Nothing else is guaranteed. A cluster that is larger than a fold can't be
#' balanced. Large clusters tend to land in different folds, so not every
#' arrangement can come, and folds differ in their numbers of clusters. It can't
#' be combined with `along`, or with shares for each stratum.
#'
#' **With `by`, give round shares.** A stratum that has fewer clusters than
#' there are piles can be far from its shares, and may lack a label. `c(2, 1)`
#' makes 3 piles, where `c(0.67, 0.33)` makes 100.
#'
#' @section Stratifying on a number:
#' `along` spreads each label evenly over the range of a number, such as the
#' outcome of a regression. There are no bins to choose. Probabilities and
#' counts are the same as without it.
#'
#' For example, each of five folds gets close to 20 of the 100 lowest values.
#' Among any number of a stratum's lowest values, a label has its proportion of
#' them to within `ceiling(log2(k))` rows, where `k` is the number of labels.
#' That proportion is the label's realized count over the stratum's rows, and
#' not its share before rounding. With two labels, it has that proportion
#' rounded down or up. Tied rows are treated alike, whatever their order, and
#' missing values sort last.
#'
#' A cluster's value is the mean of its rows, or is missing if any is. So
#' `cluster = "patient", along = "outcome"` balances an outcome that varies
#' within patients. The mean is exact before it is rounded once. A factor counts
#' by its codes.
#'
#' Do not use `along` to randomize a trial. It makes the next arm easy to guess.
#'
#' @section Randomizing a trial:
#' For permuted blocks, give `by` every stratifying factor and the block's
#' number, as in `by = c("site", "sex", "block")`. Make each block a multiple of
#' the allocation ratio's sum. Otherwise the arms are level overall, but can
#' drift apart within a site.
#'
#' Make the whole list at once, and longer than you need. Under the same seed, a
#' longer list can change the earlier arms.
#'
#' @section Shares for each stratum:
#' To give each site its own allocation ratio, `shares` can be:
#' * a data frame with a column for each variable of `by`, and one for each of
#'   two or more labels. If no column has the name of such a variable, the first
#'   columns are taken to be those;
#' * with one variable in `by`, a matrix or two-way table whose row names list
#'   every stratum, and whose columns are the labels. It needs at least two
#'   columns. One row will do if there is one stratum.
#'
#' Strata are matched as they are for the sizes of [sample_by()]. Each needs a
#' positive share. One that is listed but has no rows is ignored, and one that
#' is listed twice must have the same shares both times.
#'
#' Counts are rounded in each stratum, and over each set of strata that have the
#' same shares. Shares of 1:1 and of 2:2 count as separate sets. So over all of
#' `x`, a label's count can be further from its share.
#'
#' Any other matrix or array is read cell by cell, as a vector of shares. There
#' is a warning if at least two of its dimensions are longer than 1, or if it is
#' one named row that leaves out a stratum.
#'
#' @section Rare rules:
#' The shares are the exact numbers that they are, with no tolerance. So 0.7 and
#' 0.3 could split 10 rows 6 to 4, once in about 10^16 times, where 7 and 3
#' never do.
#'
#' One whole number stands for so many equal shares whatever its name, unless it
#' is a `table()`. Of unequal shares, at most 1,024 can be positive. They cost
#' time in proportion to the number of strata times the number of labels.
#'
#' @param x The data: a data frame, matrix or array, whose rows are labelled, or
#'   a vector or list, whose elements are. It can have 2^31 - 1 of them.
#' @param shares The number of folds, or a share for each label, as in
#'   `c(train = 0.8, test = 0.2)`. Shares are finite and not negative, and need
#'   not sum to one. The labels are their names, or else 1, 2, and so on. It can
#'   also be a table with shares for each stratum, as described below.
#' @param by The strata to split within: column names, a vector with one value
#'   for each row, or a list of such vectors. `NULL` means no strata, or the
#'   groups of a dplyr grouped data frame.
#' @param cluster The subjects, or other clusters, whose rows must all get the
#'   same label. It is given as `by` is. A cluster must lie within one stratum.
#' @param along A number to stratify on: one column's name, or a vector with one
#'   value for each row. It can hold numbers, labelled ones too, `integer64`,
#'   logicals, dates, times, periods, an ordered factor, or a factor of at most
#'   two levels. A code that SPSS declares missing counts as `NA`.
#' @param balance What the shares count when there is a `cluster`: `"clusters"`
#'   or `"rows"`.
#' @inheritParams sample_by
#' @return A factor with a label for each row of `x`. Its levels are all the
#'   labels, in their given order.
#' @references Chromy, J. R. (1979). Sequential sample selection methods.
#'   *Proceedings of the Survey Research Methods Section, American Statistical
#'   Association*.
#' @seealso `vignette("resampling", package = "unbiasedsample")`.
#' @concept k-fold cross-validation for caret or rsample
#' @concept grouped and repeated cross-validation
#' @concept randomization or randomisation for a clinical trial
#' @concept permuted blocks
#' @concept holdout set
#' @examples
#' set.seed(1)
#' set <- sample_split(iris, c(train = 0.8, test = 0.2), by = "Species")
#' table(set, iris$Species)
#' head(split(iris, set)$test)
#'
#' # Four folds with much the same outcome.
#' fold <- sample_split(mtcars, 4, along = "mpg")
#' tapply(mtcars$mpg, fold, mean)
#'
#' # Five folds that keep each chick's weighings together.
#' fold <- sample_split(ChickWeight, 5, by = "Diet", cluster = "Chick")
#' table(fold, ChickWeight$Diet)
#'
#' # Grouped folds of nearly equal rows, though the groups differ in size.
#' table(sample_split(quakes, 5, cluster = "stations", balance = "rows"))
#'
#' # Three repeats of five-fold cross-validation.
#' repeats <- replicate(3, sample_split(mtcars, 5), simplify = FALSE)
#'
#' # Two arms, in permuted blocks of four.
#' sample_split(1:12, c(drug = 1, placebo = 1), by = rep(1:3, each = 4))
#'
#' # An allocation ratio for each site.
#' patients <- data.frame(site = rep(c("north", "south"), each = 6))
#' ratios <- data.frame(site = c("north", "south"), drug = 1:2, placebo = 1)
#' table(patients$site, sample_split(patients, ratios, by = "site"))
#' @export
# nolint start: cyclocomp_linter. A helper would cost as much as a small sample.
sample_split <- function(x, shares, by = NULL, ..., cluster = NULL,
                         rng = NULL, along = NULL, balance = "clusters") {
  # nolint end
  if (...length() > 0L) abort_dots(...names(), "sample_split")
  if (missing(x)) abort_missing("x")
  if (missing(shares)) abort_missing("shares")
  split <- if (missing(balance)) {
    .Call(
      C_fast_sample_split, x, if (is.object(x)) .row_names_info(x, 0L), shares,
      if (is.null(by) && is.call(substitute(by))) maybe_absent else by,
      if (is.null(cluster) && is.call(substitute(cluster))) maybe_absent else
        cluster,
      rng,
      if (is.null(along) && is.call(substitute(along))) maybe_absent else along
    )
  }
  if (is.factor(split)) {
    return(split)
  }
  raise_if_failed(split)
  draw_split(x, shares, by, cluster, rng, along, balance, environment())
}

# The fallback. `call_env` is the environment of the user's call.
draw_split <- function(x, shares, by, cluster, rng, along, balance, call_env) {
  n <- count_splittable(x)
  groups <- find_groups(by, n, x)
  shares <- read_shares(shares, groups)
  clusters <- find_clusters(
    cluster, n, x, groups, ", or balance what varies within one with `along`"
  )
  along <- with_memory_errors(read_along(along, n, x, !is.null(clusters)))
  check_rng(rng)
  by_rows <- balances_rows(balance, clusters, along, shares)
  design <- c(unit_fields(n, groups, clusters), list(
    shares = shares$weights, labels = shares$labels, rows = shares$rows,
    along = along, by_rows = by_rows,
    numeric_keys = Filter(is_numeric_key, groups$keys)
  ))
  findings <- or_raise(
    .Call(C_check_sample_split, design),
    too_many_shares = function(group) abort_too_many_shares(group, groups),
    no_piles = abort_no_piles
  )
  warn_once(call_env, {
    if (n == 1) warn_if_lone(x)
    warn_of_ids(clusters)
    warn_of_strata(groups, x)
    if (is.matrix(call_env$shares)) warn_if_transposed(groups, call_env)
    if (!is.null(shares$warn)) shares$warn()
    handle_findings(
      findings,
      measure = function(...) warn_measure(..., clusters, is.null(by)),
      alone = \(...) warn_alone(..., clusters, by, "nothing is stratified"),
      scarce = function(label, due) warn_scarce(shares$labels[[label]], due)
    )
  })
  with_rng_rollback(rng, or_raise(.Call(C_draw_sample_split, design, rng)))
}

is_numeric_key <- function(key) {
  is_number(key) && !isS4(key) && typeof(key) %in% c("integer", "double")
}

# `group` is 0 unless there are shares for each group.
abort_too_many_shares <- function(group, groups) {
  abort_argument(
    "shares", "can have at most 1,024 that are positive, unless all of ",
    "those are equal",
    if (group > 0 && length(groups$keys) > 0L) {
      paste(", but it has more for", describe_group(groups, group, "group"))
    }
  )
}

warn_if_lone <- function(x) {
  number <- if (is_number(x) && is.null(dim(x))) weights_as_doubles(x) else 0
  is_count <- isTRUE(is.finite(number) & number > 1 & number == trunc(number))
  if (is_count || (typeof(x) == "S4" && is.null(dim(x)))) {
    warn_design(
      "x", "is ", if (is_count) "one number" else describe(x), ", which ",
      "counts as one item, so it gets one label",
      hint = paste(
        "To label a number of items, give seq_len() of that number. If it is a",
        "group of one row, as within mutate() or split(), label all the rows",
        "in one call, with the groups as `by`."
      )
    )
  }
}

# Of a key's `values`, so many are `alone`, with one item or cluster. They may
# be ids, or a measurement. `is_own` says that the groups are those of `x`.
warn_measure <- function(alone, values, clusters, is_own) {
  if_ids <- if (is_own) {
    ungroup_hint
  } else if (!is.null(clusters)) {
    "If they are the clusters' ids, leave them out of `by`."
  }
  warn_design(
    if (is_own) "x" else "by", if (is_own) "is grouped, which ",
    "makes a group of each of ", describe(values), " numbers, and ",
    describe(alone), " of those have one ",
    if (is.null(clusters)) "item" else "cluster", ", so little is stratified",
    hint = paste(
      c(if_ids, "To stratify on a number, give it as `along` instead."),
      collapse = " "
    )
  )
}

warn_scarce <- function(label, due) {
  warn_design(
    "shares", "gives the label ", describe(label), " only ",
    describe(min(signif(due, 3L), 0.999)), " of a cluster, so it may get none",
    hint = "Use fewer labels, a larger share, or more clusters."
  )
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
