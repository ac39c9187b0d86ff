for (kind in all_kinds) {
  test_that(paste("sample_by() equals its loop under", kind), {
    skip_if_not_installed("bit64")
    local_generator(kind)
    for (case in 1:25) {
      n <- pick(1, 7, 60, 700)
      key <- base::sample(pick(1, 3, 20, n), n, TRUE)
      groups <- reference_groups(key)
      replace <- pick(TRUE, FALSE)
      prob <- pick(NULL, any_weights(n))
      size <- pick(0, 1, 2, 5, 40)
      makers <- if (kind == "Mersenne-Twister") rng_makers
      check <- function(rule, prob, ...) {
        expect_same_draws(
          function(rng) {
            sample_by(seq_len(n), key, ..., replace = replace, prob = prob,
                      rng = rng)
          },
          function(rng) reference_by(groups, rule, replace, prob, rng),
          makers
        )
      }
      check(NULL, prob)
      check(function(rows) length(rows) %/% 4, prob, prop = 0.25)
      named <- stats::setNames(lengths(groups) %/% 2, unique(key))
      check(function(rows) length(rows) %/% 2, prob, size = rev(named))
      if (!is.null(prob)) prob[runif(n) < 0.4] <- 0L
      capped <- function(rows) {
        most <- if (is.null(prob)) length(rows) else sum(prob[rows] > 0)
        if (replace && most > 0) size else min(size, most)
      }
      check(capped, prob, size = size, cap = TRUE)
    }
  })
}

test_that("a few draws from many rows equal the loop", {
  local_generator()
  for (case in 1:20) {
    key <- c(base::sample(pick(1, 9), 6000, TRUE), 10, 11, 11)
    size <- stats::setNames(rbinom(11, 3, 0.5), 1:11)[as.character(unique(key))]
    expect_same_stream(
      sample_by(seq_along(key), key, size, TRUE),
      reference_by(
        reference_groups(key), function(rows) size[[paste(key[rows[1L]])]], TRUE
      )
    )
  }
})

test_that("without `by`, all the items are one group", {
  local_generator()
  expect_same_stream(sample_by(letters), sample(letters))
  expect_same_stream(sample_by(letters, size = 2.9), sample(letters, 2))
  expect_same_stream(sample_by(1:1e12, size = 3), sample(1e12, 3))
  expect_same_stream(
    sample_by(1:4, size = c(any = 9), prob = c(1, 0, 2, 0), cap = TRUE),
    sample(4, 2, prob = c(1, 0, 2, 0))
  )
  expect_identical(sample_by(10), 10)
})

test_that("with no size, a group's draws take its own places", {
  local_generator()
  for (replace in c(FALSE, TRUE)) {
    drawn <- sample_by(mtcars, "cyl", replace = replace)
    expect_identical(drawn$cyl, mtcars$cyl)
    expect_false(identical(drawn$mpg, mtcars$mpg))
  }
})

test_that("`prop` is not cut short by rounding", {
  local_generator()
  count <- function(prop, n, ...) length(sample_by(1:n, prop = prop, ...))
  expect_identical(vapply(0:100 / 100, count, 0L, n = 100), 0:100)
  expect_identical(count(1 / 3, 3), 1L)
  expect_identical(count(0.299, 100), 29L)
  expect_identical(count(1 - 2^-40, 8), 8L)
  expect_identical(count(1 - 2^-39, 8), 7L)
  expect_identical(count(1 - 0.9999, 1e6), 100L)
  expect_identical(count(2.5, 3, replace = TRUE), 7L)
  expect_identical(count(1e308, 3, cap = TRUE), 3L)
})

test_that("sizes are matched to groups by name", {
  skip_if_not_installed("bit64")
  local_generator()
  key <- factor(c("b", NA, "a", "b", "NA"), c("a", "b", "NA", "unused"))
  counts <- table(key, useNA = "ifany")
  expect_identical(sample_by(key, key, counts), key[c(1, 1, 2, 3, 5)])
  expect_length(sample_by(1:3, c(5, 5, 5), c("5" = 2)), 2L)
  long <- bit64::as.integer64("9007199254740993") + 0:1
  expect_identical(
    sample_by(1:2, long, c("9007199254740994" = 1, "9007199254740993" = 0)), 2L
  )
  days <- as.Date("2024-02-28") + 0:1
  expect_identical(
    sample_by(1:2, days, c("2024-02-29" = 0, "2024-02-28" = 1)), 1L
  )

  refuse <- function(size, pattern, by = c("a", "b")) {
    expect_refusal(sample_by(1:2, by, size), "size", pattern)
  }
  refuse(c(a = 1), "lacks \"b\"")
  refuse(c(a = 1, b = 1, c = 1), "\"c\", but there is no such group")
  refuse(c(a = 1, b = 1, a = 1), "\"a\" is repeated")
  refuse(c("0.3" = 1), "more than one group", c(0.3, 0.1 + 0.2))
  refuse(c(a = 1, b = 1), "empty group \"b\"", factor(c("a", "a"), c("a", "b")))
  refuse(c(a = 1, b = -1), "negative.* in group \"b\"")
  refuse(c(1, 1), "named by group")
  refuse(c(a = 1, b = 1), "one key", list(c("a", "b"), 1:2))
})

