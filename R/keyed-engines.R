# All that differs between the engines that can draw a keyed sample.
#   classes  those of its usual connections
#   version  a pattern for what its version() gives
#   caseless whether its names ignore case
#   quote    what stands around a name
#   unsafe   a pattern for the names that quotes don't protect
#   type     the name of the type of the expression %s
#   whole    a pattern for the types that hold whole numbers
#   decimal  a pattern for the exact types that may hold fractions
#   text     a pattern for the other types whose text is as it is in R
#   logical  a pattern for the types of logicals, and of a bare NULL
#   bytes    the UTF-8 of the text of %s
#   to_hex   the bytes %s as hex digits
#   from_hex the hex digits %s as bytes
#   hash     the SHA-256 of the prefix %s and the bytes %s, in the engine's form
#   hex      that form as hex digits
#   digest   that form as bytes, which no collation can reorder
#   order    what sorts as the digest %s does
#   bound    the text %s, of hex digits, in the form of `digest`
#   rarely   whether the digest %s is below %s, where it seldom is
#   ticket   the hex digits %s as an integer
#   double   the name of that type
#   fail     fails with the message %s, but only when it is evaluated
#   map      if it has one, the value in the JSON %s of the bytes %s in hex
#   fence    a SELECT %s that no filter is pushed into, or else
#   opaque   a value %s that no filter is pushed below
#   spread   whether its rows are spread over nodes
engines <- list(
  postgresql = list(
    classes = c("PqConnection", "PostgreSQLConnection"),
    version = "^PostgreSQL",
    caseless = FALSE,
    quote = "\"",
    # COALESCE() turns a domain into its base type.
    type = paste(
      "(SELECT CASE typtype WHEN 'e' THEN 'enum' ELSE format_type(oid, NULL)",
      "END FROM pg_type WHERE oid = pg_typeof(COALESCE(%s, NULL)))"
    ),
    whole = "^(smallint|integer|bigint)$",
    decimal = "^numeric$",
    text = "^(text|character varying|citext|enum|uuid)$",
    logical = "^boolean$",
    bytes = "convert_to(CAST(%s AS text), 'UTF8')",
    to_hex = "encode(%s, 'hex')",
    from_hex = "decode('%s', 'hex')",
    hash = "sha256(CAST('%s' AS bytea) || %s)",
    hex = "encode(%s, 'hex')",
    digest = "%s",
    order = "%s",
    bound = "decode(%s, 'hex')",
    # It guesses that `<` keeps a third of the rows, and `=` one in 200. It
    # hashes in parallel only if it expects few.
    rarely = "sign(byteacmp(%s, %s)) = -1",
    ticket = "CAST(CAST('x' || %s AS bit(52)) AS bigint)",
    double = "double precision",
    # No function raises an error, but a failed cast quotes its input. The
    # planner would try a cast of a constant, which concat() prevents.
    fail = "CAST(concat('%s') AS boolean)",
    # It would take many seconds to compile a long CASE.
    map = "CAST('%s' AS jsonb) ->> encode(%s, 'hex')",
    # A bare 0 would also keep it from hashing in parallel.
    fence = "%s OFFSET CAST('0' AS bigint)",
    opaque = "%s",
    spread = FALSE
  ),
  duckdb = list(
    classes = "duckdb_connection",
    version = "^v[0-9]",
    caseless = TRUE,
    quote = "\"",
    type = "typeof(%s)",
    whole = "^U?((TINY|SMALL|BIG|HUGE)INT|INTEGER)$",
    decimal = "^DECIMAL\\([0-9, ]+\\)$",
    text = "^(VARCHAR( COLLATE .*)?|ENUM\\(.*\\)|UUID)$",
    logical = "^(BOOLEAN|\"?NULL\"?)$",
    bytes = "encode(CAST(%s AS VARCHAR))",
    to_hex = "hex(%s)",
    from_hex = "unhex('%s')",
    hash = "sha256(CAST('%s' AS BLOB) || %s)",
    hex = "%s",
    # The digits' own bytes sort alike, and unhex() is slow.
    digest = "encode(%s)",
    # The first 128 bits, as in memory. They sort twice as fast as the digits.
    order = "CAST(left(decode(%s), 32) AS UUID)",
    bound = "encode(%s)",
    rarely = "%s < %s",
    ticket = "CAST('0x' || %s AS BIGINT)",
    double = "DOUBLE",
    fail = "CAST(error('%s') AS BOOLEAN)",
    fence = "%s",
    # A filter on a volatile column stays above the SELECT that computes it.
    opaque = "CASE WHEN random() >= 0 THEN %s END",
    spread = FALSE
  ),
  spark = list(
    classes = "spark_connection",
    version = "^[0-9]",
    caseless = TRUE,
    quote = "`",
    # Spark substitutes its variables before it parses a query.
    unsafe = "\\$\\{",
    type = "typeof(%s)",
    whole = "^(tiny|small|big)?int$",
    decimal = "^decimal\\([0-9, ]+\\)$",
    text = "^(string|varchar\\([0-9]+\\))( collate .*)?$",
    logical = "^(boolean|void|null)$",
    bytes = "CAST(CAST(%s AS STRING) AS BINARY)",
    to_hex = "hex(%s)",
    from_hex = "unhex('%s')",
    hash = "sha2(concat(CAST('%s' AS BINARY), %s), 256)",
    hex = "%s",
    digest = "unhex(%s)",
    order = "%s",
    bound = "unhex(%s)",
    rarely = "%s < %s",
    ticket = "CAST(conv(%s, 16, 10) AS BIGINT)",
    double = "DOUBLE",
    fail = "CAST(raise_error('%s') AS BOOLEAN)",
    fence = "%s",
    # Likewise. Spark knows the range of rand(), and would drop a test of it.
    opaque = "CASE WHEN spark_partition_id() >= 0 THEN %s END",
    spread = TRUE
  )
)

