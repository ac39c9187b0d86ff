# sample_by() with sizes that were settled by the plain stream.
reference_rounded <- function(key, targets, rng, ...) {
  sizes <- reference_rounding(targets, index_of(rng))
  names(sizes) <- unique(key)
  sample_by(seq_along(key), key, sizes, ..., rng = rng)
}

for (kind in all_kinds) {
  test_that(paste("random sizes follow their plain stream under", kind), {
    skip_if_not_installed("gmp")
    local_generator(kind)
    for (case in 1:5) {
      key <- base::sample(pick(1, 4, 12), pick(3, 40), TRUE)
      counts <- lengths(reference_groups(key))
      check <- function(targets, ..., replace = FALSE, cap = FALSE) {
        expect_same_draws(
          \(rng) {
            sample_by(
              seq_along(key), key, ...,
              replace = replace, cap = cap, rng = rng
            )
          },
          \(rng) reference_rounded(key, targets, rng, replace, cap = cap),
          if (kind == "Mersenne-Twister") rng_makers
        )
      }
      prop <- pick(0.5, runif(1L), 1e-310)
      check(gmp::as.bigq(prop * counts), prop = prop, round = "random")
      check(
        gmp::as.bigq(rep(2.25, length(counts))),
        size = 2.25, round = "random", cap = TRUE
      )
      total <- base::sample(0:60, 1L)
      targets <- gmp::as.bigq(total * counts, length(key))
      check(targets, total = total, replace = TRUE)
    }
  })
}

test_that("a uniform that hugs the end of a fraction reads on", {
  skip_if_not_installed("gmp")
  local_generator()
  for (last in c(0x5554, 0x5555, 0x5556)) {
    put_words(2^16 * c(0, 0, rep(0x5555, 5), last))
    expect_same_stream(
      sample_by(1:3, c(1, 2, 2), total = 1),
      reference_rounded(c(1, 2, 2), gmp::as.bigq(1:2, 3), NULL)
    )
  }
})

test_that("each rule rounds as R does", {
  local_generator()
  key <- rep(1:5, 5)
  size <- stats::setNames(c(0.5, 1.5, 2.5, 2.4, 3 + 2^-41), 1:5)
  count <- function(rule) tabulate(sample_by(key, key, size, round = rule), 5)
  expect_identical(count("down"), c(0L, 1L, 2L, 2L, 3L))
  expect_identical(count("up"), c(1L, 2L, 3L, 3L, 3L))
  expect_identical(count("nearest"), c(0L, 2L, 2L, 2L, 3L))
  expect_length(sample_by(1:100, prop = 0.07, round = "up"), 7L)
  expect_same_stream(
    sample_by(key, key, 2, round = "random"), sample_by(key, key, 2)
  )
})

test_that("random rounding gives each row its share, unlike rounding down", {
  local_generator()
  key <- rep(1:2000, each = 3)
  p <- function(...) {
    drawn <- sample_by(seq_along(key), key, prop = 0.5, ...)
    stats::binom.test(sum(drawn <= 3000), 3000)$p.value
  }
  expect_gt(p(round = "random"), 0.001)
  expect_lt(p(), 1e-6)
  four <- rep(1:4, 25)
  expect_length(sample_by(four, four, prop = 0.7, round = "random"), 70L)
})

test_that("the sizes sum to `total`, and each is within one of its share", {
  local_generator()
  key <- base::sample(300, 5000, TRUE, 1:300)
  for (total in c(0, 1, 777, 5000)) {
    sizes <- tabulate(sample_by(key, key, total = total), 300)
    expect_identical(sum(sizes), as.integer(total))
    expect_lt(max(abs(sizes - tabulate(key, 300) * total / 5000)), 1)
  }
  expect_length(sample_by(key, key, total = 100 * 0.29), 29L)
  expect_length(sample_by(key, key, total = 9999, cap = TRUE), 5000L)
  expect_same_stream(sample_by(1:1e12, total = 3), sample(1e12, 3))
  expect_same_stream(sample_by(iris[0L, ], "Species", total = 0), iris[0L, ])
})

