peer_call <- function(n, size, operation, rng) {
  turns <- seq_len(size) - 1
  bounds <- pmax(1, n %/% 7^(turns %% 9) - turns %% 2)
  switch(operation,
    with = unbiased_sample(n, size, TRUE, rng = rng),
    without = unbiased_sample(n, size, rng = rng),
    each = unbiased_index(bounds, rng = rng),
    shuffle = unbiased_shuffle(seq_len(n), rng)
  )
}

test_that("each generator matches its peer, and can be saved between calls", {
  calls <- read_fixture("peers.tsv")
  for (rows in split(calls, paste(calls$kind, calls$seed))) {
    rng <- rng_makers[[rows$kind[1L]]](rows$seed[1L])
    for (i in seq_len(nrow(rows))) {
      row <- rows[i, ]
      rng <- unserialize(serialize(rng, NULL))
      draws <- peer_call(
        as.double(row$n), as.double(row$size), row$operation, rng
      )
      expect_identical(
        fingerprint(draws),
        unlist(row[c("last", "checksum")]),
        info = toString(row[-2L])
      )
    }
  }
})

test_that("each R call in the vignette's table replays its Python call", {
  calls <- utils::read.delim(
    system.file("extdata", "python-calls.tsv", package = "unbiasedsample"),
    quote = "", colClasses = "character"
  )
  g <- c("a", "B", NA, "a", "B")
  scope <- list(x = 1:10, df = data.frame(x = 1:10, g = g))
  replayed <- vapply(calls$r, USE.NAMES = FALSE, function(call) {
    value <- eval(str2lang(call), scope)
    paste(if (is.data.frame(value)) value$x else value, collapse = " ")
  }, "")
  expect_identical(replayed, calls$result)
})

test_that("Rivest's sampler gives its published vectors", {
  # From the rivest-sampler-tests suite.
  vectors <- list(
    "0" = c(905, 573, 160), "1" = c(97, 89, 163), abcde = c(247, 427, 157),
    "0000000000" = c(978, 359, 132),
    "999999999999999999999999" = c(544, 800, 654)
  )
  for (seed in names(vectors)) {
    expect_equal(unbiased_index(1000, 3, rng_rivest(seed)), vectors[[seed]])
  }
  # From the tests of Colorado's audit software.
  rng <- rng_rivest("3546311556112163624615351222")
  expect_equal(unbiased_sample(876, 47, rng = rng), c(
    740, 180, 264, 789, 238, 448, 272, 611, 761, 208, 596, 88, 160, 113, 766,
    427, 184, 816, 653, 411, 779, 331, 339, 487, 594, 235, 65, 527, 821, 490,
    461, 251, 471, 414, 174, 567, 300, 134, 144, 357, 786, 792, 218, 550, 787,
    537, 197
  ))
})

test_that("new generators give the worked values", {
  check <- function(make, seed, with, without) {
    expect_equal(unbiased_index(10, 6, make(seed)), with)
    expect_equal(unbiased_sample(10, 4, rng = make(seed)), without)
    expect_identical(
      sample_from(letters[1:10], 4, rng = make(seed)),
      letters[without]
    )
  }
  check(rng_numpy, 1, c(6, 9, 10, 6, 1, 1), c(3, 10, 7, 5))
  check(rng_python, 1, c(3, 10, 2, 5, 2, 8), c(3, 2, 5, 1))
  check(rng_sha256, "12345678901234567890", c(4, 6, 10, 3, 3, 7), c(4, 6, 2, 9))
  expect_equal(unbiased_index(6, 8, rng_pcg64(42)), c(1, 5, 4, 3, 3, 6, 1, 5))
  expect_equal(
    unbiased_sample(100, 5, rng = rng_pcg64(42)), c(76, 44, 65, 9, 100)
  )
})

