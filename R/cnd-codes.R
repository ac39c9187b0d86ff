# Design warnings for numbers that stand for something else: codes for a missing
# value among weights, and ids among counts.

# Whether the class of a vector has its own idea of what is missing, as SPSS's
# labelled numbers do. Those have none until haven is loaded.
has_missing_codes <- function(x) {
  if (!is.object(x) || !is.atomic(x) || is_packed(x)) {
    return(FALSE)
  }
  if (inherits(x, "haven_labelled_spss")) has_package("haven")
  known <- c(stored_classes, "factor", "ordered", "integer64")
  has_method("is.na", setdiff(class(x), known))
}

# `x` is a vector, or a data frame of them.
warn_if_missing_codes <- function(x, argument, noun = "weight") {
  columns <- if (is.data.frame(x)) Filter(is.object, unclass(x)) else list(x)
  for (column in Filter(has_missing_codes, columns)) {
    codes <- .subset(column, which(is.na(column) & !is.na(unclass(column))))
    if (length(codes) > 0L) {
      warn_design(
        argument, "has the value ", describe(codes[[1L]]), ", which its class ",
        "calls missing, but which is used as a ", noun,
        hint = "Leave those items out, or set them to 0."
      )
    }
  }
}

# write.csv() writes row numbers, which are read back as a first column.
warn_if_id_column <- function(x) {
  if (is.data.frame(x) && length(x) > 1L && nrow(x) >= 4L &&
    isTRUE(all(diff(weights_as_doubles(.subset2(x, 1L))) == 1))) {
    warn_design(
      "x", "has a first column, ", describe(names(x)[1L]), ", that counts up ",
      "by one as ids do, but it is drawn from as counts",
      hint = "If it holds ids, drop it, or read it with `row.names = 1`."
    )
  }
}
