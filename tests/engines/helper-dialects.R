# What the tests and the benchmark need to know of each engine:
#   text       the name of that type
#   double     the name of that type
#   unhex      the text whose UTF-8 has the hex digits %s
#   create     makes the table %s from a query
#   series     the numbers i from 1 to %d
#   analyze    readies a new table, as the server would in time
#   setup      statements to run first
#   caseless   each way to make the text %s equal to itself in any case
#   random     a new number from 0 to 1 for each row
#   accepted   values of further types that can be ids, named by their text
#   refused    values of types that can't
dialects <- list(
  postgresql = list(
    text = "text",
    double = "double precision",
    unhex = "convert_from(decode('%s', 'hex'), 'UTF8')",
    create = "CREATE TABLE %s AS",
    series = "generate_series(1, %d) AS series(i)",
    analyze = "VACUUM ANALYZE",
    setup = c(
      paste(
        "CREATE COLLATION caseless (provider = icu,",
        "locale = 'da-u-ks-level2', deterministic = false)"
      ),
      "CREATE DOMAIN code AS integer", "CREATE DOMAIN price AS numeric",
      "CREATE TYPE mood AS ENUM ('glad')", "CREATE EXTENSION citext"
    ),
    caseless = c("%s COLLATE caseless", "CAST(%s AS citext)"),
    random = "random()",
    accepted = c(
      "7" = "CAST(7 AS code)", "1" = "CAST(1 AS price)",
      glad = "CAST('glad' AS mood)",
      Ab = "CAST('Ab' AS citext)",
      "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11" =
        "CAST('A0EEBC999C0B4EF8BB6D6BB9BD380A11' AS uuid)"
    ),
    refused = c("CAST('a' AS char(3))", "ARRAY[1]")
  ),
  duckdb = list(
    text = "VARCHAR",
    double = "DOUBLE",
    unhex = "decode(unhex('%s'))",
    create = "CREATE TABLE %s AS",
    series = "generate_series(1, %d) AS series(i)",
    setup = "SET threads = 4",
    caseless = "%s COLLATE NOCASE",
    random = "random()",
    accepted = c(
      "18446744073709551615" = "CAST('18446744073709551615' AS UBIGINT)",
      glad = "CAST('glad' AS ENUM ('glad'))",
      "a\nb" = "CAST('a\nb' AS ENUM ('a\nb'))",
      "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11" =
        "CAST('A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11' AS UUID)"
    ),
    refused = c("CAST('a' AS BLOB)", "[1]", "['a']")
  ),
  spark = list(
    text = "STRING",
    double = "DOUBLE",
    unhex = "CAST(unhex('%s') AS STRING)",
    create = "CREATE TABLE %s USING parquet AS",
    series = "range(1, %d + 1) AS series(i)",
    caseless = "%s COLLATE UTF8_LCASE",
    random = "rand()",
    accepted = c("7" = "CAST(7 AS TINYINT)"),
    refused = c("CAST('a' AS BINARY)", "array(1)")
  )
)

# The engine of tools/with-engines.sh, until `frame` ends. `root` is the
# checkout.
local_engine <- function(env, root = "../..") {
  choice <- Sys.getenv("ENGINE")
  if (!nzchar(choice)) stop("Run this through tools/with-engines.sh.")
  connection <- connect_engine(choice, root)
  name <- sub("-.*", "", choice)
  withr::defer(DBI::dbDisconnect(connection), env)
  engine <- c(dialects[[name]], list(name = name, connection = connection))
  for (statement in engine$setup) DBI::dbExecute(connection, statement)
  engine
}

query_table <- function(engine, ...) {
  dplyr::tbl(engine$connection, dbplyr::sql(paste(...)))
}

new_table <- function(engine, name, ...) {
  DBI::dbExecute(engine$connection, paste(sprintf(engine$create, name), ...))
  query_table(engine, "SELECT * FROM", name)
}
