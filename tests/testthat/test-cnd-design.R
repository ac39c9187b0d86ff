test_that("a split of one number or one object points to seq_len()", {
  skip_if_not_installed("bit64")
  local_generator()
  expect_design_warning(
    sample_split(150L, 5), "x", "seq_len", sample_split("a", 5)
  )
  expect_design_warning(sample_split(bit64::as.integer64(9), 2), "x", "seq_len")
  box <- methods::setClass("box", slots = c(x = "numeric"), where = new.env())
  expect_design_warning(
    sample_split(box(x = 1:9), 2), "x", "class \"box\".*seq_len"
  )
  for (x in list(1, 2.5, NA, Inf, "9", .Date(9), data.frame(x = 9), 8:9)) {
    expect_silent(sample_split(x, 2))
  }
})

test_that("a label that is due less than one cluster is named", {
  local_generator()
  id <- rep(1:3, 4)
  expect_design_warning(
    sample_split(id, 5, cluster = id), "shares", "label \"1\" only 0.6",
    sample_split(1:3, 5)[id]
  )
  shares <- c(train = 8e307, none = 0, test = 2e307)
  expect_design_warning(
    sample_split(id, shares, cluster = id), "shares", "\"test\""
  )
  table <- data.frame(0:1, a = 1, b = 1:0, c = 0)
  expect_design_warning(
    sample_split(id, table, id %% 2, cluster = id), "shares", "\"b\""
  )
  expect_design_warning(
    sample_split(id, c(6667, 3333), cluster = id), "shares", "999"
  )
  expect_silent(sample_split(id, 3, cluster = id))
  expect_silent(sample_split(1:10, c(0.9, 0, 1 - 0.9), cluster = 1:10))
  expect_silent(sample_split(1:49, rep(1 / 49, 49), cluster = 1:49))
  expect_silent(sample_split(integer(), 2, cluster = integer()))
})

test_that("a number that is used as strata points to `along`", {
  skip_if_not_installed("bit64")
  local_generator()
  d <- data.frame(price = c(1:7, rep(8:20, 2)) / 4, site = 1:3)
  expect_design_warning(
    sample_split(d, 2, "price"), "by", "20 numbers, and 7 .*`along`",
    sample_split(d, 2, factor(d$price))
  )
  expect_design_warning(sample_split(d, 2, c("site", "price")), "by", "`along`")
  expect_design_warning(
    sample_split(d, 2, bit64::as.integer64(1:33)), "by", "`along`"
  )
  twice <- rbind(d, d)
  expect_design_warning(
    sample_split(twice, 2, "price", cluster = rep(1:33, 2)), "by", "`along`"
  )
  expect_silent(sample_split(twice, 2, "price"))
  expect_silent(sample_split(d[-1L, ], 2, "price"))
  expect_silent(sample_split(1:35, 2, c(1:7, rep(8:21, 2))))
  expect_silent(sample_split(d, 2, .Date(4 * d$price)))
  expect_silent(sample_split(1:9, data.frame(1:9, 1:9, 1), 1:9))
})

test_that("groups of one point to `by`, or to ungroup()", {
  skip_if_not_installed("dplyr")
  skip_if_not_installed("tibble")
  local_generator()
  chicks <- dplyr::group_by(tibble::as_tibble(ChickWeight), Chick)
  expect_design_warning(
    sample_by(chicks, replace = TRUE, cluster = "Chick"), "x",
    "50 of the 50 clusters.*ungroup"
  )
  expect_design_warning(
    sample_split(chicks, 5, cluster = "Chick"), "x", "ungroup"
  )
  visits <- dplyr::group_by(data.frame(id = rep(1:30, 3)), id)
  expect_design_warning(
    sample_split(visits, 5, cluster = "id"), "x", "one cluster.*ungroup"
  )
  expect_design_warning(
    sample_split(visits, 5, "id", cluster = "id"), "by", "leave"
  )
  expect_design_warning(
    sample_by(1:4, 1:4), "by", "4 of the 4 items.*`by`", 1:4
  )
  expect_design_warning(
    sample_split(1:21, 2, letters[c(1:20, 1)]), "by", "19 of the 21"
  )
  expect_silent(sample_split(1:20, 2, letters[c(1:19, 1)]))
  expect_silent(sample_by(1:3, 1:3))
  expect_silent(sample_by(1:9, 1:9, 1))
})

