test_that("binomials follow their stream on every generator", {
  skip_if_not_installed("gmp")
  size <- c(10, 1, 0, 7, 150, 64, 90, 5)
  prob <- c(0.3, 0.7, 0.5, 1, 0.75, 0.5, 0.25, 2e-10)
  expect_follows(
    function(rng) as.double(unbiased_rbinom(8, size, prob, rng)),
    function(index) mapply(reference_binomial, size, prob, list(index))
  )
})

test_that("hypergeometrics follow their stream on every generator", {
  skip_if_not_installed("gmp")
  m <- c(5, 9, 0, 200, 1.1e9, 3)
  n <- c(7, 2, 4, 150, 1.1e9, 3)
  k <- c(4, 8, 2, 250, 10, 6)
  expect_follows(
    function(rng) as.double(unbiased_rhyper(6, m, n, k, rng)),
    function(index) mapply(reference_hypergeometric, m, n, k, list(index))
  )
})

test_that("the draws are those of a loop, however the parameters are given", {
  loop <- function(draw, ...) unlist(Map(draw, 1, ...))
  sizes <- rep_len(c(0, 1, 2, 1, 9, 1, 300), 600)
  for (kind in all_kinds[1:3]) {
    local_generator(kind)
    probs <- round(runif(600), 1)
    for (case in list(
      list(10, 0.3), list(1000, 0.9), list(2^53, 0.5), list(sizes, 0.5),
      list(1L, probs), list(sizes[1:7], probs), list(1:11, probs[1:3])
    )) {
      each <- lapply(case, rep_len, 600)
      expect_same_stream(
        unbiased_rbinom(600, case[[1L]], case[[2L]]),
        loop(unbiased_rbinom, each[[1L]], each[[2L]])
      )
    }
    for (m in list(5, 400, sizes[1:7])) {
      expect_same_stream(
        unbiased_rhyper(600, m, 500L, 200),
        loop(unbiased_rhyper, rep_len(m, 600), 500, 200)
      )
    }
  }
})

test_that("the laws are base R's", {
  local_generator()
  for (case in list(c(10, 0.3), c(1000, 0.3), c(1e12, 1e-11), c(1e6, 0.99))) {
    cuts <- unique(qbinom(1:19 / 20, case[1L], case[2L]))
    cdf <- function(q) pbinom(q, case[1L], case[2L])
    p <- function(prob) fit_cdf(unbiased_rbinom(2e5, case[1L], prob), cdf, cuts)
    expect_gt(p(case[2L]), 1e-3)
    expect_lt(p(case[2L] * 0.98), 1e-9)
  }
  for (urn in list(c(9, 30, 12), c(700, 300, 600), c(3e3, 4e5, 3e3))) {
    cuts <- unique(qhyper(1:19 / 20, urn[1L], urn[2L], urn[3L]))
    cdf <- function(q) phyper(q, urn[1L], urn[2L], urn[3L])
    p <- function(n) {
      fit_cdf(unbiased_rhyper(2e5, urn[1L], n, urn[3L]), cdf, cuts)
    }
    expect_gt(p(urn[2L]), 1e-3)
    expect_lt(p(ceiling(urn[2L] * 1.02)), 1e-9)
  }
})

# Each gives the p-value of a test of a sampler with base R's arguments.
edge_tests <- list(
  variance = function(rbinom) {
    z <- (rbinom(1e5, 2e9, 0.5) - 1e9) / sqrt(5e8)
    2 * pnorm(-abs(mean(z^2) - 1) / sqrt(2e-5))
  },
  parity = function(rbinom) fit(rbinom(1e4, 2^53, 0.5) %% 2 + 1, c(1, 1))
)

test_that("binomials pass at the edges", {
  local_generator()
  for (test in edge_tests) expect_gt(test(unbiased_rbinom), 1e-3)
  expect_gt(edge_tests$variance(function(n, size, prob) {
    sample_counts(c(1L, 1L), size, TRUE, times = n)[1L, ]
  }), 1e-3)
})

test_that("a huge urn has its law", {
  local_generator()
  p <- function(n) {
    fit(unbiased_rhyper(1e4, 1.1e9, n, 10) + 1, dbinom(0:10, 10, 0.5))
  }
  expect_gt(p(1.1e9), 1e-3)
  expect_lt(p(1.2e9), 1e-9)
})

# The twister's largest words, and so the largest uniform of either sampler.
at_the_top <- function(rbinom) {
  put_words(rep(2^32 - 1, 3))
  rbinom(1, 1, 2e-10)
}

test_that("a chance below 2^-32 can win", {
  local_generator()
  expect_identical(at_the_top(unbiased_rbinom), 1L)
  # 1 - 2e-10 has the digits 65535, 65535, 9241, and so on.
  put_words(65536 * c(65535, 65535, 9240, 65535, 65535, 9242))
  expect_identical(unbiased_rbinom(2, 1, 2e-10), 0:1)
})

