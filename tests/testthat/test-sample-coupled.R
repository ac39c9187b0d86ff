extreme_weights <- function(n) {
  pick(
    NULL, any_weights(n), rep(1e308, n), 5e-324 * seq_len(n), rep(TRUE, n),
    bit64::as.integer64(2)^62 + seq_len(n)
  )
}

for (kind in all_kinds) {
  test_that(paste("sample_coupled() follows its stream under", kind), {
    skip_if_not_installed("bit64")
    skip_if_not_installed("gmp")
    local_generator(kind)
    for (case in 1:12) {
      n <- pick(1, 2, 5, 30)
      replace <- pick(TRUE, FALSE)
      size <- base::sample(0:min(n + replace * 4, 9), 1L)
      prob <- extreme_weights(n)
      expect_same_draws(
        function(rng) sample_coupled(seq_len(n), size, replace, prob, rng),
        function(rng) reference_coupled(n, size, replace, prob, rng),
        if (kind == all_kinds[[1L]]) rng_makers
      )
    }
    rows <- matrix(exp(runif(24, -700, 700)) * (1:24 %% 5 > 0), 6)
    expect_same_stream(
      sample_coupled(1:4, prob = rows), reference_coupled(4, 6, TRUE, rows)
    )
    # Among so many items, most draws need a second digit.
    for (replace in c(TRUE, FALSE)) {
      expect_same_stream(
        sample_coupled(1:4e15, 12, replace),
        reference_coupled(4e15, 12, replace)
      )
    }
  })
}

for (kind in all_kinds) {
  test_that(paste("a boundary in the first digit takes another under", kind), {
    skip_if_not_installed("gmp")
    for (seed in 1:4) {
      local_generator(kind, seed)
      start <- current_seed()
      digit <- reference_index(2^53) - 1
      reference_index(65536)
      after_two <- current_seed()
      # The three middle items lie within the first digit's interval.
      prob <- c(digit, 0.25, 0.5, 0.25, 2^53 - digit - 1) * 2^(-99 * seed)
      for (form in list(prob, rbind(prob))) {
        put_seed(start)
        sample_coupled(1:5, 1, prob = form)
        expect_identical(current_seed(), after_two)
      }
      for (replace in c(TRUE, FALSE)) {
        put_seed(start)
        expect_same_stream(
          sample_coupled(1:5, 4, replace, prob),
          reference_coupled(5, 4, replace, prob)
        )
      }
    }
  })
}

test_that("it has the law of sample_from(), which a biased sampler lacks", {
  local_generator()
  w <- c(8, 0, 1, 3)
  draw_pairs <- function(w) {
    replicate(4000, sum(c(4, 1) * sample_coupled(0:3, 2, prob = w)) + 1)
  }
  pairs <- draw_pairs(w)
  law <- c(outer(w, w, \(second, first) first * second / (12 - first)))
  law[c(1, 6, 11, 16)] <- 0
  expect_true(all(law[pairs] > 0))
  fit_pairs <- function(pairs) fit(match(pairs, which(law > 0)), law[law > 0])
  expect_gt(fit_pairs(pairs), 0.01)
  n <- 3 * 2^29
  thirds <- function(draws) fit(draws %% 3 + 1, rep(1, 3))
  expect_gt(thirds(sample_coupled(seq_len(n), 1e4, TRUE)), 0.01)
  expect_lt(thirds(floor(n * runif(1e4))), 1e-6)
  expect_lt(fit_pairs(draw_pairs(c(8, 0, 1.3, 3))), 1e-6)
})

# Two runs under one seed.
paired <- function(first, second) {
  lapply(list(first, second), function(arguments) {
    set.seed(1)
    list(draws = do.call(sample_coupled, arguments), seed = current_seed())
  })
}

