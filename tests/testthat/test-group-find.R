test_that("keys of every type are equal when match() says so", {
  skip_if_not_installed("bit")
  skip_if_not_installed("gmp")
  local_generator()
  utf8 <- "caf\u00e9"
  values <- list(
    c(TRUE, FALSE, NA),
    c(-.Machine$integer.max, 0L, .Machine$integer.max, NA),
    c(5L, 7L, NA),
    NA_integer_,
    c(0, -0, NA, -NA_real_, NaN, -NaN, Inf, -Inf, 5e-324, 1, 2^31, -2^31, 0.5),
    c(1, 2, NaN, NA),
    c("a", "A", "", NA, "NA"),
    c(utf8, iconv(utf8, "UTF-8", "latin1"), "cafe", NA),
    as.character(1:50),
    factor(c("b", NA, "a"), c("z", "a", "b")),
    structure(c(1L, 2L, NA), levels = c("a", NA), class = "factor"),
    .Date(c(1, 1.5, NA)),
    .Date(c(1, 2, NA)),
    .POSIXct(c(0, 3600, NA), "UTC"),
    as.difftime(1:2, units = "days"),
    c(1i, 1, NA, 0),
    as.raw(0:3),
    I(c("a", "b")),
    2^20 * 0:300,
    as.integer(2^20 * 0:300)
  )
  for (value in values) {
    key <- value[base::sample(length(value), 400, TRUE)]
    expect_groups(key, reference_groups(key))
  }
  times <- .POSIXct(c(0, 60, 0), "UTC")
  for (key in list(
    as.POSIXlt(times), list(list(1, "a", 1)), gmp::as.bigz(c(7, 8, 7)),
    bit::as.bit(c(TRUE, FALSE, TRUE)), cbind(c(1, 1, 1), c(1, 2, 1)),
    numeric_version(c("1.2", "1.3", "1.2"))
  )) {
    expect_groups(key, list(c(1L, 3L), 2L))
  }
})

test_that("integer64 keys are compared as integers", {
  skip_if_not_installed("bit64")
  local_generator()
  # As doubles, NA would be -0, and the negative ones would be NaN.
  digits <- c("9007199254740992", "9007199254740993", "0", NA, "-1", "-2")
  digits <- base::sample(digits, 100, TRUE)
  expect_groups(bit64::as.integer64(digits), reference_groups(digits))
})

test_that("several keys make a group of each combination", {
  local_generator()
  for (values in c(2, 30, 5000)) {
    keys <- data.frame(
      a = base::sample(values, 5000, TRUE),
      b = base::sample(letters, 5000, TRUE),
      c = base::sample(values, 5000, TRUE) / 3
    )
    expected <- do.call(reference_groups, keys)
    expect_groups(keys, expected)
    expect_groups(list(keys[1:2], keys$c), expected)
  }
})

test_that("a table that outgrows the cache finds the same groups", {
  local_generator()
  key <- base::sample(1e5, 2e5, TRUE) * 2^20
  drawn <- sample_by(key, key, 1)
  expect_identical(drawn, unique(key))
})

test_that("names of columns win over a key of the same length", {
  local_generator()
  frame <- data.frame(a = c(1, 1), b = c(2, 2))
  expect_identical(nrow(sample_by(frame, c("a", "b"), 1)), 1L)
  expect_identical(nrow(sample_by(frame, c("a", "z"), 1)), 2L)
})

test_that("a bad `by` is refused", {
  local_generator()
  expect_refusal(sample_by(iris, "species", 1), "by", "no column \"species\"")
  expect_refusal(sample_by(iris, letters, 1), "by", "150 items, but it has 26")
  expect_refusal(sample_by(1:3, 1:2), "by", "3 items, but it has 2")
  expect_refusal(sample_by(1:3, list(1:3, 1)), "by", "its key 2 has 1")
  expect_refusal(sample_by(1:3, list(1:3, NULL)), "by", "its key 2 is NULL")
  expect_refusal(sample_by(iris, ~Species), "by", "formula")
  expect_refusal(sample_by(1:3e9, 1:3e9, 1), "by", "2\\^31")
})

test_that("complex keys are equal where match() says so, and are not hashed", {
  local_generator()
  parts <- c(0, -0, 1, NA, NaN, Inf)
  key <- c(outer(parts, parts, \(a, b) complex(real = a, imaginary = b)))
  codes <- match(key, key)
  for (by in list(key, I(key), matrix(key))) {
    expect_same_stream(sample_by(1:36, by, 1), sample_by(1:36, codes, 1))
  }
  # match() would take minutes over these.
  equal <- complex(real = 1:3e5, imaginary = 1:3e5)
  expect_identical(sample_by(1:3e5, equal, 1), 1:3e5)
})
