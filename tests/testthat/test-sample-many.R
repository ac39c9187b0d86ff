# The loop that sample_many() must equal. `weights` gives those of each turn.
reference_many <- function(n, size, times, replace, weights, rng) {
  columns <- lapply(seq_len(times), function(turn) {
    unbiased_sample(n, size, replace, weights(turn), rng)
  })
  none <- if (n > .Machine$integer.max) numeric() else integer()
  matrix(c(none, unlist(columns)), size, times)
}

for (kind in all_kinds) {
  test_that(paste("sample_many() equals its loop under", kind), {
    skip_if_not_installed("bit64")
    local_generator(kind)
    for (case in 1:30) {
      n <- pick(1, 2, 10, 32, 33, 128, 129, 400)
      replace <- pick(TRUE, FALSE)
      size <- min(pick(0, 1, 2, 17, n), if (replace) Inf else n)
      times <- pick(0, 1, 3, 70)
      check <- function(prob, weights) {
        expect_same_draws(
          function(rng) sample_many(n, size, times, replace, prob, rng),
          function(rng) reference_many(n, size, times, replace, weights, rng),
          if (kind == "Mersenne-Twister") rng_makers
        )
      }
      check(NULL, function(turn) NULL)
      prob <- any_weights(n)
      check(prob, function(turn) prob)
      rows <- any_weights(times * n)
      check(
        structure(rows, dim = c(times, n)),
        function(turn) rows[turn + times * (seq_len(n) - 1)]
      )
    }
  })
}

test_that("many short rows equal their loop, last tickets and all", {
  skip_if_not_installed("bit64")
  local_generator()
  for (n in c(1, 3, 32)) {
    rows <- structure(any_weights(3000 * n), dim = c(3000, n))
    weights <- function(turn) rows[turn + 3000 * (seq_len(n) - 1)]
    expect_same_stream(
      sample_many(n, 4, replace = TRUE, prob = rows),
      reference_many(n, 4, 3000, TRUE, weights, NULL)
    )
  }
  prob <- matrix(1, 200, 2)
  expect_refusal(
    sample_many(2, 1, prob = replace(prob, 300, NA)), "prob", "row 100"
  )
  prob[70, ] <- 0
  expect_refusal(sample_many(2, 1, prob = prob), "prob", "none in row 70")
})

test_that("a large population gives a matrix of doubles", {
  local_generator()
  expect_same_stream(sample_many(1e12, 3, 4), replicate(4, sample(1e12, 3)))
})

test_that("rows of weights may be any table, and set `times`", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("data.table")
  skip_if_not_installed("tibble")
  local_generator()
  prob <- matrix(c(1, 0, 5, 2, 9, 0), 3, dimnames = list(1:3, c("a", "b")))
  frame <- as.data.frame(prob)
  long <- bit64::as.integer64
  for (form in list(
    prob, frame, tibble::as_tibble(frame), data.table::as.data.table(frame),
    data.frame(a = long(frame$a), b = frame$b),
    data.frame(a = long(frame$a), b = long(frame$b))
  )) {
    expect_same_stream(
      sample_many(2, 9, replace = TRUE, prob = form),
      sample_many(2, 9, 3, TRUE, unname(prob))
    )
  }
  frame[] <- lapply(frame, factor)
  expect_warning(sample_many(2, prob = frame), class = "unbiasedsample_warning")
  expect_identical(dim(sample_many(2, 1, prob = prob[0, ])), 1:0)
})

test_that("a single column is one set of weights", {
  local_generator()
  for (form in list(matrix(1:3), data.frame(w = 1:3))) {
    expect_same_stream(
      sample_many(3, 2, 5, prob = form), sample_many(3, 2, 5, prob = 1:3)
    )
  }
})

test_that("bad arguments are refused, although earlier rows had drawn", {
  skip_if_not_installed("bit64")
  local_generator()
  expect_refusal(sample_many(), "n")
  expect_refusal(sample_many(5), "times", "missing")
  expect_refusal(sample_many(5, 6, 1), "size")
  expect_refusal(sample_many(5, 2^31, 1, TRUE), "size")
  for (bad in list(-1, NA, 1:2, 2^31)) {
    expect_refusal(sample_many(5, 1, bad), "times")
  }
  expect_refusal(sample_many(2, 1, 5, prob = 1:3), "prob")
  expect_refusal(sample_many(2, 2, 5, prob = 0:1), "size", "only 1")
  expect_refusal(sample_many(2, 1, 0, prob = c(1, NA)), "prob", "element 2")
  prob <- matrix(1, 3, 2)
  expect_refusal(sample_many(2, 1, 5, prob = prob), "times", "3 rows")
  expect_refusal(sample_many(3, 1, prob = prob), "prob", "but it has 2")
  refuse <- function(cells, value, ...) {
    expect_refusal(sample_many(2, prob = replace(prob, cells, value)), ...)
  }
  refuse(6, -1, "prob", "row 3 and column 2, is -1")
  refuse(4, "x", "prob", "row 1 and column 2, is \"x\"")
  for (bad in list(c("1", "x"), bit64::as.integer64(c(1, -1)))) {
    frame <- data.frame(a = 1, b = bad)
    expect_refusal(sample_many(2, prob = frame), "prob", "row 2 and column 2")
  }
  refuse(5, 0, "size", "only 1 in row 2")
  refuse(c(3, 6), 0, "prob", "none in row 3")
  before <- current_seed()
  expect_error(
    sample_many(9, 2e9, 2e9, TRUE),
    class = "unbiasedsample_memory_error"
  )
  expect_identical(current_seed(), before)
})
