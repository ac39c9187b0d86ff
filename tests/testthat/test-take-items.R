test_that("a long sample of a vector is what `[` would give", {
  local_generator()
  populations <- list(
    c(TRUE, NA, FALSE),
    c(a = 1L, b = NA),
    1:1000,
    c(0.5, NA, NaN),
    c("a", NA),
    as.character(1:1000),
    list(a = 1, b = NULL),
    c(1i, 2i),
    factor(letters),
    matrix(1:6, 2),
    array(1:2, dimnames = list(k = c("a", "b"))),
    as.raw(1:9),
    structure(1:1000, names = as.character(1:1000), note = "dropped"),
    factor(c(a = "x", b = "y"), ordered = TRUE),
    stats::C(factor(1:3), "contr.sum"),
    as.Date("2020-01-01") + 0:9,
    as.POSIXct("2020-01-01", tz = "Asia/Tokyo") + c(a = 0, b = 1),
    as.difftime(1:3, units = "weeks"),
    structure(1:9, class = c("noquote", "Date")),
    expression(a, b)
  )
  for (x in populations) {
    expect_same_stream(sample(x, 7e4, TRUE), x[sample(length(x), 7e4, TRUE)])
  }
})

test_that("a long sample of a matrix's rows is what `[` would give", {
  local_generator()
  labels <- list(rows = c("a", "b", "c"), columns = c("x", "y"))
  matrices <- list(
    matrix(1:6, 3),
    matrix(letters[1:6], 3, dimnames = labels),
    matrix(runif(6), 3, dimnames = list(NULL, c("x", "y"))),
    matrix(as.list(1:3), 3, dimnames = labels[1L]),
    table(c(1, 2, 3), c(1, 1, 2))
  )
  for (x in matrices) {
    expect_same_stream(
      sample_from(x, 7e4, TRUE),
      x[sample(3, 7e4, TRUE), , drop = FALSE]
    )
  }
})

test_that("the draws are undone if `x` can't be subset", {
  local_generator()
  expect_refusal(sample(mean), "x", "not subsettable")
  expect_refusal(sample(list2env(list(a = 1, b = 2))), "x")
  expect_refusal(legacy_sample(quote(a), 3, TRUE), "x")
  rng <- rng_python(1)
  expect_refusal(sample_from(mean, 3, TRUE, rng = rng), "x")
  expect_identical(
    unbiased_index(99, 5, rng),
    unbiased_index(99, 5, rng_python(1))
  )
})

# A vector of `n` elements, of any type, with any attributes but `dim`.
any_vector <- function(n) {
  values <- base::sample(c(NA, 1:9), n, TRUE)
  x <- pick(
    values, values > 4L, values / 3, as.character(values), letters[values],
    as.complex(values), as.raw(seq_len(n)), as.list(values), seq_len(n),
    factor(values), ordered(values), .Date(values), .POSIXct(values, "UTC"),
    as.difftime(values, units = "days"), bit64::as.integer64(values), I(values)
  )
  attr(x, "names") <- any_labels(n)
  extras <- list(
    label = "text", levels = letters, tzone = "UTC", comment = "text",
    contrasts = "contr.sum", srcref = as.list(seq_len(n))
  )
  for (name in setdiff(names(extras)[runif(6) < 0.2], names(attributes(x)))) {
    attr(x, name) <- extras[[name]]
  }
  x
}

any_labels <- function(n) {
  labels <- base::sample(c(letters, "", NA), n, TRUE)
  switch(base::sample(5L, 1L),
    labels,
    stats::setNames(labels, rev(labels)),
    structure(labels, note = "text"),
    as.character(seq_len(n)),
    NULL
  )
}

test_that("a sample is what `[` gives, on both sides of the long threshold", {
  local_generator()
  for (case in 1:150) {
    x <- any_vector(6L)
    for (size in 2^16 - 1:0) {
      expect_same_stream(sample(x, size, TRUE), x[sample(6, size, TRUE)])
    }
    attr(x, "dim") <- if (case %% 3L == 0L) c(a = 3L, b = 2L) else 3:2
    labels <- list(any_labels(3L), any_labels(2L))
    if (case %% 2L == 0L) names(labels) <- c("rows", "columns")
    attr(x, "dimnames") <- labels
    expect_same_stream(sample(x, 2^16, TRUE), x[sample(6, 2^16, TRUE)])
    for (size in 2^15 - 1:0) {
      expect_same_stream(
        sample_from(x, size, TRUE), x[sample(3, size, TRUE), , drop = FALSE]
      )
    }
  }
})

test_that("integer64 keeps its class although bit64 is not loaded", {
  long <- bit64::as.integer64(c(7, 7))
  expect_identical(in_child(sample(long), long = long), long)
})
