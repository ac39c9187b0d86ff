# `sample_keyed()` of a lazy table. `bound` is NULL unless there is a chance.
sample_lazy <- function(x, id, size, by, seed, bound) {
  if (!inherits(x, "tbl_lazy") || !has_package("dbplyr")) {
    if (!is.null(conversion_hint(x))) check_collected(x, "x")
    abort_engine("x", "it is ", describe(x), ", which dbplyr can't query")
  }
  connection <- dbplyr::remote_con(x)
  engine <- connection_engine(connection, "x", "its connection is ")
  names <- as.vector(dplyr::tbl_vars(x), "character")
  groups <- dplyr::group_vars(x)
  check_columns(id, names, "id")
  if (length(id) != 1L) abort_several_ids(length(id))
  by <- if (is.null(by)) groups else check_columns(by, names, "by")
  if (is.null(bound)) size <- read_lazy_size(size, by)

  table <- list(
    engine = engine,
    query = as.character(dbplyr::sql_render(x)),
    columns = quote_names(names, engine, "x"),
    id = quote_names(id, engine, "id"),
    spare = spare_stem(names)
  )
  is_whole <- check_lazy_ids(table, connection, id)
  query <- if (!is.null(bound)) {
    below_sql(table, seed, bound)
  } else if (length(by) == 0L) {
    least_sql(table, seed, size, is_whole)
  } else {
    least_by_sql(table, seed, size, quote_names(by, engine, "by"))
  }
  drawn <- dplyr::tbl(connection, dbplyr::sql(query))
  drawn <- dplyr::group_by(drawn, !!!lapply(groups, as.name))
  order <- column_order(x, names)
  if (length(order) > 0L) dbplyr::window_order(drawn, !!!order) else drawn
}

# The order that window functions on `x` would use, if it is by its own columns.
column_order <- function(x, names) {
  order <- lapply(dbplyr::op_sort(x), function(term) {
    if (inherits(term, "quosure")) unclass(term)[[2L]] else term
  })
  columns <- lapply(names, as.name)
  terms <- c(columns, lapply(columns, function(column) call("desc", column)))
  is_plain <- function(term) any(vapply(terms, identical, NA, term))
  if (all(vapply(order, is_plain, NA))) order
}

check_columns <- function(columns, names, argument) {
  if (!is.character(columns) || !all(columns %in% names)) {
    abort_argument(
      argument, "must name columns of a lazy table, but ",
      if (is.character(columns)) {
        paste("there is no column", describe(setdiff(columns, names)[[1L]]))
      } else {
        paste("it is", describe(columns))
      }
    )
  }
  columns
}

read_lazy_size <- function(size, by) {
  if (missing(size)) {
    abort_argument("size", "or `chance` must be given for a lazy table")
  }
  if (length(by) == 1L && !is.null(names(size))) {
    abort_argument(
      "size", "must be one number for a lazy table, but it is named by group"
    )
  }
  whole_sizes(snap(check_size(size)))
}

# The start of names that differ from these in any case.
spare_stem <- function(names) {
  stem <- "keyed_"
  while (any(grepl(stem, names, ignore.case = TRUE, useBytes = TRUE))) {
    stem <- paste0(stem, "_")
  }
  stem
}

# Refuses a column that would give other rows than R does, and says whether it
# holds whole numbers. The type that R would read it as does not show its own.
check_lazy_ids <- function(table, connection, name) {
  engine <- table$engine
  none <- sprintf("(%s)", select_sql(table$id, table$query, "LIMIT 0"))
  ask <- paste("SELECT", sprintf(engine$type, none), "AS type")
  type <- as.character(DBI::dbGetQuery(connection, ask)[[1L]])
  is_whole <- grepl(engine$whole, type)
  if (!is_whole && !grepl(engine$text, type)) {
    abort_argument(
      "id", "must be a column of integers or text, but ", describe(name),
      " has the type ", describe(type), ", whose text may differ from R's",
      hint = "Cast it to an integer type, or to the text that stands for it."
    )
  }
  if (nrow(DBI::dbGetQuery(connection, null_id_sql(table, "1 AS one"))) > 0L) {
    abort_argument(
      "id", "must not be missing, but the column ", describe(name),
      " has a NULL",
      hint = "Filter those rows out, or give them ids."
    )
  }
  is_whole
}
