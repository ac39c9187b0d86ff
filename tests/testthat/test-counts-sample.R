shallow <- c(5, 0, 40, 1, 24)
deep <- c(900, 0, 3, 400, 60)

test_that("rarefying follows its stream on every generator", {
  skip_if_not_installed("gmp")
  cases <- list(list(shallow, 20), list(shallow, 61), list(deep, 160))
  each <- function(draw) lapply(cases, function(x) draw(x[[1L]], x[[2L]]))
  expect_follows(
    function(rng) each(function(x, size) sample_counts(x, size, rng = rng)),
    function(index) each(function(x, size) reference_rarefy(x, size, index))
  )
})

test_that("multinomials follow their stream on every generator", {
  skip_if_not_installed("gmp")
  cases <- list(
    list(c(2, 0, 2), 5), list(c(0.5, 0, 3), 4), list(c(1, 0, 5, 0.25), 49),
    list(c(0, 7), 3)
  )
  each <- function(draw) lapply(cases, function(x) draw(x[[1L]], x[[2L]]))
  expect_follows(
    function(rng) each(function(x, n) sample_counts(x, n, TRUE, rng = rng)),
    function(index) each(function(x, n) reference_multinomial(x, n, index))
  )
})

test_that("thinning is a binomial for each count", {
  local_generator()
  x <- rep(c(shallow, deep), 30)
  expect_same_draws(
    function(rng) sample_counts(x, chance = 0.7, rng = rng),
    function(rng) as.double(unbiased_rbinom(300, x, 0.7, rng))
  )
})

test_that("each law has the chances that base R gives it", {
  local_generator()
  for (x in list(shallow, deep, deep * 1e6)) {
    size <- round(sum(x) * 0.3)
    drawn <- sample_counts(x, size, times = 2e4)
    expect_true(all(colSums(drawn) == size) && all(drawn <= x))
    # The sum of two cells shows their dependence too.
    white <- x[1L] + x[5L]
    mean <- size * white / sum(x)
    cuts <- unique(round(mean + sqrt(mean) / 3 * -2:2))
    both <- drawn[1L, ] + drawn[5L, ]
    cdf <- function(q) phyper(q, white, sum(x) - white, size)
    expect_gt(fit_cdf(both, cdf, cuts), 1e-3)

    drawn <- sample_counts(x / 7, size, TRUE, times = 2e4)
    expect_true(all(colSums(drawn) == size) && all(drawn[2L, ] == 0))
    expect_lt(fit_cdf(drawn[1L, ] + drawn[5L, ], cdf, cuts), 1e-9)
    cdf <- function(q) pbinom(q, size, white / sum(x))
    expect_gt(fit_cdf(drawn[1L, ] + drawn[5L, ], cdf, cuts), 1e-3)
  }
})

test_that("billions of reads are sampled", {
  local_generator()
  reads <- c(1e9L, 1e9L, 1e9L)
  expect_identical(sum(sample_counts(reads, 1e6)), 1000000L)
  expect_identical(sum(sample_counts(c(2^52, 2^52), 2^53 - 1)), 2^53 - 1)
})

test_that("`times` gives the samples of successive calls", {
  local_generator()
  x <- c(a = 5L, b = 0L, c = 400L)
  for (arguments in list(
    list(x, 9), list(x * 9L, 9), list(x, 9, TRUE), list(x, 99, TRUE),
    list(x, chance = 0.2), list(1:300, 2000, TRUE)
  )) {
    expect_same_stream(
      do.call(sample_counts, c(arguments, times = 4)),
      replicate(4, do.call(sample_counts, arguments))
    )
  }
  expect_identical(
    sample_counts(table(k = c("u", "v")), 2, times = 1),
    matrix(1L, 2, dimnames = list(k = c("u", "v"), NULL))
  )
  expect_identical(sample_counts(1:3, 2, times = 0), matrix(0L, 3, 0))
})

