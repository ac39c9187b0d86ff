# sort(), setNames(), structure() and their like give ALTREP wrappers.

# A call of each export, with every argument. `n` is the length of its vectors.
wrapper_calls <- function(n) {
  force(n)
  x <- seq_len(n) + 0
  w <- 1 / x
  g <- seq_len(n) %% 3L
  id <- paste0("id", seq_len(n) %/% 6L, "-", g)
  frame <- data.frame(g, w, id, f = factor(g))
  survey <- list(prob = w, size = 1, by = g, round = "up", cap = TRUE)
  vector <- list(x = x, size = n, replace = TRUE, prob = w)
  list(
    sample = vector, unbiased_sample = vector, sample_from = vector,
    sample_from = list(x = frame, size = n), sample = list(x = id, size = 2),
    sample_coupled = vector, sample_coupled = list(x = id, size = n),
    sample_coupled = list(x = c("a", "b"), prob = cbind(a = w, b = x)),
    legacy_sample = c(vector, version = "4.2.0"),
    sample.int = list(n = n, size = n, replace = FALSE, prob = w),
    unbiased_shuffle = list(x = id), unbiased_shuffle = list(x = frame),
    sample_by = list(x = x, by = id, size = 1, replace = TRUE, prob = w),
    sample_by = list(x = frame, by = "g", prop = 0.5, round = "up", cap = TRUE),
    sample_by = list(x = frame, total = 2, cluster = id, number = "draw"),
    sample_by = list(x = x, by = list(g, id)),
    sample_split = list(x = frame, shares = c(2, 1), by = g, cluster = "id"),
    sample_split = list(
      x = x, shares = data.frame(g[1:3], a = c(1, 1, 2), b = 1),
      by = g, along = w
    ),
    sample_many = list(n = n, size = 2, times = 3, replace = TRUE, prob = w),
    sample_many = list(n = n, times = 2, prob = w, by = g),
    sample_split = list(x = x, shares = 2, cluster = id, balance = "rows"),
    sample_pps = c(survey, method = "sampford", repeats = FALSE),
    sample_pps = list(prob = w, size = 2),
    inclusion_probability = c(survey, repeats = TRUE),
    joint_inclusion_probability = c(
      survey, list(method = "systematic", items = c(1L, 3L))
    ),
    sample_counts = list(x = x, size = n, replace = TRUE, times = 2),
    sample_counts = list(x = frame[1L], chance = w, margin = 1, cap = FALSE),
    sample_counts = list(x = g, size = 2),
    unbiased_rbinom = list(n = n, size = x, prob = w),
    unbiased_rhyper = list(nn = n, m = x, n = x + 2, k = g),
    sample_keyed = list(x = frame, id = id, size = 1, by = g, seed = "a"),
    sample_keyed = list(x = x, id = x, chance = 0.5, seed = 1),
    keyed_uniform = list(id = id, seed = 1),
    keyed_sql = list(engine = "spark", id = "id", seed = 1),
    unbiased_index = list(n = x, size = n),
    legacy_index = list(n = x, size = n),
    weighted_sampler = list(prob = w),
    draw_from = list(sampler = weighted_sampler(w), size = 3, replace = TRUE),
    legacy_probability = list(k = c(1, 2), n = n),
    index_bias = list(n = c(3, 5), bits = 16, size = 9),
    bias_test = list(x = x, n = n + 1),
    rng_numpy = list(seed = 1), rng_python = list(seed = 1),
    rng_pcg64 = list(seed = 1), rng_rivest = list(seed = "a"),
    rng_sha256 = list(seed = "a")
  )
}

# Wraps a vector, or else the entries of a list. R locks the data of a wrapper
# that has been read, as it is here.
wrap <- function(x) {
  if (is.list(x)) {
    x[] <- lapply(x, wrap)
  } else if (is.atomic(x)) {
    x <- .Internal(wrap_meta(unserialize(serialize(x, NULL)), NA_integer_, 0L))
    anyDuplicated(x)
  }
  x
}

# How many references R counts to the data of each wrapper in `x`.
count_references <- function(x) {
  lines <- capture.output(invisible(.Internal(inspect(x))))
  data <- lines[grep("wrapper [", lines, fixed = TRUE) + 1L]
  sub(".*REF\\(([0-9]+)\\).*", "\\1", data)
}

