# The loop that sample_many(by = ) must equal.
loop_by <- function(n, times, ...) {
  samples <- lapply(seq_len(times), \(turn) sample_by(seq_len(n), ...))
  matrix(unlist(samples), ncol = times)
}

expect_loop <- function(n, ..., makers = NULL) {
  expect_same_draws(
    function(rng) sample_many(n, times = 3, ..., rng = rng),
    function(rng) odd_design(loop_by(n, 3, ..., rng = rng)), makers
  )
}

for (kind in all_kinds) {
  test_that(paste("samples within strata equal their loop under", kind), {
    skip_if_not_installed("bit64")
    local_generator(kind)
    makers <- if (kind == all_kinds[[1L]]) rng_makers
    for (case in 1:12) {
      n <- pick(1, 9, 40, 700)
      by <- base::sample(pick(1, 3, 30), n, TRUE)
      replace <- pick(TRUE, FALSE)
      prob <- pick(NULL, NULL, any_weights(n))
      expect_loop(n, by = by, replace = replace, prob = prob, makers = makers)
      size <- pick(0, 1, table(by) %/% 2, table(by) * (1 + replace))
      expect_loop(
        n,
        by = by, size = size, replace = replace, prob = prob, makers = makers
      )
    }
  })
}

test_that("every form of `by` and `size` is that of sample_by()", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("data.table")
  skip_if_not_installed("tibble")
  local_generator()
  a <- rep(c("y", "x", NA), 12)
  b <- rep(1:2, each = 18)
  both <- data.frame(a, b)
  for (by in list(
    a, factor(a), bit64::as.integer64(b), .Date(b), b > 1, list(a, b), both,
    tibble::as_tibble(both), data.table::as.data.table(both),
    cbind(a, b), list()
  )) {
    expect_loop(36, by = by)
    for (size in list(2, 2.9, "2", 0.7 * 90 / 21)) {
      expect_loop(36, by = by, size = size)
    }
  }
  for (size in list(c("2" = 1, "1" = 4), table(b) / 6, data.frame(1:2, 3:4))) {
    expect_loop(36, by = b, size = size)
  }
  expect_loop(36, by = both, size = table(both, useNA = "ifany") - 4)
  expect_same_stream(sample_many(5, 2, 3, by = NULL), sample_many(5, 2, 3))
})

test_that("with no size, each row stays in its item's stratum", {
  local_generator()
  for (replace in c(FALSE, TRUE)) {
    rows <- sample_many(32, times = 50, replace = replace, by = mtcars$cyl)
    expect_identical(mtcars$cyl[rows], rep(mtcars$cyl, 50))
  }
  expect_identical(sample_many(4, 1, 0, by = 1:4 %% 2), matrix(0L, 2L, 0L))
  expect_identical(sample_many(0, 1, 3, by = integer()), matrix(0L, 0L, 3L))
})

test_that("it has sample_by()'s errors, with hints of its own", {
  local_generator()
  by <- c("a", "a", "b")
  many <- function(...) sample_many(3, times = 2, ...)
  expect_refusal(many(by = 1:2), "by", "each of the 3 items")
  expect_refusal(many(by = "site"), "by", "column's name")
  expect_refusal(many(2, by = by), "size", "in group \"b\". To take all")
  gaps <- c("a", "a", NA)
  expect_length(many(pmin(table(gaps, useNA = "ifany"), 2), by = gaps), 6L)
  expect_refusal(many(c(b = 2, a = 1), by = by), "size", "\"b\"[.]$")
  expect_refusal(many(c(a = 1), by = by), "size", "lacks \"b\"")
  expect_refusal(many(2^31, TRUE, by = by), "size", "2\\^31 - 1 draws")
  expect_refusal(many(by = by, prob = c(1, NA, 1)), "prob", "group \"a\"")
  expect_refusal(many(1, by = by, prob = c(1, 1, 0)), "prob", "group \"b\"")
  expect_refusal(many(by = by, prob = matrix(1, 2, 3)), "prob", "a vector")
  expect_refusal(many(by = by, rng = 1), "rng")
  expect_refusal(many(strata = by), "strata", "`by`")
  expect_refusal(sample_many(3, by = by), "times")
  expect_error(
    sample_many(3, 1e9, 2e9, TRUE, by = by),
    class = "unbiasedsample_memory_error"
  )
})

test_that("it has sample_by()'s warnings, with hints of its own", {
  local_generator()
  d <- data.frame(block = c(1, 1, 2, 2))
  expect_design_warning(sample_many(4, times = 2, by = 1:4), "by", "an id for")
  expect_design_warning(
    sample_many(nrow(d), times = 2, by = d$blok), "by", "no column",
    sample_many(4, times = 2)
  )
  expect_design_warning(sample_many(4, 1, TRUE, by = d$block), "times", "repl")
  expect_warning(sample_many(4, 0.5, 2, by = d$block), "table\\(by\\)")
})
