keyed_table <- function() {
  table <- data.table::data.table(v = 1:6, w = 6:1, key = "v")
  data.table::setindexv(table, "w")
}

# Evaluates `code` as a script would, where `[` knows data.table's syntax.
in_script <- function(code, ...) eval(substitute(code), list(...), globalenv())

add_column <- quote(table[, z := 1])

expect_whole_table <- function(table) {
  testthat::expect_s3_class(table, c("data.table", "data.frame"), exact = TRUE)
  testthat::expect_null(data.table::key(table))
  testthat::expect_null(data.table::indices(table))
  testthat::expect_identical(.row_names_info(table), -nrow(table))
  testthat::expect_silent(data.table::set(table, j = "u", value = 0))
  testthat::expect_silent(eval(add_column, list(table = table), globalenv()))
  testthat::expect_identical(utils::tail(names(table), 2L), c("u", "z"))
}

test_that("the rows of a data.table make a whole data.table", {
  skip_if_not_installed("data.table")
  local_generator()
  for (size in c(1, 4, 7e4)) {
    table <- keyed_table()
    expect_same_stream(sample_from(table, size, TRUE)$v, sample(6, size, TRUE))
    expect_whole_table(sample_from(table, size, TRUE))
    expect_identical(table, keyed_table())
  }
})

test_that("sample() draws a data.table's columns, and shares none of them", {
  skip_if_not_installed("data.table")
  local_generator()
  for (draw in list(sample, legacy_sample)) {
    table <- keyed_table()
    columns <- draw(table)
    expect_setequal(names(columns), c("v", "w"))
    expect_whole_table(columns)
    data.table::set(columns, 1L, "v", 99L)
    expect_identical(table$v, 1:6)
  }
})

# A data frame with a column of each kind that people hold.
mixed_frame <- function() {
  frame <- data.frame(
    id = 1:6, key = c("a", "b"), flag = c(TRUE, NA, FALSE),
    level = factor(c("u", "v", NA)), day = .Date(1:6),
    time = .POSIXct(1:6, "Asia/Tokyo"), long = bit64::as.integer64(2)^60L + 1:6
  )
  frame$labelled <- structure(6:1 / 2, label = "text")
  attr(frame$level, "label") <- attr(frame$day, "label") <- "text"
  frame$wait <- as.difftime(1:6, units = "mins")
  frame$items <- list(1, NULL, "a", 1:3, NA, list())
  frame$grid <- matrix(1:12, 6, dimnames = list(NULL, c("x", "y")))
  frame$nested <- data.frame(p = 1:6, q = letters[1:6])
  structure(frame, note = "kept")
}

test_that("sample_from() gives what `[` gives, row names included", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("tibble")
  local_generator()
  frame <- mixed_frame()
  frames <- list(
    frame, frame[c(5, 2, 6), ], frame[0L], mtcars,
    `row.names<-`(frame[1L], c("a", "a.1", "a.2", "NA", "b", "")),
    `row.names<-`(frame[1L], c(-1L, 0L, 100000L, 1e9L, 7L, 8L)),
    tibble::as_tibble(frame), tibble::as_tibble(frame[1:3]),
    structure(frame, class = c("unknown", "data.frame"))
  )
  for (x in frames) {
    for (size in c(0, 1, 3, 20, 2^16)) {
      expect_same_stream(
        sample_from(x, size, TRUE),
        x[sample(nrow(x), size, TRUE), , drop = FALSE]
      )
    }
    expect_same_stream(sample_from(x), x[sample(nrow(x)), , drop = FALSE])
  }
})

test_that("sample_by() numbers automatic row names afresh, and keeps others", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("tibble")
  local_generator()
  frame <- mixed_frame()
  for (size in c(2, 2^15)) {
    at <- function() sample_by(1:6, frame$key, size, TRUE)
    for (x in list(
      frame, tibble::as_tibble(frame),
      structure(frame, class = c("unknown", "data.frame"))
    )) {
      expect_same_stream(
        sample_by(x, "key", size, TRUE), `row.names<-`(x[at(), ], NULL)
      )
    }
    named <- `row.names<-`(frame, letters[1:6])
    expect_same_stream(sample_by(named, "key", size, TRUE), named[at(), ])
  }
})

test_that("sample_by() gives what data.table's own `[` gives", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("data.table")
  local_generator()
  table <- data.table::as.data.table(mixed_frame()[1:10])
  data.table::setkeyv(table, "id")
  for (size in c(2, 2^15)) {
    expect_same_stream(
      as.list(sample_by(table, "key", size, TRUE)),
      as.list(in_script(
        table[at],
        table = table, at = sample_by(1:6, table$key, size, TRUE)
      ))
    )
  }
  expect_whole_table(sample_by(keyed_table(), rep(1:2, 3), 2))
})

