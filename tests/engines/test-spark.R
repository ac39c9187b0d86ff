skip_if_not(engine$name == "spark", "the engine is not Spark")

test_that("Spark gives the same rows in 1, 7 and 64 partitions", {
  for (count in c(1L, 7L, 64L)) {
    table <- query_table(
      engine, sprintf("SELECT /*+ REPARTITION(%d) */ * FROM visits", count)
    )
    parts <- dplyr::transmute(table, part = dbplyr::sql("spark_partition_id()"))
    expect_length(unique(dplyr::collect(parts)$part), count)
    expect_rows_of_r(table, visits, "name", 25, seed = 1)
    expect_rows_of_r(table, visits, "id", 4, "site", seed = 1)
    expect_rows_of_r(table, visits, "id", chance = 0.1, seed = 1)
  }
})

test_that("Spark gives R's rows for large sizes", {
  n <- 1:300000
  frame <- data.frame(n, id = n %/% 2L, site = n %% 2L)
  table <- query_table(
    engine, "SELECT i AS n, i DIV 2 AS id, i % 2 AS site FROM",
    sprintf(engine$series, length(n))
  )
  expect_rows_of_r(table, frame, "id", 1001, "site", seed = 1)
  expect_rows_of_r(table, frame, "id", 100001, seed = 1)
})

# The steps of a query's two plans, each from the last to the first.
plans_of <- function(table) {
  query <- paste("EXPLAIN COST", dbplyr::sql_render(table))
  text <- DBI::dbGetQuery(dbplyr::remote_con(table), query)[[1L]]
  plans <- strsplit(strsplit(text, "== Physical Plan ==")[[1L]], "\n")
  list(logical = plans[[1L]], physical = plans[[2L]])
}

plan <- function(...) plans_of(sample_keyed(engine$visits, ..., seed = 1))
plans <- list(
  few = plan("id", 5), many = plan("name", 1e9),
  strata = plan("id", 1001, "arm"),
  listed = plan("id", c("0" = 1, "1" = 2), "arm"),
  chance = plan("id", chance = 0.1)
)

test_that("Spark reads and hashes each row once", {
  for (steps in plans) {
    logical <- steps$logical
    expect_length(unlist(regmatches(logical, gregexpr("sha2", logical))), 1L)
    expect_length(grep("FileScan", steps$physical), 1L)
  }
})

test_that("no step gathers the table, or a stratum, on one node", {
  steps <- lapply(plans, `[[`, "physical")
  expect_false(any(grepl("SinglePartition", unlist(steps))))
  naive <- query_table(engine, "SELECT rank() OVER (ORDER BY id) FROM visits")
  expect_match(plans_of(naive)$physical, "SinglePartition", all = FALSE)

  # Each exchange is by pile, which Spark names as a window's own column.
  exchanges <- grep("Exchange", unlist(steps), value = TRUE)
  expect_match(exchanges, "hashpartitioning\\(.*_w[0-9]")
  expect_false(any(grepl("Exchange", steps$chance)))
  # For a small size, each node first cuts down its own rows.
  expect_match(steps$few, "WindowGroupLimit .* Partial", all = FALSE)
})
