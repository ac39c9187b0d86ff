test_that("a size that rounding has left just short is whole", {
  local_generator()
  prob <- rep(1 / 49, 49)
  # This is their sum, where R has a long double.
  short <- 1 - 2^-53
  expect_silent(
    expect_same_stream(sample_pps(prob, short), sample_pps(prob, 1))
  )
  expect_identical(inclusion_probability(prob, short), prob)
  expect_length(sample_pps(1:4, c("0" = 1 - 2^-40, "1" = 1), 1:4 %% 2), 2L)
})

test_that("a true fraction is dropped with a warning, before any draw", {
  skip_if_not_installed("gmp")
  local_generator()
  for (method in pps_methods) {
    expect_warning(
      expect_same_stream(
        sample_pps(1:9, 2.9, method = method), reference_pps(1:9, 2, method)
      ),
      "2.9 counts as 2.*`round`",
      class = "unbiasedsample_warning"
    )
  }
  expect_warning(
    inclusion_probability(1:4, c("0" = 1, "1" = 0.9), 1:4 %% 2),
    "0.9 counts as 0",
    class = "unbiasedsample_warning"
  )
  expect_same_stream(tryCatch(sample_pps(1:9, 2.9), warning = \(w) NULL), NULL)
})

test_that("the warning waits for every check", {
  local_generator()
  withr::local_options(warn = 2L)
  expect_refusal(sample_pps(1:9, 2.9, method = "sys"), "method")
  expect_refusal(sample_pps(1:9, 2.9, rng = 1), "rng")
  expect_refusal(sample_pps(1:9, 2.9, cap = NA), "cap")
  expect_refusal(inclusion_probability(1:2, 3.5), "size")
})

test_that("`round` rounds each stratum's size, with no warning", {
  local_generator()
  key <- rep(c("a", "b", "c"), 5)
  size <- c(a = 0.5, b = 1.5, c = 2.7)
  rules <- list(down = floor, up = ceiling, nearest = round)
  for (rule in names(rules)) {
    whole <- rules[[rule]](size)
    expect_silent(expect_same_stream(
      sample_pps(1:15, size, key, round = rule), sample_pps(1:15, whole, key)
    ))
    expect_silent(expect_identical(
      inclusion_probability(1:15, 2.7, round = rule),
      inclusion_probability(1:15, whole[["c"]])
    ))
  }
  for (rule in c(names(rules), "random")) {
    for (size in 3 + c(-1, 0, 1) * 2^-40) {
      expect_same_stream(
        sample_pps(1:9, size, round = rule), sample_pps(1:9, 3)
      )
    }
  }
})

test_that("chances that sum to a fraction are kept, and give that mean", {
  local_generator()
  chances <- c(0.9, 0.6, 0.5, 0.4)
  expect_equal(
    inclusion_probability(chances, 2.4, round = "random"), chances,
    tolerance = 1e-15
  )
  expect_identical(
    inclusion_probability(c(90, 3, 0, 1), 1.5, round = "random"),
    c(1, 0.375, 0, 0.125)
  )
  key <- rep(1:4000, each = 4)
  least_p <- function(drawn) {
    counts <- tabulate((drawn - 1) %% 4 + 1, 4)
    min(mapply(\(x, p) stats::binom.test(x, 4000, p)$p.value, counts, chances))
  }
  draw <- function(method, round) {
    sample_pps(rep(chances, 4000), 2.4, key, method, round = round)
  }
  for (method in pps_methods) {
    drawn <- draw(method, "random")
    expect_gt(least_p(drawn), 0.001)
    expect_lt(least_p(draw(method, "nearest")), 1e-6)
    if (method != "poisson") expect_setequal(tabulate(key[drawn]), 2:3)
  }
})

test_that("with `cap`, a small stratum gives its items of positive weight", {
  local_generator()
  prob <- c(1, 2, 3, 4, 0, 5, 0)
  key <- c("a", "a", "a", "a", "b", "b", "c")
  for (method in pps_methods) {
    expect_same_stream(
      sample_pps(prob, 1.5, key, method, round = "random", cap = TRUE),
      c(sample_pps(1:4, 1.5, method = method, round = "random"), 6L)
    )
  }
  expect_identical(
    inclusion_probability(prob, c(a = 2, b = 9, c = 1, d = 4), key, cap = TRUE),
    c(0.2, 0.4, 0.6, 0.8, 0, 1, 0)
  )
  expect_identical(sample_pps(c(1, 0, 1), 5, cap = TRUE), c(1L, 3L))
  expect_identical(
    inclusion_probability(prob, 10, key, cap = TRUE, repeats = TRUE),
    c(1, 2, 3, 4, 0, 10, 0)
  )
})

test_that("with repeats, an item is hit as often as expected, rounded", {
  local_generator()
  prob <- c(rlnorm(300, sdlog = 3), 0)
  for (method in pps_methods[1:2]) {
    for (size in c(1, 30, 301, 1e5)) {
      drawn <- sample_pps(prob, size, method = method, repeats = TRUE)
      expected <- inclusion_probability(prob, size, repeats = TRUE)
      expect_equal(expected, size * prob / sum(prob), tolerance = 1e-14)
      expect_length(drawn, size)
      expect_false(is.unsorted(drawn))
      expect_true(all(abs(tabulate(drawn, 301) - expected) < 1))
    }
    expect_identical(
      sample_pps(c(3, 0, 1), 8, method = method, repeats = TRUE),
      rep(c(1L, 3L), c(6, 2))
    )
    # No chance reaches 1 here.
    expect_same_stream(
      sample_pps(1:99, 9, method = method, repeats = TRUE),
      sample_pps(1:99, 9, method = method)
    )
  }
})

test_that("hits that can't fit in memory leave the generator alone", {
  local_generator()
  for (by in list(NULL, 1:3)) {
    expect_same_stream(
      tryCatch(
        sample_pps(1:3, 2^52, by, repeats = TRUE),
        unbiasedsample_memory_error = function(error) NULL
      ),
      NULL
    )
  }
})

test_that("sizes can be a table or a data frame", {
  skip_if_not_installed("data.table")
  skip_if_not_installed("dplyr")
  skip_if_not_installed("tibble")
  local_generator()
  frame <- data.frame(
    area = rep(c("n", "s"), each = 6), kind = factor(1:2), weight = 1:12
  )
  keys <- frame[c("area", "kind")]
  counted <- dplyr::count(frame[-1L, ], area, kind)
  counted$n <- counted$n / 2
  expected <- unsplit(
    Map(
      function(weight, size) size * weight / sum(weight),
      split(frame$weight, keys), c(1, 1.5, 1.5, 1.5)
    ),
    keys
  )
  for (size in list(
    table(keys[-1L, ]) / 2, counted, tibble::as_tibble(counted),
    data.table::as.data.table(counted)
  )) {
    expect_equal(
      inclusion_probability(frame$weight, size, keys, round = "random"),
      expected
    )
    expect_same_stream(
      sample_pps(frame$weight, size, keys, round = "down"),
      sample_pps(frame$weight, 1, keys)
    )
  }
})