test_that("a population comes back in its own type, class and names", {
  skip_if_not_installed("bit64")
  local_generator()
  for (x in list(
    c(a = 2, b = 1), 1:3, table(k = c(1, 1, 2)), array(1:2), ts(1:3), integer(),
    xtabs(~cyl, mtcars), bit64::as.integer64(c(2^53 - 1, 1)), numeric(3)
  )) {
    expect_identical(sample_counts(x, sum(x)), x)
    expect_identical(sample_counts(x, chance = 1), x)
  }
  expect_identical(sample_counts(c(TRUE, FALSE), 3, TRUE), c(3L, 0L))
  expect_identical(sample_counts(1L, 2^31 - 1, TRUE), .Machine$integer.max)
  expect_identical(sample_counts(1L, 2^31, TRUE), 2^31)
  expect_identical(
    sample_counts(bit64::as.integer64(2)^60L, 3, TRUE, times = 1),
    structure(bit64::as.integer64(3), dim = c(1L, 1L))
  )
})

test_that("numbers that are nearly whole are taken as whole", {
  local_generator()
  expect_identical(sample_counts(c(0.29 * 100, 1), 0.1 * 3 * 100), c(29, 1))
  expect_refusal(sample_counts(29 + 1e-9, 1), "x", "normalized")
  expect_refusal(sample_counts(1e-300, 0), "x", "whole")
  expect_refusal(sample_counts(9, 2.5), "size", "be whole")
  expect_refusal(sample_counts(9, 2, times = 2.5), "times", "be whole")
})

test_that("with `cap`, a population gives all that it has", {
  local_generator()
  expect_same_stream(sample_counts(1:3, 7, cap = TRUE), 1:3)
  expect_same_stream(sample_counts(c(0, 0), 7, TRUE, cap = TRUE), c(0, 0))
  expect_same_stream(sample_counts(numeric(), 0, TRUE), numeric())
  expect_refusal(sample_counts(1:3, 7), "size", "7 of the 6 in `x`.*cap = TRUE")
  expect_refusal(sample_counts(1:3, 7, times = 0), "size")
  expect_refusal(sample_counts(c(0, 0), 1, TRUE), "x", "it has none")
})

test_that("a bad count is an error that names it", {
  skip_if_not_installed("bit64")
  local_generator()
  expect_refusal(sample_counts(c(a = 1, b = -1), 1), "x", '2 \\("b"\\) is -1')
  expect_refusal(sample_counts(c(1L, NA), chance = 1), "x", "not be missing")
  expect_refusal(sample_counts(c(1, NaN), 1, TRUE), "x", "element 2 is NaN")
  expect_refusal(sample_counts(Inf, 1), "x", "be finite")
  expect_refusal(sample_counts(2^54, 1), "x", "at most 2\\^53")
  expect_refusal(sample_counts(c(2^53, 1), 1), "x", "total of at most 2\\^53")
  expect_refusal(sample_counts(rep(2^53, 5000), chance = 1), "x", "total")
  long <- bit64::as.integer64(2)^53L + 1L
  expect_refusal(sample_counts(long, 1), "x", "is 9007199254740993")
  expect_refusal(sample_counts(factor("a"), 1), "x", "use table\\(\\)")
  for (x in list(NULL, list(1), Sys.Date(), 1i, mean, HairEyeColor)) {
    expect_refusal(sample_counts(x, 1), "x")
  }
})

test_that("any other bad argument is an error that names it", {
  local_generator()
  expect_refusal(sample_counts(), "x")
  expect_refusal(sample_counts(1), "size", "so is `chance`")
  expect_refusal(sample_counts(1, 1, chance = 1), "chance")
  expect_refusal(sample_counts(1, replace = TRUE, chance = 1), "chance")
  expect_refusal(sample_counts(1, chance = 1.5), "chance", "at most 1")
  expect_refusal(sample_counts(1, chance = NA), "chance")
  expect_refusal(sample_counts(1:2, 1:2), "size", "one number")
  expect_refusal(sample_counts(1, -1), "size")
  expect_refusal(sample_counts(1, NULL), "size")
  expect_refusal(sample_counts(1, 1, NA), "replace")
  expect_refusal(sample_counts(1, 1, cap = NULL), "cap")
  expect_refusal(sample_counts(1, 1, times = -1), "times")
  expect_refusal(sample_counts(1, 1, margin = 1), "margin", "one population")
  expect_refusal(sample_counts(1, 1, FALSE, 1), "...")
  expect_refusal(sample_counts(1, 1, prob = 1), "prob", "not an argument")
  expect_refusal(sample_counts(1, 1, rng = 1), "rng")
  expect_error(
    sample_counts(1:1e6, 1, times = 2e9),
    class = "unbiasedsample_memory_error"
  )
})
