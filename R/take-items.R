# The items `at` of `x`: its elements, or else its slices along the first
# dimension, which `rows` asks for. `as_base` skips the check of their number.
take_items <- function(x, at, rows, renumber = FALSE, as_base = FALSE) {
  # A failure to draw must not pass for a failure to subset.
  force(at)
  taken <- with_memory_errors(
    if (rows) take_rows(x, at, renumber) else take_elements(x, at),
    function(reason) abort_subset(reason, x)
  )
  if (is.object(x) && !as_base) check_taken(taken, x, length(at), rows)
  taken
}

abort_subset <- function(reason, x) {
  abort_argument(
    "x", "can't be subset with `[`: ", reason,
    hint = conversion_hint(x)
  )
}

# Compiled code calls this on an error in a `[` method. The call that it serves
# is the latest of ours before this one, and an error must be raised from there.
handle_subset_error <- function(error, x) {
  is_ours <- function(number) {
    identical(environment(sys.function(number)), environment(abort))
  }
  numbers <- seq_len(sys.nframe() - 1L)
  call_env <- sys.frame(Find(is_ours, numbers, right = TRUE))
  arguments <- list(error, function(reason) abort_subset(reason, x))
  do.call(reword_error, arguments, envir = call_env)
}

# Another class's `[` need not take items as a vector's does. A data frame's may
# add a column that it needs.
check_taken <- function(taken, x, size, rows) {
  if (is_svydesign(x) || (!rows && is.data.frame(x))) {
    return()
  }
  count <- if (rows) dim(taken)[1L]
  # One row may have lost its dimensions.
  if (is.null(count)) count <- if (rows && size == 1) 1 else length(taken)
  if (isTRUE(count != size)) {
    abort_argument(
      "x", "is of class ", describe(class(x)[[1L]]), ", whose `[` gives ",
      describe(count), " items for the ", describe(size), " that were drawn",
      hint = "Draw their positions instead, from seq_len() of their number."
    )
  }
}

# The routine takes a plain vector, and declines any other.
take_elements <- function(x, at) {
  taken <- .Call(C_take_elements, x, at)
  if (!is.pairlist(taken)) {
    return(taken)
  }
  raise_if_failed(taken)
  repair_subset(if (is.object(x)) subset_by_method(x, list(at)) else x[at], x)
}

# With `renumber`, automatic row names stay automatic, which spares the making
# of new ones. `row_names` are those that `x` stores.
take_rows <- function(x, at, renumber = FALSE,
                      row_names = .row_names_info(x, 0L)) {
  if (!is.object(x)) {
    return(slice(x, at))
  }
  taken <- if (!isS4(x)) .Call(C_take_frame, x, at, row_names, renumber)
  if (is.pairlist(taken)) {
    raise_if_failed(taken)
    take_by_method(x, at, renumber)
  } else if (is.object(taken)) {
    taken
  } else {
    finish_frame(taken, x, at)
  }
}

take_by_method <- function(x, at, renumber) {
  if (!is.data.frame(x)) {
    return(repair_subset(slice(x, at), x))
  }
  if (is_data_table(x) && length(at) <= .Machine$integer.max) {
    return(take_table_subclass(x, at))
  }
  if (lacks_tibble_method(x)) {
    taken <- lapply(unclass(x), take_table_column, at)
    rows <- list(.set_row_names(length(at)))
    return(`attributes<-`(taken, replace(attributes(x), "row.names", rows)))
  }
  taken <- repair_subset(slice(with_methods(x), at), x)
  renumber <- renumber && has_automatic_names(x) && is.data.frame(taken)
  if (renumber && .row_names_info(taken) > 0L) row.names(taken) <- NULL
  taken
}

has_automatic_names <- function(x) {
  or_raise(.Call(C_are_automatic, .row_names_info(x, 0L))) == 1L
}

# Fills in the columns and the row names that the routine left NULL.
finish_frame <- function(taken, x, at) {
  is_table <- oldClass(x)[[1L]] == "data.table"
  left <- seq_along(taken)[lengths(taken) == 0L]
  if (length(left) > 0L) {
    take <- if (is_table) take_table_column else take_column
    taken[left] <- lapply(.subset(x, left), take, at)
  }
  if (is.null(.row_names_info(taken, 0L))) {
    names <- take_elements(unname(attr(x, "row.names")), at)
    if (anyNA(names)) names <- attr(x[0L][at, , drop = FALSE], "row.names")
    if (anyDuplicated(names)) names <- make.unique(as.character(names))
    taken <- `attr<-`(taken, "row.names", names)
  }
  oldClass(taken) <- oldClass(x)
  if (is_table) whole_data_table(taken, copy = FALSE) else taken
}

take_column <- function(x, at) {
  if (length(dim(x)) == 2L) take_rows(x, at) else take_elements(x, at)
}

# `x[at, , drop = FALSE]`, for any number of dimensions.
slice <- function(x, at) {
  others <- length(dim(x)) - 1L
  if (others == 1L && !is.object(x)) {
    return(x[at, , drop = FALSE])
  }
  blanks <- rep(list(substitute()), others)
  subset_by_method(x, c(list(at), blanks, drop = FALSE))
}

# The call holds the indices themselves. Some methods inspect it, as igraph's
# does, and would take a variable's name for one of their own.
subset_by_method <- function(x, arguments) {
  eval(as.call(c(quote(`[`), quote(x), arguments)))
}

# Repairs what `[` on `x` can leave wrong in `taken`.
repair_subset <- function(taken, x) {
  if (inherits(taken, "data.table")) {
    # Its columns may be the very vectors that `x` has, which `:=` would change.
    whole_data_table(taken, copy = TRUE)
  } else if (identical(oldClass(x), "integer64") && !is.object(taken)) {
    # Until bit64 is loaded, `[` drops the class that gives the bits a meaning.
    structure(taken, class = "integer64")
  } else {
    taken
  }
}
