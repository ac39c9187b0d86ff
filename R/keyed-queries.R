# The queries of a lazy sample. Two rules make their rows those of one
# evaluation of the table, whatever query it stands for.
#
# 1. The table appears once, and is joined to nothing. It may give other rows
#    each time, and DuckDB 1 pushes a join's filter below a LIMIT.
# 2. No filter is pushed into it. Below a GROUP BY, a window or a join, a test
#    of an id's bytes would part the ids that a collation equates. And a test
#    for bad ids would see rows that the table goes on to drop.
#
# `hashed_sql()` alone reads the table, and the rest filter and rank its rows.
#
# A `table` is a list:
#   engine      its engine
#   connection  where it is
#   query       the query that gives its rows
#   columns     the quoted names of its columns
#   id          the column of its ids, from `find_lazy_column()`
#   spare       a stem for names that no column has
# Its `strata` are from `find_lazy_strata()`.

# The line break ends any comment in `query`.
select_sql <- function(columns, query, ...) {
  list <- paste(columns, collapse = ", ")
  paste("SELECT", list, sprintf("FROM (\n%s\n) AS source", query), ...)
}

# The name of a column of our own.
spare_name <- function(table, name) paste0(table$spare, name)

# The UTF-8 of the text that R has for a column's exact values.
bytes_sql <- function(engine, column) {
  exact <- switch(column$kind,
    decimal = "CAST(%s AS decimal(38, 0))",
    double = "CAST(%s AS bigint)",
    "%s"
  )
  sprintf(engine$bytes, sprintf(exact, column$name))
}

# Whether a number is a fraction or too large to be exact, or NULL for a column
# that holds no such thing. All the engines sort NaN above any number.
is_inexact_sql <- function(column) {
  limit <- c(decimal = "1e38", double = double_digits(2^53))[column$kind]
  if (!is.na(limit)) {
    sprintf("abs(%1$s) >= %2$s OR %1$s <> floor(%1$s)", column$name, limit)
  }
}

# Whether R would refuse a row's id.
is_bad_sql <- function(id) {
  paste(c(paste(id$name, "IS NULL"), is_inexact_sql(id)), collapse = " OR ")
}

# Fails the query if it is evaluated. It has the type of the `value`.
fail_sql <- function(engine, message, value) {
  sprintf("CASE WHEN %s THEN %s END", sprintf(engine$fail, message), value)
}

# The table's rows, each with its digest and the key of any listed stratum. It
# fails on a bad id, which may have been added since the check.
hashed_sql <- function(table, seed, strata) {
  engine <- table$engine
  failure <- fail_sql(
    engine, "The id of a row is NULL, or is not whole",
    sprintf(engine$bound, "'00'")
  )
  digest <- sprintf(
    "CASE WHEN %s THEN %s ELSE %s END", is_bad_sql(table$id), failure,
    digest_sql(engine, bytes_sql(engine, table$id), seed)
  )
  added <- c(digest = sprintf(engine$opaque, digest), key = strata$key)
  added <- paste(added, "AS", spare_name(table, names(added)))
  sprintf(engine$fence, select_sql(c("*", added), table$query))
}

# The text of the one of the `values`, which are digits, that belongs to a row's
# stratum.
look_up_sql <- function(table, strata, values) {
  if (is.null(strata$key)) {
    return(sprintf("'%s'", values))
  }
  engine <- table$engine
  key <- spare_name(table, "key")
  found <- if (is.null(engine$map)) {
    at <- order(strata$listed, method = "radix")
    search_sql(key, sprintf(engine$from_hex, strata$listed[at]), values[at])
  } else {
    entries <- sprintf("\"%s\": \"%s\"", strata$listed, values)
    sprintf(engine$map, paste0("{", toString(entries), "}"), key)
  }
  failure <- fail_sql(engine, "The stratum of a row is not listed", "'00'")
  sprintf("COALESCE(%s, %s)", found, failure)
}

