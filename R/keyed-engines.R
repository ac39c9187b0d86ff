# All that differs between the engines that can draw a keyed sample.
#   classes  those of its usual connections
#   caseless whether its names ignore case
#   quote    what stands around a name
#   unsafe   a pattern for the names that quotes don't protect
#   type     the name of the type of the expression %s
#   whole    a pattern for the types that hold whole numbers
#   decimal  a pattern for the exact types that may hold fractions
#   text     a pattern for the other types whose text is as it is in R
#   bytes    the UTF-8 of the text of %s
#   hash     the SHA-256 of the prefix %s and the bytes %s, in the engine's form
#   hex      that form as hex digits
#   digest   that form as bytes, which no collation can reorder
#   literal  the hex digits %s in the form of `digest`
#   rarely   whether the digest %s is below %s, where it seldom is
#   ticket   the hex digits %s as an integer
#   double   the name of that type
#   fail     fails with the message %s, but only when it is evaluated
#   keeps    whether it computes a WITH query once, however often that is read
#   limit    the most ids that one node should gather from each of the others
#   trimmed  up to this size, it cuts groups down before it gathers them
engines <- list(
  postgresql = list(
    classes = c("PqConnection", "PostgreSQLConnection"),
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
    bytes = "convert_to(CAST(%s AS text), 'UTF8')",
    hash = "sha256(CAST('%s' AS bytea) || %s)",
    hex = "encode(%s, 'hex')",
    digest = "%s",
    literal = "decode('%s', 'hex')",
    # It guesses that `<` keeps a third of the rows, and `=` one in 200. It
    # hashes in parallel only if it expects few.
    rarely = "sign(byteacmp(%s, %s)) = -1",
    ticket = "CAST(CAST('x' || %s AS bit(52)) AS bigint)",
    double = "double precision",
    # No function raises an error, but a failed cast quotes its input. The
    # planner would try a cast of a constant, which concat() prevents.
    fail = "CAST(concat('%s') AS boolean)",
    keeps = TRUE,
    limit = Inf,
    trimmed = Inf
  ),
  duckdb = list(
    classes = "duckdb_connection",
    caseless = TRUE,
    quote = "\"",
    type = "typeof(%s)",
    whole = "^U?((TINY|SMALL|BIG|HUGE)INT|INTEGER)$",
    decimal = "^DECIMAL\\([0-9, ]+\\)$",
    text = "^(VARCHAR( COLLATE .*)?|ENUM\\(.*\\)|UUID)$",
    bytes = "encode(CAST(%s AS VARCHAR))",
    hash = "sha256(CAST('%s' AS BLOB) || %s)",
    hex = "%s",
    # The digits' own bytes sort alike, and unhex() is slow.
    digest = "encode(%s)",
    literal = "encode('%s')",
    rarely = "%s < %s",
    ticket = "CAST('0x' || %s AS BIGINT)",
    double = "DOUBLE",
    fail = "CAST(error('%s') AS BOOLEAN)",
    keeps = TRUE,
    limit = Inf,
    trimmed = Inf
  ),
  spark = list(
    classes = "spark_connection",
    caseless = TRUE,
    quote = "`",
    # Spark substitutes its variables before it parses a query.
    unsafe = "\\$\\{",
    type = "typeof(%s)",
    whole = "^(tiny|small|big)?int$",
    decimal = "^decimal\\([0-9, ]+\\)$",
    text = "^(string|varchar\\([0-9]+\\))( collate .*)?$",
    bytes = "CAST(CAST(%s AS STRING) AS BINARY)",
    hash = "sha2(concat(CAST('%s' AS BINARY), %s), 256)",
    hex = "%s",
    digest = "unhex(%s)",
    literal = "unhex('%s')",
    rarely = "%s < %s",
    ticket = "CAST(conv(%s, 16, 10) AS BIGINT)",
    double = "DOUBLE",
    fail = "CAST(raise_error('%s') AS BOOLEAN)",
    keeps = FALSE,
    # Each task also allocates room for twice a LIMIT, however few its rows.
    limit = 1e5,
    # The default of spark.sql.optimizer.windowGroupLimitThreshold.
    trimmed = 1000
  )
)

# The engine that a connection's class stands for, in a list, or else none.
usual_engine <- function(connection) {
  Filter(function(engine) inherits(connection, engine$classes), engines)
}

# The engine of a connection. A class does not tell: Redshift comes as
# PostgreSQL, and a pool hides what it holds. So the engine must hash an id as R
# does. A failed query ends a transaction in PostgreSQL, which is asked first.
# `subject` says how `argument` holds the connection.
ask_engine <- function(connection, argument, subject) {
  usual <- usual_engine(connection)
  is_connection <- inherits(connection, c("DBIConnection", "Pool"))
  if (length(usual) == 0L && !is_connection) {
    abort_engine(argument, subject, describe(connection))
  }
  faults <- NULL
  for (engine in if (length(usual) > 0L) usual else engines) {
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
