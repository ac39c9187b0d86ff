pair_methods <- c("systematic", "sampford", "poisson")

# Each entry is right in relative terms, so a zero must be exact.
expect_close <- function(ours, theirs, info = NULL) {
  testthat::expect_true(all(abs(ours - theirs) <= 1e-12 * theirs), info = info)
}

test_that("pairs are sums over whole samples", {
  skip_if_not_installed("gmp")
  cases <- list(
    "certain, zero and tied" = list(c(9, 0, 1, 2, 2, 1.5), 3),
    "a fraction" = list(c(0.9, 0.6, 0.5, 0.4), 2.4),
    "one item at most" = list(1:3, 0.7),
    "arcs that just touch" = list(rep(0.1, 6), 2),
    "near 0 and 1" = list(c(1, 1e-13, 1 - 1e-13, 0.5, 3e-13, 0.5), 3),
    "all near 0 or 1" = list(c(1, 1e-100, 1, 2e-100, 1), 3)
  )
  for (name in names(cases)) {
    prob <- cases[[name]][[1L]]
    size <- cases[[name]][[2L]]
    for (method in pair_methods[1:2]) {
      expect_close(
        joint_inclusion_probability(prob, size, NULL, method, round = "random"),
        reference_pairs(prob, size, method), paste(method, name)
      )
    }
  }
})

test_that("strata and Poisson's items are independent", {
  local_generator()
  prob <- replace(rlnorm(30, sdlog = 2), 4L, 0)
  key <- base::sample(c("a", "b", "c"), 30, TRUE)
  size <- c(a = 3, b = 2.5, c = 99)
  design <- function(f, ...) f(..., round = "random", cap = TRUE)
  chances <- design(inclusion_probability, prob, size, key)
  for (method in pair_methods) {
    expected <- outer(chances, chances)
    for (stratum in if (method != "poisson") names(size)) {
      rows <- key == stratum
      expected[rows, rows] <- design(
        joint_inclusion_probability, prob[rows], size[[stratum]], NULL, method
      )
    }
    diag(expected) <- chances
    expect_identical(
      design(joint_inclusion_probability, prob, size, key, method), expected
    )
  }
})

test_that("`items` picks rows and columns, in its order and with their names", {
  skip_if_not_installed("bit64")
  local_generator()
  people <- state.x77[, "Population"]
  for (method in pair_methods) {
    pairs <- function(...) {
      joint_inclusion_probability(people, 4, state.region, method, ...)
    }
    all <- pairs()
    expect_identical(all, t(all))
    expect_identical(diag(all), inclusion_probability(people, 4, state.region))
    for (items in list(base::sample(50, 20), 7, bit64::as.integer64(3:1))) {
      rows <- as.integer(items)
      expect_equal(
        pairs(items = items), all[rows, rows, drop = FALSE],
        tolerance = 1e-13
      )
    }
    expect_identical(dim(pairs(items = integer())), c(0L, 0L))
  }
})

test_that("weights of any type mean the same, and no bits are drawn", {
  skip_if_not_installed("bit64")
  local_generator()
  pairs <- function(prob) joint_inclusion_probability(prob, 2, NULL, "sampford")
  expected <- pairs(1:4 / 8)
  for (prob in list(1:4, bit64::as.integer64(1:4), list(1, 2, 3, 4))) {
    expect_same_stream(pairs(prob), expected)
  }
  expect_identical(
    joint_inclusion_probability(numeric(), 0, method = "sampford"),
    matrix(0, 0, 0)
  )
})

test_that("on a large frame, a row sums to `size` times its diagonal", {
  local_generator()
  prob <- rlnorm(2000)
  for (method in pair_methods[1:2]) {
    pairs <- joint_inclusion_probability(prob, 200, method = method)
    expect_close(rowSums(pairs), 200 * diag(pairs))
  }
})

test_that("equal weights make Sampford's a simple random sample", {
  for (size in c(2, 5e4, 1e5 - 1)) {
    pairs <- joint_inclusion_probability(
      rep(1L, 1e5), size,
      method = "sampford", items = c(1, 777, 1e5)
    )
    expect_close(pairs[upper.tri(pairs)], size * (size - 1) / 1e5 / (1e5 - 1))
  }
})

test_that("pairs come as often as they should, and not as in another method", {
  local_generator()
  prob <- c(6, 5, 3, 2, 2)
  key <- rep(1:4000, each = 5)
  least_p <- function(drawn, method) {
    times <- tcrossprod(matrix(tabulate(drawn, 20000), 5))
    pairs <- joint_inclusion_probability(
      prob, 2.4, NULL, method,
      round = "random"
    )
    below <- stats::pbinom(times, 4000, pairs)
    above <- stats::pbinom(times - 1, 4000, pairs, lower.tail = FALSE)
    min(below, above)
  }
  for (method in pair_methods) {
    drawn <- sample_pps(rep(prob, 4000), 2.4, key, method, round = "random")
    expect_gt(least_p(drawn, method), 1e-4)
    for (other in setdiff(pair_methods, method)) {
      expect_lt(least_p(drawn, other), 1e-8)
    }
  }
})

test_that("a dropped fraction gives a warning, unless `round` is given", {
  pairs <- function(...) joint_inclusion_probability(1:5, ..., NULL, "sampford")
  expect_warning(
    expect_identical(pairs(2.5), pairs(2)), "`round`",
    class = "unbiasedsample_warning"
  )
  expect_silent(expect_identical(pairs(2.5, round = "up"), pairs(3)))
})

test_that("a matrix that can't fit is refused, with a hint", {
  expect_error(
    joint_inclusion_probability(rep(1L, 1e7), 2, method = "sampford"),
    "pairs of 10000000 items.*`items`",
    class = "unbiasedsample_memory_error"
  )
})

test_that("bad input is refused", {
  local_generator()
  withr::local_options(warn = 2L)
  pairs <- function(...) joint_inclusion_probability(1:4, 2.5, ...)
  expect_refusal(joint_inclusion_probability(), "prob", "missing")
  expect_refusal(joint_inclusion_probability(1:4), "size", "missing")
  expect_refusal(pairs(), "method", "missing")
  expect_refusal(pairs(method = "randomized"), "method", "Brewer")
  expect_refusal(pairs(method = "samp"), "method")
  expect_refusal(pairs(1:4, "poisson"), "size", "only 1 in stratum")
  expect_refusal(pairs(NULL, "poisson", 1:2), "...", "`items`")
  expect_refusal(pairs(NULL, "systematic", repeats = TRUE), "repeats")
  items <- function(items) pairs(method = "sampford", items = items)
  expect_refusal(items(c(1, NA)), "items", "element 2 is NA")
  expect_refusal(items(c(1, 3, 1)), "items", "repeat.*element 3 is 1")
  expect_refusal(items(c(1, 5)), "items", "at most 4, but element 2 is 5")
  expect_refusal(items(0), "items", "at least 1")
  expect_refusal(items(-1), "items", "at least 1")
  expect_refusal(items(1.5), "items", "whole")
  for (bad in list(TRUE, NA, "1", factor(2), list(1))) {
    expect_refusal(items(bad), "items", "indices")
  }
})
