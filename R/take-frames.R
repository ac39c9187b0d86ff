# The classes that are taken a column at a time, which Ctrl-C can stop.
known_frames <- list(
  data.frame = "data.frame",
  tbl_df = c("tbl_df", "tbl", "data.frame")
)

# The rows `at` of a data frame, as `[` gives them. With `renumber`, automatic
# row names stay automatic, which spares the making of new ones.
take_frame <- function(x, at, renumber) {
  fits <- !isS4(x) && length(at) <= .Machine$integer.max
  if (fits && inherits(x, "data.table")) {
    return(take_data_table(x, at))
  }
  class <- oldClass(x)[1L]
  automatic <- has_automatic_names(x)
  is_known <- all(
    fits, identical(oldClass(x), known_frames[[class]]),
    automatic | class != "tbl_df"
  )
  if (!is_known) {
    return(take_by_method(x, at, renumber && automatic))
  }
  row_names <- if (class != "data.frame" || (renumber && automatic)) {
    .set_row_names(length(at))
  } else {
    take_row_names(x, at, automatic)
  }
  new_frame(x, take_columns(x, at, class), row_names)
}

# A frame with the other attributes of `model`.
new_frame <- function(model, columns, row_names) {
  frame <- `attr<-`(unclass(model), "row.names", NULL)
  frame[] <- columns
  `oldClass<-`(`attr<-`(frame, "row.names", row_names), oldClass(model))
}

take_by_method <- function(x, at, renumber) {
  taken <- repair_subset(with_methods(x)[at, , drop = FALSE], x)
  if (renumber && is.data.frame(taken) && .row_names_info(taken) > 0L) {
    row.names(taken) <- NULL
  }
  taken
}

stored_row_names <- function(x) {
  if (is.object(x)) .row_names_info(x, 0L)
}

# R marks the row names 1, 2, ... as given once a function such as `head()` has
# set them. `identical()` can't see that mark, so it makes no difference here.
has_automatic_names <- function(x) {
  stored <- .row_names_info(x, 0L)
  !is.character(stored) && (length(stored) == 0L ||
    (length(stored) == 2L && is.na(stored[1L])) ||
    (length(stored) <= 2L && all(stored == seq_along(stored))))
}

take_columns <- function(x, at, class) {
  columns <- or_raise(.Call(C_take_columns, x, at, class))
  # These are the columns that it declined, or else all are empty.
  left <- seq_along(columns)[lengths(columns) == 0L]
  if (length(left) == 0L) {
    return(columns)
  }
  given <- .subset(x, left)
  columns[left] <- switch(class,
    data.frame = lapply(given, take_column, at),
    data.table = lapply(given, take_table_column, at),
    tbl_df = Map(repair_subset, unclass(x[at, left, drop = FALSE]), given)
  )
  columns
}

take_column <- function(column, at) {
  if (length(dim(column)) == 2L) {
    take_rows(column, at)
  } else {
    take_elements(column, at)
  }
}

take_row_names <- function(x, at, automatic) {
  names <- if (automatic) at else take_labels(attr(x, "row.names"), at)
  if (anyNA(names)) {
    attr(x[0L][at, , drop = FALSE], "row.names")
  } else if (is.integer(names)) {
    unique <- or_raise(.Call(C_unique_row_names, names))
    if (is.null(unique)) names else unique
  } else if (anyDuplicated(names)) {
    make.unique(names)
  } else {
    names
  }
}

add_column <- function(frame, name, column) {
  if (inherits(frame, "data.table") && !isS4(frame)) {
    return(add_table_column(frame, name, column))
  }
  names <- c(names(frame), name)
  frame[[name]] <- column
  # That step renames columns that share a name.
  if (anyDuplicated(names)) names(frame) <- names
  frame
}
