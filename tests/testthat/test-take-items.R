test_that("a sample of a vector is what `[` would give", {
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
    expression(a, b),
    paste(1:5000),
    iris
  )
  for (x in populations) {
    for (size in c(0, 1, 5, if (is.data.frame(x)) 99 else 7e4)) {
      expect_same_stream(
        sample(x, size, TRUE), x[sample.int(length(x), size, TRUE)]
      )
    }
  }
})

# Each is made afresh, since a use may expand it.
ranges <- alist(
  1:6, 6:1, -3:3, 0:5000, 5000:-1, as.double(1:6), as.double(3000:1),
  2^31:(2^31 + 9), -(2^40):-(2^40 + 2999), 0.5:9.5,
  (.Machine$integer.max - 5L):.Machine$integer.max,
  -.Machine$integer.max:(5L - .Machine$integer.max),
  (5L - .Machine$integer.max):-.Machine$integer.max,
  structure(1:3000, note = "wrapped"), stats::setNames(1:99, 99:1),
  structure(1:70, levels = paste(1:70), class = "factor"), .Date(1:3000),
  sort(c(1L, 1L, 3L)), sort(c(1, 1, 3)), sort(c(1:2999, 2999L, 3001L)),
  `[<-`(1:3000, 2500L, 0L), c(-0, 1, 2), c(NA, 1:2)
)

test_that("every function takes from a range what `[` takes", {
  local_generator()
  samplers <- list(
    sample, unbiased_sample, sample_from,
    function(x, ...) sample_from(list2DF(list(x = x)), ...)$x
  )
  for (range in ranges) {
    n <- length(eval(range))
    for (size in c(1, 47, 48, 300, 5000)) {
      for (draw in samplers) {
        expect_same_stream(
          draw(eval(range), size, TRUE), eval(range)[sample.int(n, size, TRUE)],
          deparse1(range)
        )
      }
      expect_same_stream(
        legacy_sample(eval(range), size, TRUE, version = "4.2.0"),
        base::sample(eval(range), size, TRUE)
      )
    }
    expect_same_stream(
      unbiased_shuffle(eval(range)), eval(range)[sample.int(n)]
    )
  }
})

test_that("a range that was expanded and changed in place is read as it is", {
  skip_if_not_installed("data.table")
  local_generator()
  x <- 1:100
  table <- data.table::setDT(list(x = x))
  data.table::set(table, 50L, "x", 0L)
  for (x in list(x, table$x)) {
    expect_same_stream(sample(x), x[sample.int(100)])
  }
  expect_true(0L %in% sample(table$x))
})

test_that("a range is not expanded, however much of it is drawn", {
  local_generator()
  is_compact <- function(x) {
    grepl("(compact)", capture.output(.Internal(inspect(x)))[1L], fixed = TRUE)
  }
  long <- 1:2e9
  short <- 1:1000
  for (size in c(5, 5000)) {
    expect_same_stream(sample(long, size), sample.int(2e9, size))
    expect_same_stream(sample(short, size, TRUE), sample.int(1000, size, TRUE))
  }
  expect_true(is_compact(long) && is_compact(short))
})

test_that("the generator is put back if an ALTREP method fails in the taking", {
  outcomes <- in_child(
    {
      new_restless <- dyn.load(client)$new_restless
      outcome <- function(rng, prepare) {
        state <- function() list(globalenv()$.Random.seed, rng$state)
        prepare()
        before <- state()
        x <- .Call(new_restless, list(c(3, 1, 2), function() {
          if (!identical(state(), before)) stop("refused")
        }))
        message <- tryCatch(sample_from(x, rng = rng), error = conditionMessage)
        list(message, identical(state(), before))
      }
      list(
        outcome(NULL, list), outcome(NULL, function() set.seed(1)),
        outcome(rng_numpy(1), list)
      )
    },
    client = load_client("altrep.c")[["path"]]
  )
  expect_identical(unique(outcomes), list(list("refused", TRUE)))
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

test_that("a sample is what `[` gives, whatever the attributes", {
  skip_if_not_installed("bit64")
  local_generator()
  for (case in 1:150) {
    x <- any_vector(6L)
    for (size in c(1, 5000)) {
      expect_same_stream(sample(x, size, TRUE), x[sample(6, size, TRUE)])
    }
    attr(x, "dim") <- if (case %% 3L == 0L) c(a = 3L, b = 2L) else 3:2
    labels <- list(any_labels(3L), any_labels(2L))
    if (case %% 2L == 0L) names(labels) <- c("rows", "columns")
    attr(x, "dimnames") <- labels
    expect_same_stream(sample(x, 9, TRUE), x[sample(6, 9, TRUE)])
    for (size in 2^15 - 1:0) {
      expect_same_stream(
        sample_from(x, size, TRUE), x[sample(3, size, TRUE), , drop = FALSE]
      )
    }
  }
})

test_that("integer64 keeps its class although bit64 is not loaded", {
  skip_if_not_installed("bit64")
  long <- bit64::as.integer64(c(7, 7))
  expect_identical(in_child(sample(long), long = long), long)
})

test_that("a range with an end beyond 2^53 gives its own elements", {
  local_generator()
  edge <- 2^53
  for (ends in list(
    c(1e16, 1e16 - 1000), c(1e16, 1e16 + 1000), c(-1e16, -1e16 + 1000),
    c(edge + 300, edge - 700), c(edge - 700, edge + 300), c(edge, edge - 999),
    c(-edge, -edge - 1000), c(-1e17, -1e17 - 1024)
  )) {
    range <- function() ends[[1L]]:ends[[2L]]
    for (size in c(100, 900)) {
      expected <- function() range()[sample.int(length(range()), size)]
      expect_same_stream(sample(range(), size), expected())
      frame <- list2DF(list(range()))
      expect_same_stream(sample_from(frame, size)[[1L]], expected())
    }
  }
})