test_that("an error never depends on luck", {
  local_generator()
  key <- c("a", "a", "b", "b", "b")
  expect_refusal(
    sample_by(key, key, 2.001, round = "random"), "size", "3 of the 2 in group"
  )
  expect_refusal(
    sample_by(key, key, total = 3, prob = c(1, 0, 1, 1, 1)), "total",
    "only 1 in group \"a\""
  )
  expect_refusal(sample_by(key, key, total = 6), "total", "3 of the 2")
})

test_that("a failure after the sizes were drawn puts the generator back", {
  local_generator()
  before <- current_seed()
  rng <- rng_pcg64(1)
  for (generator in list(NULL, rng)) {
    expect_error(
      sample_by(1:3, c(1, 1, 2), NULL, total = 1e15, rng = generator),
      class = "unbiasedsample_error"
    )
    expect_error(
      sample_by(1:3, c(1, 1, 2), replace = TRUE, total = 1e15, rng = generator),
      class = "unbiasedsample_memory_error"
    )
  }
  expect_identical(current_seed(), before)
  expect_identical(rng$state, rng_pcg64(1)$state)
})

test_that("sizes that are all below 1 get a warning that names `prop`", {
  local_generator()
  for (size in list(0.1, c(setosa = 0, versicolor = 0.5, virginica = 0.9))) {
    expect_warning(
      expect_same_stream(sample_by(iris, "Species", size), iris[0L, ]),
      "`prop`",
      class = "unbiasedsample_warning"
    )
  }
  expect_silent(sample_by(iris, "Species", 0.1, round = "down"))
  expect_silent(sample_by(iris, "Species", 0))
  expect_silent(sample_by(iris, "Species", prop = 0.001))
  expect_silent(sample_by(1:2, 1:2, c("1" = 0.5, "2" = 1)))
})

test_that("a bad ask is refused", {
  local_generator()
  expect_refusal(sample_by(1:9, size = 1, total = 1), "total", "with `size`")
  expect_refusal(sample_by(1:9, prop = 1, total = 1), "total", "with `prop`")
  expect_refusal(sample_by(1:9, total = 1, round = "up"), "round", "`total`")
  expect_refusal(sample_by(1:9, round = "up"), "round", "needs")
  expect_refusal(sample_by(1:9, total = 2.5), "total", "whole")
  expect_refusal(sample_by(iris[0L, ], "Species", total = 1), "x", "no items")
  for (bad in list(-1, NA, Inf, 1:2, NULL)) {
    expect_refusal(sample_by(1:9, total = bad), "total")
  }
  for (bad in list("d", NA, TRUE, NULL, c("up", "down"))) {
    expect_refusal(sample_by(1:9, size = 1, round = bad), "round", "\"random\"")
  }
})

test_that("an amount that is NULL counts as not given, unless all are", {
  local_generator()
  by <- function(size = NULL, prop = NULL, total = NULL, x = 1:6) {
    sample_by(x, 1:6 %% 2, size, prop = prop, total = total)
  }
  for (x in list(1:6, I(1:6))) {
    plain <- function(...) sample_by(x, 1:6 %% 2, ...)
    expect_same_stream(by(size = 2, x = x), plain(size = 2))
    expect_same_stream(by(prop = 0.5, x = x), plain(prop = 0.5))
    expect_same_stream(by(total = 3, x = x), plain(total = 3))
  }
  expect_refusal(by(), "size", "NULL")
  expect_refusal(by(1, total = 1), "total", "together")
  for (draw in list(
    function(...) sample_counts(1:6, ...),
    function(...) sample_keyed(1:6, 1:6, ..., seed = 1)
  )) {
    expect_same_stream(draw(size = 2, chance = NULL), draw(size = 2))
    expect_same_stream(draw(size = NULL, chance = 0.5), draw(chance = 0.5))
    expect_refusal(draw(size = NULL, chance = NULL), "chance", "NULL")
    expect_refusal(draw(size = NULL), "size")
  }
})
