#' The SQL for a keyed uniform
#'
#' Gives an SQL expression whose value is [keyed_uniform()] of a column, to the
#' last bit. It hashes each row once, and holds a hash of the seed in place of
#' the seed itself.
#'
#' It checks neither the column's type nor for `NULL`. A float, decimal, date or
#' padded id has another text than in R, and so another number. A `NULL` id
#' gives `NULL`, which `WHERE` drops in silence, and which Spark sorts first.
#' [sample_keyed()] on a lazy table checks both, and also breaks ties.
#'
#' dbplyr can't see the columns in raw SQL, and may reorder steps around it. So
#' call `collapse()` on a lazy table before you pass it this as `sql()`.
#'
#' @param engine `"postgresql"`, `"duckdb"` or `"spark"`, or a connection to one
#'   of them.
#' @param id The name of a column, which is quoted for you. An expression that
#'   is marked by `DBI::SQL()` or `dplyr::sql()` is used as it is.
#' @inheritParams sample_keyed
#' @return One string.
#' @seealso `vignette("large-data", package = "unbiasedsample")`
#' @examples
#' uniform <- keyed_sql("postgresql", "patient id", seed = "audit")
#' writeLines(paste("SELECT * FROM visits WHERE", uniform, "< 0.01"))
#' @export
keyed_sql <- function(engine, id, seed) {
  if (missing(engine)) abort_missing("engine")
  if (missing(id)) abort_missing("id")
  engine <- read_engine(engine)
  if (!is.character(id) || length(id) != 1L || is.na(id)) {
    abort_argument("id", "must name one column, but it is ", describe(id))
  }
  column <- if (inherits(id, c("SQL", "sql"))) {
    paste0("(", id, ")")
  } else {
    quote_names(id, engine, "id")
  }
  seed <- keyed_seed(seed)
  ticket <- ticket_sql(engine, sprintf(engine$bytes, column), seed)
  # A literal with a point would be a decimal.
  sprintf("(CAST(2 * %s + 1 AS %s) / %.0f)", ticket, engine$double, 2^53)
}

read_engine <- function(engine) {
  if (!is.character(engine)) {
    return(connection_engine(engine, "engine", "it is "))
  }
  if (length(engine) != 1L || !engine %in% names(engines)) {
    abort_engine(
      "engine", "it is ", describe(engine), " and not one of ",
      toString(dQuote(names(engines), FALSE))
    )
  }
  engines[[engine]]
}

# In the functions below, names are already quoted, and `bytes` is the SQL for
# an id's UTF-8.

hash_sql <- function(engine, bytes, seed) {
  sprintf(engine$hash, or_raise(.Call(C_seed_prefix, seed)), bytes)
}

ticket_sql <- function(engine, bytes, seed) {
  hex <- sprintf(engine$hex, hash_sql(engine, bytes, seed))
  sprintf(engine$ticket, sprintf("substr(%s, 1, 13)", hex))
}

digest_sql <- function(engine, bytes, seed) {
  sprintf(engine$digest, hash_sql(engine, bytes, seed))
}

# The queries below draw from a `table`, which is a list:
#   engine   its engine
#   query    the query that gives its rows
#   columns  its columns
#   id       the column of its ids
#   spare    a stem for names that no column has

# A query as a subquery. The line break ends any comment.
from_sql <- function(query, alias = "source") {
  sprintf("(\n%s\n) AS %s", query, alias)
}

select_sql <- function(columns, query, ...) {
  list <- paste(columns, collapse = ", ")
  paste("SELECT", list, "FROM", from_sql(query), ...)
}

# The `value` of a row whose id is NULL, if there is one.
null_id_sql <- function(table, value) {
  select_sql(value, table$query, "WHERE", table$id, "IS NULL LIMIT 1")
}

