#' Warnings for calls that are seldom what was meant
#'
#' Some calls are valid, but are likely a slip, or meet a fault in the data.
#' They get a warning of class `unbiasedsample_design_warning`, which says what
#' will happen and what to write instead. It comes before any draw and changes
#' none, and a call gives at most one.
#'
#' If you did mean the call, wrap it in
#' `suppressWarnings(..., classes = "unbiasedsample_design_warning")`.
#' [sample()], [sample.int()] and [legacy_sample()] stand in for base R's, and
#' get none of these.
#'
#' @section Faults in data from a file:
#' * A `cluster` that is missing or blank for two or more rows, which become one
#'   cluster. A code that its class calls missing counts too, as SPSS's may.
#'   The `id` of [sample_keyed()] gets a like warning, in memory.
#' * A stratum of a data frame that is blank or missing, and whose rows hold
#'   nothing else, as lines of bare commas give.
#' * Two values of `by`, `cluster` or such an `id` that differ only in white
#'   space at their ends, no-break spaces included. Case is never a fault.
#' * A `cluster` of doubles from 2^53 on, where ids may have lost digits.
#' * A weight or count that its class calls missing, such as SPSS's 99999.
#' * In [sample_counts()], a data frame whose first column counts up by one over
#'   four or more rows, as row numbers and ids do.
#'
#' @section Arguments that don't line up:
#' * A `by`, `cluster`, `along` or `prob` such as `data$id`, which is `NULL`
#'   because there is no such column, where the first argument is written with
#'   `data` too.
#' * One of those whose names are the names, row names or text of `x` in another
#'   order, since it is matched by position. For a matrix of weights in
#'   [sample_coupled()], the column names count. Automatic row names do not, and
#'   from 2,000 items on, names that agree at some 1,000 evenly spread places
#'   are taken to agree.
#' * A `prob` that is named for the numbers of `x` in another order, as in
#'   `sample_from(unique(x), prob = table(x))`, or for its logicals or under
#'   2,000 dates. Names that are just 1, 2, and so on count only in a table.
#' * `by = list(a, b)` with sizes from `table(b, a)`.
#' * A matrix or array of shares that does not list the strata, or a two-way
#'   table that has the variable of `by` on its columns.
#'
#' @section Strata and clusters mixed up:
#' * A split, or `sample_by()` or `sample_many()` with no size, of four or more
#'   rows or clusters, over nine tenths of which are alone in their stratum.
#' * A split `by` a number that makes 20 or more strata, over a third of which
#'   have one row.
#' * A split in which some label is due less than one cluster.
#' * A shuffle by `cluster` of a vector that has one label for each cluster,
#'   such as its arm, where the result would not line up with the clusters.
#'
#' A table of shares lists its strata, so their number gets no warning.
#'
#' @section A size that is not the one meant:
#' * A split of one whole number above 1, such as `nrow(data)`, or of an S4
#'   object that counts as one item.
#' * A `size` or `times` of `TRUE` or `FALSE`, where `replace` was likely meant.
#' * In [sample_from()], [sample_many()] and [sample_coupled()], a `size`
#'   between 0 and 1, or within a relative 2^-40 below a whole number. Both are
#'   rounded down.
#' * A `prop` that loses over half of its rows, and more than five, by being
#'   rounded down, unless you give `round`.
#'
#' @section Objects that keep their own order:
#' * Two or more draws with replacement from a zoo or xts series, which sorts
#'   them by time.
#' * A shuffle of a survey design.
#'
#' @seealso [unbiasedsample-package] for the other warnings, and for errors.
#' @concept design warnings
#' @examples
#' site <- c("N", "N ", "S", "N")
#' tryCatch(sample_by(1:4, site, 1), warning = conditionMessage)
#' sample_by(1:4, trimws(site), 1)
#' @name unbiasedsample-warnings
#' @aliases unbiasedsample_design_warning
NULL
