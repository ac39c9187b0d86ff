# These queries draw from a `table`, which is a list:
#   engine   its engine
#   query    the query that gives its rows
#   columns  its columns
#   id       the column of its ids
#   type     "text", or for whole numbers "whole", "decimal" or "double"
#   spare    a stem for names that no column has

# A query as a subquery. The line break ends any comment.
from_sql <- function(query, alias = "source") {
  sprintf("(\n%s\n) AS %s", query, alias)
}

select_sql <- function(columns, query, ...) {
  list <- paste(columns, collapse = ", ")
  paste("SELECT", list, "FROM", from_sql(query), ...)
}

count_sql <- function(query) sprintf("(%s)", select_sql("COUNT(*)", query))

# The `id` of a table as text or an integer, whose own text is R's.
exact_id_sql <- function(table, id = table$id) {
  switch(table$type,
    decimal = sprintf("CAST(%s AS decimal(38, 0))", id),
    double = sprintf("CAST(%s AS bigint)", id),
    id
  )
}

id_bytes_sql <- function(table, id = table$id) {
  sprintf(table$engine$bytes, exact_id_sql(table, id))
}

# Whether R would refuse a row's id. All the engines sort NaN above any number.
is_bad_sql <- function(table) {
  limit <- c(decimal = "1e38", double = double_digits(2^53))[table$type]
  inexact <- if (!is.na(limit)) {
    sprintf("OR abs(%1$s) >= %2$s OR %1$s <> floor(%1$s)", table$id, limit)
  }
  paste(c(table$id, "IS NULL", inexact), collapse = " ")
}

# The `value` of such a row, if there is one.
bad_id_sql <- function(table, value) {
  select_sql(value, table$query, "WHERE", is_bad_sql(table), "LIMIT 1")
}

fail_sql <- function(table) {
  sprintf(table$engine$fail, "The id of a row is NULL, or is not whole")
}

# A WHERE clause that also fails the query if such an id was added since the
# check. A test of each row could be pushed below a join that drops the NULLs.
where_sql <- function(table, ...) {
  guard <- sprintf("(%s) IS NULL", bad_id_sql(table, fail_sql(table)))
  paste("WHERE", paste(c(guard, ...), collapse = " AND "))
}

# For each group, how many rows it has, and how many of their ids are bad.
census_sql <- function(table, by) {
  bad <- sprintf("COUNT(*) FILTER (WHERE %s) AS bad", is_bad_sql(table))
  select_sql(c("COUNT(*) AS ids", bad), table$query, group_sql(by))
}

group_sql <- function(by) {
  paste("GROUP BY", if (length(by) > 0L) paste(by, collapse = ", ") else "()")
}

# Whether a row's ticket is less than `bound`, or NULL if all are. Its digest is
# then less than the bound's 13 hex digits and a 0, so nothing need be parsed.
is_below_sql <- function(table, seed, bound) {
  engine <- table$engine
  if (bound < 2^52) {
    digits <- sprintf("%x", c(floor(bound / 16^(12:0)) %% 16, 0))
    sprintf(
      if (bound < 0.04 * 2^52) engine$rarely else "%s < %s",
      digest_sql(engine, id_bytes_sql(table), seed),
      sprintf(engine$literal, paste(digits, collapse = ""))
    )
  }
}

below_sql <- function(table, seed, bound) {
  test <- is_below_sql(table, seed, bound)
  select_sql("*", table$query, where_sql(table, test))
}

# Rows that are sure to include those of the `size` least ids of each group: the
# rows below `bound` if every group has that many ids there, and otherwise all.
candidates_sql <- function(table, seed, size, by, bound) {
  names <- paste0(table$spare, c("passed", "verdict"))
  below <- select_sql(
    "*", table$query, "WHERE", is_below_sql(table, seed, bound)
  )
  passed <- paste("SELECT * FROM", names[[1L]])
  full <- select_sql(
    "1 AS one", passed, group_sql(by),
    sprintf("HAVING COUNT(DISTINCT %s) >= %.0f", id_bytes_sql(table), size)
  )
  groups <- select_sql(
    "1 AS one", census_sql(table, by),
    "WHERE CASE WHEN bad > 0 THEN", fail_sql(table), "ELSE TRUE END"
  )
  is_enough <- sprintf("(SELECT is_enough FROM %s)", names[[2L]])
  # With a WHERE, PostgreSQL would expect all the rows, and compile the query.
  others <- select_sql(
    "*", table$query, "LIMIT (SELECT CASE WHEN", is_enough, "THEN 0 END)"
  )
  paste(
    "WITH", names[[1L]], "AS (", below, "),", names[[2L]], "AS (SELECT",
    count_sql(full), "=", count_sql(groups), "AS is_enough)",
    passed, "WHERE", is_enough, "UNION ALL (", others, ")"
  )
}

# The rows of the `size` ids with the least digests. A window over them all
# would gather the table on one node, so the ids are found first, and joined.
# Text is compared as bytes, since a collation may equate two ids.
least_sql <- function(table, seed, size) {
  engine <- table$engine
  is_whole <- table$type != "text"
  as_key <- function(id) if (is_whole) id else id_bytes_sql(table, id)
  ids <- select_sql(
    paste("DISTINCT", as_key(table$id), "AS id"), table$query, where_sql(table)
  )
  bytes <- if (is_whole) id_bytes_sql(table, "id") else "id"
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

# The rows of the `size` least ids of each group, among any `candidates`. Each
# row is hashed once.
least_by_sql <- function(table, seed, size, by, candidates = NULL) {
  engine <- table$engine
  digest <- paste0(table$spare, "digest")
  rank <- paste0(table$spare, "rank")
  keep_least <- function(query, parts, columns) {
    window <- paste(
      "DENSE_RANK() OVER (",
      if (length(parts) > 0L) "PARTITION BY", paste(parts, collapse = ", "),
      "ORDER BY", digest, ") AS", rank
    )
    ranked <- select_sql(c("*", window), query)
    select_sql(columns, ranked, sprintf("WHERE %s <= %.0f", rank, size))
  }
  hashed <- paste(digest_sql(engine, id_bytes_sql(table), seed), "AS", digest)
  query <- if (is.null(candidates)) {
    select_sql(c("*", hashed), table$query, where_sql(table))
  } else {
    select_sql(c("*", hashed), candidates)
  }
  if (size > engine$trimmed) {
    # One group may be most of the table, so cut it down in 256 parts first.
    last_byte <- sprintf("substr(%s, 32, 1)", digest)
    query <- keep_least(query, c(by, last_byte), c(table$columns, digest))
  }
  keep_least(query, by, table$columns)
}