test_that("those tests reject base R", {
  # They overflow an integer inside R, which CRAN's sanitizer would report.
  skip_on_cran()
  skip_if(
    "binom.kind" %in% names(formals(RNGkind)), "this R has another rbinom()"
  )
  local_generator()
  for (test in edge_tests) expect_lt(test(stats::rbinom), 1e-9)
  multinomial <- function(n, size, prob) rmultinom(n, size, c(1, 1))[1L, ]
  expect_lt(edge_tests$variance(multinomial), 1e-9)
  expect_identical(at_the_top(stats::rbinom), 0L)
  skip_if(getRversion() >= "4.3", "the fault in rhyper() was seen in R 4.2")
  draws <- suppressWarnings(stats::rhyper(1e4, 1.1e9, 1.1e9, 10))
  expect_lt(fit(draws + 1, dbinom(0:10, 10, 0.5)), 1e-9)
})

test_that("the length and the type of the result are base R's", {
  skip_if_not_installed("bit64")
  local_generator()
  for (arguments in list(
    list(3, 5, 0.5), list(c(9, 9), 1:3, 1L), list(2.9, TRUE, 0), list(0, 1, 1),
    list(integer(), 5, 0.5), list(2, 2^40, 1e-12), list(2, 2^40, 0.5),
    list(2, 2^31 - 1, 1), list(2, c(1, 2^31), 1), list(0, numeric(), 0.5),
    list(list(1, 2), c(a = 3), matrix(0.5)), list("2", table(1:2), 0.5)
  )) {
    ours <- do.call(unbiased_rbinom, arguments)
    base <- do.call(rbinom, arguments)
    expect_identical(ours * 0L, base * 0L)
  }
  expect_identical(unbiased_rhyper(2, 2^53, 2^53, 0), c(0L, 0L))
  expect_identical(unbiased_rhyper(1, 2^53, 0, 2^53), 2^53)
  expect_identical(unbiased_rbinom(1, 0.29 * 100, 1), 29L)
  expect_identical(unbiased_rbinom(1, bit64::as.integer64(2)^53L, 1), 2^53)
})

test_that("a missing parameter gives NA and a warning, and takes no bits", {
  local_generator()
  warns <- function(call, argument) {
    pattern <- paste0("`", argument, "` has missing")
    expect_warning(value <- call, pattern, class = "unbiasedsample_warning")
    value
  }
  expect_same_stream(
    warns(unbiased_rbinom(4, c(9, NA), c(0.5, 0.5, 0.5, NaN)), "size"),
    c(unbiased_rbinom(1, 9, 0.5), NA, unbiased_rbinom(1, 9, 0.5), NA)
  )
  expect_same_stream(warns(unbiased_rbinom(1, 9, NA), "prob"), NA_integer_)
  expect_same_stream(
    warns(unbiased_rhyper(2, 2^40, 1, c(NA, 2^40 + 1)), "k"), c(NA, 2^40)
  )
  expect_same_stream(unbiased_rbinom(1, c(9, NA), 1), 9L)
})

test_that("any other bad parameter is an error that names it", {
  local_generator()
  expect_refusal(unbiased_rbinom(2, c(1, -1), 0.5), "size", "element 2 is -1")
  expect_refusal(unbiased_rbinom(2, c(NA, 1.5), 0.5), "size", "be whole")
  expect_refusal(unbiased_rbinom(1, 2^53 + 2, 0.5), "size", "at most 2\\^53")
  expect_refusal(unbiased_rbinom(1, Inf, 0.5), "size")
  expect_refusal(unbiased_rbinom(1, "many", 0.5), "size", "be a number")
  expect_refusal(unbiased_rbinom(1, list(1), 0.5), "size")
  expect_refusal(unbiased_rbinom(1, numeric(), 0.5), "size", "not be empty")
  expect_refusal(unbiased_rbinom(1, 1, 1 + 2^-52), "prob", "at most 1")
  expect_refusal(unbiased_rbinom(1, 1), "prob", "missing")
  expect_refusal(unbiased_rbinom(-1, 1, 1), "n")
  expect_refusal(unbiased_rbinom(NA, 1, 1), "n")
  expect_refusal(unbiased_rbinom(NULL, 1, 1), "n")
  expect_refusal(unbiased_rbinom(1, 1, 1, rng = 1), "rng")
  call <- quote(unbiased_rbinom(1, -1, 1))
  expect_identical(tryCatch(eval(call), error = conditionCall), call)
  expect_refusal(unbiased_rhyper(1, 2, 2, 5), "k", "it is 5 of 4")
  expect_refusal(unbiased_rhyper(1, 2, -2, 0), "n")
  # The parameters first clash in the last draw, after many were made.
  m <- c(1, rep(9, 36))
  k <- c(rep(2, 40), 5)
  expect_refusal(unbiased_rhyper(2000, m, 3, k), "k", "in draw 1148 ")
  expect_error(
    unbiased_rbinom(2^50, 1, 1),
    class = "unbiasedsample_memory_error"
  )
})

test_that("a vector for the number of draws stands for its length", {
  local_generator()
  for (n in list(c(5, 5, 5), c(NA, -1, 0), letters[1:3], list(1, 2, 3))) {
    expect_same_stream(unbiased_rbinom(n, 9, 0.5), unbiased_rbinom(3, 9, 0.5))
    expect_same_stream(unbiased_rhyper(n, 9, 9, 9), unbiased_rhyper(3, 9, 9, 9))
  }
  expect_identical(unbiased_rbinom(numeric(), 9, 0.5), integer())
  expect_refusal(unbiased_rbinom(NULL, 9, 0.5), "n")
})