# A WHERE clause that also fails the query if a NULL id was added since the
# check. A test of each row could be pushed below a join that drops the NULLs.
where_sql <- function(table, ...) {
  fail <- sprintf(table$engine$fail, "The id of a row is NULL")
  guard <- sprintf("(%s) IS NULL", null_id_sql(table, fail))
  paste("WHERE", paste(c(guard, ...), collapse = " AND "))
}

# The rows whose ticket is less than `bound`.
below_sql <- function(table, seed, bound) {
  engine <- table$engine
  ticket <- ticket_sql(engine, sprintf(engine$bytes, table$id), seed)
  # PostgreSQL guesses that `<` keeps a third of the rows, and `=` one in 200.
  # It hashes in parallel only if it expects few, so the nearer form is used.
  form <- if (bound < 0.04 * 2^52) "sign(%s - %.0f) = -1" else "%s < %.0f"
  select_sql("*", table$query, where_sql(table, sprintf(form, ticket, bound)))
}

# The rows of the `size` ids with the least digests. A window over them all
# would gather the table on one node, so the ids are found first, and joined.
# Text is compared as bytes, since a collation may equate two ids.
least_sql <- function(table, seed, size, is_whole) {
  engine <- table$engine
  as_key <- function(id) if (is_whole) id else sprintf(engine$bytes, id)
  ids <- select_sql(
    paste("DISTINCT", as_key(table$id), "AS id"), table$query, where_sql(table)
  )
  bytes <- if (is_whole) sprintf(engine$bytes, "id") else "id"
  hashed <- select_sql(
    c("id", paste(digest_sql(engine, bytes, seed), "AS digest")), ids
  )
  least <- if (size <= engine$limit) {
    sprintf("%s ORDER BY digest LIMIT %.0f", hashed, size)
  } else {
    many_least_sql(hashed, size)
  }
  select_sql(
    "source.*", table$query, "JOIN", from_sql(least, "drawn"),
    "ON", as_key(paste0("source.", table$id)), "= drawn.id"
  )
}

# Like a LIMIT on the ids of `hashed`, but it hashes them twice. Two bytes of
# the digest put them in piles. An id's rank is its place in its pile, plus the
# ids of the piles before, so one node needs only the piles' counts.
many_least_sql <- function(hashed, size) {
  piled <- select_sql(c("*", "substr(digest, 1, 2) AS pile"), hashed)
  counts <- select_sql("pile, COUNT(*) AS ids", piled, "GROUP BY pile")
  piles <- select_sql(
    "pile, SUM(ids) OVER (ORDER BY pile) - ids AS earlier", counts
  )
  place <- "ROW_NUMBER() OVER (PARTITION BY source.pile ORDER BY digest)"
  ranked <- select_sql(
    c("id", paste("earlier +", place, "AS place")), piled,
    "JOIN", from_sql(piles, "piles"),
    sprintf("ON source.pile = piles.pile AND earlier < %.0f", size)
  )
  select_sql("id", ranked, sprintf("WHERE place <= %.0f", size))
}

# The rows of the `size` least ids of each group. Each row is hashed once.
least_by_sql <- function(table, seed, size, by) {
  engine <- table$engine
  digest <- paste0(table$spare, "digest")
  rank <- paste0(table$spare, "rank")
  keep_least <- function(query, parts, columns) {
    window <- sprintf(
      "DENSE_RANK() OVER (PARTITION BY %s ORDER BY %s) AS %s",
      paste(parts, collapse = ", "), digest, rank
    )
    ranked <- select_sql(c("*", window), query)
    select_sql(columns, ranked, sprintf("WHERE %s <= %.0f", rank, size))
  }
  hashed <- digest_sql(engine, sprintf(engine$bytes, table$id), seed)
  query <- select_sql(
    c("*", paste(hashed, "AS", digest)), table$query, where_sql(table)
  )
  if (size > engine$trimmed) {
    # One group may be most of the table, so cut it down in 256 parts first.
    last_byte <- sprintf("substr(%s, 32, 1)", digest)
    query <- keep_least(query, c(by, last_byte), c(table$columns, digest))
  }
  keep_least(query, by, table$columns)
}
