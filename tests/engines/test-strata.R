table <- engine$visits

# The same listing, as a size and as a chance.
expect_both_of_r <- function(table, frame, by, listing, id = "n") {
  expect_rows_of_r(table, frame, id, listing(c(2, 0, 1, 1e4)), by, seed = 1)
  chance <- listing(c(0.5, 0, 0.02, 1))
  expect_rows_of_r(table, frame, id, by = by, chance = chance, seed = 1)
}

named <- function(names) {
  function(numbers) stats::setNames(rep_len(numbers, length(names)), names)
}

test_that("strata are listed in a vector, a table or a data frame", {
  cells <- table(site = visits$site, arm = visits$arm, useNA = "ifany")
  fill <- function(numbers) replace(cells, TRUE, rep_len(numbers, 10L))
  expect_both_of_r(table, visits, "site", named(c(4:1, NA)), "id")
  expect_both_of_r(table, visits, c("arm", "site"), fill, "name")
  expect_both_of_r(table, visits, c("site", "arm"), \(numbers) {
    as.data.frame(fill(numbers))
  })
  expect_both_of_r(
    dplyr::group_by(table, arm), dplyr::group_by(visits, arm), NULL,
    \(numbers) tibble::tibble(number = numbers[c(1L, 3L)], arm = c(1, 0))
  )
})

test_that("a listing is matched to the columns, whatever names `by` has", {
  cells <- table(site = visits$site, arm = visits$arm, useNA = "ifany")
  expect_both_of_r(table, visits, c(site = "arm", arm = "site"), \(numbers) {
    as.data.frame(replace(cells, TRUE, rep_len(numbers, 10L)))
  })
})

test_that("one chance is that of every stratum, even with a name", {
  drawn <- sample_keyed(table, "id", by = "arm", chance = c(a = 0.1), seed = 1)
  expect_identical(row_numbers(drawn), which(keyed_uniform(visits$id, 1) < 0.1))
})

test_that("a stratum's chance is exact to the last bit", {
  two <- values_table(engine, id = c(7, 7), site = 1:2)
  chance <- c("1" = 0, "2" = 2^-53) + keyed_uniform(7, 1)
  drawn <- sample_keyed(two, "id", by = "site", chance = chance, seed = 1)
  expect_identical(row_numbers(drawn), 2L)
})

test_that("a stratum's text is data, and is compared as R compares it", {
  names <- c(
    "a", "A", "a ", "", "NA", "it's", "\"", "back\\", "\\'; --", "%s ? $1",
    "${x}", "line\nbreak", "\u00e9", "e\u0301", "\u6771", NA
  )
  frame <- data.frame(site = rep(names, 4L), n = 1:64)
  sites <- ifelse(is.na(frame$site), "NULL", text_sql(engine, frame$site))
  sites <- sprintf("CAST(%s AS %s)", sites, engine$text)
  # In memory, "a" beside "a " gets a design warning.
  expect_strata <- function(table, names) {
    suppressWarnings(
      quietly(expect_both_of_r(table, frame, "site", named(names))),
      classes = "unbiasedsample_design_warning"
    )
  }
  for (caseless in engine$caseless) {
    table <- quietly(values_table(engine, site = sprintf(caseless, sites)))
    expect_strata(table, names)
  }
  latin1 <- replace(names, 13L, iconv(names[[13L]], "UTF-8", "latin1"))
  expect_strata(table, latin1)
})

test_that("two keys are not confused where their text runs together", {
  frame <- data.frame(a = c("x", "xy", "", NA), b = c("yz", "z", NA, ""))
  frame$n <- 1:4
  quoted <- lapply(frame[1:2], \(x) ifelse(is.na(x), "NULL", sQuote(x, FALSE)))
  table <- do.call(values_table, c(list(engine), quoted))
  expect_both_of_r(table, frame, c("a", "b"), \(p) cbind(frame[1:2], p))
})