test_that("with weights, a generator feeds the exact sampler", {
  skip_if_not_installed("gmp")
  prob <- withr::with_seed(1, rexp(60)^3)
  for (make in rng_makers) {
    rng <- make(7)
    index <- function(n) unbiased_index(n, 1, rng)
    expected <- reference_weighted(prob, 60, FALSE, index)
    expect_identical(unbiased_sample(60, prob = prob, rng = make(7)), expected)
    expect_identical(
      draw_from(weighted_sampler(prob), 60, rng = make(7)),
      expected
    )
  }
})

test_that("a generator never touches .Random.seed", {
  local_generator()
  remove_seed()
  for (make in rng_makers) {
    sample_from(mtcars, 3, prob = 1:32, rng = make(1))
    expect_null(current_seed())
  }
})

test_that("a generator saved in mid-stream carries on in another process", {
  rngs <- lapply(rng_makers, function(make) make(3))
  lapply(rngs, unbiased_index, n = 1000, size = 777)
  file <- withr::local_tempfile()
  saveRDS(rngs, file)
  expect_identical(
    in_child(
      lapply(readRDS(file), unbiased_index, n = 1e12, size = 999),
      file = file
    ),
    lapply(rngs, unbiased_index, n = 1e12, size = 999)
  )
})

test_that("a call that fails does not advance a generator", {
  rng <- rng_numpy(1)
  expect_refusal(unbiased_sample(3, 4, rng = rng), "size")
  expect_refusal(unbiased_sample(2, prob = c(1, NA), rng = rng), "prob")
  expect_error(
    unbiased_sample(1e15, 100, rng = rng),
    class = "unbiasedsample_memory_error"
  )
  expect_equal(unbiased_index(10, 6, rng), c(6, 9, 10, 6, 1, 1))
})

test_that("a hundred of a trillion needs no list of them all", {
  for (make in list(rng_python, rng_pcg64, rng_rivest)) {
    expect_length(unique(unbiased_sample(1e12, 100, rng = make(1))), 100L)
  }
  # With so few draws, none falls on a place that an earlier one has changed.
  expect_identical(
    unbiased_sample(1e12, 100, rng = rng_sha256(1)),
    unbiased_index(1e12 - 0:99, rng = rng_sha256(1))
  )
})

test_that("a damaged generator is refused", {
  for (make in rng_makers) {
    state <- make(1)$state
    changes <- list(
      list(state = replace(state, 5L, !state[5L])),
      list(state = state[-1L]),
      list(state = raw()),
      list(state = 1),
      list(state = NULL),
      list(seed = "2"),
      list(seed = 1),
      list(kind = "other"),
      list(kind = NULL),
      list(version = NULL)
    )
    for (change in changes) {
      rng <- list2env(change, make(1))
      expect_refusal(unbiased_index(5, rng = rng), "rng", "damaged")
      expect_refusal(print(rng), "x", "damaged")
    }
    rng <- list2env(list(version = 2L), make(1))
    expect_refusal(unbiased_index(5, rng = rng), "rng", "newer release")
  }
  expect_refusal(
    unbiased_index(5, rng = structure(1, class = class(rng))),
    "rng"
  )
})

test_that("a generator prints its kind and seed", {
  expect_output(print(rng_numpy(1e5)), "numpy.*\"100000\"")
  expect_output(print(rng_pcg64(42)), "pcg64, as NumPy's default_rng.*\"42\"")
  expect_output(print(rng_rivest("007")), "Rivest's sampler.*\"007\"")
  expect_output(print(rng_sha256("007 %s")), "sha256.*\"007 %s\"")
})

test_that("a generator that is locked is refused, and still prints", {
  local_generator()
  rng <- rng_pcg64(1)
  lockEnvironment(rng, bindings = TRUE)
  for (call in alist(
    sample_from(1:9, 2, rng = rng), unbiased_shuffle(cars, rng),
    sample_split(I(1:9), 2, rng = rng), sample_counts(1:3, 2, rng = rng)
  )) {
    expect_refusal(eval(call), "rng", "is locked")
  }
  expect_output(print(rng), "pcg64")
  unlockBinding("state", rng)
  expect_identical(rng$state, rng_pcg64(1)$state)
  expect_length(sample_from(1:9, 2, rng = rng), 2L)
})
