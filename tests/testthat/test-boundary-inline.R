# unbiasedsample_below() and unbiasedsample_pick(), as a C client calls them.

some_bounds <- c(1, 2, 6, 1e4, 1e6, 2^24 + 1, 3 * 2^29, 2^32, 3e15, 2^53)

some_weights <- list(
  1, c(0.3, 0.7), c(0, 0, 2, 0, 1, 0), c(-0, 1, 2), 1 / (1:40), rep(1e308, 5),
  5e-324 * c(0, 1, 2, 0), c(1e300, 1e-300, 1e300), c(2^899, 2^900), 2^-(900:901)
)

expect_header_streams <- function(client, times) {
  n <- rep(some_bounds, times)
  expect_same_stream(header_below(n, client), reference_header_below(n))
  for (prob in some_weights) {
    expect_same_stream(
      header_pick(prob, times, client), reference_header_pick(prob, times)
    )
  }
}

for (kind in all_kinds) {
  test_that(paste("the inline draws follow their stream under", kind), {
    skip_if_not_installed("gmp")
    local_generator(kind)
    expect_header_streams(load_client("inline.c"), 12)
  })

  test_that(paste("a boundary in the first digit takes another under", kind), {
    skip_if_not_installed("gmp")
    local_generator(kind)
    drawn <- vapply(1:12, function(case) {
      start <- current_seed()
      first <- reference_first_digit()
      reference_index(65536)
      after_two <- current_seed()
      prob <- c(first[[1L]] + 0.5, 0, first[[2L]] - first[[1L]] - 0.5)
      put_seed(start)
      expect_same_stream(
        drawn <- header_pick(prob), reference_header_pick(prob)
      )
      expect_identical(current_seed(), after_two)
      drawn
    }, 0)
    expect_setequal(drawn, c(0, 2))
  })

  test_that(paste("they give the idioms' draws and seed under", kind), {
    local_generator(kind)
    n <- as.double(2:300)
    expect_same_stream(header_below(n), floor(n * runif(299)))
    prob <- c(0, 3, 0.1, 7, 0)
    expect_same_stream(
      header_pick(prob, 999),
      as.double(findInterval(runif(999) * sum(prob), cumsum(prob)))
    )
  })
}

test_that("a draw below 3 * 2^29 is uniform modulo 3, and the idiom is not", {
  local_generator()
  n <- rep(3 * 2^29, 3e4)
  thirds <- function(draws) fit(draws %% 3 + 1, rep(1, 3))
  expect_gt(thirds(header_below(n)), 0.01)
  expect_lt(thirds(floor(n * runif(3e4))), 1e-9)
})

test_that("a zero weight is not drawn by the least or the greatest uniform", {
  local_generator()
  for (scale in c(1, 5e-324, 1e308)) {
    put_words(c(0, 2^32 - 1))
    expect_identical(header_pick(c(0, 0, 1, 1, 0, 0) * scale, 2), c(2, 3))
  }
})

test_that("a bad bound or bad weights give -1, and draw nothing", {
  skip_if_not_installed("bit64")
  local_generator()
  too_many <- bit64::as.integer64(2)^53 + 1L
  for (n in list(0, -1, -2^63, 2^54, too_many)) {
    expect_same_stream(header_below(n), -1)
  }
  for (prob in list(
    NULL, numeric(), 0, c(0, -0), c(1, NaN), c(NA, 1), c(2, -1), c(1, -5e-324),
    c(1, Inf), c(Inf, -Inf)
  )) {
    expect_same_stream(header_pick(prob), -1)
  }
})

test_that("a faulty user-supplied generator gives -1", {
  files <- lapply(c("constant.c", "inline.c"), compile_client, ".c", NULL)
  results <- in_child(files = files, {
    generator <- dyn.load(files[[1L]])
    client <- dyn.load(files[[2L]])
    RNGkind("user-supplied")
    sapply(c(1, -0.1, NaN, Inf), function(value) {
      .C(generator$set_value, value, NAOK = TRUE)
      c(.Call(client$client_below, 9), .Call(client$client_pick, c(1, 2), 1))
    })
  })
  expect_identical(results, matrix(-1, 2L, 4L))
})

test_that("the first call loads the package, which then stays in memory", {
  skip_on_os("windows")
  file <- compile_client("inline.c", ".c", NULL)
  results <- in_child(file = file, {
    unloadNamespace("unbiasedsample")
    client <- dyn.load(file)
    gctorture2(50L)
    .Call(client$client_below, 6)
    gctorture(FALSE)
    is_loaded <- isNamespaceLoaded("unbiasedsample")
    pkgload::unload("unbiasedsample")
    set.seed(1)
    list(is_loaded, .Call(client$client_below, 2^53))
  })
  local_generator()
  expect_identical(results, list(TRUE, header_below(2^53)))
})

# The inline code must leave to the library every `u` within 2^-25 of a
# boundary, and should answer for any that is a little further.
expect_margin <- function(client) {
  expect_around <- function(boundary, item, n = NULL, prob = NULL) {
    boundary <- gmp::as.bigq(boundary)
    near <- as.double(boundary) + outer(c(-1, 1) * 2^-25, -9:9 * 2^-53, "+")
    near <- near[abs(gmp::as.bigq(near) - boundary) < gmp::as.bigq(2^-25)]
    far <- as.double(boundary) + c(-1, 1) * 2^-25 * 1.001
    testthat::expect_gt(length(near), 12L)
    testthat::expect_identical(
      .Call(client$inline_answers, c(far, near), n, prob),
      c(item - 1, item, rep(-2, length(near)))
    )
  }
  for (n in c(3, 10, 1e4 + 1, 1e7 - 1)) {
    for (item in base::sample(n - 1, 9L, TRUE)) {
      expect_around(gmp::as.bigq(item, n), item, n)
    }
  }
  # Each of the small weights rounds the running sum up.
  drifting <- c(1, rep(2^-53 * 1.01, 2000), 1, 1)
  for (prob in list(1:3 / 10, runif(500) * 1e200, drifting)) {
    ends <- cumsum(gmp::as.bigq(prob))
    last <- length(prob)
    expect_around(ends[last - 1L] / ends[last], last - 1, prob = prob)
  }
}

test_that("the inline code answers just outside its margin, and never inside", {
  skip_if_not_installed("gmp")
  local_generator()
  expect_margin(load_client("margin.c"))
})

test_that("clients build with no warning, and agree at any optimization", {
  skip_on_cran()
  skip_if_not_installed("gmp")
  skip_if_not(R.version$arch == "x86_64", "the flags are for x86-64")
  local_generator()
  # R's own headers are not pedantic C99.
  strict <- paste(
    "-Wall -Wextra -pedantic -Werror -isystem", shQuote(R.home("include"))
  )
  fast <- "-O3 -march=native -ffp-contract=fast"
  for (level in c("-O0", fast)) {
    as_c <- paste(strict, level, "-std=c99")
    expect_header_streams(load_client("inline.c", ".c", as_c), 2)
    as_cpp <- paste(strict, level)
    expect_header_streams(load_client("inline.c", ".cpp", as_cpp), 2)
    expect_margin(load_client("margin.c", ".c", level))
  }
})
