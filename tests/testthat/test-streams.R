test_that("a seed gives the worked values", {
  after_seed <- function(draws, kind = "Mersenne-Twister") {
    local_generator(kind)
    draws
  }
  expect_equal(after_seed(sample(6, 8, TRUE)), c(3, 3, 5, 2, 6, 6, 1, 2))
  expect_equal(after_seed(sample(10)), c(5, 6, 10, 4, 1, 3, 2, 9, 8, 7))
  expect_identical(after_seed(sample(1e6, 3)), c(278407L, 390201L, 600681L))
  expect_identical(
    after_seed(sample(2^40 + 1, 2, TRUE)), c(583859724991, 443503257036)
  )
  expect_identical(
    after_seed(sample(1e9, 3, TRUE), "L'Ecuyer-CMRG"),
    c(902506560L, 607832126L, 535344299L)
  )
  expect_identical(
    after_seed(sample(1e6, 3, TRUE), "Knuth-TAOCP-2002"),
    c(492995L, 506292L, 595831L)
  )
})

for (kind in all_kinds) {
  test_that(paste("draws follow the plain stream under", kind), {
    local_generator(kind)
    check <- function(n, size, replace) {
      expect_same_stream(
        sample.int(n, size, replace), reference_sample(n, size, replace),
        info = paste(n, size, replace)
      )
    }
    for (n in unique(pmin(outer(2^(1:53), -1:1, "+"), 2^53))) {
      check(n, 4, TRUE)
      check(n, min(n, 4), FALSE)
    }
    for (n in c(1:9, 64, 65, 301)) {
      for (size in unique(c(0, n %/% 2, n %/% 2 + 1, n - 1, n))) {
        check(n, size, FALSE)
      }
    }
    check(1e6, 1500, TRUE)
    check(1e12, 700, FALSE)
    check(1400, 1400, FALSE)
  })
}

test_that("the seed is right when a call ends at the end of the state", {
  for (size in c(623, 624, 625, 1248)) {
    local_generator()
    expect_same_stream(sample(8, size, TRUE), reference_sample(8, size, TRUE))
  }
})

test_that("raising `size` only extends a sample", {
  for (replace in c(TRUE, FALSE)) {
    whole <- withr::with_seed(3, sample(1000, 1000, replace))
    for (size in c(1, 2, 7, 499, 500, 501, 999)) {
      part <- withr::with_seed(3, sample(1000, size, replace))
      expect_identical(part, whole[seq_len(size)])
    }
  }
})

test_that("unbiased_index() recycles `n`", {
  local_generator()
  n <- c(6, 1, 2^40, 100.9)
  expect_same_stream(
    unbiased_index(n, 10), vapply(rep_len(trunc(n), 10), reference_index, 0)
  )
  expect_same_stream(unbiased_index(6, 100), sample(6, 100, TRUE))
  expect_type(unbiased_index(c(2, 2^31 - 1)), "integer")
  expect_identical(unbiased_index(numeric()), integer())
})

test_that("a bound for each draw follows the plain stream", {
  for (kind in all_kinds) {
    local_generator(kind)
    bounds <- c(
      base::sample(1e9, 1300), base::sample(3, 1300, TRUE), rep(1, 1300),
      base::sample(c(1, 2, 2^16, 2^16 + 1, 2^28), 1300, TRUE),
      base::sample(c(1, 2^31 + 1, 2^32), 1300, TRUE), 2^(0:53)
    )
    for (n in list(bounds, as.integer(bounds[1:4000]), 1500:1)) {
      expect_same_stream(
        as.double(unbiased_index(n)), vapply(n, reference_index, 0, kind)
      )
    }
  }
})

test_that("the bias near 2^31 is gone, and the same test finds the old one", {
  local_generator()
  thirds <- function(draws) fit(draws %% 3 + 1, rep(1, 3))
  expect_gt(thirds(sample(3 * 2^29, 1e5, TRUE)), 0.01)
  expect_lt(thirds(legacy_index(3 * 2^29, 1e5)), 1e-100)
})

test_that("the portable path gives the same draws", {
  draws <- quote({
    set.seed(4)
    list(
      sample(1e6, 1e5, TRUE), sample(1e5), sample(1e12, 1e4),
      sample(1e4, prob = runif(1e4)), .Random.seed
    )
  })
  portable <- in_child(
    list(.Call(unbiasedsample:::C_uses_tuned_path), eval(draws)),
    draws = draws, env = c(UNBIASEDSAMPLE_PORTABLE = "true")
  )
  expect_identical(portable, list(0L, in_child(eval(draws), draws = draws)))
})
