# `sample_keyed()` of a lazy table. `chance` is NULL if it is drawn by size.
sample_lazy <- function(x, id, size, by, seed, chance) {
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
  if (is.null(chance) && missing(size)) {
    abort_argument("size", "or `chance` must be given for a lazy table")
  }
  if (engine$caseless) check_case(names)

  table <- list(
    engine = engine,
    connection = connection,
    query = as.character(dbplyr::sql_render(x)),
    columns = quote_names(names, engine, "x"),
    spare = spare_stem(names)
  )
  table$id <- find_id_column(table, id)
  query <- reading_again(table, {
    strata <- find_lazy_strata(table, by, size, chance)
    check_lazy_ids(table, id)
    if (is.null(chance)) {
      least_sql(table, seed, strata, whole_sizes(snap(strata$numbers)))
    } else {
      below_sql(table, seed, strata, ticket_bound(strata$numbers))
    }
  })
  drawn <- dplyr::tbl(connection, dbplyr::sql(query))
  # arrow and duckplyr drop a view once R has freed its table. Later verbs, and
  # joins from either side, keep this part of the sample.
  attr(drawn$lazy_query, "keyed_source") <- x
  keep_windows(dplyr::group_by(drawn, !!!lapply(groups, as.name)), x, names)
}

# Refuses the tables of arrow and duckplyr that can be sampled only in DuckDB.
# arrow's have no columns to name, and duckplyr's may decline to be collected.
check_needs_duckdb <- function(x, id) {
  refuse <- function(kind, convert, cause = NULL) {
    abort_argument(
      "x", "is ", kind, ", whose rows are not in R's memory", cause,
      hint = paste0(
        if (is.null(cause)) "Pass" else "If it is only too large, pass",
        " it through ", convert, " to sample it where it is, or fetch it ",
        "with collect() first."
      )
    )
  }
  if (inherits(x, c("ArrowObject", "arrow_dplyr_query"))) {
    is_named <- is.character(id) && length(id) == 1L && id %in% names(x)
    if (is_named || is_lazy(x)) refuse("a table of arrow", "arrow::to_duckdb()")
  } else if (inherits(x, "prudent_duckplyr_df")) {
    tryCatch(nrow(x), error = function(error) {
      cause <- paste0(" and were not fetched: ", conditionMessage(error))
      refuse("a duckplyr frame", "duckplyr::as_tbl()", cause)
    })
  }
}

# Gives `drawn` the order and the frame that window functions on `x` would use.
keep_windows <- function(drawn, x, names) {
  order <- lapply(dbplyr::op_sort(x), function(term) {
    if (inherits(term, "quosure")) term <- unclass(term)[[2L]]
    # dbplyr 2.5 takes `dplyr::desc()` in arrange(), but not in a window.
    if (is.call(term) && identical(term[[1L]], quote(dplyr::desc))) {
      term[[1L]] <- quote(desc)
    }
    term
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

# The start of names that differ from these in any case.
spare_stem <- function(names) {
  stem <- "keyed_"
  while (any(grepl(stem, names, ignore.case = TRUE, useBytes = TRUE))) {
    stem <- paste0(stem, "_")
  }
  stem
}

# A column of a table, as its quoted `name`, the engine's name for its `type`,
# and its `kind`. That is "text", "logical", for numbers "whole", "decimal" or
# "double", or else NA. The type that R would read it as does not show its own.
find_lazy_column <- function(table, name, argument) {
  engine <- table$engine
  name <- quote_names(name, engine, argument)
  none <- sprintf("(%s)", select_sql(name, table$query, "LIMIT 0"))
  ask <- paste("SELECT", sprintf(engine$type, none), "AS type")
  type <- as.character(DBI::dbGetQuery(table$connection, ask)[[1L]])
  patterns <- c(
    engine[c("whole", "decimal", "text", "logical")],
    double = paste0("^", engine$double, "$")
  )
  # An enum's type lists its levels, which may hold line breaks.
  fits <- vapply(patterns, function(pattern) {
    grepl(paste0("(?is)", pattern), type, perl = TRUE, useBytes = TRUE)
  }, NA)
  list(name = name, type = type, kind = names(patterns)[match(TRUE, fits)])
}

# It refuses a column that would give other rows than R does.
find_id_column <- function(table, name) {
  column <- find_lazy_column(table, name, "id")
  if (column$kind %in% c("logical", NA)) {
    abort_argument(
      "id", "must be a column of whole numbers or text, but ", describe(name),
      " has the type ", describe(column$type),
      ", whose text may differ from R's",
      hint = "Cast it to an integer type, or to the text that stands for it."
    )
  }
  column
}

# The value of `code`, which reads the table. A stream fails when it is read
# again, or else has no rows once it is used up. A random table may have none
# now and then, so it gets many tries.
reading_again <- function(table, code) {
  row <- select_sql("1 AS one", table$query, "LIMIT 1")
  count <- function() {
    ask_number(table$connection, sprintf("(%s)", select_sql("COUNT(*)", row)))
  }
  if (count() == 0) {
    return(code)
  }
  check_again <- function() {
    for (try in 1:30) {
      rows <- tryCatch(count(), error = function(error) NA)
      if (is.na(rows)) break
      if (rows > 0) {
        return()
      }
    }
    abort_argument(
      "x", "can be read only once, and the checks of a keyed sample read it ",
      "before the sample does",
      hint = "Open it again, and store it with compute() first."
    )
  }
  check_again()
  force(code)
  check_again()
  code
}

check_lazy_ids <- function(table, name) {
  absent <- sprintf("CASE WHEN %s IS NULL THEN 1 ELSE 0 END", table$id$name)
  query <- select_sql(
    paste(absent, "AS absent"), table$query,
    "WHERE", is_bad_sql(table$id), "LIMIT 1"
  )
  bad <- DBI::dbGetQuery(table$connection, query)[[1L]]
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
