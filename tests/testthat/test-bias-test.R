n <- 1.7e9

test_that("a thousand draws expose the old sampler", {
  local_generator()
  result <- bias_test(legacy_index(n, 1000), n)
  expect_s3_class(result, "htest")
  expect_lt(result$p.value, 1e-4)
  expect_gt(result$power, 0.999)
})

test_that("fair samplers are rejected only at the nominal rate", {
  local_generator()
  rejections <- function(sample) {
    sum(replicate(400, bias_test(sample(n, 1000, TRUE), n)$p.value <= 0.05))
  }
  for (sample in list(unbiasedsample::sample, base::sample)) {
    expect_gt(binom.test(rejections(sample), 400, 0.05)$p.value, 0.01)
  }
  expect_identical(rejections(legacy_sample), 400L)
})

test_that("the p-value is the binomial test's, on the favored values", {
  local_generator()
  x <- sample(3 * 2^29, 200, TRUE)
  favored <- sum(x %% 3 != 0)
  result <- bias_test(x, 3 * 2^29)
  expect_equal(unname(result$statistic), favored)
  expect_equal(
    result$p.value,
    binom.test(favored, 200, 2 / 3, "greater")$p.value
  )
})

test_that("the power is the chance of rejecting the old sampler", {
  p_values <- vapply(
    0:60,
    function(count) {
      binom.test(count, 60, 2 / 3, "greater")$p.value
    },
    0
  )
  expect_equal(
    bias_test(1:60, 3 * 2^29)$power,
    sum(dbinom(0:60, 60, 3 / 4)[p_values <= 0.05])
  )
})

test_that("it says when it could not have seen the bias", {
  local_generator()
  expect_output(
    print(bias_test(legacy_index(1e6, 1000), 1e6)),
    "Power.*does not rule it out"
  )
  result <- bias_test(1:100, 1024)
  expect_identical(c(result$p.value, result$power), c(1, 0))
  expect_output(print(result), "nothing to detect")
  expect_output(print(bias_test(1:100, 3e9)), "57 bits")
})

test_that("a rejection does not claim that the bias mattered", {
  local_generator()
  refers <- function(x) any(grepl("index_bias", capture.output(print(x))))
  expect_true(refers(bias_test(legacy_index(n, 1000), n)))
  expect_false(refers(bias_test(3 * 1:99, 3 * 2^29)))
})

test_that("draws that can't have come from 1:n are refused", {
  for (x in list(c(1, NA), c(1, 2.5), c(1, 0), c(1, 11))) {
    expect_refusal(bias_test(x, 10), "x", "element 2")
  }
  expect_refusal(bias_test(integer(), 10), "x")
  expect_refusal(bias_test(factor(7), 10), "x")
  expect_refusal(bias_test(1, 0), "n")
})
