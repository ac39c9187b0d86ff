# tests/engines runs this SQL on the engines themselves.

test_that("a seed reaches SQL only as its hash", {
  # FIPS 180-4's first example.
  hash <- "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
  shape <- function(sql) sub("'[0-9a-f]{64}'", "", sql)
  for (engine in c("postgresql", "duckdb", "spark")) {
    sql <- keyed_sql(engine, "id", "abc")
    expect_match(sql, hash)
    expect_identical(shape(keyed_sql(engine, "id", "'; \\ %s")), shape(sql))
  }
})

test_that("a name is quoted, and marked SQL is not", {
  skip_if_not_installed("DBI")
  skip_if_not_installed("dbplyr")
  has <- function(engine, id, text) {
    expect_match(keyed_sql(engine, id, 1), text, fixed = TRUE)
  }
  has("postgresql", "a\"b`\\1 %s", "(\"a\"\"b`\\1 %s\" AS")
  has("spark", "a\"b`\\1 %s", "(`a\"b``\\1 %s` AS")
  has("duckdb", iconv("\u00e9", "UTF-8", "latin1"), "\"\u00e9\"")
  has("duckdb", DBI::SQL("t.id + 1"), "((t.id + 1) AS")
  has("duckdb", dbplyr::sql("t.id"), "((t.id) AS")
  for (id in list(NA_character_, "", 1, c("a", "b"), DBI::SQL(NA_character_))) {
    expect_refusal(keyed_sql("duckdb", id, 1), "id")
  }
  expect_refusal(keyed_sql("spark", "${env:HOME}", 1), "id", "can't be quoted")
})

test_that("a connection stands for its engine", {
  classes <- c(
    PqConnection = "postgresql", PostgreSQLConnection = "postgresql",
    duckdb_connection = "duckdb", spark_connection = "spark"
  )
  for (class in names(classes)) {
    expect_identical(
      keyed_sql(structure(list(), class = c(class, "DBIConnection")), "id", 1),
      keyed_sql(classes[[class]], "id", 1)
    )
  }
})

test_that("any other engine gets an error that points to the fold", {
  skip_if_not_installed("DBI")
  skip_if_not_installed("dplyr")
  skip_if_not_installed("RSQLite")
  connection <- DBI::dbConnect(RSQLite::SQLite())
  withr::defer(DBI::dbDisconnect(connection))
  table <- dplyr::copy_to(connection, data.frame(id = 1:9), "ids")
  expect_refusal(sample_keyed(table, "id", 1, seed = 1), "x", "SQLite.*chunks")
  for (engine in list(connection, "sqlite", NA_character_, NULL)) {
    expect_refusal(keyed_sql(engine, "id", 1), "engine", "chunks")
  }
  expect_refusal(keyed_uniform(table, 1), "id", "not in memory")
  expect_refusal(sample_by(table, "id", 1), "x", "sample_keyed")
})
