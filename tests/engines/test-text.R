test_that("the engine takes columns whose names need quoting", {
  names <- c(
    "patient id", "a\"b`c'd", "back\\slash %s ?", "\u00e9\u6771.x", "select",
    "source", "drawn", "digest", "KEYED_key", "keyed__rank", "--; /*"
  )
  # sparklyr reads a query for parameters and quotes, and fails on these.
  if (engine$name == "spark") names[2:3] <- c("a-b", "back\\slash %s")
  frame <- data.frame(1:12, 1:12 %% 2L, n = 1:12)
  for (pair in split(c(names, "Order"), rep(1:6, each = 2L))) {
    names(frame)[1:2] <- pair
    table <- do.call(values_table, c(list(engine), frame[1:2]))
    expect_rows_of_r(table, frame, pair[[1L]], 3, seed = 1)
    expect_rows_of_r(table, frame, pair[[1L]], 2, pair[[2L]], seed = 1)
    expect_rows_of_r(table, frame, pair[[1L]], chance = 0.5, seed = 1)
  }
})

test_that("the engine keeps apart ids that its collation equates", {
  frame <- data.frame(id = c(letters, LETTERS), site = 1L, n = 1:52)
  ids <- sprintf(engine$caseless[[1L]], text_sql(engine, frame$id))
  table <- values_table(engine, id = ids, site = frame$site)
  expect_identical(row_numbers(dplyr::filter(table, id == "a")), c(1L, 27L))
  expect_rows_of_r(table, frame, "id", 20, seed = 1)
  expect_rows_of_r(table, frame, "id", 20, "site", seed = 1)
})
