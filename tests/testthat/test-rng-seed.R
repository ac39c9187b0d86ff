draws <- function(rng) unbiased_index(1e9, 3, rng)

test_that("a seed is the same however it is typed", {
  skip_if_not_installed("bit64")
  withr::local_options(scipen = -5, OutDec = ",")
  for (make in list(rng_numpy, rng_python, rng_sha256)) {
    for (seed in list(1e5, 100000L, c(a = 1e5), bit64::as.integer64(1e5))) {
      expect_identical(draws(make(seed)), draws(make("100000")))
    }
    expect_identical(draws(make(-0)), draws(make("0")))
  }
  expect_identical(
    draws(rng_python(2^53 - 1)),
    draws(rng_python("9007199254740991"))
  )
  expect_identical(draws(rng_numpy(" +007 ")), draws(rng_numpy(7)))
  expect_false(identical(draws(rng_sha256("007")), draws(rng_sha256("7"))))
})

test_that("a seed that can't be taken exactly is refused", {
  for (make in list(rng_numpy, rng_python, rng_sha256)) {
    for (seed in list(
      NA,
      NA_real_,
      NA_character_,
      1.5,
      Inf,
      NULL,
      1:2,
      TRUE,
      factor(1),
      list(1)
    )) {
      expect_refusal(make(seed), "seed")
    }
    expect_refusal(make(12345678901234567890), "seed", "Quote it")
    expect_refusal(make(2^53), "seed", "Quote it")
  }
  for (seed in list(-1, 2^32, "4294967296", "1e5", "")) {
    expect_refusal(rng_numpy(seed), "seed")
  }
  expect_refusal(rng_python("12a"), "seed", "digits")
  invalid <- "\xff"
  Encoding(invalid) <- "UTF-8"
  expect_refusal(rng_sha256(invalid), "seed", "valid text")
})

test_that("rng_pcg64() refuses what default_rng() refuses", {
  for (bad in list(-1, "-1", 0.5, "1.5", "abc", "", NA, 2^53, 1:2, NULL)) {
    expect_refusal(rng_pcg64(bad), "seed")
  }
  expect_refusal(rng_pcg64(), "seed", "missing")
  expect_identical(rng_pcg64("0042")$state, rng_pcg64(42L)$state)
})

test_that("rng_rivest() takes text as it is written, in any encoding", {
  draws <- function(seed) unbiased_index(1e9, 3, rng_rivest(seed))
  expect_identical(draws(1e5), draws("100000"))
  expect_false(identical(draws("01"), draws("1")))
  expect_identical(
    draws(iconv("caf\u00e9", "UTF-8", "latin1")), draws("caf\u00e9")
  )
  expect_refusal(rng_rivest(NA_character_), "seed")
  expect_refusal(rng_rivest(), "seed", "missing")
})

test_that("an integer seed can have 100,000 characters", {
  padded <- paste0(strrep("0", 99999), "7")
  for (make in c(rng_pcg64, rng_python)) {
    expect_identical(draws(make(padded)), draws(make(7)))
    expect_refusal(make(strrep("7", 100001)), "seed", "at most 100,000")
  }
})
