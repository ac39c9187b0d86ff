double <- engine$double
test_that("the engine takes the types whose text is as in R", {
  values <- c(
    "-7" = "CAST(-7 AS smallint)", "7" = "CAST(7 AS integer)",
    "a " = "CAST('a ' AS varchar(9))", engine$accepted,
    "-1000000000" = "CAST(-1000000000 AS decimal(10, 0))",
    "12345678901234567891" = "CAST('12345678901234567891' AS decimal(22, 2))",
    "9007199254740991" = sprintf("CAST('9007199254740991' AS %s)", double),
    "0" = sprintf("CAST('-0' AS %s)", double)
  )
  for (place in seq_along(values)) {
    table <- quietly(values_table(engine, id = values[[place]]))
    edge <- keyed_uniform(names(values)[[place]], 1)
    count <- function(...) {
      length(quietly(row_numbers(sample_keyed(table, "id", ..., seed = 1))))
    }
    expect_identical(
      c(count(chance = edge), count(chance = edge + 2^-53), count(1)),
      c(0L, 1L, 1L)
    )
  }
})

test_that("the engine refuses other types, even with no rows", {
  values <- c("CAST(1 AS real)", "DATE '2020-01-01'", "TRUE", engine$refused)
  for (value in values) {
    table <- dplyr::filter(values_table(engine, id = value), n < 0L)
    expect_refusal(sample_keyed(table, "id", 1, seed = 1), "id", "the type")
  }
})

test_that("the engine refuses a number that R would, now or later", {
  values <- c(
    "CAST(1.5 AS decimal(9, 2))",
    sprintf("CAST('%s' AS %s)", c("0.5", "9007199254740992", "NaN"), double)
  )
  for (value in values) {
    table <- values_table(engine, id = value)
    expect_refusal(sample_keyed(table, "id", 1, seed = 1), "id", "be whole")
  }
  query <- sprintf("SELECT CAST(1 AS %s) id", double)
  table <- new_table(engine, "reals", query)
  drawn <- sample_keyed(table, "id", chance = 1, seed = 1)
  DBI::dbExecute(engine$connection, "INSERT INTO reals VALUES (2.5)")
  expect_error(dplyr::collect(drawn), "is not whole")
})

test_that("the engine never takes one column for another by its case", {
  table <- dplyr::mutate(values_table(engine, id = 1:6), ID = id + 100L)
  if (engine$name == "postgresql") {
    frame <- data.frame(ID = 101:106, n = 1:6)
    expect_rows_of_r(table, frame, "ID", 3, seed = 1)
  } else {
    expect_refusal(sample_keyed(table, "ID", 3, seed = 1), "x", "tell apart")
  }
})

test_that("the engine neither draws nor drops a NULL id", {
  table <- new_table(
    engine, "growing", "SELECT i AS n, i AS id, 1 AS site FROM",
    sprintf(engine$series, 20L)
  )
  draws <- list(
    function(x) sample_keyed(x, "id", 5, seed = 1),
    function(x) sample_keyed(x, "id", 5, "site", seed = 1),
    function(x) sample_keyed(x, "id", chance = 0.5, seed = 1)
  )
  before <- lapply(draws, function(draw) draw(table))
  rows <- lapply(before, row_numbers)
  insert <- "INSERT INTO growing VALUES (21, NULL, 1)"
  DBI::dbExecute(engine$connection, insert)
  others <- dplyr::transmute(table, id)
  joined <- dplyr::inner_join(table, others, by = "id")
  for (i in seq_along(draws)) {
    expect_refusal(draws[[i]](table), "id", "has a NULL")
    expect_error(dplyr::collect(before[[i]]), "The id of a row is NULL")
    expect_identical(row_numbers(draws[[i]](joined)), rows[[i]])
  }
})

test_that("the engine refuses what is not a column", {
  table <- values_table(engine, id = 1:2)
  expect_refusal(sample_keyed(table, "ID", 1, seed = 1), "id", "no column")
  expect_refusal(sample_keyed(table, 1:2, 1, seed = 1), "id", "name columns")
  expect_refusal(sample_keyed(table, c("id", "n"), 1, seed = 1), "id", "one")
  expect_refusal(sample_keyed(table, "id", 1, "arm", seed = 1), "by")
  expect_refusal(sample_by(table, "id", 1), "x", "sample_keyed")
})
