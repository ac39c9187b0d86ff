distance <- function(n, bits, size) index_bias(n, bits, size)$total_variation

# The probability of each value, from a count of every word.
counted_law <- function(n, bits) {
  tabulate(floor(n * (seq_len(2^bits) - 1) / 2^bits) + 1, n) / 2^bits
}

# The distance of independent draws with these laws, over every sequence.
enumerated_distance <- function(laws) {
  joint <- Reduce(function(a, b) c(outer(a, b)), laws, 1)
  sum(abs(joint - 1 / length(joint))) / 2
}

# Half the sum of |P - Q| over the number of favored draws, in whole numbers.
exact_distance <- function(n, bits, size) {
  words <- gmp::as.bigz(2^bits)
  n <- gmp::as.bigz(n)
  favored <- words %% n
  fewest <- words %/% n
  k <- 0:size
  sequences <- gmp::chooseZ(size, k) * favored^k * (n - favored)^(size - k)
  biased <- (fewest + 1)^k * fewest^(size - k) * n^size
  total <- sum(sequences * abs(biased - words^size))
  as.double(gmp::as.bigq(total, 2 * (n * words)^size))
}

# expect_equal() would compare small numbers by their absolute difference.
expect_digits <- function(found, expected, digits) {
  testthat::expect_lt(max(abs(found / expected - 1)), 10^-digits)
}

test_that("the distance of a sample agrees with a list of every sample", {
  for (bits in c(1, 3, 5)) {
    for (size in 0:4) {
      expected <- vapply(1:14, function(n) {
        enumerated_distance(rep(list(counted_law(n, bits)), size))
      }, 0)
      expect_equal(distance(1:14, bits, size), expected, tolerance = 1e-8)
    }
  }
})

test_that("the distance agrees with exact arithmetic, however faint the bias", {
  skip_if_not_installed("gmp")
  local_generator()
  edges <- c(3, 2^31 - 1, 2^31 + 1, 2^32 - 1, 2^32 + 1, 2^52 + 1, 2^53 - 1)
  found <- NULL
  for (bits in c(8, 32, 53)) {
    for (size in c(2, 7, 60, 200)) {
      n <- c(edges, 2 * floor(2^runif(12, 0, min(bits, 52))) + 1)
      expected <- vapply(n, exact_distance, 0, bits, size)
      expect_digits(distance(n, bits, size), expected, 8)
      found <- c(found, expected)
    }
  }
  # The method changes at 0.1.
  expect_true(all(table(cut(found, c(0, 1e-15, 1e-8, 0.03, 0.1, 0.9))) > 3))
})

test_that("the examples in the manual are right", {
  skip_if_not_installed("gmp")
  expect_digits(distance(4e7, 32, 500), exact_distance(4e7, 32, 500), 8)
  expect_identical(signif(distance(4e7, 32, 500), 2), 0.04)
  expect_identical(signif(distance(4e7, 32, 1), 2), 0.0022)
  expect_identical(signif(distance(5000, 32, 1000), 2), 7.3e-6)
})

test_that("a huge sample has the distance of the normal limit", {
  for (size in c(1e13, 1e15 + 1, 2^53)) {
    n <- 2 * floor(10^seq(0.5, 9.5, by = 0.1)) + 1
    one <- index_bias(n, 53)
    variance <- one$n_favored * (n - one$n_favored) / n^2
    shift <- one$total_variation * sqrt(size / variance)
    found <- distance(n, 53, size)
    expect_digits(found, pchisq((shift / 2)^2, 1), 6)
    expect_true(min(found) < 1e-7 && max(found) > 0.1)
  }
})

test_that("a huge sample with one rare value has the Poisson limit", {
  # One value is twice as likely as the rest, or else it can't occur.
  for (size in 2^c(20, 45, 50, 52, 53)) {
    mean <- size / 2^50
    expect_digits(
      distance(2^50 - 1, 50, size),
      sum(abs(dpois(0:99, 2 * mean) - dpois(0:99, mean))) / 2, 6
    )
    expect_digits(distance(2^50 + 1, 50, size), -expm1(-mean), 6)
  }
})

