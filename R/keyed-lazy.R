# `sample_keyed()` of a lazy table. `bound` is NULL unless there is a chance.
sample_lazy <- function(x, id, size, by, seed, bound) {
  if (!inherits(x, "tbl_lazy") || !has_package("dbplyr")) {
    if (!is.null(conversion_hint(x))) check_collected(x, "x")
    abort_engine("x", "it is ", describe(x), ", which dbplyr can't query")
  }
  connection <- dbplyr::remote_con(x)
  engine <- ask_engine(connection, "x", "its connection is ")
  names <- as.vector(dplyr::tbl_vars(x), "character")
  groups <- dplyr::group_vars(x)
  check_columns(id, names, "id")
  if (length(id) != 1L) abort_several_ids(length(id))
  by <- if (is.null(by)) groups else check_columns(by, names, "by")
  if (is.null(bound)) size <- read_lazy_size(size, by)
  if (engine$caseless) check_case(names)

  table <- list(
    engine = engine,
    query = as.character(dbplyr::sql_render(x)),
    columns = quote_names(names, engine, "x"),
    id = quote_names(id, engine, "id"),
    spare = spare_stem(names)
  )
  table$type <- find_id_type(table, connection, id)
  by <- quote_names(by, engine, "by")
  query <- reading_again(table, connection, {
    least <- if (is.null(bound)) count_least(table, connection, by)
    if (is.null(least)) check_lazy_ids(table, connection, id)
    if (is.null(bound)) {
      sized_sql(table, seed, size, by, least)
    } else {
      below_sql(table, seed, bound)
    }
  })
  drawn <- dplyr::tbl(connection, dbplyr::sql(query))
  keep_windows(dplyr::group_by(drawn, !!!lapply(groups, as.name)), x, names)
}

# The query for a size. All its forms give the same rows. If the `least` group
# is large, a small chance all but surely keeps enough ids of each.
sized_sql <- function(table, seed, size, by, least) {
  chance <- 2 * (size + 6 * sqrt(size) + 10) / least
  if (isTRUE(chance < 0.25)) {
    candidates <- candidates_sql(table, seed, size, by, ticket_bound(chance))
    least_by_sql(table, seed, size, by, candidates)
  } else if (length(by) == 0L) {
    least_sql(table, seed, size)
  } else {
    least_by_sql(table, seed, size, by)
  }
}

# The rows of the least group, if ids seldom repeat and none is bad, or else
# NULL. Where they do repeat, the search for the first few ends early.
count_least <- function(table, connection, by) {
  first <- select_sql(table$id, table$query, "LIMIT 32")
  theirs <- count_sql(select_sql(
    "1 AS one", table$query, "WHERE", table$id, "IN (", first, ") LIMIT 48"
  ))
  if (table$engine$keeps && ask_number(connection, theirs) %in% 32:47) {
    least <- select_sql(
      "CASE WHEN SUM(bad) = 0 THEN MIN(ids) ELSE 0 END", census_sql(table, by)
    )
    least <- ask_number(connection, sprintf("(%s)", least))
    if (least > 0) least
  }
}

# Gives `drawn` the order and the frame that window functions on `x` would use.
keep_windows <- function(drawn, x, names) {
  order <- lapply(dbplyr::op_sort(x), function(term) {
    if (inherits(term, "quosure")) unclass(term)[[2L]] else term
  })
  is_lost <- !vapply(order, function(term) all(all.vars(term) %in% names), NA)
  if (any(is_lost)) {
    warn_argument(
      "x", "is ordered by ", describe(deparse1(order[[which.max(is_lost)]])),
      ", which is not among its columns, so the sample can't keep that order",
      hint = "Keep that column, or call window_order() on the sample."
    )
    order <- order[cumsum(is_lost) == 0L]
  }
  if (length(order) > 0L) {
    # From dbplyr 2.6, only arrange() takes an expression such as `-n`.
    drawn <- tryCatch(
      dbplyr::window_order(drawn, !!!order),
      error = function(error) dplyr::arrange(drawn, !!!order)
    )
  }
  ends <- dbplyr::op_frame(x)$range
  if (is.null(ends)) drawn else dbplyr::window_frame(drawn, ends[1L], ends[2L])
}

check_case <- function(names) {
  # They fold only ASCII.
  folded <- gsub("([A-Z])", "\\L\\1", names, perl = TRUE, useBytes = TRUE)
  again <- anyDuplicated(folded)
  if (again > 0L) {
    abort_argument(
      "x", "has the columns ", describe(names[[match(folded[again], folded)]]),
      " and ", describe(names[[again]]), ", which its engine can't tell apart",
      hint = "Rename one of them."
    )
  }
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

# The `type` of a table. It refuses a column that would give other rows than R
# does. The type that R would read it as does not show its own.
find_id_type <- function(table, connection, name) {
  engine <- table$engine
  none <- sprintf("(%s)", select_sql(table$id, table$query, "LIMIT 0"))
  ask <- paste("SELECT", sprintf(engine$type, none), "AS type")
  type <- as.character(DBI::dbGetQuery(connection, ask)[[1L]])
  patterns <- c(
    engine[c("whole", "decimal", "text")],
    double = paste0("(?i)^", engine$double, "$")
  )
  fits <- vapply(patterns, grepl, NA, type, perl = TRUE)
  if (!any(fits)) {
    abort_argument(
      "id", "must be a column of whole numbers or text, but ", describe(name),
      " has the type ", describe(type), ", whose text may differ from R's",
      hint = "Cast it to an integer type, or to the text that stands for it."
    )
  }
  names(which.max(fits))
}

# The value of `code`, which reads the table. A stream fails when it is read
# again, or else has no rows once it is used up.
reading_again <- function(table, connection, code) {
  row <- count_sql(select_sql("1 AS one", table$query, "LIMIT 1"))
  rows <- ask_number(connection, row)
  check_again <- function() {
    if (tryCatch(ask_number(connection, row), error = function(e) 0) < rows) {
      abort_argument(
        "x", "can be read only once, and a keyed sample reads it several times",
        hint = "Open it again, and store it with compute() first."
      )
    }
  }
  check_again()
  force(code)
  check_again()
  code
}

check_lazy_ids <- function(table, connection, name) {
  is_null <- paste("CASE WHEN", table$id, "IS NULL THEN 1 ELSE 0 END AS absent")
  bad <- DBI::dbGetQuery(connection, bad_id_sql(table, is_null))[[1L]]
  if (length(bad) > 0L && bad == 1) {
    abort_argument(
      "id", "must not be missing, but the column ", describe(name),
      " has a NULL",
      hint = "Filter those rows out, or give them ids."
    )
  }
  if (length(bad) > 0L) {
    abort_argument(
      "id", "must be whole, and as a double be below 2^53, but the column ",
      describe(name), " has another number"
    )
  }
}
