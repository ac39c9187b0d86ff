# All that differs between the engines that can draw a keyed sample.
#   classes  those of its connections
#   quote    what stands around a name
#   unsafe   a pattern for the names that quotes don't protect
#   type     the name of the type of the expression %s
#   whole    a pattern for the types that hold whole numbers
#   text     a pattern for the other types whose text is as it is in R
#   bytes    the UTF-8 of the text of %s
#   hash     the SHA-256 of the prefix %s and the bytes %s, in the engine's form
#   hex      that form as hex digits
#   digest   that form as bytes, which no collation can reorder
#   ticket   the hex digits %s as an integer
#   double   the name of that type
#   fail     fails with the message %s, but only when it is evaluated
#   limit    the most ids that one node should gather from each of the others
#   trimmed  up to this size, it cuts groups down before it gathers them
engines <- list(
  postgresql = list(
    classes = c("PqConnection", "PostgreSQLConnection"),
    quote = "\"",
    # COALESCE() turns a domain into its base type.
    type = paste(
      "(SELECT CASE typtype WHEN 'e' THEN 'enum' ELSE format_type(oid, NULL)",
      "END FROM pg_type WHERE oid = pg_typeof(COALESCE(%s, NULL)))"
    ),
    whole = "^(smallint|integer|bigint)$",
    text = "^(text|character varying|citext|enum|uuid)$",
    bytes = "convert_to(CAST(%s AS text), 'UTF8')",
    hash = "sha256(CAST('%s' AS bytea) || %s)",
    hex = "encode(%s, 'hex')",
    digest = "%s",
    ticket = "CAST(CAST('x' || %s AS bit(52)) AS bigint)",
    double = "double precision",
    # No function raises an error, but a failed cast quotes its input. The
    # planner would try a cast of a constant, which concat() prevents.
    fail = "CAST(concat('%s') AS boolean)",
    limit = Inf,
    trimmed = Inf
  ),
  duckdb = list(
    classes = "duckdb_connection",
    quote = "\"",
    type = "typeof(%s)",
    whole = "^U?((TINY|SMALL|BIG|HUGE)INT|INTEGER)$",
    text = "^(VARCHAR( COLLATE .*)?|ENUM\\(.*\\)|UUID)$",
    bytes = "encode(CAST(%s AS VARCHAR))",
    hash = "sha256(CAST('%s' AS BLOB) || %s)",
    hex = "%s",
    # The digits' own bytes sort alike, and unhex() is slow.
    digest = "encode(%s)",
    ticket = "CAST('0x' || %s AS BIGINT)",
    double = "DOUBLE",
    fail = "CAST(error('%s') AS BOOLEAN)",
    limit = Inf,
    trimmed = Inf
  ),
  spark = list(
    classes = "spark_connection",
    quote = "`",
    # Spark substitutes its variables before it parses a query.
    unsafe = "\\$\\{",
    type = "typeof(%s)",
    whole = "^(tiny|small|big)?int$",
    text = "^(string|varchar\\([0-9]+\\))( collate .*)?$",
    bytes = "CAST(CAST(%s AS STRING) AS BINARY)",
    hash = "sha2(concat(CAST('%s' AS BINARY), %s), 256)",
    hex = "%s",
    digest = "unhex(%s)",
    ticket = "CAST(conv(%s, 16, 10) AS BIGINT)",
    double = "DOUBLE",
    fail = "CAST(raise_error('%s') AS BOOLEAN)",
    # Each task also allocates room for twice a LIMIT, however few its rows.
    limit = 1e5,
    # The default of spark.sql.optimizer.windowGroupLimitThreshold.
    trimmed = 1000
  )
)

# The engine of a connection. `subject` says how `argument` holds it.
connection_engine <- function(connection, argument, subject) {
  engine <- Find(\(engine) inherits(connection, engine$classes), engines)
  if (is.null(engine)) {
    abort_engine(argument, subject, describe(connection))
  }
  engine
}

abort_engine <- function(argument, ...) {
  abort_argument(
    argument, "must stand for PostgreSQL, DuckDB or Spark, but ", ...,
    hint = paste(
      "Fetch the rows in chunks, and fold sample_keyed() over them, as",
      "vignette(\"large-data\", package = \"unbiasedsample\") shows."
    )
  )
}

quote_names <- function(names, engine, argument) {
  names <- as_utf8(as.vector(names))
  is_bad <- is.na(names) | !nzchar(names) | !validUTF8(names)
  for (pattern in engine$unsafe) {
    is_bad <- is_bad | grepl(pattern, names, useBytes = TRUE)
  }
  if (any(is_bad)) {
    abort_argument(
      argument, "has a name that can't be quoted in this engine's SQL: ",
      describe(names[[which.max(is_bad)]])
    )
  }
  quote <- engine$quote
  doubled <- gsub(quote, strrep(quote, 2L), names, fixed = TRUE)
  paste0(quote, doubled, quote, recycle0 = TRUE)
}
