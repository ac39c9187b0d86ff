engine <- running$spark
skip_if(is.null(engine), "Spark was not chosen")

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

test_that("Spark gives R's rows for sizes that it finds in two steps", {
  n <- 1:300000
  frame <- data.frame(n, id = n %/% 2L, site = n %% 2L)
  table <- query_table(
    engine, "SELECT i AS n, i DIV 2 AS id, i % 2 AS site FROM",
    sprintf(engine$series, length(n))
  )
  expect_rows_of_r(table, frame, "id", 1001, "site", seed = 1)
  for (size in 100001 + 0:1) {
    drawn <- sample_keyed(table, "id", size, seed = 1)
    sums <- dplyr::summarise(drawn, n = n(), sum = sum(n, na.rm = TRUE))
    rows <- sample_keyed(frame, "id", size, seed = 1)$n
    expect_identical(
      as.double(dplyr::collect(sums)), c(length(rows), sum(as.double(rows)))
    )
  }
})

# The steps of a query's two plans, each from the last to the first.
plans_of <- function(table) {
  query <- paste("EXPLAIN COST", dbplyr::sql_render(table))
  text <- DBI::dbGetQuery(engine$connection, query)[[1L]]
  plans <- strsplit(strsplit(text, "== Physical Plan ==")[[1L]], "\n")
  list(logical = plans[[1L]], physical = plans[[2L]])
}

plan <- function(...) plans_of(sample_keyed(engine$visits, ..., seed = 1))
plans <- list(
  size = plan("id", 5), text = plan("name", 1e5),
  few = plan("id", 1000, "arm"), many = plan("id", 1001, "arm"),
  chance = plan("id", chance = 0.1)
)

test_that("Spark hashes each row or id once", {
  for (steps in lapply(plans, `[[`, "logical")) {
    expect_length(unlist(regmatches(steps, gregexpr("sha2", steps))), 1L)
  }
})

test_that("no step gathers the table on one node", {
  steps <- lapply(plans, `[[`, "physical")
  expect_false(any(grepl("SinglePartition", unlist(steps))))
  naive <- query_table(engine, "SELECT rank() OVER (ORDER BY id) FROM visits")
  expect_match(plans_of(naive)$physical, "SinglePartition", all = FALSE)

  # Each node cuts down its own rows before a group is gathered.
  expect_match(steps$size, "TakeOrderedAndProject\\(limit=5,", all = FALSE)
  expect_match(steps$few, "WindowGroupLimit .* Partial", all = FALSE)
  exchanges <- grep("Exchange hashpartitioning", steps$many, value = TRUE)
  expect_match(exchanges[[2L]], "arm#\\d+L?, _w")

  # For a large size, all that is gathered is a count for each pile.
  steps <- plan("id", 1e9)$physical
  expect_false(any(grepl("TakeOrdered", steps)))
  expect_match(
    steps[grep("SinglePartition", steps) + 1L],
    "HashAggregate\\(keys=\\[pile#\\d+\\], functions=\\[count"
  )
})
