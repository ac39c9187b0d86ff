known_digests <- read_digests(test_path("fixtures", "keyed-digests.tsv"))

test_that("uniforms and order are those of Python's hashlib", {
  for (known in known_digests) {
    seed <- known$seed[[1L]]
    expect_identical(keyed_uniform(known$id, seed), known$uniform)
    expect_identical(keyed_uniform(factor(known$id), seed), known$uniform)
    expect_identical(
      odd_design(sample_keyed(known$digest, known$id, seed = seed)),
      sort(known$digest, method = "radix")
    )
  }
})

test_that("a whole number of any type is its digits", {
  skip_if_not_installed("bit64")
  for (known in Filter(\(known) known$kind[[1L]] == "number", known_digests)) {
    size <- abs(as.double(known$id))
    check <- function(convert, fits) {
      uniforms <- keyed_uniform(convert(known$id[fits]), known$seed[[1L]])
      expect_identical(uniforms, known$uniform[fits])
    }
    check(as.integer, size < 2^31)
    check(as.double, size < 2^53)
    check(bit64::as.integer64, known$id != "-9223372036854775808")
  }
  expect_identical(keyed_uniform(-0, 42), keyed_uniform("0", "42"))
  expect_identical(keyed_uniform(1:2000, 1), keyed_uniform(paste(1:2000), 1))
})

test_that("the portable path gives the same uniforms", {
  portable <- in_child(
    keyed_uniform(1:999, "a"),
    env = c(UNBIASEDSAMPLE_PORTABLE = "true")
  )
  expect_identical(portable, keyed_uniform(1:999, "a"))
})

test_that("an id that is missing or inexact is refused by its position", {
  skip_if_not_installed("bit64")
  local_generator()
  refuse <- function(id, pattern) {
    expect_refusal(keyed_uniform(id, 1), "id", pattern)
    for (size in 0:1) {
      expect_refusal(sample_keyed(id, id, size, seed = 1), "id", pattern)
    }
    expect_refusal(sample_keyed(id, id, chance = 0, seed = 1), "id", pattern)
  }
  gaps <- list(
    c(1:700, NA), c(1:700 + 0, NA), c(paste(1:700), NA), factor(c(1:700, NA)),
    addNA(factor(c(1:700, NA))), bit64::as.integer64(c(1:700, NA))
  )
  for (id in gaps) refuse(id, "not be missing, but element 701 is NA")
  refuse(c(1, NaN), "not be missing")
  refuse(c(1, 2.5), "be whole, but element 2 is 2.5")
  refuse(c(1, -Inf), "be whole")
  refuse(c(1, 2^53), "loses digits")
  refuse(c(1, -1e300), "loses digits")
  refuse(`Encoding<-`(c("a", "\xff"), "UTF-8"), "valid text, but element 2")
  refuse(structure(c(1L, 9L), levels = "a", class = "factor"), "element 2")
})

test_that("a class that only labels ids is the text or numbers that it holds", {
  skip_if_not_installed("DBI")
  skip_if_not_installed("haven")
  for (id in list(c(7, 1e5), c(7L, 100000L), c("7", "100000"))) {
    classes <- c("haven_labelled", "vctrs_vctr", typeof(id))
    forms <- list(I(id), structure(id, labels = c(a = id[1L]), class = classes))
    if (is.character(id)) {
      forms <- c(forms, list(
        structure(id, class = c("glue", "character")),
        structure(id, class = "pq_mood")
      ))
    }
    for (form in forms) {
      expect_identical(keyed_uniform(form, 1), keyed_uniform(c(7, 1e5), 1))
      expect_identical(
        sample_keyed(1:2, form, 1, seed = 1), sample_keyed(1:2, id, 1, seed = 1)
      )
    }
  }
  expect_refusal(keyed_uniform(I(0.5), 1), "id", "be whole")
  for (form in list(haven::labelled(7, c(a = 7)), DBI::SQL("7"))) {
    expect_identical(keyed_uniform(form, 1), keyed_uniform(7, 1))
  }
})

test_that("an id of any other class is refused", {
  skip_if_not_installed("gmp")
  others <- list(
    NULL, TRUE, 1i, as.raw(1), list(1), Sys.Date(), Sys.time(), mean,
    I(Sys.Date()), I(list(1)), I(TRUE), as.difftime(1, units = "days"),
    data.frame(id = 1), gmp::as.bigz(1)
  )
  for (id in others) expect_refusal(keyed_uniform(id, 1), "id", "must hold")
  expect_refusal(keyed_uniform(seed = 1), "id", "missing")
})

test_that("a seed is one string or one whole number, and has no default", {
  expect_refusal(keyed_uniform(1), "seed", "set.seed")
  expect_refusal(sample_keyed(1, 1, 1), "seed", "set.seed")
  expect_refusal(keyed_sql("duckdb", "id"), "seed", "set.seed")
  for (seed in list(NULL, NA, NA_character_, 1.5, 1:2, 2^53)) {
    expect_refusal(keyed_uniform(1, seed), "seed")
  }
})

test_that("the uniforms of consecutive ids and seeds fall evenly in pairs", {
  cells <- function(x, y) 1 + floor(10 * x) * 10 + floor(10 * y)
  uniforms <- keyed_uniform(1:1e5, 1)
  expect_gt(fit(cells(uniforms, keyed_uniform(1:1e5, 2)), rep(1, 100)), 1e-3)
  pairs <- matrix(uniforms, 2L)
  expect_gt(fit(cells(pairs[1L, ], pairs[2L, ]), rep(1, 100)), 1e-3)
  expect_lt(fit(cells(pairs[1L, ]^1.05, pairs[2L, ]), rep(1, 100)), 1e-6)
})