changed <- function(first, second, size = 1e6) {
  runs <- paired(
    list(seq_along(first), size, TRUE, first),
    list(seq_along(second), size, TRUE, second)
  )
  testthat::expect_identical(runs[[1L]]$seed, runs[[2L]]$seed)
  mean(runs[[1L]]$draws != runs[[2L]]$draws)
}

test_that("a slight change in the weights changes as few draws", {
  local_generator()
  ratio <- changed(c(0.3, 0.7), c(0.3001, 0.6999)) / 1e-4
  expect_equal(ratio, 1, tolerance = 0.3)
  ratio <- changed(c(0.4999, 0.5001), c(0.5001, 0.4999)) / 2e-4
  expect_equal(ratio, 1, tolerance = 0.3)
  expect_identical(changed(c(1, 2, 7), c(0.1, 0.2, 0.7)), 0)
  expect_identical(changed(c(1, 2, 7), c(1, 2 + 2^-51, 7)), 0)
  # An absorbing state takes its digit too.
  expect_equal(changed(c(0, 1), c(0.5, 0.5)), 0.5, tolerance = 0.01)
})

test_that("with fewer items, draws stay near and the seed in step", {
  local_generator()
  runs <- paired(list(1:1000, 1e5, TRUE), list(1:990, 1e5, TRUE))
  expect_identical(range(runs[[1L]]$draws - runs[[2L]]$draws), c(0L, 10L))
  expect_identical(runs[[1L]]$seed, runs[[2L]]$seed)
  runs <- paired(list("a", 1), list(1:9, 1, prob = 9:1))
  expect_identical(runs[[1L]]$seed, runs[[2L]]$seed)
  expect_same_stream(sample_coupled(1:2, 0, prob = c(0, 0)), integer())
})

test_that("equal weights give the draws of none, in long samples too", {
  local_generator()
  for (replace in c(TRUE, FALSE)) {
    expect_same_stream(
      sample_coupled(1:70001, 70001, replace),
      sample_coupled(1:70001, 70001, replace, rep(0.1, 70001))
    )
  }
})

test_that("a long sample of doubles follows its stream", {
  skip_if_not_installed("gmp")
  local_generator()
  expect_same_stream(
    sample_coupled(1:4e15, 300), reference_coupled(4e15, 300, FALSE)
  )
})

test_that("it takes the items that sample_from() would", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("data.table")
  skip_if_not_installed("tibble")
  local_generator()
  frame <- data.frame(a = 1:4, b = letters[1:4])
  vectors <- list(
    c(a = 1, b = 2, c = 3, d = 4), factor(letters[1:4]), as.list(1:4),
    bit64::as.integer64(1:4), .Date(1:4), I(4:1)
  )
  tables <- list(frame, tibble::as_tibble(frame), as.matrix(frame))
  for (prob in list(NULL, 1:4, matrix(1:24, 6))) {
    at <- function() sample_coupled(1:4, 0.6 * 10, TRUE, prob)
    ours <- function(x) sample_coupled(x, 6L, TRUE, prob)
    for (x in vectors) expect_same_stream(ours(x), x[at()])
    for (x in tables) expect_same_stream(ours(x), x[at(), , drop = FALSE])
    expect_same_stream(ours(data.table::as.data.table(frame))$a, at())
  }
  expect_identical(sample_coupled(10, 2, TRUE), c(10, 10))
})

test_that("rows of weights give the draws of a loop", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("data.table")
  skip_if_not_installed("tibble")
  local_generator()
  rows <- matrix(base::sample(9L, 2100, TRUE), 700)
  colnames(rows) <- states <- c("well", "sick", "dead")
  loop <- function() apply(rows, 1L, \(w) sample_coupled(states, 1, prob = w))
  frame <- as.data.frame(rows)
  long <- as.data.frame(lapply(frame, bit64::as.integer64))
  for (prob in list(
    rows, rows / 16, as.table(rows), frame, long, tibble::as_tibble(frame),
    data.table::as.data.table(frame)
  )) {
    expect_same_stream(sample_coupled(states, prob = prob), loop())
    expect_same_stream(sample_coupled(states, "700", TRUE, prob), loop())
  }
  expect_identical(sample_coupled(states, prob = rows[0L, ]), character())
  expect_identical(sample_coupled("a", prob = cbind(1:2)), c("a", "a"))
})

