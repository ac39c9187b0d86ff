test_that("sample() has base R's formals", {
  expect_identical(formals(sample), formals(base::sample))
  expect_named(formals(sample.int), names(formals(base::sample.int)))
})

test_that("sample() gives what base R gives, but for the draws", {
  skip_if_not_installed("bit64")
  local_generator()
  deck <- methods::setClass(
    "Deck",
    representation(cards = "character"),
    where = environment()
  )
  methods::setMethod(
    "length",
    "Deck",
    function(x) length(x@cards),
    where = environment()
  )
  methods::setMethod(
    "[",
    "Deck",
    function(x, i, ...) deck(cards = x@cards[i]),
    where = environment()
  )
  populations <- list(
    c(a = 1, b = 2, c = 3),
    letters,
    c(TRUE, NA),
    as.raw(1:4),
    c(1i, 2i),
    list(a = 1, b = "x", c = NULL),
    list(1),
    pairlist(1, 2),
    quote(a + b),
    expression(a, 1),
    factor(c("u", "v", "w")),
    ordered(1:3),
    factor("u"),
    as.Date("2020-01-01") + 0:3,
    as.Date("2020-01-01"),
    as.POSIXlt("2020-01-01", "UTC") + 0:3,
    as.difftime(5, units = "mins"),
    matrix(1:6, 2),
    array(1:3, 3, list(letters[1:3])),
    table(c(1, 1, 2)),
    data.frame(a = 1:2, b = 3:4, c = 5:6),
    data.frame(a = 7),
    I(1:3),
    deck(cards = letters),
    bit64::as.integer64(1:4),
    ts(1:5),
    NULL,
    character(),
    integer(),
    list(),
    data.frame(),
    NA,
    NA_real_,
    NA_integer_,
    NaN,
    Inf,
    1i,
    TRUE,
    "5",
    0,
    0.5,
    -3
  )
  for (x in populations) {
    n <- length(x)
    for (size in unique(c(0, min(n, 1), n))) {
      # Weights that leave no choice make the two results identical.
      prob <- if (n > 0) 1e-10^(seq_len(n) - 1)
      first <- min(size, 2)
      expect_identical(
        sample(x, first, prob = prob),
        base::sample(x, first, prob = prob)
      )
      expect_same_stream(sample(x, size), x[reference_sample(n, size, FALSE)])
    }
    expect_same_stream(sample(x), sample(x, n))
    expect_identical(class(sample(x)), class(base::sample(x)))
  }
})

test_that("a lone number from 1 up stands for 1:x", {
  local_generator()
  for (x in list(5, 5L, 5.9, c(a = 5), matrix(5), I(5))) {
    expect_same_stream(sample(x), sample.int(5))
    expect_identical(sort(sample(x)), sort(base::sample(x)))
  }
  expect_type(sample(2^31 - 1, 1), "integer")
  expect_type(sample(2^31, 1), "double")
  expect_identical(sample(2^31, 0), base::sample(2^31, 0))
  expect_identical(sample.int(0), integer())
})

test_that("numbers and flags are read as base R reads them", {
  local_generator()
  expected <- quote(sample.int(9, 2, TRUE))
  for (size in list(2L, 2.9, "2", c(a = 2), matrix(2), I(2))) {
    expect_same_stream(sample(9, size, TRUE), eval(expected))
  }
  for (replace in list(1, 2L, "T", "true", c(a = TRUE))) {
    expect_same_stream(sample(9, 2, replace), eval(expected))
  }
  expect_same_stream(sample.int(9, 2, TRUE, useHash = stop()), eval(expected))
  expect_same_stream(unbiased_sample(9, 2, TRUE), eval(expected))
})

test_that("an integer64 is read as the number that it means", {
  skip_if_not_installed("bit64")
  local_generator()
  long <- bit64::as.integer64
  expect_same_stream(sample(long(10)), sample(10))
  expect_same_stream(sample(long(2^40), long(3)), sample(2^40, 3))
  expect_same_stream(sample.int(long(2)^53L, 2), sample(2^53, 2))
  expect_same_stream(unbiased_index(long(5:7)), unbiased_index(5:7))
  expect_refusal(sample(long("9007199254740993"), 1), "x", "9007199254740993")
  expect_refusal(sample(5, long(NA)), "size")
  expect_refusal(sample(5, long(-1)), "size", "negative")

  ten <- writeBin(unclass(long(10)), raw())
  without_bit64 <- in_child(
    {
      x <- structure(readBin(ten, "double"), class = "integer64")
      list(sort(sample(x)), isNamespaceLoaded("bit64"))
    },
    ten = ten
  )
  expect_identical(without_bit64, list(1:10, FALSE))
})

test_that("sample_from() draws elements, never 1:x", {
  local_generator()
  expect_identical(sample_from(10, 1), 10)
  expect_identical(sample_from(c(a = 10), 2, TRUE), c(a = 10, a = 10))
  expect_same_stream(sample_from(letters, 5), sample(letters, 5))
})

test_that("sample_from() draws the rows of a data frame or matrix", {
  local_generator()
  for (x in list(mtcars, mtcars["mpg"], as.matrix(mtcars))) {
    expect_same_stream(sample_from(x), x[sample(32), , drop = FALSE])
    expect_same_stream(
      sample_from(x, 1, prob = 1:32),
      x[sample(32, 1, prob = 1:32), , drop = FALSE]
    )
  }
})

test_that("a huge ALTREP sequence is not expanded", {
  local_generator()
  expect_same_stream(sample(seq_len(2e9), 5), sample(2e9, 5))
  # These would need 8 TB.
  expect_same_stream(sample(1:1e12, 5), sample(1e12, 5))
  expect_same_stream(sample_from(1:1e12, 1e5), sample(1e12, 1e5))
})