test_that("a `prop` that rounding mostly loses points to `round` and `total`", {
  local_generator()
  expect_design_warning(
    sample_by(mtcars, "wt", prop = 0.75), "prop",
    "3 of the 24 .*round = \"random\".*`total`",
    sample_by(mtcars, "wt", prop = 0.75, round = "down")
  )
  expect_design_warning(
    sample_by(1:11, 1:11, prop = 0.5), "prop", "0 of the 5.5"
  )
  expect_silent(sample_by(1:10, 1:10, prop = 0.5))
  expect_silent(sample_by(1:50, 1:50, prop = 0.1))
  expect_silent(sample_by(1:90, 1:90 %% 30, prop = 0.5))
})

test_that("an absent column of the data is named", {
  local_generator()
  d <- data.frame(Chick = c(1, 1, 2, 2), weight = 1:4)
  expect_design_warning(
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
    do.call(
      expect_design_warning, list(calls[[i]], names(calls)[[i]], "\"id\"")
    )
  }
  long <- Reduce(\(a, b) call("+", a, b), rep(list(quote(d$weight)), 300))
  expect_warning(eval(call("sample_from", long, prob = quote(d$id))), "\"id\"")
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
  expect_design_warning(
    sample_by(1:7, list(a, b), sizes), "size", hint,
    sample_by(1:7, list(b = a, a = b), sizes)
  )
  expect_design_warning(sample_by(1:7, list(a, b), prop = sizes), "prop", hint)
  expect_design_warning(
    sample_pps(1:7, data.frame(sizes), list(a, b)), "size", hint
  )
  expect_design_warning(
    sample_keyed(a, 1:7, sizes, list(a, b), seed = 1), "size", hint
  )
  shares <- data.frame(sizes, other = 1)
  expect_design_warning(sample_split(1:7, shares, list(a, b)), "shares", hint)
  expect_silent(sample_by(1:7, list(b, a), sizes))
  expect_silent(sample_by(1:7, list(a = a, b = b), sizes))
})

test_that("shares that have the key on their columns point to t()", {
  skip_if_not_installed("dplyr")
  local_generator()
  sex <- rep(0:1, 10)
  d <- data.frame(sex)
  shares <- as.table(matrix(c(1, 1, 9, 1), 2L, 2L, FALSE, list(0:1, sex = 0:1)))
  hint <- "\"sex\" on its columns.*t\\(\\)"
  expect_design_warning(
    sample_split(d, shares, "sex"), "shares", hint,
    sample_split(d, shares, d[[1L]])
  )
  expect_design_warning(sample_split(d, shares, d$sex), "shares", hint)
  expect_design_warning(sample_split(d, shares, sex), "shares", hint)
  expect_design_warning(
    sample_split(dplyr::group_by(d, sex), shares), "shares", hint
  )
  expect_silent(sample_split(d, t(shares), "sex"))
  expect_silent(sample_split(d, t(shares), list(sex)))
  rownames(shares) <- c("drug", "placebo")
  expect_design_warning(sample_split(d, shares, "sex"), "shares", hint)
})

test_that("`times` that is TRUE or FALSE points to `replace`", {
  local_generator()
  expect_design_warning(
    sample_many(50, 10, TRUE), "times", "`replace =`", sample_many(50, 10, 1)
  )
  expect_design_warning(sample_many(50, 10, FALSE), "times", "no samples")
  expect_design_warning(
    sample_counts(1:3, 2, times = TRUE), "times", "`replace =`"
  )
})

test_that("a survey design is never repeated, and a shuffle of one warns", {
  skip_if_not_installed("survey")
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
  expect_design_warning(unbiased_shuffle(d), "x", "changes nothing")
  expect_design_warning(sample_from(d), "x", "changes nothing")
  expect_design_warning(sample_by(d, data$g), "x", "changes nothing")
  expect_design_warning(
    sample_keyed(d, 1:100, seed = 1), "x", "changes nothing"
  )
})