# The engine that a connection's class stands for, in a list, or else none.
usual_engine <- function(connection) {
  Filter(function(engine) inherits(connection, engine$classes), engines)
}

# The engine of a connection. A class does not tell: Redshift comes as
# PostgreSQL, and a pool hides what it holds. So the engine must hash an id as R
# does. `subject` says how `argument` holds the connection.
ask_engine <- function(connection, argument, subject) {
  usual <- usual_engine(connection)
  is_connection <- inherits(connection, c("DBIConnection", "Pool"))
  if (length(usual) == 0L && !is_connection) {
    abort_engine(argument, subject, describe(connection))
  }
  faults <- NULL
  for (engine in if (length(usual) > 0L) usual else likeliest(connection)) {
    fault <- hashing_fault(engine, connection)
    if (is.null(fault)) {
      return(engine)
    }
    faults <- c(faults, fault)
  }
  abort_engine(
    argument, subject, describe(connection), ", which failed a test of its ",
    "hashing: ", sub("[.\n]+$", "", faults[[1L]], useBytes = TRUE)
  )
}

# The engines, with first the one that a connection says it is. A query in
# another's SQL would fail, and so end a transaction. All three have version().
likeliest <- function(connection) {
  version <- tryCatch(
    as.character(DBI::dbGetQuery(connection, "SELECT version() AS name")[[1L]]),
    error = function(error) NULL
  )
  fits <- vapply(engines, function(engine) {
    any(grepl(engine$version, version, useBytes = TRUE))
  }, NA)
  engines[order(!fits)]
}

# Why a connection does not give R's ticket in the engine's SQL, or NULL.
hashing_fault <- function(engine, connection) {
  ticket <- ticket_sql(engine, sprintf(engine$bytes, "7"), "test")
  expected <- double_digits(floor(keyed_uniform(7, "test") * 2^52))
  query <- sprintf("CASE WHEN %s = %s THEN 1 ELSE 0 END", ticket, expected)
  # RPostgreSQL reports a failure as a warning, and then gives NULL.
  warned <- NULL
  tryCatch(
    withCallingHandlers(
      if (ask_number(connection, query) != 1) "it gave another digest than R",
      warning = function(warning) {
        warned <<- conditionMessage(warning)
        invokeRestart("muffleWarning")
      }
    ),
    error = function(error) c(warned, conditionMessage(error))[[1L]]
  )
}

# The value of an SQL expression that gives one number.
ask_number <- function(connection, expression) {
  query <- paste("SELECT", expression, "AS answer")
  read_numbers(DBI::dbGetQuery(connection, query)[[1L]], "x")
}

abort_engine <- function(argument, ...) {
  abort_argument(
    argument, "must stand for PostgreSQL 11, DuckDB 1.1, Spark 3.1 or later, ",
    "but ", ...,
    hint = paste(
      "With any other engine, fetch the rows in chunks, and fold",
      "sample_keyed() over them, as",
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
