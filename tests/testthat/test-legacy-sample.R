releases <- c(Rounding = "3.5.1", Rejection = "4.2.0")

random_weights <- function(n) {
  switch(
    base::sample(5L, 1L),
    runif(n),
    rep(1, n),
    rpois(n, 2) + (seq_len(n) == 1L),
    exp(runif(n, -30, 30)),
    round(runif(n), 1L) + 0.1
  )
}

random_call <- function() {
  replace <- runif(1) < 0.5
  if (runif(1) < 0.4) {
    prob <- random_weights(ceiling(exp(runif(1, 0, 7))))
    size <- ceiling(runif(1) * if (replace) 2000 else sum(prob > 0))
    return(list(length(prob), size, replace, prob))
  }
  n <- ceiling(2^runif(1, 0, if (runif(1) < 0.5) 12 else 51.9))
  list(n, floor(exp(runif(1, -0.5, log(min(n, 3000))))), replace)
}

for (kind in all_kinds) {
  for (era in names(releases)) {
    test_that(paste("legacy_sample() is R's", era, "sampler under", kind), {
      local_generator(kind, sample_kind = era)
      edges <- c(
        2^16,
        2^25 - 1,
        2^25,
        1e7,
        1e7 + 1,
        2^31 - 1,
        2^31,
        2^32,
        2^50 + 1,
        4.5e15
      )
      calls <- c(
        replicate(60, random_call(), simplify = FALSE),
        lapply(edges, list, 20, TRUE),
        lapply(edges, list, 20, FALSE),
        lapply(200:201, function(n) list(n, 50, TRUE, rep(1, n))),
        list(
          list(1),
          list(7e4),
          list(letters),
          list(NULL),
          list(5, 0),
          list(3, 2, FALSE, rep(1e308, 3)),
          list(7e4, 99, TRUE, runif(7e4))
        )
      )
      for (call in calls) {
        expect_same_stream(
          do.call(legacy_sample, c(call, version = releases[[era]])),
          do.call(base::sample, call),
          info = toString(call[1:3])
        )
      }
    })
  }

  test_that(paste("legacy_index() is R's old index under", kind), {
    local_generator(kind, sample_kind = "Rounding")
    n <- c(1, 6, 2^25 - 1, 2^25, 1.7e9, 2^31 - 1, 2^31, 1e12, 4.5e15)
    for (each in n) {
      expect_same_stream(
        legacy_index(each, 1500),
        base::sample(each, 1500, TRUE)
      )
    }
    expect_same_stream(legacy_index(n), vapply(n, base::sample, 0, 1, TRUE))
  })
}

test_that("the method changes at the same `n` and `size` as in R", {
  for (era in names(releases)) {
    local_generator(sample_kind = era)
    for (size in c(5000001, 5000001.5)) {
      expect_same_stream(
        legacy_sample(10000002, size, version = releases[[era]]),
        base::sample(10000002, size)
      )
    }
  }
  # Here the pool falls below the limit of a single uniform.
  local_generator("Knuth-TAOCP-2002", sample_kind = "Rounding")
  expect_same_stream(
    legacy_sample(2^25 + 9, 2^24 + 9),
    base::sample(2^25 + 9, 2^24 + 9)
  )
})

test_that("R 3.5 did not truncate a fractional `n` for independent draws", {
  local_generator()
  expect_equal(
    legacy_sample(2.5, 12, TRUE),
    c(1, 1, 2, 3, 1, 3, 3, 2, 2, 1, 1, 1)
  )
  old <- function(size) as.integer(floor(2.5 * runif(size)) + 1)
  expect_same_stream(replicate(30, legacy_sample(2.5, 1)), old(30))
  expect_same_stream(legacy_index(2.5, 30), old(30))
  expect_same_stream(legacy_sample(5.5, 4), legacy_sample(5, 4))
})

test_that("a fractional `n` is treated as today's R treats it", {
  local_generator()
  for (n in c(2.5, 4.5, 2^24 + 0.5, 2^31 - 0.5, 2^31 + 0.5)) {
    for (call in list(list(n, 40, TRUE), list(n, 1), list(n, 2))) {
      expect_same_stream(
        do.call(legacy_sample, c(call, version = "4.2.2")),
        do.call(base::sample, call)
      )
    }
  }
})

test_that("Walker's method rounds its cut-offs as R does", {
  local_generator()
  # The last item keeps `share` of its column, and the draw is `height`.
  check <- function(n, share, height) {
    prob <- c(2 - share, rep(1, n - 2), share)
    column <- c(if (n > 2^16) (n - 1) %/% 2^16, (n - 1) %% 2^16)
    put_words(c(column * 2^16, height * 2^32))
    expect_same_stream(
      legacy_sample(n, 1, TRUE, prob, "4.2.0"),
      base::sample(n, 1, TRUE, prob)
    )
  }
  check(2^12, 0.5 + 2^-43, 0.5)
  for (steps in 0:3) {
    check(2^22, 0.5, 0.5 - steps * 2^-32)
  }
  check(2^22, 1 - 2^-31, 1 - 2^-32)
})

test_that("the old sampler can return n + 1, and never meets the uniform 0", {
  local_generator(sample_kind = "Rounding")
  for (n in c(3e9, 2^32, 1e12)) {
    put_words(rep(2^32 - 1, 2))
    expect_identical(current_seed()[4L], 316513203L)
    expect_identical(legacy_index(n), n + 1)
  }
  put_words(c(0, 0))
  expect_same_stream(legacy_index(4e15), base::sample(4e15, 1, TRUE))
})

test_that("`sample.kind` is ignored and left alone, with no warning", {
  expected <- local({
    local_generator(sample_kind = "Rounding")
    base::sample(10)
  })
  local_generator()
  expect_identical(expect_silent(legacy_sample(10)), expected)
  expect_identical(RNGkind()[3L], "Rejection")
})

test_that("arguments that draw are evaluated in the release's order", {
  local_generator()
  for (n in c(10, 2e7)) {
    for (turn in 1:10) {
      expect_same_stream(
        legacy_sample(n, rbinom(1, 9, 0.5), runif(1) < 0.5, version = "4.2.2"),
        base::sample(n, rbinom(1, 9, 0.5), runif(1) < 0.5)
      )
    }
  }
  local_generator(sample_kind = "Rounding")
  expect_same_stream(
    legacy_sample(10, rbinom(1, 10, 0.5), prob = runif(10)),
    {
      prob <- runif(10)
      base::sample(10, rbinom(1, 10, 0.5), prob = prob)
    }
  )
})
