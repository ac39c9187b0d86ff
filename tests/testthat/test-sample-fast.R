# The fast path against the fallback, where R converts every argument. A flag
# that is given as text forces the fallback, and so do shares of a class.

# Mostly a value that the fast path takes, and now and then an `odd` one.
mostly <- function(plain, odd) if (runif(1L) < 0.9) plain else odd

any_items <- function(n) {
  frame <- data.frame(
    g = base::sample(3, n, TRUE), f = factor(letters[1:n]), day = .Date(1:n),
    text = paste(1:n + 0.5), time = .POSIXct(1:n, "UTC")
  )
  attr(frame$g, "label") <- attr(frame, "note") <- "text"
  mostly(
    pick(
      runif(n), stats::setNames(1:n, letters[1:n]), frame$f, as.list(1:n),
      frame, frame[-4L], frame[n:1, ], tibble::as_tibble(frame[1:2])
    ),
    pick(tibble::as_tibble(frame), matrix(1:n), frame[0L])
  )
}

any_key <- function(n, x = NULL) {
  codes <- base::sample(c(1:3, NA), n, TRUE)
  mostly(
    pick(
      NULL, if (is.data.frame(x)) "g", codes, codes / 2, codes > 1,
      letters[codes], factor(codes), ordered(codes)
    ),
    pick(
      "f", "other", factor(codes, exclude = NULL), 1:(n + 1), matrix(codes),
      structure(codes, levels = c("a", "a", "b"), class = "factor")
    )
  )
}

# Compares the calls of `sampler` that `make_case()` gives: its arguments, then
# one more in a form for each path. It counts the first forms that took the fast
# path, and those that reached the function `fallback`.
compare_paths <- function(sampler, fallback, cases, make_case) {
  package <- asNamespace("unbiasedsample")
  is_slow <- FALSE
  mark <- as.call(list(function() is_slow <<- TRUE))
  suppressMessages(trace(fallback, mark, print = FALSE, where = package))
  on.exit(suppressMessages(untrace(fallback, where = package)))
  outcome <- function(arguments) {
    is_slow <<- FALSE
    tryCatch(do.call(sampler, arguments), condition = conditionMessage)
  }
  were_slow <- replicate(cases, {
    case <- make_case(mostly(pick(2, 9, 20), 1))
    expect_same_stream(
      {
        forced <- outcome(c(case$common, case$slow))
        stopifnot(is_slow)
        forced
      },
      outcome(c(case$common, case$fast))
    )
    is_slow
  })
  c(fast = sum(!were_slow), fallback = sum(were_slow))
}

test_that("sample_by() gives the same on both paths", {
  skip_if_not_installed("tibble")
  local_generator()
  paths <- compare_paths(sample_by, "draw_by", 1000L, function(n) {
    x <- any_items(n)
    amount <- mostly(pick(1, 2L, 0, 1.5), pick(0.5, -1, c(a = 1), NULL))
    replace <- pick(FALSE, TRUE)
    common <- c(
      list(x, any_key(n, x), cluster = pick(NULL, NULL, any_key(n, x))),
      pick(
        NULL, list(size = amount), list(prop = amount), list(total = amount)
      ),
      pick(NULL, NULL, list(cap = TRUE), list(round = pick("up", "random"))),
      pick(NULL, NULL, list(prob = base::sample(0:4, n, TRUE)))
    )
    list(
      common = common, fast = list(replace = replace),
      slow = list(replace = format(replace))
    )
  })
  expect_gt(paths[["fast"]], 300L)
  expect_gt(paths[["fallback"]], 300L)
})

test_that("a survey gives the same on both paths", {
  local_generator()
  for (survey in c(sample_pps, inclusion_probability)) {
    paths <- compare_paths(survey, "read_survey", 200L, function(n) {
      size <- mostly(pick(0, 1, 2L, 1.5), -1)
      cap <- pick(FALSE, TRUE)
      common <- c(
        list(base::sample(0:3, n, TRUE), size, any_key(n)),
        pick(NULL, list(round = pick("up", "random"))),
        pick(NULL, list(repeats = TRUE))
      )
      list(common = common, fast = list(cap = cap), slow = c(cap = format(cap)))
    })
    expect_gt(paths[["fast"]], 100L)
    expect_gt(paths[["fallback"]], 40L)
  }
})

test_that("sample_split() gives the same on both paths", {
  skip_if_not_installed("tibble")
  local_generator()
  paths <- compare_paths(sample_split, "draw_split", 400L, function(n) {
    x <- any_items(n)
    shares <- mostly(
      pick(1, 2L, 3, c(a = 1, b = 2), c(0.5, 0, 0.2)),
      pick(
        101, 2.5, 0, c(a = 1), c(k = 2), c(a = 1, a = 1), c(a = 1, 2), c(1, NA),
        c(0, 0), c(TRUE, TRUE)
      )
    )
    common <- list(
      x = x, by = any_key(n, x), cluster = pick(NULL, NULL, any_key(n, x)),
      along = mostly(pick(NULL, runif(n), n:1), any_key(n, x))
    )
    list(
      common = common, fast = list(shares = shares),
      slow = list(shares = I(shares))
    )
  })
  expect_gt(paths[["fast"]], 160L)
  expect_gt(paths[["fallback"]], 100L)
})

test_that("the library's three named functions always go through extendr", {
  local_generator()
  package <- asNamespace("unbiasedsample")
  for (call in alist(
    unbiased_sample(9, 2), unbiased_sample(letters, 2, rng = rng_numpy(1)),
    unbiased_index(9, 2), legacy_index(9, 2)
  )) {
    # A copy of the function, which can reach no other routine or fallback.
    name <- as.character(call[[1L]])
    reach <- mget(paste0("C_wrap__", name), package)
    alone <- `environment<-`(package[[name]], list2env(reach, NULL, baseenv()))
    expect_same_stream(do.call(alone, as.list(call)[-1L]), eval(call))
  }
})

test_that("the fast path takes as many named keys as it allows", {
  local_generator()
  y <- stats::setNames(1:40, 1:40)
  key <- stats::setNames(factor(rep(1:2, 20)), 1:40)
  for (count in 8:9) {
    keys <- rep(list(key), count)
    expect_same_stream(
      sample_by(y, keys, 1, prob = y * 0 + 1, cluster = keys),
      sample_by(y, key, 1, prob = y * 0 + 1, cluster = key)
    )
  }
})
