# Expects one design warning, before any draw, and the draws of `same`.
expect_doubt <- function(call, argument, pattern, same = NULL) {
  call <- substitute(call)
  scope <- parent.frame()
  before <- current_seed()
  warnings <- list()
  drawn <- withCallingHandlers(eval(call, scope), warning = function(warning) {
    testthat::expect_identical(current_seed(), before)
    warnings <<- c(warnings, list(warning))
    invokeRestart("muffleWarning")
  })
  testthat::expect_length(warnings, 1L)
  testthat::expect_identical(
    class(warnings[[1L]])[1:2],
    c("unbiasedsample_design_warning", "unbiasedsample_warning")
  )
  testthat::expect_identical(warnings[[1L]]$argument, argument)
  testthat::expect_identical(conditionCall(warnings[[1L]]), call)
  testthat::expect_match(conditionMessage(warnings[[1L]]), pattern)
  put_seed(before)
  if (!is.null(same)) testthat::expect_identical(drawn, same)
}

test_that("a split of one number or one object points to seq_len()", {
  local_generator()
  expect_doubt(sample_split(150L, 5), "x", "seq_len", sample_split("a", 5))
  expect_doubt(sample_split(bit64::as.integer64(9), 2), "x", "seq_len")
  box <- methods::setClass("box", slots = c(x = "numeric"), where = new.env())
  expect_doubt(sample_split(box(x = 1:9), 2), "x", "class \"box\".*seq_len")
  for (x in list(1, 2.5, NA, Inf, "9", .Date(9), data.frame(x = 9), 8:9)) {
    expect_silent(sample_split(x, 2))
  }
})

test_that("a label that is due less than one cluster is named", {
  local_generator()
  id <- rep(1:3, 4)
  expect_doubt(
    sample_split(id, 5, cluster = id), "shares", "label \"1\" only 0.6",
    sample_split(1:3, 5)[id]
  )
  shares <- c(train = 8e307, none = 0, test = 2e307)
  expect_doubt(sample_split(id, shares, cluster = id), "shares", "\"test\"")
  table <- data.frame(0:1, a = 1, b = 1:0, c = 0)
  expect_doubt(
    sample_split(id, table, id %% 2, cluster = id), "shares", "\"b\""
  )
  expect_doubt(sample_split(id, c(6667, 3333), cluster = id), "shares", "999")
  expect_silent(sample_split(id, 3, cluster = id))
  expect_silent(sample_split(1:10, c(0.9, 0, 1 - 0.9), cluster = 1:10))
  expect_silent(sample_split(1:49, rep(1 / 49, 49), cluster = 1:49))
  expect_silent(sample_split(integer(), 2, cluster = integer()))
})

test_that("a number that is used as strata points to `along`", {
  local_generator()
  d <- data.frame(price = c(1:7, rep(8:20, 2)) / 4, site = 1:3)
  expect_doubt(
    sample_split(d, 2, "price"), "by", "20 numbers, and 7 .*`along`",
    sample_split(d, 2, factor(d$price))
  )
  expect_doubt(sample_split(d, 2, c("site", "price")), "by", "`along`")
  expect_doubt(sample_split(d, 2, bit64::as.integer64(1:33)), "by", "`along`")
  twice <- rbind(d, d)
  expect_doubt(
    sample_split(twice, 2, "price", cluster = rep(1:33, 2)), "by", "`along`"
  )
  expect_silent(sample_split(twice, 2, "price"))
  expect_silent(sample_split(d[-1L, ], 2, "price"))
  expect_silent(sample_split(1:35, 2, c(1:7, rep(8:21, 2))))
  expect_silent(sample_split(d, 2, .Date(4 * d$price)))
  expect_silent(sample_split(1:9, data.frame(1:9, 1:9, 1), 1:9))
})