# A binary search of the sorted keys that are `listed`, since a flat CASE would
# try each of them on each row.
search_sql <- function(key, listed, values) {
  if (length(listed) <= 8L) {
    tests <- sprintf("WHEN %s = %s THEN '%s'", key, listed, values)
    return(paste("CASE", paste(tests, collapse = " "), "END"))
  }
  low <- seq_len(length(listed) %/% 2L)
  sprintf(
    "CASE WHEN %s <= %s THEN %s ELSE %s END", key, listed[[length(low)]],
    search_sql(key, listed[low], values[low]),
    search_sql(key, listed[-low], values[-low])
  )
}

# The rows whose tickets are below the `bounds` of their strata. A digest is
# then below the bound's 13 hex digits and a 0, so none need be parsed.
below_sql <- function(table, seed, strata, bounds) {
  engine <- table$engine
  digits <- sprintf("%06x%07x0", bounds %/% 2^28, bounds %% 2^28)
  digits[bounds == 2^52] <- strrep("ff", 33L)
  test <- sprintf(
    if (min(bounds) < 0.04 * 2^52) engine$rarely else "%s < %s",
    spare_name(table, "digest"),
    sprintf(engine$bound, look_up_sql(table, strata, digits))
  )
  select_sql(table$columns, hashed_sql(table, seed, strata), "WHERE", test)
}

# `query` with one more column, of this `name`.
add_sql <- function(query, name, ...) {
  select_sql(c("*", paste(..., "AS", name)), query)
}

over_sql <- function(parts, order = NULL) {
  clauses <- c(
    if (length(parts) > 0L) paste("PARTITION BY", toString(parts)),
    if (!is.null(order)) paste("ORDER BY", order)
  )
  sprintf("OVER (%s)", paste(clauses, collapse = " "))
}

# The rows of the least ids of each stratum, as many as its `sizes` say.
least_sql <- function(table, seed, strata, sizes) {
  digest <- spare_name(table, "digest")
  rank <- spare_name(table, "rank")
  parts <- if (is.null(strata$key)) strata$by else spare_name(table, "key")
  # One stratum may be most of the table, so it is ranked in 256 piles.
  pile <- if (table$engine$spread) sprintf("substr(%s, 1, 1)", digest)
  ranked <- add_sql(
    hashed_sql(table, seed, strata), rank, "DENSE_RANK()",
    over_sql(c(parts, pile), sprintf(table$engine$order, digest))
  )
  # An engine can stop ranking at a constant. A stratum that is not listed keeps
  # a row, on which to fail.
  most <- double_digits(max(sizes, 1))
  kept <- select_sql("*", ranked, "WHERE", rank, "<=", most)
  if (!is.null(pile)) {
    earlier <- spare_name(table, "earlier")
    kept <- add_earlier_sql(table, kept, earlier, parts, pile, rank)
    rank <- paste(earlier, "+", rank)
  }
  size <- look_up_sql(table, strata, double_digits(sizes))
  select_sql(table$columns, kept, "WHERE", rank, "<= CAST(", size, "AS bigint)")
}

# Adds to rows that have a `rank` in their `pile` how many ids their stratum has
# in `earlier` piles. The last row of a pile has its count. Those rows alone
# meet on one node to sum the counts, and then each takes its sum back.
add_earlier_sql <- function(table, query, earlier, parts, pile, rank) {
  count <- spare_name(table, "count")
  sum <- spare_name(table, "sum")
  query <- add_sql(
    query, count, sprintf("CASE WHEN LEAD(%s)", rank),
    over_sql(c(parts, pile), rank), "IS NULL THEN", rank, "END"
  )
  unless_last <- paste("CASE WHEN", count, "IS NULL THEN", pile, "END")
  query <- add_sql(
    query, sum,
    sprintf("SUM(%s)", count), over_sql(c(parts, unless_last), pile), "-", count
  )
  add_sql(query, earlier, sprintf("MAX(%s)", sum), over_sql(c(parts, pile)))
}
