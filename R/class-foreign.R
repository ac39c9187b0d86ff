# What is known of other packages' classes. data.table and integer64 have files
# of their own.

# The number of elements of `x`, or of its slices along the first dimension.
count_items <- function(x) {
  check_collected(x, "x")
  if (is.null(dim(x))) length(x) else dim(x)[[1L]]
}

# Whether `x` stands for rows that are elsewhere, as dbplyr's tables do. One
# that was read from a file has no `dim()` method until its package is loaded.
is_lazy <- function(x) {
  is.object(x) && !is.atomic(x) && (
    inherits(x, "tbl_lazy") || (!is.data.frame(x) && anyNA(dim(x)[1L]))
  )
}

check_collected <- function(x, argument) {
  if (is_lazy(x)) {
    abort_argument(
      argument, "is a table whose rows are not in memory, or not known",
      hint = c(conversion_hint(x), paste(
        "Fetch them with collect() first, or sample them where they are with",
        "sample_keyed()."
      ))[[1L]]
    )
  }
}

# A hint for an error about `x`, if it does not hold its values itself.
conversion_hint <- function(x) {
  if (inherits(x, c("ArrowObject", "arrow_dplyr_query", "dtplyr_step"))) {
    "Make it a data frame with collect() first."
  } else if (inherits(x, "DelayedArray")) {
    "Convert it with as.matrix() or as(x, \"dgCMatrix\"), whole or in blocks."
  } else if (inherits(x, "Rle")) {
    "Convert it with as.vector() first."
  }
}

# Whether `x` is one of arrow's tables or queries.
is_arrow <- function(x) {
  inherits(x, c("ArrowTabular", "Dataset", "arrow_dplyr_query"))
}

# A file's groups show only once it is collected.
check_arrow_groups <- function(x) {
  is_grouped <- is_arrow(x) && has_package("dplyr") &&
    length(own_group_names(dplyr::collect(utils::head(x, 0L)))) > 0L
  if (is_grouped) {
    abort_argument(
      "x", "is a grouped table of arrow, whose groups can't be read",
      hint = conversion_hint(x)
    )
  }
}

# Refuses a table whose `[` can't take the rows that are drawn.
check_subsetting <- function(x) {
  if (is_arrow(x) && is.list(x) && length(x$arrange_vars) > 0L) {
    abort_argument(
      "x", "is a sorted query of arrow, whose `[` counts the rows as they ",
      "were before arrange()",
      hint = conversion_hint(x)
    )
  }
  if (is_svydesign(x) && inherits(x, "pps") && !has_method("[", "pps")) {
    abort_argument(
      "x", "is a survey design with a `pps` method whose rows can't be taken",
      hint = svydesign_hint
    )
  }
}

# `x` if it is a data frame, or the columns of Bioconductor's, or else NULL.
find_frame <- function(x) {
  if (is.data.frame(x)) {
    return(x)
  }
  if (isS4(x) && inherits(x, "DataFrame")) {
    stats::setNames(lapply(seq_len(ncol(x)), \(place) x[[place]]), names(x))
  }
}

# Bioconductor stores a column as its runs, which can be far smaller.
expand_runs <- function(column) {
  if (inherits(column, "Rle")) rep(column@values, column@lengths) else column
}

# The columns of a data frame, as a list. sf keeps its geometry in every subset,
# so that is dropped, unless it is `wanted` or fewer than `least` would remain.
own_columns <- function(frame, least = 1L, wanted = NULL) {
  columns <- as.list(.subset(frame, seq_along(frame)))
  geometry <- if (inherits(frame, "sf")) attr(frame, "sf_column")
  if (length(columns) > least) {
    columns[names(columns) %in% setdiff(geometry, wanted)] <- NULL
  }
  columns
}

# dplyr's data frames that have grouping variables.
dplyr_classes <- c("grouped_df", "rowwise_df")

# Those variables, if `frame` is of one of the `classes`.
own_group_names <- function(frame, classes = "grouped_df") {
  if (inherits(frame, classes)) {
    setdiff(names(attr(frame, "groups")), ".rows")
  }
}

# A tibble that was read from a file has no `[` method until its package is
# loaded. Without that, a data frame's method would drop attributes.
lacks_tibble_method <- function(x) {
  inherits(x, "tbl_df") && !has_package("tibble") &&
    oldClass(x)[[1L]] == "tbl_df" && has_automatic_names(x)
}