test_that("groups of one point to `by`, or to ungroup()", {
  local_generator()
  chicks <- dplyr::group_by(tibble::as_tibble(ChickWeight), Chick)
  expect_doubt(
    sample_by(chicks, replace = TRUE, cluster = "Chick"), "x",
    "50 of the 50 clusters.*ungroup"
  )
  expect_doubt(sample_split(chicks, 5, cluster = "Chick"), "x", "ungroup")
  visits <- dplyr::group_by(data.frame(id = rep(1:30, 3)), id)
  expect_doubt(
    sample_split(visits, 5, cluster = "id"), "x", "one cluster.*ungroup"
  )
  expect_doubt(sample_split(visits, 5, "id", cluster = "id"), "by", "leave")
  expect_doubt(sample_by(1:4, 1:4), "by", "4 of the 4 items.*`by`", 1:4)
  expect_doubt(sample_split(1:21, 2, letters[c(1:20, 1)]), "by", "19 of the 21")
  expect_silent(sample_split(1:20, 2, letters[c(1:19, 1)]))
  expect_silent(sample_by(1:3, 1:3))
  expect_silent(sample_by(1:9, 1:9, 1))
})

test_that("a `prop` that rounding mostly loses points to `round` and `total`", {
  local_generator()
  expect_doubt(
    sample_by(mtcars, "wt", prop = 0.75), "prop",
    "3 of the 24 .*round = \"random\".*`total`",
    sample_by(mtcars, "wt", prop = 0.75, round = "down")
  )
  expect_doubt(sample_by(1:11, 1:11, prop = 0.5), "prop", "0 of the 5.5")
  expect_silent(sample_by(1:10, 1:10, prop = 0.5))
  expect_silent(sample_by(1:50, 1:50, prop = 0.1))
  expect_silent(sample_by(1:90, 1:90 %% 30, prop = 0.5))
})

test_that("an absent column of the data is named", {
  local_generator()
  d <- data.frame(Chick = c(1, 1, 2, 2), weight = 1:4)
  expect_doubt(
    sample_by(d, cluster = d$id), "cluster", "`d` has no column \"id\"",
    sample_by(d)
  )
  calls <- alist(
    by = sample_by(d, d[["id"]], 1),
    by = sample_by(d, d$id, 1, prob = d$other),
    prob = sample_by(d$weight, prob = d$id),
    by = sample_by(d[d$weight > 1, ], d$id),
    by = sample_split(seq_len(nrow(d)), 2, d$id),
    cluster = sample_split(d, 2, cluster = d$id),
    along = sample_split(d[, 1], 2, along = d$id),
    prob = sample_from(d, prob = d$id),
    prob = unbiased_sample(nrow(d), prob = d$id),
    prob = unbiased_sample(d$weight, prob = d$id),
    prob = sample_many(nrow(d), 1, 2, prob = d$id),
    by = sample_pps(d$weight, 1, d$id),
    by = inclusion_probability(d$weight, 1, d$id),
    by = joint_inclusion_probability(d$weight, 1, d$id, "poisson"),
    by = sample_keyed(d, 1:4, 1, d$id, seed = 1)
  )
  for (i in seq_along(calls)) {
    do.call(expect_doubt, list(calls[[i]], names(calls)[[i]], "\"id\""))
  }
  pass_on <- function(...) sample_split(...)
  expect_warning(pass_on(d, 2, cluster = d$id), "\"id\"")
  expect_warning(
    eval(bquote(sample_by(d, d[[.(intToUtf8(0xffff))]]))),
    class = "unbiasedsample_design_warning"
  )
})

test_that("an absent setting gets no warning, nor do base R's stand-ins", {
  local_generator()
  d <- data.frame(weight = 1:4)
  job <- list(data = d, d = 1:4)
  name <- "id"
  for (call in alist(
    sample(d$weight, prob = d$id), sample.int(nrow(d), prob = d$id),
    legacy_sample(nrow(d), prob = d$id), sample_by(d, d[[name]]),
    sample_split(d, 2, job$by), sample_split(job$data, 2, job$by),
    sample_split(stats::na.omit(job[["data"]]), 2, job$by),
    sample_split(job$d, 2, d$id)
  )) {
    expect_silent(eval(call))
  }
})

