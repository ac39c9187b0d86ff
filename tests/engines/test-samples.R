table <- engine$visits

test_that("the engine gives R's rows for a size, groups and a chance", {
  for (id in c("id", "name")) {
    expect_rows_of_r(table, visits, id, 25, seed = 1)
    expect_rows_of_r(table, visits, id, 4, "site", seed = 1)
    expect_rows_of_r(table, visits, id, 3, c("site", "arm"), seed = 1)
    expect_rows_of_r(table, visits, id, chance = 0.1, seed = 1)
  }
})

test_that("the engine gives no rows, or all of them", {
  for (size in c(0, 1e5, 2^52)) {
    expect_rows_of_r(table, visits, "id", size, seed = 1)
    expect_rows_of_r(table, visits, "id", size, "site", seed = 1)
  }
  expect_rows_of_r(table, visits, "id", chance = 0, seed = 1)
  expect_rows_of_r(table, visits, "id", chance = 1, seed = 1)
  none <- dplyr::filter(table, n < 0L)
  expect_rows_of_r(none, visits[0L, ], "id", 5, seed = 1)
})

test_that("the engine reads sizes as R does", {
  expect_rows_of_r(table, visits, "id", 0.29 * 100, seed = 1)
  expect_rows_of_r(table, visits, "id", 2.9, seed = 1)
  expect_refusal(sample_keyed(table, "id", seed = 1), "size")
  expect_refusal(sample_keyed(table, "id", 1:2, seed = 1), "size")
})

test_that("the engine samples in the middle of a pipeline", {
  pipeline <- function(x) {
    x |>
      dplyr::filter(n > 100L) |>
      dplyr::arrange(dplyr::desc(n)) |>
      utils::head(2000L) |>
      dplyr::transmute(n, arm, id = id + 1L) |>
      dplyr::group_by(arm) |>
      sample_keyed("id", 9, seed = "pipe") |>
      dplyr::filter(n > 1500L)
  }
  drawn <- pipeline(table)
  expect_s3_class(drawn, "tbl_lazy")
  expect_identical(colnames(drawn), c("n", "arm", "id"))
  expect_identical(dplyr::group_vars(drawn), "arm")
  expect_identical(row_numbers(drawn), sort(pipeline(visits)$n))
  twice <- function(x) {
    sample_keyed(x, "id", 50, "arm", seed = 1) |>
      sample_keyed("name", 5, seed = 2)
  }
  expect_identical(row_numbers(twice(table)), sort(twice(visits)$n))
})

test_that("the engine keeps the order of window functions", {
  latest <- dplyr::group_by(table, id) |>
    dbplyr::window_order(desc(n)) |>
    sample_keyed("id", chance = 0.1, seed = 1) |>
    dplyr::mutate(place = row_number()) |>
    dplyr::filter(place == 1L)
  drawn <- sample_keyed(visits, "id", chance = 0.1, seed = 1)
  expect_identical(
    row_numbers(latest), sort(as.vector(tapply(drawn$n, drawn$id, max)))
  )
})

test_that("the engine keeps a window's frame, and any order", {
  six <- values_table(engine, id = 1:6, g = rep(1L, 6L))
  sums <- dbplyr::window_order(six, id) |>
    dbplyr::window_frame(-1, 0) |>
    sample_keyed("id", chance = 1, seed = 1) |>
    dplyr::mutate(s = sum(id, na.rm = TRUE)) |>
    dplyr::collect()
  expect_identical(sort(as.double(sums$s)), c(1, 3, 5, 7, 9, 11))
  first <- function(x) {
    drawn <- sample_keyed(x, "id", 6, "g", seed = 1)
    # dbplyr says that it drops a subquery's ORDER BY, as it does for `x`.
    suppressWarnings(row_numbers(dplyr::filter(drawn, row_number() == 1L)))
  }
  expect_identical(first(dplyr::arrange(six, -n)), 6L)
  expect_identical(first(dplyr::arrange(six, dplyr::desc(n))), 6L)
  expect_identical(first(dplyr::arrange(six, g, abs(n - 4L))), 4L)
  # A NULL comes last here, and on some engines first under desc().
  gaps <- values_table(engine, id = 1:3, g = c(1, 1, 1), m = c(1, "NULL", 3))
  expect_identical(
    first(dplyr::arrange(gaps, -m)),
    row_numbers(utils::head(dplyr::arrange(gaps, -m), 1L))
  )
  lost <- dplyr::select(dbplyr::window_order(six, g), -g)
  if (length(dbplyr::op_sort(lost)) > 0L) {
    expect_warning(sample_keyed(lost, "id", 1, seed = 1), "can't keep")
  }
})

test_that("the engine meets a size after rows are deleted", {
  n <- 1:6000
  frame <- data.frame(n, id = n, name = paste0("p", n), site = n %% 3L)
  distinct <- new_table(
    engine, "people", "SELECT i AS n, CAST(i AS", engine$double, ") AS id,",
    "concat('p', i) AS name, NULLIF(i % 3, 0) AS site FROM",
    sprintf(engine$series, length(n))
  )
  draws <- list(
    function(x) sample_keyed(x, "id", 25, seed = 1),
    function(x) sample_keyed(x, "name", 4, "site", seed = 1)
  )
  drawn <- lapply(draws, function(draw) draw(distinct))
  check <- function() {
    for (i in 1:2) {
      expect_identical(row_numbers(drawn[[i]]), sort(draws[[i]](frame)$n))
    }
  }
  check()
  skip_if(engine$name == "spark", "Spark can't delete from such a table")
  DBI::dbExecute(
    engine$connection, "DELETE FROM people WHERE n > 90 AND site IS NULL"
  )
  frame <- frame[frame$n <= 90L | frame$site != 0L, ]
  check()
})

test_that("the engine takes keyed_sql() in a dplyr verb", {
  uniform <- dbplyr::sql(keyed_sql(engine$name, "code", "verb"))
  drawn <- dplyr::mutate(table, code = id + 1L) |>
    dplyr::collapse() |>
    dplyr::filter(!!uniform < 0.1)
  kept <- keyed_uniform(visits$id + 1L, "verb") < 0.1
  expect_identical(row_numbers(drawn), which(kept))
})