test_that("the distance grows with the size, and stays below its bound", {
  local_generator()
  n <- c(1, 2^23, 2^53, floor(2^runif(300, 0, 53)))
  for (bits in c(1, 32, 53)) {
    before <- 0
    for (size in c(0:3, 10^(1:15), 2^53)) {
      found <- expect_silent(distance(n, bits, size))
      bound <- pmin(sqrt(size / 8) * n / 2^bits, 1)
      expect_true(all(found >= before * (1 - 1e-7) & found <= bound))
      before <- found
    }
  }
})

test_that("only the bound describes a shuffle", {
  # A shuffle is decided by independent picks from n, n - 1, ... places.
  shuffled <- enumerated_distance(lapply(8:4, counted_law, 6))
  expect_identical(distance(8, 6, 5), 0)
  expect_gt(shuffled, 0.02)
  expect_lt(shuffled, sqrt(5 / 8) * 8 / 2^6)

  # The manual's example, by the normal limit.
  picks <- index_bias(2^23 - 1:99999)
  share <- picks$n_favored / picks$n
  shift <- sqrt(sum(picks$total_variation^2 / (share * (1 - share))))
  expect_identical(round(2 * pnorm(shift / 2) - 1, 2), 0.1)
})

test_that("skipping repeats leaves a mean within one draw's distance", {
  # The worst case is the share of favored items in the sample.
  excess <- NULL
  for (n in c(5:7, 9:15, 17:31)) {
    one <- index_bias(n, 5)
    law <- 1
    for (size in seq_len(n %/% 2)) {
      taken <- 0:(size - 1)
      favored <- pmax(one$n_favored - taken, 0) * one$p_max
      others <- pmax(n - one$n_favored - rev(taken), 0) * one$p_min
      chance <- favored / (favored + others)
      law <- c(law * (1 - chance), 0) + c(0, law * chance)
      bias <- sum(law * 0:size) / size - one$n_favored / n
      excess <- c(excess, abs(bias) / one$total_variation)
    }
  }
  expect_equal(max(excess), 1)
})

test_that("`size` changes nothing but the total variation", {
  one <- index_bias(c(6, 4e7))
  expect_identical(index_bias(c(6, 4e7), size = 1L), one)
  expect_identical(c(index_bias(c(6, 4e7), size = 9))[-7L], c(one)[-7L])
  expect_identical(nrow(index_bias(numeric(), size = 9)), 0L)
  for (size in list(-1, 2.5, NA, 1:2, NULL, "many", Inf, 2^53 + 2)) {
    expect_refusal(index_bias(10, size = size), "size")
  }
})

test_that("the table says its size, wherever that is true and is not 1", {
  bias <- index_bias(c(5000, 4e7), size = 1500)
  for (part in list(bias, bias[2L, ], bias[-(2:3)], bias["total_variation"])) {
    expect_output(print(part), "that of 1,500 draws")
  }
  expect_identical(bias[, "n"], c(5000, 4e7))
  others <- list(
    index_bias(9), rbind(bias, index_bias(9)), bias["ratio"], bias[c(1, NA), ]
  )
  for (other in others) {
    expect_false(any(grepl("draws", capture.output(print(other)))))
  }
})

test_that("the plot says its size, unless that is 1", {
  drawn_text <- function(bias) {
    file <- withr::local_tempfile()
    withr::with_pdf(file, plot(bias), compress = FALSE, useKerning = FALSE)
    grep("total variation", readLines(file), value = TRUE, useBytes = TRUE)
  }
  expect_match(drawn_text(index_bias(9:3, 4, 20)), "variation of 20 draws)")
  expect_match(drawn_text(index_bias(9:3, 4)), "variation)")
})
