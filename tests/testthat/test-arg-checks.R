bad_numbers <- list(
  NA,
  NA_real_,
  NA_integer_,
  NaN,
  -1,
  -0.5,
  Inf,
  -Inf,
  "many",
  "\xff",
  2i,
  2^53 + 2,
  list(1),
  mean,
  quote(a)
)

test_that("a bad `n` or `size` is refused", {
  local_generator()
  for (bad in bad_numbers) {
    expect_refusal(sample.int(bad, 1), "n")
    expect_refusal(unbiased_index(bad), "n")
    expect_refusal(legacy_index(bad), "n")
    expect_refusal(sample(5, bad, TRUE), "size")
    expect_refusal(sample_from(letters, bad, TRUE), "size")
    expect_refusal(unbiased_index(5, bad), "size")
    expect_refusal(legacy_sample(5, bad, TRUE), "size")
  }
  for (bad in list(NULL, numeric(), 1:2)) {
    expect_refusal(sample.int(bad, 1), "n")
    expect_refusal(sample(5, bad), "size")
  }
  expect_refusal(sample(2^53 + 2, 1), "x", "at most 2\\^53")
  expect_refusal(unbiased_index(c(3, 0, 2)), "n", "element 2 is 0")
  expect_refusal(unbiased_index(numeric(), 1), "n")
})

test_that("a sample that the population can't give is refused", {
  local_generator()
  expect_refusal(sample(5, 6), "size", "population's 5 .* it is 6")
  expect_refusal(sample(letters, 27), "size")
  expect_refusal(sample(NULL, 1, TRUE), "x")
  expect_refusal(sample.int(0, 1, TRUE), "n")
})

test_that("an unusable `replace` or `rng` is refused", {
  local_generator()
  for (bad in list(NA, NaN, NULL, "yes", c(TRUE, TRUE), list(TRUE), mean)) {
    expect_refusal(sample(5, 2, bad), "replace")
  }
  expect_refusal(unbiased_sample(5, rng = 1), "rng")
  expect_refusal(sample_from(letters, rng = "numpy"), "rng")
})

test_that("a missing argument is refused", {
  expect_refusal(sample(), "x")
  expect_refusal(unbiased_sample(), "x")
  expect_refusal(sample.int(), "n")
  expect_refusal(draw_from(), "sampler")
})

test_that("an error shows the user's call, and the user's text as text", {
  error <- expect_error(sample(5, "100%d %s\n"))
  expect_identical(conditionCall(error), quote(sample(5, "100%d %s\n")))
  expect_identical(error$argument, "size")
  expect_identical(
    conditionMessage(error),
    "`size` must be a number, but it is \"100%d %s\\n\"."
  )
})

test_that("numbers in a packed form are refused, and not read as bytes", {
  skip_if_not_installed("bit")
  skip_if_not_installed("gmp")
  local_generator()
  three <- gmp::as.bigz(3)
  expect_refusal(sample(10, three), "size", "bigz")
  expect_refusal(sample(5, 7, replace = three), "replace")
  expect_refusal(unbiased_index(three), "n", "bigz")
  expect_refusal(legacy_probability(three, 10), "k")
  expect_refusal(weighted_sampler(gmp::as.bigq(1:3, 6)), "prob", "bigq")
  flags <- bit::as.bit(c(TRUE, FALSE, TRUE))
  expect_refusal(sample(3, 1, prob = flags), "prob")
  expect_refusal(legacy_sample(3, 1, prob = flags), "prob")
})

test_that("a factor counts as its codes, with one warning that names it", {
  local_generator()
  calls <- alist(
    prob = sample(2, 1, prob = f(2:1)),
    prob = sample_from(1:2, prob = list(f(2), f(1))),
    prob = legacy_sample(2, 1, prob = f(2:1)),
    prob = draw_from(weighted_sampler(f(2:1)), 9, TRUE),
    size = sample(9, f(3)),
    size = unbiased_sample(9, f(3), rng = rng_numpy(1)),
    size = unbiased_index(9, f(3)),
    size = legacy_sample(9, f(3)),
    size = legacy_index(9, f(3)),
    size = draw_from(weighted_sampler(1:5), f(3)),
    replace = sample(2, 9, f(1)),
    replace = legacy_sample(2, 9, f(1)),
    n = sample.int(f(3), 2),
    n = unbiased_index(f(3:4)),
    n = legacy_index(f(3:4)),
    n = index_bias(f(3)),
    n = legacy_probability(1, f(3)),
    n = bias_test(1:3, f(3)),
    k = legacy_probability(f(2), 3),
    bits = index_bias(3, f(4))
  )
  misread <- function(codes) factor(10 * codes, 10 * 1:5)
  for (i in seq_along(calls)) {
    warned <- list()
    expect_same_stream(
      withCallingHandlers(
        eval(calls[[i]], list(f = misread)),
        unbiasedsample_warning = function(warning) {
          warned <<- c(warned, list(warning))
          invokeRestart("muffleWarning")
        }
      ),
      eval(calls[[i]], list(f = identity))
    )
    expect_length(warned, 1L)
    expect_match(
      conditionMessage(warned[[1L]]),
      paste0("^`", names(calls)[i], "` is a factor.*as.character")
    )
  }
  expect_silent(sample(misread(1:5)))
})

test_that("arguments that draw are evaluated in their released order", {
  local_generator()
  roll <- function() ceiling(runif(1, 0, 99))
  for (index in list(unbiased_index, legacy_index)) {
    expect_same_stream(index(roll(), roll()), {
      size <- roll()
      index(roll(), size)
    })
  }
})
