# A connection whose class says nothing of the engine behind it, or the wrong
# thing. `rewrite` changes each query on its way there.
served_class(
  "front_connection",
  contains = "DBIConnection", slots = c(behind = "ANY", rewrite = "function")
)
served_class("PqConnection", contains = "front_connection")
registerS3method(
  "dbplyr_edition", "front_connection", function(con) 2L, asNamespace("dbplyr")
)
served_method(
  "dbSendQuery", c("front_connection", "character"),
  function(conn, statement, ...) {
    statement <- conn@rewrite(as.character(statement))
    result <- DBI::dbSendQuery(conn@behind, statement)
    on.exit(DBI::dbClearResult(result))
    methods::new("served_result", rows = DBI::dbFetch(result, -1L))
  }
)
served_method(
  "dbQuoteIdentifier", c("front_connection", "character"),
  function(conn, x, ...) DBI::dbQuoteIdentifier(conn@behind, x)
)

behind <- function(engine, rewrite = identity, class = "front_connection") {
  front <- methods::new(class, behind = engine$connection, rewrite = rewrite)
  dplyr::tbl(front, dbplyr::sql("SELECT * FROM visits"))
}

test_that("the engine is known behind a driver of another class", {
  table <- behind(engine)
  expect_rows_of_r(table, visits, "id", 4, "site", seed = 1)
  expect_identical(
    keyed_sql(dbplyr::remote_con(table), "id", 1),
    keyed_sql(engine$name, "id", 1)
  )
})

test_that("the engine is refused if it hashes otherwise, or not at all", {
  classes <- "front_connection"
  if (engine$name == "postgresql") classes <- c(classes, "PqConnection")
  for (class in classes) {
    for (rewrite in list(
      function(query) gsub("sha2", "absent", query),
      function(query) sub("'[0-9a-f]{64}'", "'other'", query)
    )) {
      expect_refusal(
        sample_keyed(behind(engine, rewrite, class), "id", 1, seed = 1), "x",
        "PostgreSQL 11, DuckDB 1.1.*failed a test"
      )
    }
  }
})

test_that("asking for the engine does not end a transaction", {
  skip_if(engine$name == "spark", "Spark has no transactions")
  DBI::dbExecute(engine$connection, "BEGIN")
  withr::defer(DBI::dbExecute(engine$connection, "ROLLBACK"))
  expect_rows_of_r(behind(engine), visits, "id", 4, seed = 1)
})