test_that("strata may be logicals, enums, or whole numbers of any type", {
  check <- function(sql, values, listed = values) {
    frame <- data.frame(site = rep(values, 6L), n = seq_len(6L * length(sql)))
    table <- values_table(engine, site = rep(sql, 6L))
    expect_both_of_r(table, frame, "site", named(as.character(listed)))
    expect_both_of_r(table, frame, "site", function(numbers) {
      data.frame(site = listed, number = numbers[seq_along(sql)])
    })
  }
  check(c("TRUE", "FALSE", "NULL"), c(TRUE, FALSE, NA))
  check("NULL", NA)
  for (type in c("integer", engine$double, "decimal(9, 2)")) {
    check(sprintf("CAST(%s AS %s)", c(-1, 0, 100000L), type), c(-1, 0, 1e5))
  }
  big <- c("9007199254740992", "9007199254740993")
  check(whole_sql(big), bit64::as.integer64(big))
  for (text in names(engine$accepted)[names(engine$accepted) == "glad"]) {
    quietly(check(engine$accepted[[text]], factor(text)))
  }
})

test_that("another type of stratum is refused, unless there is one number", {
  for (value in c("DATE '2020-01-01'", "CAST(1.5 AS decimal(9, 2))")) {
    table <- values_table(engine, site = value)
    expect_refusal(
      sample_keyed(table, "n", c(a = 1, b = 1), "site", seed = 1),
      "by", "mutate"
    )
    drawn <- sample_keyed(table, "n", 1, "site", seed = 1)
    expect_identical(row_numbers(drawn), 1L)
  }
})

test_that("a listing is checked as it is in memory", {
  draw <- function(...) sample_keyed(table, "id", by = "arm", ..., seed = 1)
  expect_refusal(draw(c("0" = 1)), "size", "lacks \"1\"")
  expect_refusal(draw(chance = c("1" = 1, "2" = 1)), "chance", "lacks \"0\"")
  expect_refusal(draw(chance = c("0" = 1, "1" = 2)), "chance", "at most 1")
  expect_refusal(draw(c("0" = 1, "1" = 1, "0" = 1)), "size", "repeated")
  expect_refusal(draw(chance = c(0.1, 0.2)), "chance", "named by group")
  expect_refusal(
    sample_keyed(table, "id", chance = c(a = 1, b = 1), seed = 1), "chance"
  )
  expect_warning(draw(c("0" = 0.1, "1" = 0.2)), "`chance`")
  none <- dplyr::filter(table, n < 0L)
  expect_rows_of_r(none, visits[0L, ], "id", numeric(), "arm", seed = 1)
})

test_that("a stratum that appears later has its number, or fails the query", {
  table <- new_table(
    engine, "arriving", "SELECT 1 AS n, CAST('a' AS", engine$text, ") AS kind,",
    "CAST(1 AS", engine$double, ") AS site, TRUE AS flag"
  )
  insert <- function(rows) {
    statement <- paste("INSERT INTO arriving VALUES", rows)
    DBI::dbExecute(engine$connection, statement)
  }
  listings <- list(
    kind = c(a = 0, b = 1, c = NA), site = c("1" = 0, "1e+05" = 1, "3" = 0),
    flag = c("TRUE" = 0, "FALSE" = 1)
  )
  drawn <- unlist(recursive = FALSE, lapply(names(listings), function(by) {
    list(
      sample_keyed(table, "n", listings[[by]], by, seed = 1),
      sample_keyed(table, "n", by = by, chance = listings[[by]], seed = 1)
    )
  }))
  insert("(2, 'b', 100000, FALSE), (3, 'c', 3, TRUE)")
  for (one in drawn) expect_identical(row_numbers(one), 2L)
  insert("(4, 'B', 1.25, NULL)")
  # sparklyr may give a table's earlier rows when it is collected again.
  for (query in lapply(drawn, dbplyr::sql_render)) {
    expect_error(dplyr::collect(query_table(engine, query)), "not\\s+listed")
  }
})

test_that("there may be 5,000 strata, and no more", {
  frame <- data.frame(n = 1:10000, site = 1:10000 %% 5000L)
  table <- query_table(
    engine, "SELECT i AS n, i % 5000 AS site FROM",
    sprintf(engine$series, 10000L)
  )
  expect_both_of_r(table, frame, "site", named(4999:0))
  expect_refusal(
    sample_keyed(table, "n", named(0:5000)(1), "site", seed = 1),
    "size", "at most 5000"
  )
  expect_refusal(
    sample_keyed(table, "n", named(1:5000)(1), "n", seed = 1), "size", "lacks"
  )
})