# Calls `check` on a function that makes each call with one argument wrapped.
# R's own code counts a reference for a moment when it copies a wrapper, and
# Ctrl-C may come just then. So a count must rise in each of several `tries`.
for_each_wrapped <- function(n, check, tries = 1L) {
  calls <- wrapper_calls(n)
  for (i in seq_along(calls)) {
    for (argument in names(calls[[i]])) {
      plain <- calls[[i]][[argument]]
      draw <- function(value) {
        arguments <- replace(calls[[i]], argument, list(quote(value)))
        result <- do.call(names(calls)[i], arguments)
        if (is.list(result)) result$cache <- NULL
        if (is.environment(result)) result$state else result
      }
      info <- paste0(names(calls)[i], "(", argument, " = ), call ", i)
      is_unharmed <- function(try) {
        wrapped <- wrap(plain)
        references <- count_references(wrapped)
        check(draw, wrapped, plain, info)
        identical(count_references(wrapped), references) &&
          identical(wrapped, plain)
      }
      testthat::expect_false(is.null(Find(is_unharmed, 1:tries)), info = info)
    }
  }
}

test_that("every argument of every export is tried as a wrapper", {
  calls <- wrapper_calls(9)
  expect_gt(length(count_references(wrap(1))), 0L)
  for (name in getNamespaceExports("unbiasedsample")) {
    expect_setequal(
      unlist(lapply(calls[names(calls) == name], names)),
      setdiff(names(formals(name)), c("...", "rng", "useHash"))
    )
  }
})

test_that("a wrapper gives the result of a plain vector, and is unharmed", {
  local_generator()
  for (n in c(9, 300)) {
    for_each_wrapped(n, function(draw, wrapped, plain, info) {
      expect_same_stream(draw(wrapped), draw(plain), info)
    })
  }
})

test_that("a wrapper is unharmed by a call that fails after reading it", {
  local_generator()
  stuck <- replace(current_seed(), -1L, c(624L, 1L, integer(623)))
  failures <- 0L
  for_each_wrapped(300, function(draw, wrapped, plain, info) {
    put_seed(stuck)
    tryCatch(draw(wrapped), unbiasedsample_error = function(error) {
      failures <<- failures + 1L
    })
  })
  expect_gt(failures, 50L)
})

test_that("a wrapper is unharmed by Ctrl-C", {
  skip_on_cran()
  skip_on_os("windows")
  local_generator()
  is_stopped <- function(run) {
    tryCatch(
      {
        run(tools::pskill(Sys.getpid(), tools::SIGINT))
        Sys.sleep(0.1)
        FALSE
      },
      interrupt = function(condition) TRUE
    )
  }
  skip_if_not(is_stopped(force), "this process ignores Ctrl-C")
  interrupts <- 0L
  for_each_wrapped(7e4, tries = 4L, function(draw, wrapped, plain, info) {
    after <- function(signal) {
      force(signal)
      wrapped
    }
    interrupts <<- interrupts + is_stopped(\(signal) draw(after(signal)))
  })
  expect_gt(interrupts, 50L)
})

test_that("a generator's fields and R's seed may be wrappers", {
  local_generator()
  expect_same_stream(
    {
      put_seed(wrap(current_seed()))
      sample(99)
    },
    sample(99)
  )
  rng <- rng_numpy(1)
  for (field in names(rng)) rng[[field]] <- wrap(rng[[field]])
  expect_identical(
    unbiased_index(99, 9, rng), unbiased_index(99, 9, rng_numpy(1))
  )
})

test_that("sorted weights and keys can be used again", {
  local_generator()
  w <- sort(c(0.5, 0.25, 1))
  frame <- data.frame(g = sort(rep(1:3, 2)))
  for (turn in 1:2) {
    expect_length(sample(3, 1, prob = w), 1L)
    expect_identical(sample_by(frame, "g", 1)$g, 1:3)
    expect_identical(sum(w, frame$g), 13.75)
  }
})

test_that("a small sample of a long wrapper does not copy it", {
  skip_if_not(capabilities("profmem"))
  log <- withr::local_tempfile()
  plain <- numeric(1e5)
  x <- structure(plain, note = 1)
  frame <- data.frame(x)
  utils::Rprofmem(log, threshold = 1e5)
  drawn <- list(sample(x, 3), sample_from(frame, 3)$x)
  utils::Rprofmem(NULL)
  expect_identical(drawn, list(numeric(3), numeric(3)))
  expect_length(grep("^[0-9]", readLines(log)), 0L)
})