test_that("a sample of `.SD` can be changed", {
  skip_if_not_installed("data.table")
  local_generator()
  table <- data.table::data.table(g = rep(1:2, 3), v = 1:6)
  expect_same_stream(
    in_script(table[, sample_from(.SD, 2)[, w := 1], by = g], table = table),
    in_script(table[, .SD[sample(.N, 2)][, w := 1], by = g], table = table)
  )
  for (draw in list(sample, sample_by, unbiased_shuffle)) {
    drawn <- in_script(
      table[, draw(.SD)[, w := 1], by = g],
      table = table, draw = draw
    )
    expect_identical(drawn$w, rep(1, 6))
  }
})

test_that("a data.table's columns go by position, in its subclasses too", {
  skip_if_not_installed("data.table")
  skip_if_not_installed("zoo")
  local_generator()
  table <- data.table::setDT(list(
    id = 1:6, series = zoo::zoo(1:6), text = structure(6:1, label = "kept")
  ))
  registerS3method("[", "stamped_table", function(x, ...) {
    structure(suppressWarnings(NextMethod()), stamp = "mine")
  })
  for (subclass in list(NULL, "plain_table", "stamped_table")) {
    x <- structure(table, class = c(subclass, class(table)))
    for (size in c(5, 2^16)) {
      drawn <- sample_from(x, size, TRUE)
      expected <- in_script(table[at], table = table, at = drawn$id)
      expect_identical(.subset(drawn, 1:3), .subset(expected, 1:3))
      expect_identical(class(drawn), class(x))
    }
  }
  expect_identical(attr(drawn, "stamp"), "mine")
})

test_that("a data.table's column that has slots is taken with them", {
  skip_if_not_installed("data.table")
  skip_if_not_installed("lubridate")
  local_generator()
  table <- data.table::data.table(id = 1:6, wait = lubridate::days(1:6))
  drawn <- sample_from(table, 4)
  expect_equal(drawn$wait@day, drawn$id)
})

test_that("a grouped data frame is drawn by its groups, and stays grouped", {
  skip_if_not_installed("dplyr")
  skip_if_not_installed("tibble")
  local_generator()
  grouped <- dplyr::group_by(tibble::as_tibble(mtcars), cyl, am)
  slice <- function(...) {
    rows <- tibble::as_tibble(mtcars)[sample_by(1:32, ...), ]
    dplyr::group_by(rows, cyl, am)
  }
  expect_same_stream(
    sample_by(grouped, size = 2), slice(mtcars[c("cyl", "am")], 2)
  )
  expect_same_stream(sample_by(grouped, "vs", 3), slice(mtcars$vs, 3))
  # Read from a file, it has no methods until dplyr is loaded.
  drawn <- in_child(sample_by(grouped, size = 1), grouped = grouped)
  expect_identical(dplyr::group_size(drawn), rep(1L, 6L))
})

test_that("a class that we don't know goes through its own `[`", {
  local_generator()
  registerS3method("[", "stamped", function(x, ...) {
    structure(NextMethod(), stamp = "mine")
  })
  frame <- structure(iris, class = c("stamped", "data.frame"))
  expect_identical(attr(sample_by(frame, "Species", 1), "stamp"), "mine")
})

test_that("a frame with more columns than R can protect at once is taken", {
  local_generator()
  wide <- list2DF(rep(list(c(5, 6)), 60000))
  expect_same_stream(
    unlist(sample_from(wide, 1), use.names = FALSE),
    rep(sample(2, 1) + 4, 60000)
  )
})

test_that("a sample of rows has its attributes in the order that `[` gives", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("tibble")
  local_generator()
  late_names <- structure(
    list(1:3),
    note = 1, class = "data.frame", row.names = 1:3, names = "a"
  )
  tibble <- structure(tibble::as_tibble(iris), note = 1)
  for (x in list(iris, mtcars, mixed_frame(), late_names, tibble)) {
    expected <- names(attributes(x[1:3, , drop = FALSE]))
    expect_named(attributes(sample_from(x, 3)), expected)
    expect_named(attributes(sample_by(x, size = 3)), expected)
  }
})

test_that("a tibble keeps its columns whole where tibble is not installed", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("tibble")
  x <- tibble::tibble(
    id = structure(1:6, label = "kept"), day = .Date(1:6 + 0),
    long = bit64::as.integer64(1:6)
  )
  drawn <- in_child(x = x, {
    .libPaths(character(), include.site = FALSE)
    set.seed(1)
    if (!requireNamespace("tibble", quietly = TRUE)) sample_from(x, 9, TRUE)
  })
  skip_if(is.null(drawn), "tibble can't be hidden")
  local_generator()
  expect_identical(drawn, x[sample(6, 9, TRUE), ])
})

test_that("the draws are undone if a tibble's `[` refuses a column", {
  skip_if_not_installed("tibble")
  local_generator()
  odd <- list(day = structure(as.list(1:9), class = "Date"))
  expect_refusal(sample_from(tibble::new_tibble(odd, nrow = 9L), 5), "x")
})
