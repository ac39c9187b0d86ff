# How many draws each group gives, in order of first appearance.
sizes_drawn <- function(by, ...) {
  keys <- if (inherits(by, c("list", "data.frame"))) by else list(by)
  groups <- do.call(reference_groups, unname(as.list(keys)))
  drawn <- sample_by(seq_len(NROW(keys[[1L]])), by, ..., replace = TRUE)
  vapply(groups, function(rows) sum(drawn %in% rows), 0)
}

test_that("sizes that were computed from shares are not cut short", {
  local_generator()
  g <- rep(c("a", "b", "c"), c(290, 570, 140))
  expect_identical(sizes_drawn(g, 100 * prop.table(table(g))), c(29, 57, 14))
  expect_identical(sizes_drawn(g, 3 * (1 - 2^-40)), c(3, 3, 3))
  expect_identical(sizes_drawn(g, 3 * (1 - 2^-39)), c(2, 2, 2))
  expect_length(sample(9, 3 * (1 - 2^-50)), 2L)
})

test_that("a table or data frame of counts asks for each group's count", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("data.table")
  skip_if_not_installed("dplyr")
  skip_if_not_installed("tibble")
  local_generator()
  keys <- mtcars[c("cyl", "gear", "am")]
  counts <- as.double(lengths(do.call(reference_groups, keys)))
  for (size in list(
    table(keys), table(rev(keys)), table(keys$cyl, keys$gear, keys$am),
    stats::xtabs(~ gear + am + cyl, keys), tapply(mtcars$mpg, keys, length),
    as.data.frame(table(keys)), rev(as.data.frame(table(keys))),
    dplyr::count(tibble::as_tibble(keys), am, cyl, gear),
    data.table::as.data.table(table(keys)),
    stats::aggregate(mtcars$mpg, unname(as.list(keys)), length),
    cbind(keys, n = bit64::as.integer64(ave(keys$am, keys, FUN = length)))
  )) {
    expect_identical(sizes_drawn(keys, size), counts)
    expect_identical(sizes_drawn(keys, prop = size), counts^2)
  }
  expect_identical(nrow(sample_by(mtcars, size = data.frame(n = 3))), 3L)
})

test_that("a data frame's keys are compared as values", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("data.table")
  skip_if_not_installed("lubridate")
  local_generator()
  long <- bit64::as.integer64("9007199254740993") + 0:1
  times <- .POSIXct(c(0.25, 0.5), "UTC")
  minutes <- as.difftime(1:2, units = "mins")
  for (case in list(
    list(c(0.3, 0.1 + 0.2), c(0.3, 0.1 + 0.2)),
    list(c(1e5, NA), c(100000L, NA)),
    list(c(NaN, NA), c(NaN, NA)), list(c(TRUE, FALSE), c(TRUE, FALSE)),
    list(factor(c("b", "a")), factor(c("b", "a"), c("z", "b", "a"))),
    list(c("b", NA), factor(c("b", NA))), list(long, long),
    list(bit64::as.integer64(c(1e5, 2)), c(1e5, 2)),
    list(c("100000", "02"), c(1e5, 2)), list(times, .POSIXct(times, "Japan")),
    list(.Date(1:2), data.table::as.IDate(.Date(1:2))),
    list(.Date(1:2), c("1970-01-02", "1970-01-03")),
    list(minutes, as.difftime(c(60, 120), units = "secs")),
    list(cbind(1, 1:2), cbind(1, 1:2)),
    list(lubridate::days(1:2), lubridate::days(1:2))
  )) {
    size <- data.frame(key = 1:2, n = c(2, 1))
    size$key <- case[[2L]]
    drawn <- sample_by(1:2, list(case[[1L]]), size[2:1, ], TRUE)
    expect_identical(drawn, c(1L, 1L, 2L))
  }
})