test_that("a design that would fall short of its size is refused", {
  skip_if_not_installed("survey")
  local_generator()
  data <- data.frame(w = rep(1, 100), g = 1:2, id = 1:100)
  whole <- survey::svydesign(~1, weights = ~w, data = data)
  totals <- data.frame(g = 1:2, Freq = 80)
  half <- subset(survey::postStratify(whole, ~g, totals), g == 1L)
  for (d in list(half, sample_from(whole, 50))) {
    for (call in alist(
      sample_from(d, 20), sample_by(d, data$g, 5), sample_by(d, total = 5),
      sample_by(d, prop = 0.5), sample_keyed(d, data$id, 20, seed = 1)
    )) {
      expect_refusal(eval(call), "x", "50 rows have no weight.*afterwards")
    }
  }
  for (call in alist(
    sample_from(whole, 0), sample_by(whole, prop = 0.001),
    sample_keyed(whole, data$id, 0, seed = 1),
    sample_keyed(whole, data$id, chance = 0, seed = 1)
  )) {
    expect_refusal(eval(call), "x", "no rows")
  }
  count <- function(d) sum(stats::weights(d) > 0)
  expect_identical(count(sample_from(half, 20, prob = data$g == 1L)), 20L)
  expect_identical(count(sample_by(half, data$g, c("1" = 7, "2" = 0))), 7L)
  expect_identical(
    count(sample_keyed(half, data$id, chance = 0.5, seed = 1)),
    sum(sample_keyed(data, "id", chance = 0.5, seed = 1)$g == 1L)
  )
})

test_that("a design's clusters and ids count if one of their rows has weight", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("survey")
  local_generator()
  data <- data.frame(w = c(0, rep(1, 11)), id = 1:4)
  d <- survey::svydesign(~1, weights = ~w, data = data)
  count_ids <- function(d) length(unique(d$variables$id[stats::weights(d) > 0]))
  for (id in list(data$id, letters[data$id], bit64::as.integer64(data$id))) {
    for (size in 1:3) {
      expect_identical(count_ids(sample_by(d, size = size, cluster = id)), size)
      expect_identical(count_ids(sample_keyed(d, id, size, seed = 1)), size)
    }
  }
  alone <- c(0L, data$id[-1L])
  for (call in alist(
    sample_by(d, size = 2, cluster = alone),
    sample_keyed(d, alone, 2, seed = 1),
    sample_keyed(d, data$id, 2, rep(1:3, each = 4), seed = 1)
  )) {
    expect_refusal(eval(call), "x", "1 row has no weight")
  }
})

test_that("a design whose rows the survey package can't take is refused", {
  skip_if_not_installed("survey")
  local_generator()
  data <- data.frame(p = 1:10 / 20)
  d <- survey::svydesign(~1, fpc = ~p, data = data, pps = survey::HR())
  skip_if(!is.null(utils::getS3method("[", "pps", TRUE)), "it can take them")
  expect_refusal(sample_from(d, 5), "x", "`pps`.*afterwards")
  expect_refusal(sample_by(d, size = 5), "x", "`pps`.*afterwards")
  expect_refusal(sample_keyed(d, 1:10, 5, seed = 1), "x", "`pps`")
  expect_refusal(unbiased_shuffle(d), "x", "`pps`.*afterwards")
  expect_length(sample_split(d, 2), 10L)
})

test_that("a `size` that is TRUE or FALSE points to `replace`", {
  local_generator()
  hint <- "`replace =`"
  expect_design_warning(
    sample_by(mtcars, "cyl", TRUE), "size", hint, sample_by(mtcars, "cyl", 1)
  )
  expect_design_warning(sample_from(1:9, TRUE), "size", hint, sample(9, 1))
  expect_design_warning(
    sample_from(cars, FALSE), "size", "no items", cars[0L, ]
  )
  expect_design_warning(unbiased_sample(9, TRUE), "size", hint, sample(9, 1))
  expect_design_warning(
    sample_many(9, TRUE, 2), "size", hint, sample_many(9, 1, 2)
  )
  expect_design_warning(
    sample_counts(1:3, TRUE), "size", hint, sample_counts(1:3, 1)
  )
  expect_silent(c(sample(9, TRUE), sample.int(9, TRUE), legacy_sample(9, TRUE)))
})

