# The forms that counts come in. Each is read as a list:
#
# * `cells`: the stored numbers, by columns unless the table is compressed.
# * `starts`, `kinds`: for a compressed table, where each population's cells
#   start, and the kind of each cell. Both count from 0.
# * `dim`, `names`: the extents, and the names along each.
# * `margin`, `noun`, `populations`: where the populations lie, what they are
#   called, and how many there are.
# * `times`: the number of samples of each.
# * `rebuild(drawn)`: gives the compiled code's draws the form of `x`.

# `margin` and `times` are each NULL if missing, and otherwise in a list.
read_count_table <- function(x, margin, times) {
  check_collected(x, "x")
  is_of_matrix <- is_from_matrix(x)
  if (is_of_matrix) check_matrix(x) else check_count_type(x)
  if (length(dim(x)) < 2L) {
    return(read_population(as_values(x), margin, times))
  }
  if (!is.null(times)) {
    abort_argument(
      "times", "is for one population, but `x` is a table of them",
      hint = "Repeat the call with replicate(), or give one row as a vector."
    )
  }
  margin <- check_margin(margin)
  table <- if (is_of_matrix) {
    read_matrix_package(x, margin)
  } else if (is.data.frame(x)) {
    read_count_frame(x)
  } else {
    list(cells = x, rebuild = function(drawn) dress_counts(drawn, x))
  }
  c(table, list(
    dim = dim(x), names = if (is.data.frame(x)) frame_names(x) else dimnames(x),
    margin = margin, noun = c("row", "column")[[margin]],
    populations = dim(x)[[margin]], times = 1
  ))
}

holds_numbers <- function(x) {
  is.atomic(x) && is.numeric(x) && !is_packed(x)
}

check_count_type <- function(x) {
  if (!holds_numbers(x) && !is.logical(x) && !is.data.frame(x)) {
    is_matrix <- is.matrix(x) && !is.object(x)
    abort_argument(
      "x", "must hold counts, but it is ",
      if (is_matrix) paste("a", typeof(x), "matrix") else describe(x),
      hint = if (is_matrix) {
        labels_hint
      } else if (is.factor(x) || is.character(x)) {
        "To count its values, use table()."
      } else if (inherits(x, "sparseVector")) {
        "Make it a sparse matrix with one column."
      } else {
        conversion_hint(x)
      }
    )
  }
  if (length(dim(x)) > 2L) {
    abort_argument(
      "x", "must have at most two dimensions, but it has ", length(dim(x))
    )
  }
}

labels_hint <- "Set the labels aside first, for example as row names."

check_margin <- function(margin) {
  hint <- "Use 1 if each row is a population, and 2 if each column is."
  if (is.null(margin)) {
    abort_argument("margin", "is missing, with no default", hint = hint)
  }
  margin <- margin[[1L]]
  is_number <- is.numeric(margin) && !is.object(margin) && length(margin) == 1L
  if (!is_number || !margin %in% 1:2) {
    abort_argument(
      "margin", "must be 1 or 2, but it is ", describe(margin),
      hint = hint
    )
  }
  as.integer(margin)
}

read_population <- function(x, margin, times) {
  if (!is.null(margin)) {
    abort_argument(
      "margin", "is for a table with two dimensions, but `x` is one population"
    )
  }
  table <- list(
    cells = x, names = list(names(x)), noun = "element", populations = 1,
    times = 1, rebuild = function(drawn) dress_counts(drawn, x)
  )
  if (is.null(times)) {
    return(table)
  }
  times <- check_number(times[[1L]], "times", most = .Machine$integer.max)
  table$times <- check_counts(times, "times")
  if (length(x) > .Machine$integer.max) {
    abort_argument("times", "can't be given for more than 2^31 - 1 counts")
  }
  rows <- if (is.null(dim(x))) table$names else dimnames(x)
  model <- structure(
    vector(typeof(x)),
    class = if (inherits(x, "integer64")) "integer64"
  )
  table$rebuild <- function(drawn) {
    drawn <- dress_counts(drawn, model)
    attr(drawn, "dim") <- c(length(x), table$times)
    if (!is.null(rows[[1L]])) attr(drawn, "dimnames") <- c(rows, list(NULL))
    drawn
  }
  table
}

# The numbers `drawn`, with the attributes of `model`, and its type if they fit.
dress_counts <- function(drawn, model) {
  if (inherits(model, "integer64")) {
    drawn <- or_raise(.Call(C_counts_as_integer64, drawn))
  } else if (!is.double(model) && is.double(drawn) && max(drawn, 0) < 2^31) {
    drawn <- as.integer(drawn)
  }
  attributes(drawn) <- attributes(model)
  if (isS4(model)) asS4(drawn) else drawn
}

frame_names <- function(x) {
  list(if (!has_automatic_names(x)) row.names(x), names(x))
}

# The `odd` columns are those that are not known to be bare numbers.
check_count_columns <- function(x, columns, rows, odd) {
  is_counts <- function(column) {
    holds_numbers(column) && length(column) == rows && is.null(dim(column))
  }
  fits <- !names(x) %in% own_group_names(x, dplyr_classes)
  fits[odd] <- fits[odd] & vapply(columns[odd], is_counts, NA)
  if (!all(fits)) {
    place <- which.min(fits)
    abort_argument(
      "x", "must hold counts in every column, but ",
      describe_place("column", names(x), place),
      if (is_counts(columns[[place]])) " is a grouping variable" else
        paste(" is of class", describe(class(columns[[place]])[[1L]])),
      hint = labels_hint
    )
  }
}

read_count_frame <- function(x) {
  columns <- unclass(x)
  rows <- .row_names_info(x, 2L)
  types <- or_raise(.Call(C_bare_types, columns, rows))
  odd <- which(types == 0L)
  check_count_columns(x, columns, rows, odd)
  columns[odd] <- lapply(columns[odd], as_values)
  rebuild <- function(drawn) {
    cut <- or_raise(.Call(C_cut_columns, drawn, length(columns)))
    unlike <- which(types != 1L + is.double(drawn))
    cut[unlike] <- Map(dress_counts, cut[unlike], columns[unlike])
    columns[] <- cut
    oldClass(columns) <- oldClass(x)
    if (inherits(x, "data.table")) whole_data_table(columns, FALSE) else columns
  }
  list(cells = with_memory_errors(frame_cells(columns, odd)), rebuild = rebuild)
}

# The columns end to end, in a type that holds each number as it is.
frame_cells <- function(columns, odd) {
  long <- odd[vapply(columns[odd], inherits, NA, "integer64")]
  if (length(columns) > 0L && length(long) == length(columns)) {
    return(structure(unlist(columns, use.names = FALSE), class = "integer64"))
  }
  for (j in long) {
    numbers <- read_numbers(columns[[j]], "x")
    if (any(numbers > max_population, na.rm = TRUE)) {
      abort_argument(
        "x", "can hold an integer64 above 2^53 only if all its columns are of ",
        "that class, but ", describe_place("column", names(columns), j),
        " has one"
      )
    }
    columns[[j]] <- numbers
  }
  if (length(columns) > 0L) unlist(columns, use.names = FALSE) else integer()
}