test_that("a number matches any name that reads as it", {
  local_generator()
  size <- c("100000" = 1, "2.0" = 2, "1e-1" = 3)
  expect_identical(sizes_drawn(c(0.1, 1e5, 2), size), c(3, 1, 2))
  expect_identical(
    sizes_drawn(c(100000L, 2L), c("1e+05" = 1, " 2" = 2)), c(1, 2)
  )
  expect_identical(
    sizes_drawn(1e15 + 1:2, c("1000000000000002" = 2, "1000000000000001" = 1)),
    c(1, 2)
  )
  expect_refusal(sizes_drawn(1e5, size[c(1, 1)]), "size", "repeated")
  expect_refusal(
    sizes_drawn(1e5, c("1e+05" = 1, "100000" = 1)), "size", "repeated"
  )
  expect_refusal(sizes_drawn(c("1", "2"), c("1" = 1, "2.0" = 1)), "size", "2.0")
})

test_that("a group with no rows may be listed, if it asks for nothing", {
  local_generator()
  key <- c("a", "b")
  expect_identical(sizes_drawn(key, table(key, useNA = "always")), c(1, 1))
  listed <- c(a = 1, b = 2, z = 3)
  expect_identical(sizes_drawn(key, listed, cap = TRUE), c(1, 2))
  expect_identical(sizes_drawn(key, prop = listed), c(1, 2))
  expect_refusal(sizes_drawn(key, listed), "size", "\"z\", but there is no")
  expect_refusal(sizes_drawn(key, c(a = 1, b = NA)), "size", "in group \"b\"")
})

test_that("every group may lack rows, whatever the type of the key", {
  local_generator()
  none <- mtcars[0L, ]
  expect_identical(nrow(sample_by(none, "cyl", prop = c("4" = 1, "6" = 1))), 0L)
  expect_identical(nrow(sample_by(none, "cyl", c("4" = 0))), 0L)
  expect_identical(sample_pps(numeric(), c("1" = 0), integer()), integer())
  expect_refusal(sample_by(none, "cyl", c("4" = 1)), "size", "no such group")
  expect_refusal(sample_by(NULL, total = 1), "x", "`total` is 1")
})

test_that("a group with no rows may have a missing size of any type", {
  skip_if_not_installed("bit64")
  local_generator()
  for (as_type in list(as.integer, as.double, bit64::as.integer64)) {
    sizes <- data.frame(key = 1:3, n = as_type(c(1, 1, NA)))
    expect_length(sample_by(1:4, c(1, 1, 2, 2), sizes), 2L)
    expect_refusal(sample_by(1:4, c(1, 1, 3, 3), sizes, cap = TRUE), "size")
  }
})

test_that("one number is for all groups, whatever its name, but for one key", {
  local_generator()
  expect_identical(sizes_drawn(c("a", "b"), prop = c(a = 2)), c(2, 2))
  expect_identical(sizes_drawn(list(1:2, 1:2), c(a = 2)), c(2, 2))
  expect_refusal(sizes_drawn(c("a", "b"), c(a = 2)), "size", "lacks \"b\"")
})

test_that("a listing that does not fit the groups is refused", {
  local_generator()
  keys <- data.frame(g = c("a", "100%d"), h = 1:2)
  listed <- cbind(keys, n = 1)
  refuse <- function(size, pattern) {
    expect_refusal(sample_by(1:2, keys, size), "size", pattern)
    expect_refusal(sample_by(1:2, keys, prop = size), "prop", pattern)
  }
  refuse(listed[1L, ], "lacks \\(\"100%d\", \"2\"\\)")
  refuse(table(keys[c(1, 1), ], dnn = NULL)[, c(1, 1), drop = FALSE], "repeat")
  refuse(rbind(listed, list("a", 1, 0)), "both 1 and 0 for group \\(\"a\"")
  refuse(transform(listed, n = c(1, -1)), "in group \\(\"100%d\", \"2\"\\)")
  refuse(transform(listed, n = "many"), "be a number")
  refuse(stats::setNames(listed, c("g", "H", "n")), "has \"g\" and lacks \"h\"")
  refuse(table(g = keys$g, other = keys$h), "all the keys or none")
  refuse(keys, "makes 3, but it has 2")
  refuse(table(keys$g), "the 2 keys")
  refuse(diag(2), "the 2 keys")
  expect_refusal(
    sample_by(1:2, keys, table(keys) + 1L, TRUE), "size", "no such group"
  )
})