test_that("one row or column of weights serves as a vector", {
  local_generator()
  w <- c(3, 1, 2)
  for (prob in list(rbind(w), cbind(w), data.frame(w), data.frame(t(w)))) {
    for (size in 0:3) {
      expect_same_stream(
        sample_coupled(1:3, size, prob = prob),
        sample_coupled(1:3, size, prob = w)
      )
    }
    expect_refusal(sample_coupled(1:3, 4, prob = prob), "size", "replace")
  }
  expect_length(sample_coupled(1:3, prob = rbind(w)), 1L)
})

test_that("bad input gets the errors of sample_from() and sample_many()", {
  local_generator()
  message <- function(call) tryCatch(call, error = conditionMessage)
  for (arguments in list(
    list(1:3, 4), list(1:3, -1), list(1:3, 1, NA), list(NULL, 1),
    list(1:3, 1, prob = 1:2), list(1:3, 1, prob = c(1, NA, 1)),
    list(1:3, 1, prob = c(1, -1, 1)), list(1:3, 1, prob = c(1, Inf, 1)),
    list(1:3, 2, prob = c(0, 0, 1)), list(1:3, 1, prob = c(0, 0, 0)),
    list(1:3, 1, rng = 1), list(cars, 51), list(size = 1)
  )) {
    error <- tryCatch(do.call(sample_from, arguments), error = identity)
    expect_refusal(do.call(sample_coupled, arguments), error$argument)
    expect_identical(
      message(do.call(sample_coupled, arguments)), conditionMessage(error)
    )
  }
  for (last in list(c(1, NA), c(-1, 2), c(Inf, 1), c(0, 0), c(NA, 1L), NULL)) {
    prob <- rbind(matrix(1L, 999, 2 + is.null(last)), last)
    for (form in list(prob, as.data.frame(prob))) {
      expect_refusal(sample_coupled(1:2, prob = form), "prob")
      expect_identical(
        message(sample_coupled(1:2, prob = form)),
        message(sample_many(2, 1, prob = form))
      )
    }
  }
  expect_refusal(sample_coupled(1:2, 3, prob = diag(2)), "size", "the 2 rows")
  expect_refusal(sample_coupled(1:2, 2, NA, diag(2)), "replace")
  expect_refusal(sample_coupled(1:3), "size", "missing")
  expect_refusal(sample_coupled(1:3, prob = 1:3), "size", "drop = FALSE")
  expect_refusal(sample_coupled(3, 1, prob = 1:3), "prob", "seq_len")
  expect_refusal(sample_coupled(3, prob = diag(3)), "prob", "seq_len")
  expect_refusal(sample_coupled(1:3, 1, weights = 1:3), "weights", "`prob`")
})

test_that("it gives the design warnings of sample_from()", {
  local_generator()
  x <- c("well", "sick")
  d <- data.frame(x)
  expect_design_warning(sample_coupled(x, TRUE), "size", "`replace =`")
  expect_design_warning(sample_coupled(x, 0.5), "size", "share", character())
  expect_design_warning(sample_coupled(d$x, 1, prob = d$w), "prob", "no column")
  w <- c(sick = 1, well = 9)
  expect_design_warning(sample_coupled(x, 1, prob = w), "prob", "by position")
  rows <- rbind(well = w, sick = w)
  for (prob in list(rows, as.data.frame(rows))) {
    expect_design_warning(
      sample_coupled(x, prob = prob), "prob", "column names.*its columns",
      sample_coupled(x, prob = unname(rows))
    )
    # The rows are people, whose states come in any order.
    expect_silent(sample_coupled(x, prob = prob[2:1, x]))
  }
})