# Likewise, a grouped data frame needs dplyr, or its groups would go stale.
# Without dplyr they are dropped.
with_methods <- function(x) {
  if (inherits(x, dplyr_classes) && !has_package("dplyr")) {
    attr(x, "groups") <- NULL
    oldClass(x) <- setdiff(oldClass(x), dplyr_classes)
  }
  x
}

# A vctrs record is a list of fields, which may be as many as its entries.
is_record <- function(x) inherits(x, "vctrs_rcrd")

# haven's vectors have no text unless haven is loaded.
is_labelled <- function(x) inherits(x, "haven_labelled")

# `[` on a zoo or xts series sorts what it takes by time. `size` and `replace`
# are checked only for those.
warn_if_self_sorting <- function(x, n, size = n, replace = FALSE) {
  is_undone <- inherits(x, "zoo") && n > 1 && trunc(check_size(size)) == n &&
    !check_replace(replace)
  if (is_undone) {
    warn_argument(
      "x", "is of class ", describe(class(x)[[1L]]), ", which puts its items ",
      "back in order, so it comes back unchanged",
      hint = "Permute its values instead, which zoo::coredata() gives."
    )
  }
}

warn_if_resorted <- function(x, n, size, replace) {
  if (inherits(x, "zoo") && n > 1 && check_size(size) >= 2 &&
    check_replace(replace)) {
    warn_design(
      "x", "is of class ", describe(class(x)[[1L]]), ", which sorts the draws ",
      "back into time order",
      hint = "Resample its values instead, which zoo::coredata() gives."
    )
  }
}

# `[` on a survey design keeps every row, and gives those that it leaves out no
# weight. So it can neither repeat rows nor reorder them.
is_svydesign <- function(x) inherits(x, "survey.design")

check_svydesign_replace <- function(x, replace) {
  if (is_svydesign(x) && check_replace(replace)) {
    abort_argument(
      "x", "is a survey design, which can't hold a row twice, so it can't be ",
      "sampled with replacement",
      hint = paste(
        "For a bootstrap, use",
        "survey::as.svrepdesign(x, type = \"bootstrap\")."
      )
    )
  }
}

svydesign_hint <- "Draw from its data, and make the design afterwards."

check_svydesign_empty <- function(x, size) {
  if (is_svydesign(x) && size < 1) {
    abort_argument(
      "x", "is a survey design, which can't be left with no rows",
      hint = "Ask for at least one."
    )
  }
}

# A row that has no weight counts towards a size, and gains none by being drawn.
# So does a cluster or id with no weighted row. Its rows are equal in `units`.
# There is one of `sizes` for all the `groups`, or one for each, or none.
check_svydesign_sizes <- function(x, sizes, groups, prob = NULL, units = NULL) {
  if (!is_svydesign(x) || is.null(sizes)) {
    return()
  }
  group <- groups$index[[1L]] + 1L
  if (length(group) == 0L) group <- rep(1L, groups$counts)
  if (is.null(units)) units <- seq_along(group)
  unit <- number_rows(list(group, units))
  if (all(sizes >= tabulate(group[!duplicated(unit)]))) {
    return()
  }
  check_svydesign_empty(x, max(sizes))
  can_draw <- rep_len(sizes, length(groups$counts))[group] >= 1
  if (!is.null(prob)) can_draw <- can_draw & weights_as_doubles(prob) > 0
  is_weightless <- !unit %in% unit[!is.infinite(x$prob)]
  if (any(can_draw & is_weightless, na.rm = TRUE)) {
    count <- sum(is_weightless)
    abort_argument(
      "x", "is a survey design in which ", describe(count),
      if (count == 1L) " row has" else " rows have",
      " no weight, so a sample would fall short of its size",
      hint = svydesign_hint
    )
  }
}

# The length of a design is the number of its parts, but its `[` takes rows.
check_svydesign_elements <- function(x) {
  if (is_svydesign(x) || inherits(x, "svyrep.design")) {
    abort_argument(
      "x", "is a survey design, whose length is not its number of rows",
      hint = "sample_from() draws its rows."
    )
  }
}

warn_if_svydesign_whole <- function(x, n, size = n) {
  if (is_svydesign(x) && n > 1 && trunc(check_size(size)) == n) {
    warn_design(
      "x", "is a survey design, which keeps its rows in order, so drawing ",
      "them all changes nothing",
      hint = "Permute its data instead, and then make the design."
    )
  }
}

has_method <- function(generic, classes) {
  for (class in classes) {
    if (!is.null(utils::getS3method(generic, class, TRUE, globalenv()))) {
      return(TRUE)
    }
  }
  FALSE
}

has_package <- function(name) {
  isNamespaceLoaded(name) || requireNamespace(name, quietly = TRUE)
}