test_that("a group that can't give its size is named", {
  local_generator()
  expect_refusal(
    sample_by(mtcars, "cyl", 8), "size", "8 of the 7 in group \"6\".*`cap"
  )
  expect_refusal(
    sample_by(mtcars, c("cyl", "am"), 3), "size", "group \\(\"8\", \"1\"\\)"
  )
  registerS3method("as.character", "wordless", function(x, ...) stop("no"))
  registerS3method("[", "wordless", function(x, i) x)
  wordless <- structure(.Date(1:2), class = c("wordless", "Date"))
  expect_refusal(sample_by(1:2, wordless, 2), "size", "that of row 1")
  expect_refusal(sample_by(1:3, prop = 2), "prop", "6 of the 3 items")
  key <- c("a", "a", "100%d", "100%d")
  expect_refusal(
    sample_by(1:4, key, 2, prob = c(1, 1, 0, 1)), "size", "1 in group \"100%d\""
  )
  expect_refusal(
    sample_by(1:4, key, 1, TRUE, c(1, 1, 0, 0)), "prob", "none in group \"100%d"
  )
  expect_refusal(
    sample_by(1:4, key, 1, prob = c(1, 1, -1, 1)), "prob",
    "element 3, in group \"100%d\", is -1"
  )
  expect_identical(
    sample_by(1:4, key, c(a = 1, "100%d" = 0), prob = c(0, 1, 0, 0)), 2L
  )
})

test_that("other bad arguments are refused", {
  local_generator()
  expect_refusal(sample_by(), "x")
  expect_refusal(sample_by(mean, 1), "x")
  expect_refusal(sample_by(iris$misspelled, size = 3), "x", "is NULL")
  expect_refusal(sample_by(iris, "Species", 1, prop = 0.5), "prop", "`size`")
  for (bad in list(-1, Inf, NA, 1:2, NULL)) {
    expect_refusal(sample_by(iris, "Species", prop = bad), "prop")
    expect_refusal(sample_by(iris, "Species", bad), "size")
  }
  expect_refusal(sample_by(iris, "Species", cap = TRUE), "cap", "needs")
  expect_refusal(sample_by(iris, "Species", 1, cap = NA), "cap")
  expect_refusal(sample_by(iris, "Species", 1, prob = 1:3), "prob", "150")
  expect_refusal(sample_by(iris, prob = "Petal.Width"), "prob", "that column")
  expect_refusal(sample_by(iris, "Species", 1, rng = 1), "rng")
  expect_refusal(sample_by(iris, "Species", n = 2), "n", "`size` here")
  expect_refusal(sample_by(iris, weight_by = stop()), "weight_by", "`prob`")
  expect_refusal(sample_by(iris, NULL, 1, FALSE, NULL, 0.5), "...", "names")
})

test_that("a result too large for memory leaves the seed alone", {
  local_generator()
  before <- current_seed()
  for (call in alist(
    sample_by(iris, "Species", 1e14, TRUE),
    sample_by(iris, "Species", 2^52, TRUE),
    sample_by(1:3, prop = 1e308, replace = TRUE)
  )) {
    expect_error(eval(call), class = "unbiasedsample_memory_error")
  }
  expect_identical(current_seed(), before)
})

test_that("no rows, no groups and size 0 give an empty result", {
  local_generator()
  none <- iris[0L, ]
  expect_same_stream(sample_by(none, "Species", 5), none)
  expect_same_stream(sample_by(none, "Species", table(none$Species)), none)
  expect_same_stream(sample_by(none, size = 5, prob = numeric()), none)
  expect_same_stream(sample_by(none, "Species", replace = TRUE), none)
  expect_same_stream(sample_by(iris, "Species", 0), none)
  expect_same_stream(sample_by(NULL, character(), table(character())), NULL)
  expect_identical(dim(sample_by(array(0, 2:4), 1:2, 0)), c(0L, 3L, 4L))
})

test_that("items are elements, rows, or slices along the first dimension", {
  local_generator()
  key <- c(1, 2, 1, 2)
  labels <- list(rows = letters[1:4], NULL, c("x", "y"))
  for (size in c(1, 4e4)) {
    at <- function() sample_by(1:4, key, size, TRUE)
    check <- function(x, expected) {
      expect_same_stream(sample_by(x, key, size, TRUE), expected(x))
    }
    check(list(a = 1, b = NULL, 3, "d"), function(x) x[at()])
    check(as.POSIXlt(.POSIXct(1:4, "UTC")), function(x) x[at()])
    check(table(1:4), function(x) x[at(), drop = FALSE])
    check(matrix(letters[1:4]), function(x) x[at(), , drop = FALSE])
    check(array(1:24, 4:2, labels), function(x) x[at(), , , drop = FALSE])
  }
})
