test_that("a refusal with one likely cause names it", {
  local_generator()
  rows <- "items are its columns: sample_from\\(\\) draws its rows"
  expect_refusal(sample(mtcars, 20), "size", paste0("population's 11.*", rows))
  expect_refusal(legacy_sample(mtcars, 20), "size", rows)
  expect_refusal(sample(mtcars, 2, prob = mtcars$wt), "prob", rows)
  expect_refusal(sample(diag(3), 2, prob = 1:3), "prob", "its cells")
  expect_refusal(sample(mtcars$misspelled, 2), "x", "is NULL")
  expect_refusal(sample_from(10, 3), "size", "sample.int")
  expect_refusal(sample(10, 1, prob = 1), "prob", "stands for 1:x")
  expect_refusal(sample(2, 1, c(0.2, 0.8)), "replace", "`prob =`")
  expect_refusal(sample(32, 1, prob = mtcars["wt"]), "prob", "its column")
  expect_refusal(unbiased_index(5, rng = 42), "rng", "set.seed")
  expect_refusal(unbiased_index(5, rng = rng_numpy), "rng", "with a seed")
})

test_that("a key for the columns points to sampling their names", {
  local_generator()
  cells <- matrix(0, 5, 3)
  hint <- "each column of `x`.*colnames\\(x\\)"
  expect_refusal(sample_by(cells, 1:3, 1), "by", hint)
  expect_refusal(sample_split(cells, 2, cluster = 1:3), "cluster", hint)
  expect_refusal(sample_split(cells, 2, along = 1:3), "along", hint)
  expect_refusal(sample_keyed(cells, 1:3, seed = 1), "id", hint)
  expect_refusal(sample_by(cells, 1:4, 1), "by", "it has 4\\.$")
})

test_that("a table that is kept elsewhere points to its conversion", {
  local_generator()
  registerS3method("dim", "elsewhere", function(x) attr(x, "extents"))
  like <- function(class, rows = 9L) {
    structure(new.env(), extents = c(rows, 2L), class = c(class, "elsewhere"))
  }
  hint <- "with collect\\(\\) first\\.$"
  for (x in list(like("dtplyr_step", NA), like("arrow_dplyr_query", NA))) {
    expect_refusal(sample_from(x, 1), "x", hint)
    expect_refusal(sample_keyed(x, "id", 1, seed = 1), "x", hint)
  }
  expect_refusal(sample_by(like("ArrowObject"), "g", 1), "by", hint)
  expect_refusal(sample_from(like("ArrowObject"), 1), "x", hint)
  delayed <- like("DelayedArray")
  expect_refusal(sample_counts(delayed, 1, margin = 2), "x", "in blocks")
})

test_that("the hints that can't bias a result come first", {
  local_generator()
  expect_refusal(
    sample_counts(diag(2), 2, margin = 2), "size",
    "drop the shallow columns.*cap"
  )
  expect_refusal(
    sample_split(1:4, 2, c(1, 2, 1, 2), cluster = c(1, 1, 2, 2)), "cluster",
    "constant within a cluster.*`along`.*both keys"
  )
})

test_that("another package's name for an argument gets ours", {
  local_generator()
  calls <- alist(
    by = sample_split(iris, 2, strata = 1), shares = sample_split(iris, v = 5),
    cluster = sample_split(iris, 2, group = 1),
    by = sample_by(iris, strata = 1),
    shares = sample_split(iris, prop = 0.8),
    prob = sample_by(iris, weights = 1),
    prop = sample_by(iris, chance = 0.5), prob = sample_pps(weights = 1:3),
    prob = sample_from(iris, 2, weights = 1),
    prob = sample_many(5, 2, 2, weights = 1),
    repeats = sample_pps(1:3, 1, replace = TRUE),
    by = inclusion_probability(1:3, 1, strata = 1),
    chance = sample_counts(1:3, prop = 0.5),
    chance = sample_keyed(1:3, 1:3, prop = 0.5)
  )
  for (i in seq_along(calls)) {
    given <- utils::tail(names(calls[[i]]), 1L)
    expect_refusal(eval(calls[[i]]), given, paste0("\\. .*`", names(calls)[i]))
  }
})

test_that("an error has the user's call, however deep it is found", {
  for (call in alist(
    sample_by(1:4, 1:4, 2), sample_by(1:4, size = 1, round = "x"),
    sample_pps(1:4, 9), sample_split(1:4, data.frame(1, -1, 1), rep(1, 4)),
    sample_by(1:2, 1:2, cluster = c(1, 1)), unbiased_sample(3, 4)
  )) {
    expect_identical(tryCatch(eval(call), error = conditionCall), call)
  }
})

test_that("other refusals get no hint", {
  local_generator()
  expect_refusal(sample(letters, 27), "size", "it is 27\\.$")
  expect_refusal(sample_from(mtcars, 33), "size", "it is 33\\.$")
})

test_that("a column's name where a vector is due gets a hint", {
  expect_refusal(sample_pps(1:4, 1, "region"), "by", "take the column")
  expect_refusal(sample_pps("homes", 1, c(1, 1, 2, 2)), "prob", "")
})

test_that("a split that is asked to repeat points to replicate()", {
  expect_refusal(sample_split(iris, 5, repeats = 3), "repeats", "replicate")
})

test_that("weights with none positive point to log-weights", {
  local_generator()
  hint <- "exp\\(l - max\\(l\\)\\)"
  for (w in list(c(0, 0), c(-800, -Inf), c(0, -1))) {
    for (call in alist(
      sample(2, 1, prob = w), sample_by(1:2, 1:2, 1, prob = w),
      sample_pps(w, 1), weighted_sampler(w), legacy_sample(2, 1, prob = w),
      sample_many(2, 1, prob = rbind(w, w))
    )) {
      expect_refusal(eval(call), "prob", hint)
    }
    expect_refusal(sample_counts(w, 1, TRUE), "x", hint)
  }
  expect_refusal(sample(2, prob = c(-1, 1)), "prob", "is -1\\.$")
  expect_refusal(sample(2, prob = logical(2)), "prob", "has none\\.$")
  expect_refusal(sample_by(1:2, 1:2, 1, prob = 0:1), "prob", "what it can\\.$")
})