test_that("a size that truncation cuts short gets its draws and a warning", {
  local_generator()
  expect_design_warning(sample_from(iris, 0.2), "size", "share", iris[0L, ])
  expect_design_warning(
    sample_from(1:90, 0.7 * 90), "size", "63", sample(90, 62)
  )
  expect_design_warning(sample_from(diag(2), 1 - 2^-53), "size", "To draw 1,")
  expect_design_warning(sample_from(1:9, 4 - 2^-38), "size", "To draw 4,")
  expect_design_warning(
    sample_many(9, 0.5, 2), "size", "share", sample_many(9, 0, 2)
  )
  expect_design_warning(
    sample_many(90, 0.7 * 90, 2), "size", "63", sample_many(90, 62, 2)
  )
  for (size in c(0, 3.5, 4 - 2^-37, 4 + 2^-50)) {
    expect_silent(sample_from(1:9, size))
    expect_silent(sample_from(I(1:9), size))
    expect_silent(sample_many(9, size, 2))
  }
  expect_silent(c(unbiased_sample(I(1:9), 0.2), unbiased_sample(90, 0.7 * 90)))
})

test_that("a shuffle of clusters' labels warns just if it may not line up", {
  local_generator()
  did_warn <- replicate(300L, {
    id <- rep(1:4, pick(rep(2L, 4L), c(1, 1, 2, 2), base::sample(3, 4, TRUE)))
    id <- pick(id, id, base::sample(id))
    by <- pick(NULL, id > 2L, id %% 2L)
    as_kind <- pick(identity, factor, as.character, \(x) x / 2, \(x) I(x > 1))
    arm <- as_kind(c(1L, 2L, 2L, 1L)[id])
    warned <- tryCatch(
      is.null(sample_by(arm, by, cluster = id)),
      unbiasedsample_design_warning = \(warning) TRUE
    )
    breaks <- replicate(30L, {
      at <- sample_by(seq_along(id), by, cluster = id)
      !identical(by[at], by) || sum(!duplicated(paste(id, id[at]))) > 4L
    })
    expect_identical(warned, any(breaks))
    warned
  })
  expect_gt(min(table(factor(did_warn, c(FALSE, TRUE)))), 50L)
})

test_that("only a shuffle of a vector of labels gets that warning", {
  local_generator()
  id <- c(1, 1, 2, 3, 3, 4)
  arm <- id > 2
  expect_design_warning(
    sample_by(arm, cluster = id), "x", "one label for each cluster",
    arm[sample_by(1:6, cluster = id)]
  )
  expect_design_warning(
    sample_by(arm, prop = 1, cluster = id), "x", "one label"
  )
  expect_silent(sample_by(arm, size = 3, cluster = id))
  expect_silent(sample_by(arm, replace = TRUE, cluster = id))
  for (x in list(id, c(0, 1, 1, 0, 0, 1), rep(1, 6), data.frame(arm))) {
    expect_silent(sample_by(x, cluster = id))
  }
})

test_that("missing ids that make one cluster get a warning", {
  skip_if_not_installed("bit64")
  local_generator()
  id <- c(1, NA, 2, NA, 3, 3)
  known <- replace(id, is.na(id), 0)
  for (ids in list(
    id, as.integer(id), letters[id], factor(id), addNA(id), .Date(id),
    bit64::as.integer64(id), list(rep(1, 6), id), replace(id, is.na(id), NaN)
  )) {
    expect_design_warning(
      sample_split(1:6, 2, cluster = ids), "cluster", "put 2 items",
      sample_split(1:6, 2, cluster = known)
    )
    expect_design_warning(
      sample_by(1:6, size = 2, cluster = ids), "cluster", "put 2 items",
      sample_by(1:6, size = 2, cluster = known)
    )
  }
  expect_silent(sample_split(1:5, 2, cluster = id[-2L]))
  expect_silent(sample_split(1:6, 2, cluster = list(1:6 > 3, id)))
  expect_silent(sample_by(1:6, id, 1))
})