test_that("the search for an absent column evaluates nothing again", {
  local_generator()
  reads <- 0L
  makeActiveBinding("live", env = environment(), function() {
    reads <<- reads + 1L
    data.frame(weight = 1:4)
  })
  expect_warning(sample_from(live, prob = live$w2), "\"w2\"")
  expect_identical(reads, 2L)
  pass_on <- function(d, ...) sample_by(...)
  d <- data.frame(weight = 1:4)
  expect_warning(pass_on(stop("forced"), d, d$id), "\"id\"")
})

test_that("a table whose keys come in another order points to their names", {
  local_generator()
  a <- c(0, 0, 0, 0, 1, 1, 1)
  b <- c(0, 1, 1, 1, 0, 0, 1)
  hint <- "b, a are read as a, b.*list\\(a = a, b = b\\)"
  sizes <- table(b, a) * 0 + c(1, 0, 1, 1)
  expect_doubt(
    sample_by(1:7, list(a, b), sizes), "size", hint,
    sample_by(1:7, list(b = a, a = b), sizes)
  )
  expect_doubt(sample_by(1:7, list(a, b), prop = sizes), "prop", hint)
  expect_doubt(sample_pps(1:7, data.frame(sizes), list(a, b)), "size", hint)
  expect_doubt(sample_keyed(a, 1:7, sizes, list(a, b), seed = 1), "size", hint)
  shares <- data.frame(sizes, other = 1)
  expect_doubt(sample_split(1:7, shares, list(a, b)), "shares", hint)
  expect_silent(sample_by(1:7, list(b, a), sizes))
  expect_silent(sample_by(1:7, list(a = a, b = b), sizes))
})

test_that("shares that have the key on their columns point to t()", {
  local_generator()
  sex <- rep(0:1, 10)
  d <- data.frame(sex)
  shares <- as.table(matrix(c(1, 1, 9, 1), 2L, 2L, FALSE, list(0:1, sex = 0:1)))
  hint <- "\"sex\" on its columns.*t\\(\\)"
  expect_doubt(
    sample_split(d, shares, "sex"), "shares", hint,
    sample_split(d, shares, d[[1L]])
  )
  expect_doubt(sample_split(d, shares, d$sex), "shares", hint)
  expect_doubt(sample_split(d, shares, sex), "shares", hint)
  expect_doubt(sample_split(dplyr::group_by(d, sex), shares), "shares", hint)
  expect_silent(sample_split(d, t(shares), "sex"))
  expect_silent(sample_split(d, t(shares), list(sex)))
  rownames(shares) <- c("drug", "placebo")
  expect_doubt(sample_split(d, shares, "sex"), "shares", hint)
})

test_that("`times` that is TRUE or FALSE points to `replace`", {
  local_generator()
  expect_doubt(
    sample_many(50, 10, TRUE), "times", "`replace =`", sample_many(50, 10, 1)
  )
  expect_doubt(sample_many(50, 10, FALSE), "times", "no samples")
  expect_doubt(sample_counts(1:3, 2, times = TRUE), "times", "`replace =`")
})

test_that("a survey design is never repeated, and a shuffle of one warns", {
  local_generator()
  data <- data.frame(w = rep(1, 100), g = 1:2)
  d <- survey::svydesign(~1, weights = ~w, data = data)
  expect_refusal(sample_from(d, replace = TRUE), "x", "as.svrepdesign")
  expect_refusal(sample_by(d, data$g, 5, TRUE), "x", "as.svrepdesign")
  for (x in list(d, survey::as.svrepdesign(d, "bootstrap", replicates = 2))) {
    expect_refusal(unbiased_sample(x), "x", "sample_from")
  }
  expect_identical(sum(stats::weights(sample_from(d, 10))), 10)
  expect_identical(sum(stats::weights(sample_by(d, data$g, 5))), 10)
  expect_doubt(unbiased_shuffle(d), "x", "changes nothing")
  expect_doubt(sample_from(d), "x", "changes nothing")
  expect_doubt(sample_by(d, data$g), "x", "changes nothing")
  expect_doubt(sample_keyed(d, 1:100, seed = 1), "x", "changes nothing")
})
