test_that("weighted draws follow the stream, in exact rationals", {
  skip_if_not_installed("gmp")
  for (kind in c("Mersenne-Twister", "L'Ecuyer-CMRG", "Knuth-TAOCP-2002")) {
    local_generator(kind)
    lists <- list(
      3,
      c(0.1, 0.2, 0.7),
      c(1, 2^-60),
      c(1e308, 1e308, 5e-324),
      c(5e-324, 0, 1e-323, -0),
      runif(200),
      0.5^(1:70),
      exp(runif(40, -600, 600)),
      rbinom(300, 3, 0.05)
    )
    for (prob in lists) {
      for (replace in c(TRUE, FALSE)) {
        size <- if (replace) 1500 else sum(prob > 0)
        expect_same_stream(
          sample.int(length(prob), size, replace, prob),
          reference_weighted(prob, size, replace)
        )
      }
    }
  }
})

test_that("small weights keep their proportions after a giant is drawn", {
  local_generator()
  second <- function(sample, prob) {
    replicate(3000, sample(4, 2, prob = prob)[2L]) - 1L
  }
  for (prob in list(exp(c(40, 1, 0.5, 0)), c(1e20, 1, 1, 1))) {
    expect_gt(fit(second(sample, prob), prob[-1L]), 0.01)
    expect_lt(fit(second(legacy_sample, prob), prob[-1L]), 1e-100)
  }
})

test_that("weights whose sum overflows are drawn fairly", {
  local_generator()
  draws <- function(sample) replicate(3000, sample(3, 1, prob = rep(1e308, 3)))
  expect_gt(fit(draws(sample), rep(1, 3)), 0.01)
  expect_lt(fit(draws(legacy_sample), rep(1, 3)), 1e-100)
})

test_that("the tail of geometric weights comes in the right order", {
  local_generator()
  earlier <- function(sample) {
    replicate(3000, intersect(sample(70, prob = 0.5^(1:70)), 69:70)[1L] - 68L)
  }
  expect_gt(fit(earlier(sample), c(2, 1)), 0.01)
  expect_lt(fit(earlier(legacy_sample), c(2, 1)), 1e-20)
})

test_that("a zero weight is never drawn, and the least positive one is", {
  local_generator()
  expect_setequal(sample(5, 1e5, TRUE, c(0, 1, 0, 1, 0)), c(2, 4))
  expect_identical(sample(3, 2, prob = c(5e-324, 0, 1.7e308)), c(3L, 1L))
})

test_that("raising `size` only extends a weighted sample", {
  prob <- withr::with_seed(1, rexp(3000)^4)
  for (replace in c(TRUE, FALSE)) {
    whole <- withr::with_seed(2, sample(3000, 3000, replace, prob))
    for (size in c(1, 2, 30, 249, 251, 2999)) {
      part <- withr::with_seed(2, sample(3000, size, replace, prob))
      expect_identical(part, whole[seq_len(size)])
    }
  }
})

test_that("weights of any numeric type mean the same", {
  skip_if_not_installed("bit64")
  local_generator()
  forms <- list(
    1:3,
    c(1, 2, 3) / 1024,
    table(c(1, 2, 2, 3, 3, 3)),
    matrix(1:3),
    bit64::as.integer64(1:3),
    c("1", "2", "3"),
    list(1, 2, 3),
    as.raw(1:3)
  )
  for (prob in forms) {
    expect_same_stream(
      sample(3, 50, TRUE, prob),
      sample(3, 50, TRUE, c(1, 2, 3))
    )
  }
  expect_same_stream(
    sample(letters[1:3], 9, TRUE, c(TRUE, FALSE, TRUE)),
    letters[sample(3, 9, TRUE, c(1, 0, 1))]
  )
})

test_that("bad weights are refused, and the first offender is named", {
  skip_if_not_installed("bit64")
  local_generator()
  refuse <- function(prob, pattern) {
    copy <- unserialize(serialize(prob, NULL))
    expect_refusal(sample(3, 2, prob = prob), "prob", pattern)
    expect_refusal(sample_from(1:3, 2, TRUE, prob), "prob", pattern)
    expect_refusal(legacy_sample(3, 2, prob = prob), "prob", pattern)
    expect_identical(prob, copy)
  }
  refuse(c(1, 2, -0.2), "must not be negative, but element 3 is -0.2\\.")
  refuse(c(1, NA, -1), "missing, but element 2 is NA")
  refuse(c(NaN, 1, 1), "element 1 is NaN")
  refuse(c(1, Inf, NA), "finite, but element 2 is Inf")
  refuse(c(1L, NA, 1L), "element 2 is NA")
  refuse(c(TRUE, TRUE, NA), "element 3 is NA")
  refuse(bit64::as.integer64(c(1, -5, NA)), "element 2 is -5")
  refuse(c("1", "x", "1"), "element 2 is \"x\"")
  refuse(c(0, 0, 0), "positive weight")
  refuse(1:2, "each of the 3 items, but its length is 2")
  refuse(list(1, 2, 3:4), "numeric")
  expect_refusal(
    sample(1e5, 1, prob = replace(rep(1, 1e5), c(1e4, 9e4), -1)),
    "prob",
    "element 10000 "
  )
  expect_refusal(sample(3, prob = c(1, 0, 1)), "size", "`prob`.* only 2")
})

test_that("weights as text or a pairlist follow the same rules", {
  local_generator()
  expect_same_stream(sample(3, prob = pairlist(1, 2, 3)), sample(3, prob = 1:3))
  expect_refusal(sample(3, prob = c("1", "-1", NA)), "prob", "element 2")
  expect_refusal(sample(2, prob = c("Inf", "-1")), "prob", "finite.*element 1")
})

test_that("an empty sample needs no positive weight", {
  local_generator()
  expect_same_stream(sample.int(0, 0, prob = numeric()), integer())
  expect_same_stream(sample(3, 0, TRUE, c(0, 0, 0)), integer())
  expect_same_stream(sample(character(), prob = integer()), character())
  none <- iris[iris$Sepal.Length > 99, ]
  expect_identical(sample_from(none, prob = none$Sepal.Width), none)
  expect_refusal(sample(2, 0, prob = c(0, -1)), "prob", "negative")
  expect_refusal(legacy_sample(2, 0, prob = c(0, 0)), "prob", "positive")
  expect_error(base::sample(2, 0, prob = c(0, 0)), "positive")
})

test_that("weights of base R's own classes are the numbers that they store", {
  local_generator()
  counts <- table(mtcars$carb)
  for (prob in list(
    counts, prop.table(counts), xtabs(~carb, mtcars), I(1:6), ts(6:1 / 7),
    as.difftime(1:6, units = "days")
  )) {
    expect_same_stream(
      sample(letters[1:6], 20, TRUE, prob),
      sample(letters[1:6], 20, TRUE, as.vector(unclass(prob)))
    )
  }
})
