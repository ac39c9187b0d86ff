for (kind in all_kinds) {
  test_that(paste("a split follows its plain stream under", kind), {
    skip_if_not_installed("gmp")
    local_generator(kind)
    for (case in 1:8) {
      n <- pick(1, 6, 25)
      key <- base::sample(pick(1, 3, 6), n, TRUE)
      shares <- any_shares()
      expect_same_draws(
        function(rng) as.integer(sample_split(key, shares, key, rng = rng)),
        function(rng) {
          reference_split(reference_groups(key), shares, index_of(rng))
        },
        if (kind == "Mersenne-Twister") rng_makers
      )
    }
  })
}

test_that("many unequal shares follow the plain stream", {
  skip_if_not_installed("gmp")
  local_generator()
  key <- base::sample(12, 90, TRUE)
  expect_same_stream(
    as.integer(sample_split(key, 1:9, key)),
    reference_split(reference_groups(key), 1:9, reference_index)
  )
})

test_that("every count is within one of its share, by group and overall", {
  local_generator()
  for (shares in list(rep(1, 7), c(0.6, 0.2, 0.2), runif(40), 1:1024)) {
    key <- base::sample(150, 4000, TRUE, (1:150)^2)
    counts <- table(key, sample_split(key, shares, key))
    due <- outer(rowSums(counts), shares / sum(shares))
    expect_lt(max(abs(counts - due)), 1)
    expect_lt(max(abs(colSums(counts) - colSums(due))), 1)
  }
})

test_that("a label has its share's chance, where rounding by group does not", {
  local_generator()
  key <- rep(1:3, c(1, 2, 4))
  shares <- c(0.5, 0.3, 0.2)
  least_p <- function(draw) min(apply(replicate(1500, draw()), 1L, fit, shares))
  expect_gt(least_p(\() as.integer(sample_split(key, shares, key))), 0.001)
  by_hand <- function(n) {
    sample_from(findInterval((1:n - 0.5) / n, cumsum(shares)) + 1L)
  }
  expect_lt(least_p(\() unlist(lapply(c(1, 2, 4), by_hand))), 1e-6)
})

test_that("one stratum's extra arm does not reveal the next one's", {
  local_generator()
  for (shares in list(2, c(2, 1))) {
    arms <- as.integer(odd_design(sample_split(1:3000, shares, 1:3000)))
    p <- function(arms) stats::chisq.test(arms[-1L], arms[-3000L])$p.value
    expect_gt(p(arms), 0.001)
    expect_lt(p(rep_len(rep(1:2, c(shares[1L], 1)), 3000)), 1e-6)
  }
})

test_that("the levels are the labels, in their given order", {
  local_generator()
  split <- sample_split(1:9, c(z = 2, none = 0, a = 1))
  expect_identical(c(table(split)), c(z = 6L, none = 0L, a = 3L))
  expect_identical(levels(sample_split(1:2, c(1, 1, 1))), c("1", "2", "3"))
  expect_identical(sample_split(1:2, c(all = 1)), factor(c("all", "all")))
  expect_same_stream(sample_split(NULL, 2), factor(NULL, 1:2))
  expect_same_stream(sample_split(iris[0L, ], 2, "Species"), factor(NULL, 1:2))
})

test_that("a table with one cell has one label", {
  local_generator()
  expect_identical(sample_split(1:2, table(rep("a", 3))), factor(c("a", "a")))
  expect_identical(levels(sample_split(1:2, c(k = 3))), c("1", "2", "3"))
})

test_that("shares of any type mean the same", {
  skip_if_not_installed("bit64")
  local_generator()
  for (shares in list(c(folds = 3L), bit64::as.integer64(3), rep(0.1, 3))) {
    expect_same_stream(sample_split(1:20, shares), sample_split(1:20, 3))
  }
  for (shares in list(1:3, bit64::as.integer64(1:3), table(rep(1:3, 1:3)))) {
    expect_same_stream(sample_split(1:20, shares), sample_split(1:20, 1:3 / 8))
  }
})

test_that("there can be a fold for each item, or many more", {
  local_generator()
  expect_setequal(as.integer(sample_split(1:5000, 5000, 1:5000 %% 70)), 1:5000)
  expect_identical(nlevels(sample_split(1:3, 2e9)), 2000000000L)
  expect_identical(anyDuplicated(sample_split(1:9, rep(0.3, 5000))), 0L)
})

test_that("the items and groups are those of sample_by()", {
  skip_if_not_installed("data.table")
  skip_if_not_installed("dplyr")
  local_generator()
  expected <- function() sample_split(1:32, 3, mtcars$cyl)
  for (x in list(mtcars, data.table::as.data.table(mtcars))) {
    expect_same_stream(sample_split(x, 3, "cyl"), expected())
  }
  expect_same_stream(sample_split(dplyr::group_by(mtcars, cyl), 3), expected())
  for (x in list(as.matrix(mtcars), array(0, c(32, 2, 2)), as.list(1:32))) {
    expect_same_stream(sample_split(x, 3, factor(mtcars$cyl)), expected())
  }
})

test_that("a cluster's items share the label that its first would get", {
  local_generator()
  chicks <- ChickWeight[base::sample(nrow(ChickWeight)), ]
  firsts <- chicks[!duplicated(chicks$Chick), ]
  for (by in list(NULL, "Diet")) {
    expect_same_stream(
      sample_split(chicks, c(3, 1), by, cluster = "Chick"),
      sample_split(firsts, c(3, 1), by)[match(chicks$Chick, firsts$Chick)]
    )
  }
})

test_that("bad input is refused", {
  local_generator()
  refuse <- function(shares, pattern) {
    expect_refusal(sample_split(1:9, shares), "shares", pattern)
  }
  refuse(c(1, -1), "negative, but element 2")
  refuse(c(1, NA), "be a number")
  refuse(c(1, Inf), "finite")
  refuse(c(0, 0), "positive share")
  refuse(0, "positive share")
  refuse(numeric(), "positive share")
  refuse(NULL, "numeric")
  refuse(c("100%d" = 1, "100%d" = 2), "\"100%d\" is repeated")
  refuse(c(a = 1, 2), "element 2 has no name")
  refuse(0.8, "Give both.*train = 0.8, test = 0.2")
  refuse(c(train = 0.8), "Give both")
  refuse(5 - 2^-50, "whole number")
  refuse(2^31, "at most")
  refuse(1:1025, "at most 1,024")
  expect_refusal(sample_split(1:9), "shares", "missing")
  expect_refusal(sample_split(shares = 2), "x", "missing")
  expect_refusal(sample_split(mean, 2), "x")
  expect_refusal(sample_split(1:3e9, 2), "x", "2\\^31")
  expect_refusal(sample_split(1:9, 2, 1:2), "by")
  expect_refusal(sample_split(1:9, 2, NULL, 1:9), "...", "`cluster`, `rng`")
  expect_refusal(sample_split(1:9, 2, strata = 1), "strata", "sample_split")
  expect_refusal(sample_split(1:9, 2, rng = 1), "rng")
  expect_refusal(sample_split(sleep, 2, "group", cluster = "ID"), "cluster")
})
