# What is known of data.table. The package does not declare itself aware of it,
# since `sample()` must draw its columns as base R does.

is_data_table <- function(x) !isS4(x) && inherits(x, "data.table")

# The rows `at`, with the columns as data.table's own subset gives them. A
# subclass that has a `[` method keeps what that makes of the other attributes.
take_table_subclass <- function(x, at) {
  subclasses <- oldClass(x)[seq_len(match("data.table", oldClass(x)) - 1L)]
  model <- x
  if (has_method("[", subclasses)) {
    model <- slice(x, at)
    is_like <- inherits(model, "data.table") && nrow(model) == length(at) &&
      identical(names(model), names(x))
    if (!is_like) {
      return(repair_subset(model, x))
    }
  }
  frame <- `attr<-`(unclass(model), "row.names", .set_row_names(length(at)))
  frame[] <- take_rows(`oldClass<-`(x, c("data.table", "data.frame")), at)
  whole_data_table(`oldClass<-`(frame, oldClass(model)), copy = FALSE)
}

# data.table copies a column by position, with all its attributes, and calls no
# `[` method. A column that holds more than its elements needs that method.
take_table_column <- function(column, at) {
  needs_method <- holds_more(column)
  taken <- take_column(if (needs_method) column else unclass(column), at)
  shape <- c(
    "names", "dim", "dimnames", "tsp", "row.names", if (needs_method) "class"
  )
  for (name in setdiff(names(attributes(column)), shape)) {
    if (is.null(attr(taken, name, exact = TRUE))) {
      attr(taken, name) <- attr(column, name, exact = TRUE)
    }
  }
  taken
}

holds_more <- function(column) {
  isS4(column) || is_record(column) ||
    inherits(column, c("data.frame", "ts", "POSIXlt")) ||
    (is.null(dim(column)) && is_packed(column))
}

# A piece of a data.table may have row names, a stale key or index, and the lock
# of `.SD`. It lacks the spare columns that `:=` and `set()` need.
whole_data_table <- function(x, copy) {
  rows <- .row_names_info(x, 2L)
  for (stale in c("sorted", "index", ".data.table.locked")) {
    x <- `attr<-`(x, stale, NULL)
  }
  x <- `attr<-`(x, "row.names", .set_row_names(rows))
  if (!has_package("data.table")) {
    x
  } else if (copy) {
    data.table::copy(x)
  } else {
    data.table::setalloccol(x)
  }
}

# `[[<-` would copy every column, and `set()` lets a table of none have no rows.
add_table_column <- function(x, name, column) {
  frame <- unclass(x)
  frame[[name]] <- c(column)
  whole_data_table(`oldClass<-`(frame, oldClass(x)), copy = FALSE)
}
