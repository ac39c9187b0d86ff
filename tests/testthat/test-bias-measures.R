test_that("index_bias() agrees with a count of every word", {
  for (bits in c(1, 3, 6)) {
    counted <- t(vapply(
      1:150,
      function(n) {
        p <- tabulate(floor(n * (seq_len(2^bits) - 1) / 2^bits) + 1, n) / 2^bits
        c(
          n = n,
          p_min = min(p),
          p_max = max(p),
          ratio = max(p) / min(p),
          knuth_bound = 1 + n * 2^(1 - bits),
          n_favored = sum(p > min(p)),
          total_variation = sum(abs(p - 1 / n)) / 2
        )
      },
      numeric(7)
    ))
    expect_equal(as.matrix(index_bias(1:150, bits)), counted, tolerance = 1e-14)
  }
})

test_that("index_bias() gives the known figures", {
  bias <- index_bias(c(1e6, 1.7e9, 2^31 - 1, 2^31, 2^32 + 1))
  expect_identical(bias$ratio, c(4295 / 4294, 1.5, 1.5, 1, Inf))
  expect_identical(bias$n_favored[c(1, 3, 4)], c(967296, 2, 0))
  expect_equal(index_bias(2^32 / sqrt(6))$total_variation, 5 - 2 * sqrt(6))
  expect_identical(index_bias(2^53 - 1, 53)$n_favored, 1)
  expect_identical(nrow(index_bias(numeric())), 0L)
})

test_that("a bias table prints and plots", {
  bias <- index_bias(c(1e6, 1.7e9, 5e9))
  expect_output(print(bias), "32-bit.*1,000,000.*1 \\+ 0.000233.*Inf")
  expect_output(print(bias[2L, c("n", "ratio")]), "1,700,000,000 +1.5")
  withr::local_pdf(NULL)
  expect_identical(plot(bias), bias)
  expect_identical(graphics::par("mfrow"), c(1L, 1L))
  plot(bias, "total_variation", ylim = c(0, 1), yaxs = "i")
  expect_identical(graphics::par("usr")[3:4], c(0, 1))
  expect_refusal(plot(bias, "mean"), "which")
})

# The words that the integer formula gives to value k, where 0 < n < 2^32.
ideal_words <- function(k, n) {
  first <- function(k) -((-gmp::as.bigz(k) * 2^32) %/% n)
  as.double(first(k) - first(k - 1))
}

test_that("legacy_probability() is the integer formula where nothing rounds", {
  p <- legacy_probability(1:1e6, 1e6)
  expect_identical(sum(p), 1)
  expect_identical(sum(p > 1e-6), 967296L)
  expect_identical(legacy_probability(1:6, 3 * 2^29) * 2^32, rep(c(3, 3, 2), 2))
})

test_that("legacy_probability() moves the words that exhaustive counts found", {
  skip_if_not_installed("gmp")
  counts <- data.frame(
    n = c(1717986918, 1753413057, 2000000001, 2147483647),
    moved = c(128L, 302L, 327L, 256L),
    first = c(2147483653, 347471897, 430281727, 2147483649)
  )
  for (i in seq_len(nrow(counts))) {
    n <- counts$n[i]
    # A word can be rounded up only if n * word is within 2^9 of a multiple of
    # 2^32. Such words are found by modular inverse, one for each distance.
    common <- as.double(gmp::gcd(gmp::as.bigz(n), gmp::as.bigz(2^32)))
    period <- 2^32 / common
    inverse <- gmp::inv.bigz(n / common, period)
    words <- as.double((-inverse * seq_len(2^9)) %% period)
    words <- sort(outer(words, period * (seq_len(common) - 1), "+"))
    value <- as.double((gmp::as.bigz(words) * n) %/% 2^32) + 1
    moved <- floor(n * (words / 2^32)) + 1 > value
    expect_identical(
      c(sum(moved), min(words[moved])),
      c(counts$moved[i], counts$first[i])
    )

    k <- unique(c(value, value + 1))
    expected <- ideal_words(k, n) -
      k %in% value[moved] +
      k %in% (value[moved] + 1)
    expect_identical(legacy_probability(k, n) * 2^32, expected)
  }
})

test_that("legacy_probability() covers the range of ru()", {
  local_generator(sample_kind = "Rounding")
  # At this n a value has about 2^57 / n = 36 pairs of words, so they can be fed
  # to R's own sampler and counted.
  n <- 4e15
  for (high in c(5, 2^31, 2^32 - 1)) {
    put_words(rbind(high, 2^32 - 300:1))
    counts <- rle(base::sample(n, 300, TRUE))
    whole <- seq_along(counts$values)[-c(1L, length(counts$values))]
    expect_equal(
      legacy_probability(counts$values[whole], n) * 2^57,
      counts$lengths[whole],
      tolerance = 0
    )
  }
  expect_identical(
    legacy_probability(n + 1, n) * 2^57,
    as.double(rev(counts$lengths)[1L])
  )
})

test_that("a value that can't occur has probability 0", {
  expect_identical(
    legacy_probability(c(0, -1, 1.5, 7, Inf, -Inf, NA), 6),
    c(rep(0, 6), NA)
  )
})

test_that("bad arguments are refused", {
  for (bits in list(0, 54, 2.5, NA, 1:2)) {
    expect_refusal(index_bias(10, bits), "bits")
  }
  expect_refusal(index_bias(c(5, 0.5)), "n", "element 2")
  expect_refusal(legacy_probability(1, 0), "n")
  expect_refusal(legacy_probability(1, 2:3), "n")
  expect_refusal(legacy_probability("a", 2), "k")
})

test_that("the printed table stays true, and takes a data frame's options", {
  expect_output(print(index_bias(3, 53)), "1 + 3.33e-16", fixed = TRUE)
  expect_output(print(rbind(index_bias(9, 8), index_bias(9))), "floor\n")
  expect_output(print(index_bias(1e6), digits = 1), "1 + 2e-04", fixed = TRUE)
  expect_output(print(index_bias(6), digits = NULL, row.names = TRUE), "\n1 +6")
  expect_refusal(print(index_bias(6), digits = 0), "digits")
})

test_that("the plot takes a label in plotmath", {
  withr::local_pdf(NULL)
  expect_silent(plot(index_bias(1:30, 4), main = quote(n == unknown)))
})

test_that("running out of memory is the package's error", {
  calls <- alist(
    n = index_bias(1:2e9), n = index_bias(1:1e7), x = bias_test(1:2e9, 2e9),
    k = legacy_probability(1:2e9, 9), n = index_bias(1:2e9, size = 5)
  )
  errors <- in_child(
    lapply(calls, function(call) tryCatch(eval(call), error = identity)),
    calls = calls, env = c(R_MAX_VSIZE = "700Mb")
  )
  for (i in seq_along(calls)) {
    expect_s3_class(errors[[i]], "unbiasedsample_memory_error")
    expect_identical(errors[[i]]$argument, names(calls)[i])
  }
})
