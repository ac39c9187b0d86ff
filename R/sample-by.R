#' Stratified and cluster samples, bootstraps and permutations
#'
#' @description
#' Draws a random sample from each stratum, or group, of a data frame's rows or
#' a vector's elements. `sample_by(data, "site", 10)` draws ten rows from each
#' site, without replacement.
#'
#' | To get | Give |
#' |---|---|
#' | a number of rows from each stratum | `size` |
#' | a fraction of each stratum | `prop` |
#' | a number of rows in all, with proportional allocation | `total` |
#' | a permutation within strata or blocks | none of those |
#' | a stratified bootstrap | none of those, and `replace = TRUE` |
#' | the rows of whole subjects or other clusters | `cluster`, in any of these |
#' | a permutation of the subjects' labels | one label each: see "Clusters" |
#'
#' @section Sample sizes:
#' A stratum's `size`, or its `prop` times its number of rows, need not be
#' whole. It is rounded down, unless `round` says otherwise.
#'
#' With `round = "random"`, each is rounded down or up at random, so that it is
#' right on average. The sizes add up to their unrounded sum, rounded down or
#' up. So under `prop`, with no weights and no `cap`, every row has exactly that
#' probability of being drawn, however small its stratum. `total` is allocated
#' in the same way, and the sizes add up to exactly that. A stratum must be
#' large enough for its size rounded up, so an error never depends on luck.
#'
#' To give each stratum its own `size` or `prop`, use:
#' * a vector named by stratum, if `by` is one variable;
#' * a table with a dimension for each variable of `by`;
#' * a data frame with a column for each variable of `by` and one for the sizes,
#'   as `dplyr::count()` gives.
#'
#' Every stratum must be listed. For a disproportionate sample, weight each
#' drawn row by its stratum's number of rows over the number drawn.
#'
#' @section Clusters:
#' `cluster` keeps a subject's rows together, and sizes then count clusters. The
#' result has the clusters in the order drawn, each with its rows in their given
#' order. With no size, each stratum draws as many clusters as it has, and the
#' strata come one after another. With `replace = TRUE` that is a cluster
#' bootstrap.
#'
#' **`cluster` does not permute a label that each subject has,** such as its
#' arm, since the result need not line up with the subjects' rows. Shuffle one
#' label for each subject, as in the last example.
#'
#' All the rows whose `cluster` is missing are one cluster, with a warning. So
#' are those where it is `""`, as most readers give an empty cell.
#'
#' A cluster must lie within one stratum, so stratify by what is constant within
#' a cluster. If ids start again from 1 in each stratum, and only then, give
#' both variables as `cluster`.
#'
#' All the rows of a cluster must have the same `prob`. Without replacement,
#' **`prob` does not make a cluster's inclusion proportional to its size**. For
#' that, draw the clusters with [sample_pps()].
#'
#' @section Which rows were drawn:
#' If the rows of `x` are just numbered, those of the result are numbered
#' afresh, so its row names do not tell you. To get row numbers, sample those:
#' `rows <- sample_by(seq_len(nrow(data)), data$site, 10)`. The rows that were
#' not drawn are then `setdiff(seq_len(nrow(data)), rows)`.
#'
#' @section Rare rules:
#' **Draws.** Once the sizes are whole, the draws equal a loop that calls
#' [sample.int()], or [unbiased_sample()] with `rng`, on each stratum's rows and
#' weights. Strata and clusters are taken in order of first appearance, so no
#' locale can change a draw. A cluster is drawn as its first row would be.
#'
#' **Sizes.** A size within a relative 2^-40 of a whole number is that number,
#' so 0.29 of 100 is 29. A `prop` of length one serves all the strata, whatever
#' its name. So does such a `size`, unless it has a name and `by` is one
#' variable. Among `size`, `prop` and `total`, one that is `NULL` counts as not
#' given, but it is an error if all that are given are `NULL`.
#'
#' **Tables of sizes.** Dimensions and columns are matched to the variables of
#' `by` by name, or by position if no name matches. A stratum's name is
#' `as.character()` of its value, or any text that reads as its number, and the
#' name `NA` is the stratum of missing values. A data frame's strata are
#' compared as values, and a factor by its labels. Its rows may repeat if they
#' agree. A stratum that has no rows may be listed with size 0 or `NA`, with any
#' size under `cap = TRUE`, or with any `prop`.
#'
#' **Equal values.** Two rows are in one stratum or cluster if [match()] finds
#' their values equal. `NA` is a stratum, one text in two encodings is one
#' value, and 0 equals -0. `integer64` values are compared as integers. A class
#' other than a factor, date or time is compared by its own [mtfrm()] method, or
#' else by all that it stores. An sf table's geometry counts only if it is the
#' only column. At most 2^31 - 1 rows can be grouped.
#'
#' @param x The data: a data frame, matrix or array, whose rows are drawn, or a
#'   vector or list, whose elements are. Bioconductor's `DataFrame` serves as a
#'   data frame. A table of arrow that is grouped or sorted must be collected.
#' @param by The strata to sample within: column names, a vector with one value
#'   for each row, or a list or data frame of such vectors. Text that could be
#'   either is read as column names. `NULL` means no strata, or the groups of a
#'   dplyr grouped data frame. Any other `by` replaces those groups for the
#'   draw, although the result is still grouped as `x` is.
#' @param size The number of rows to draw from each stratum: one number, or one
#'   for each, as under "Sample sizes". If all are below 1 and `round` is not
#'   given, there is a warning, since `prop` was likely meant.
#' @param prob `NULL` for equal probabilities, or a vector with a weight for
#'   each row, as for [sample()]. A stratum that is asked for no rows needs no
#'   positive weight.
#' @param ... Must be empty. The arguments after it need their full names.
#' @param prop In place of `size`, the fraction of each stratum to draw: one
#'   number, or one for each stratum.
#' @param cap What to do with a stratum that is too small for its rounded size.
#'   `FALSE` is an error that names it. With `TRUE`, which needs a size, it
#'   gives all its rows of positive weight. With replacement, only a stratum
#'   that has no such row is too small.
#' @param total In place of `size` or `prop`, a whole number of rows to draw in
#'   all. It is allocated to the strata in proportion to their rows.
#' @param round How to round a stratum's size: `"down"`, `"up"`, `"nearest"` as
#'   [round()] does it, or `"random"`.
#' @param cluster The subjects, or other clusters, whose rows are drawn
#'   together. It is given as `by` is.
#' @param number The name of a new integer column for a data frame, which
#'   numbers the draws from 1. In a cluster bootstrap, use it as the subject's
#'   id, since it tells apart the copies of a cluster that was drawn twice.
#' @inheritParams sample
#' @return The drawn rows or elements, in the class of `x`. With a size, the
#'   strata come one after another, each in the order drawn. With no size and no
#'   `cluster`, a stratum's draws take the places of its own rows, so `by` still
#'   lines up with the result.
#'
#'   Automatic row names are numbered afresh, and others are kept as `[` keeps
#'   them. An `x` with no rows gives an empty result, unless a `total`, or a
#'   positive size for a named stratum, is asked of it.
#' @seealso `vignette("resampling", package = "unbiasedsample")` for down- and
#'   up-sampling, matched controls, and block and wild bootstraps;
#'   [sample_split()] for train and test sets; and [sample_pps()] for a
#'   stratified sample with probability proportional to size.
#' @concept down-sampling and up-sampling of imbalanced classes
#' @concept downsample or upsample for class imbalance
#' @concept undersampling and oversampling
#' @concept matched controls and frequency matching in a case-control study
#' @concept permutation test or randomization test of subjects
#' @concept stratified bootstrap and cluster bootstrap
#' @concept block bootstrap and wild bootstrap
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
#' # The numbers of the drawn rows, and the rows that are left.
#' rows <- sample_by(seq_len(nrow(iris)), iris$Species, 2)
#' rows
#' nrow(iris[-rows, ])
#'
#' # Permute within blocks.
#' sample_by(1:9, rep(c("a", "b", "c"), each = 3))
#'
#' # A bootstrap of whole subjects.
#' head(sample_by(sleep, cluster = "ID", replace = TRUE, number = "draw"))
#'
#' # Permute the chicks' diets, so that each chick still has one.
#' id <- ChickWeight$Chick
#' first <- !duplicated(id)
#' diet <- sample_by(ChickWeight$Diet[first])[match(id, id[first])]
#' @export
# nolint start: cyclocomp_linter. A helper would cost as much as a small sample.
sample_by <- function(x, by = NULL, size, replace = FALSE, prob = NULL, ...,
                      prop, cap = FALSE, rng = NULL, total, round = "down",
                      cluster = NULL, number = NULL) {
  # nolint end
  if (...length() > 0L) abort_dots(...names(), "sample_by")
  if (missing(x)) abort_missing("x")
  row_names <- if (is.object(x)) .row_names_info(x, 0L)
  drawn <- if (missing(number)) {
    .Call(
      C_fast_sample_by, x, row_names,
      if (is.null(by) && is.call(substitute(by))) maybe_absent else by,
      if (is.null(cluster) && is.call(substitute(cluster))) maybe_absent else
        cluster,
      if (!missing(round)) list(round), if (!missing(size)) list(size),
      if (!missing(prop)) list(prop), if (!missing(total)) list(total), replace,
      if (is.null(prob) && is.call(substitute(prob))) maybe_absent else prob,
      cap, rng
    )
  }
  if (!is.pairlist(drawn)) {
    if (is.null(row_names)) {
      return(drawn)
    }
    return(take_rows(x, drawn, TRUE, row_names))
  }
  raise_if_failed(drawn)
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

# The fallback. `given` lists those of `size`, `prop` and `total` that were
# given, and `call_env` is the environment of the user's call.
draw_by <- function(x, by, cluster, round, given, replace, prob, cap, rng,
                    number, call_env) {
  n <- count_items(x)
  check_subsetting(x)
  groups <- find_groups(by, n, x)
  clusters <- find_clusters(cluster, n, x, groups)
  round <- check_round(round)
  quota <- read_quota(drop_null(given), unlist(round), groups, cap)
  replace <- check_replace(replace)
  check_svydesign_replace(x, replace)
  prob <- check_prob(
    check_not_column(prob, x), n, NULL, in_group(groups, "group")
  )
  cap <- check_flag(cap, "cap")
  if (cap && length(quota) == 0L) {
    abort_argument("cap", "needs `size`, `prop` or `total`")
  }
  design <- c(unit_fields(n, groups, clusters), list(
    amount = names(quota), numbers = unlist(quota, use.names = FALSE),
    round = round, replace = replace, prob = prob, cap = cap,
    is_null = is.null(x), values = if (is.atomic(x) && is.null(dim(x))) x
  ))
  checked <- check_by_design(design, groups, clusters, function(group, ...) {
    quota_hint(quota, groups, group, ...)
  })
  most <- checked[[2L]]
  if (length(quota) > 0L) {
    check_svydesign_sizes(x, most, groups, prob, clusters$index[[1L]])
  }
  check_rng(rng)
  check_number_column(number, find_frame(x))
  warn_once(call_env, {
    warn_of_ids(clusters)
    warn_of_strata(groups, x, most)
    handle_findings(
      checked[[1L]],
      below_one = \() warn_below_one("For a share of each group, use `prop`."),
      lost = warn_lost, misaligned = warn_misaligned,
      alone = \(...) warn_alone(..., clusters, by, "each is drawn just once"),
      whole = function() {
        warn_if_self_sorting(x, n, n, replace)
        warn_if_svydesign_whole(x, n)
      }
    )
    draws <- sum(rep_len(most, length(groups$counts)))
    warn_if_resorted(x, n, min(draws, quota$total, 2), replace)
  })

  with_rng_rollback(rng, {
    drawn <- with_memory_errors(or_raise(
      .Call(C_draw_sample_by, design, rng),
      too_long = \(size) abort_too_long(size, "would")
    ))
    taken <- take_items(x, drawn[[1L]], !is.null(dim(x)), renumber = TRUE)
    add_numbers(taken, number, drawn[[2L]], clusters)
  })
}

# Raises any error in the design. Otherwise it gives the findings to warn of,
# and the most that each group, or every group, can be asked for. `hint` is a
# function of a group that is too small.
check_by_design <- function(design, groups, clusters, hint) {
  amount <- design$amount
  or_raise(
    .Call(C_check_sample_by, design), design$prob, in_group(groups, "group"),
    mixed_cluster = function(...) abort_mixed_weights(..., clusters),
    no_items = function(size) {
      abort_argument(
        "x", "has no items to draw, but `", amount, "` is ", describe(size),
        hint = if (design$is_null) items_hint(NULL)
      )
    },
    short = function(...) {
      abort_short(
        ..., groups, "group", design$prob,
        if (!is.null(amount)) hint(...),
        c(amount, "size")[[1L]],
        unit = if (!is.null(clusters)) " clusters"
      )
    }
  )
}

warn_lost <- function(drawn, asked) {
  warn_design(
    "prop", "is rounded down in each group, which draws ", describe(drawn),
    " of the ", describe(signif(asked, 7L)), " that it asks for",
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
