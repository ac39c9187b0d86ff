# Pipelines on which a query that reads `x` twice, or that lets a filter into
# it, gives wrong rows. Some need more rows than test-pipelines.R has.

test_that("no row comes from beyond a head()", {
  skip_if_not(engine$name == "duckdb", "only DuckDB keeps the order of rows")
  table <- new_table(
    engine, "in_turn", "SELECT i AS n, i % 1000 AS id FROM",
    sprintf(engine$series, 200000L)
  )
  x <- utils::head(dplyr::filter(table, n > 10L), 3000L)
  frame <- data.frame(n = 11:3010, id = 11:3010 %% 1000L)
  for (seed in 1:5) expect_rows_of_r(x, frame, "id", 1, seed = seed)
})

test_that("a size is met by a table that has other rows each time", {
  table <- new_table(
    engine, "many", "SELECT i AS n, i % 100000 AS id FROM",
    sprintf(engine$series, 300000L)
  )
  for (x in list(
    unstable_steps(engine)$slice_sample(table, 500L),
    utils::head(dplyr::count(table, id), 500L),
    dplyr::transmute(
      dplyr::filter(table, n <= 5000L),
      id = !!dbplyr::sql(sprintf("floor(%s * 1e9)", engine$random))
    )
  )) {
    drawn <- dplyr::collect(sample_keyed(x, "id", 100, seed = 1))
    expect_length(unique(drawn$id), 100L)
  }
})

test_that("a random id is hashed as it is returned", {
  id <- dbplyr::sql(sprintf("floor(%s * 1e9)", engine$random))
  x <- dplyr::transmute(engine$visits, id = !!id)
  ids <- dplyr::collect(sample_keyed(x, "id", chance = 0.2, seed = 1))$id
  expect_gt(length(ids), 400L)
  expect_lt(max(keyed_uniform(as.double(ids), 1)), 0.2)
})

test_that("a table that is sometimes empty is not taken for a stream", {
  x <- query_table(
    engine, "SELECT * FROM visits WHERE n <= 2 AND", engine$random, "< 0.5"
  )
  for (seed in 1:8) {
    expect_true(all(row_numbers(sample_keyed(x, "n", 1, seed = seed)) <= 2L))
  }
})

for (way in seq_along(engine$caseless)) {
  test_that(paste("ids that are equal but for case stay merged, way", way), {
    mail <- "concat(CASE WHEN i <= 3000 THEN 'u' ELSE 'U' END, i % 3000)"
    quietly({
      table <- new_table(
        engine, paste0("mails_", way), "SELECT i AS n,",
        sprintf(engine$caseless[[way]], mail), "AS id FROM",
        sprintf(engine$series, 6000L)
      )
      counted <- dplyr::count(dplyr::select(table, id), id)
      expect_identical(
        row_numbers(sample_keyed(counted, "id", 5, seed = 1)), rep(2L, 5L)
      )
      drawn <- dplyr::distinct(table, id) |>
        sample_keyed("id", chance = 0.1, seed = 1) |>
        dplyr::collect()
      # Four standard deviations, which a chance for each spelling exceeds.
      expect_lt(abs(nrow(drawn) - 300), 66)

      stored <- data.frame(n = 1:6000)
      stored$id <- paste0(rep(c("u", "U"), each = 3000L), stored$n %% 3000L)
      either <- sample_keyed(stored, "id", chance = 0.1, seed = 1)$id
      expect_gt(length(unique(tolower(either))) - 300, 66)
      expect_rows_of_r(table, stored, "id", 5, seed = 1)
      expect_rows_of_r(table, stored, "id", chance = 0.1, seed = 1)
    })
  })
}

test_that("a table may have a name that the query uses", {
  for (name in c("keyed_passed", "keyed_digest", "source")) {
    table <- new_table(engine, name, "SELECT n, n AS id FROM visits")
    drawn <- sample_keyed(table, "id", 15, seed = 1)
    frame <- data.frame(n = visits$n, id = visits$n)
    if (engine$name != "spark") {
      delete <- paste("DELETE FROM", name, "WHERE n > 200")
      DBI::dbExecute(engine$connection, delete)
      frame <- frame[1:200, ]
    }
    expect_identical(
      row_numbers(drawn), sort(sample_keyed(frame, "id", 15, seed = 1)$n)
    )
  }
})

test_that("ranking in piles gives R's rows at any size", {
  skip_if(engine$name == "duckdb", "DuckDB can't cut a digest into piles")
  local_piles()
  for (size in c(0, 1, 2, 255, 467, 1e9)) {
    expect_rows_of_r(engine$visits, visits, "id", size, seed = 1)
    expect_rows_of_r(engine$visits, visits, "n", size, "site", seed = 1)
  }
})
