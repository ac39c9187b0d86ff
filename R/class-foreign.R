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
      hint = paste(
        "Fetch them with collect() first, or sample them where they are with",
        "sample_keyed()."
      )
    )
  }
}

# dplyr's data frames that have grouping variables.
dplyr_classes <- c("grouped_df", "rowwise_df")

# Those variables, if `frame` is of one of the `classes`.
own_group_names <- function(frame, classes = "grouped_df") {
  if (inherits(frame, classes)) {
    setdiff(names(attr(frame, "groups")), ".rows")
  }
}

# A grouped data frame that was read from a file has no `[` method until dplyr
# is loaded, and its groups would go stale. Without dplyr they are dropped.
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
