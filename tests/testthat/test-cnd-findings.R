# The routines find what is wrong with a design, and the R code words it.

test_that("each finding of sample_by() has its message", {
  skip_if_not_installed("zoo")
  local_generator()
  g <- c("a", "a", "a", "b", "b", "c")
  id <- c(1, 1, 2, 3, 3, 4)
  series <- zoo::zoo(1:6)
  calls <- alist(
    sample_by(1:6, g, cluster = c(1, 2, 3, 4, 3, 5)),
    sample_by(1:6, cluster = id, prob = c(1, 1, 1, 2, 3, 1)),
    sample_by(NULL, size = 2.5),
    sample_by(integer(), total = 3),
    sample_by(1:6, g, 2),
    sample_by(1:6, size = 7),
    sample_by(1:6, g, prop = 1.5, cluster = id),
    sample_by(1:6, g, 2, prob = c(1, 1, 1, 0, 1, 1)),
    sample_by(1:6, g, prob = c(1, 1, 1, 0, 0, 1), replace = TRUE),
    sample_by(1:6, g, 2^52, TRUE),
    sample_by(1:6, g, 0.5),
    sample_by(mtcars, "wt", prop = 0.75),
    sample_by(1:21, c(1:20, 1)),
    sample_by(1:8, rep(1:4, 2), cluster = rep(1:4, 2)),
    sample_by(series, g)
  )
  expect_snapshot(show_conditions(calls))
})

test_that("each finding of sample_split() has its message", {
  local_generator()
  id <- rep(1:3, 4)
  price <- c(1:7, rep(8:20, 2)) / 4
  wide <- rbind(a = rep(1, 1025), b = 1:1025)
  calls <- alist(
    sample_split(1:6, 1:1025),
    sample_split(id, c(1, pi), cluster = id, balance = "rows"),
    sample_split(1:6, wide, rep(c("a", "b"), 3)),
    sample_split(price, 2, price),
    sample_split(price, 2, price, cluster = 1:33),
    sample_split(1:21, 2, letters[c(1:20, 1)]),
    sample_split(id, 5, cluster = id),
    sample_split(id, c(train = 8, none = 0, test = 2), cluster = id),
    sample_split(id, data.frame(0:1, a = 1, b = 1:0), id %% 2, cluster = id),
    sample_split(id, 2, 1:12 > 6, cluster = id)
  )
  expect_snapshot(show_conditions(calls))
})

test_that("each finding of a survey has its message", {
  local_generator()
  g <- c("a", "a", "a", "b", "b", "c")
  calls <- alist(
    sample_pps(1:6, 2, g),
    inclusion_probability(c(1, 0, 2), 3),
    joint_inclusion_probability(c(1, 1, 1, 0, 0, 1), 1, g, "poisson"),
    sample_pps(1:6, 2^52, g, repeats = TRUE),
    sample_pps(1:6, 2.5),
    inclusion_probability(1:6, c(a = 1, b = 1.25, c = 1), g)
  )
  expect_snapshot(show_conditions(calls))
})

test_that("each slip in an ordinary input has its message", {
  skip_if_not_installed("survey")
  skip_if_not_installed("survival")
  skip_if_not_installed("zoo")
  local_generator()
  id <- c(1, 1, 2, 3, 3, 4)
  ab <- c(b = 0.9, a = 0.1)
  design <- survey::svydesign(~1, weights = rep(1, 50), data = cars)
  calls <- alist(
    sample_by(id > 2, cluster = id),
    sample_split(1:5, 2, cluster = c(1, 2, NA, NA, NA)),
    sample_from(c("a", "b"), 1, prob = ab),
    sample_by(c(a = 1, b = 2), ab),
    sample_split(rbind(a = 1, b = 2), 2, along = ab),
    sample_from(iris, 0.2),
    sample_many(90, 0.7 * 90, 2),
    sample_by(mtcars, "cyl", TRUE),
    sample_from(zoo::zoo(1:6), 2, TRUE),
    sample_from(sample_from(design, 30), 20),
    sample_from(design, 0),
    sample(2, prob = c(0, 0)),
    sample(2, prob = c(-800, -801)),
    sample_split(1:6, c("control", "low dose", "high")),
    sample_by(1:2, c("a", "b"), c(a = 1)),
    sample_by(1:2, c("a", NA), c(a = 1, "NA" = 1)),
    sample_by(1:2, c("a", NA), c(a = 1, "NA" = 0)),
    sample_by(data.frame(a = 1:3), list(1, 2, 3)),
    sample_split(1:2, 2, along = survival::Surv(1:2, 0:1)),
    sample_split(7, 2),
    rng_pcg64(strrep("1", 1e6))
  )
  expect_snapshot(show_conditions(calls))
})

test_that("an unhandled finding, or a late decline, is an internal error", {
  package <- asNamespace("unbiasedsample")
  groups <- package$find_groups(1:2, 2)$index
  clusters <- package$find_groups(c(1, 1), 2)$index
  finding <- .Call(package$C_nest_clusters, clusters, groups)
  expect_error(
    package$or_raise(finding, short = identity),
    "^Internal error.*\"mixed_cluster\" has no handler",
    class = "unbiasedsample_error"
  )
  expect_error(
    package$or_raise(.Call(package$C_snap, "text")),
    "^Internal error.*declined checked arguments",
    class = "unbiasedsample_error"
  )
  expect_error(
    package$or_raise(.Call(package$C_check_survey, list(size = 1))),
    "^Internal error.*no field `items`"
  )
})
