test_that("weights that are named for the values in another order warn", {
  local_generator()
  prob <- c(b = 0.9, a = 0.1)
  for (x in list(c("a", "b"), factor(c("a", "b")), ordered(c("a", "b")))) {
    expect_design_warning(
      sample_from(x, 9, TRUE, prob), "prob", "values of `x`",
      sample(x, 9, TRUE, prob)
    )
    expect_design_warning(
      unbiased_sample(x, 9, TRUE, prob), "prob", "by position"
    )
    expect_silent(sample_from(x, 9, TRUE, rev(prob)))
    expect_silent(c(sample(x, 1, prob = prob), legacy_sample(x, 1, TRUE, prob)))
  }
  seen <- c("z", "a", "z")
  expect_design_warning(
    sample_from(unique(seen), 1, prob = table(seen)), "prob", "val"
  )
  accents <- c("\u00e9", "\u00e8")
  names(prob) <- iconv(accents, "UTF-8", "latin1")
  expect_silent(sample_from(accents, 1, prob = prob))
  expect_design_warning(
    sample_from(accents, 1, prob = rev(prob)), "prob", "values"
  )
})

test_that("any argument that has the items' names in another order warns", {
  local_generator()
  named <- c(a = 1, b = 1, c = 2, d = 2)
  numbered <- cars[c(9L, 2L, 30L, 4L), ]
  for (x in list(named, cbind(named, 0), data.frame(named), numbered)) {
    key <- stats::setNames(named, rownames(as.matrix(x)))
    calls <- alist(
      prob = sample_from(x, 1, prob = key), by = sample_by(x, key, 1),
      prob = sample_by(x, size = 1, prob = key), by = sample_split(x, 2, key),
      by = sample_by(x, list(rep(1, 4), key), 1),
      by = sample_by(x, data.frame(key), 1),
      prob = sample_from(x, 1, prob = cbind(key)),
      cluster = sample_by(x, size = 1, cluster = key),
      cluster = sample_split(x, 2, cluster = key),
      along = sample_split(x, 2, along = key),
      by = sample_keyed(x, 1:4, 1, key, seed = 1)
    )
    for (call in calls) expect_silent(eval(call))
    key <- key[c(1L, 2L, 4L, 3L)]
    for (i in seq_along(calls)) {
      do.call(
        expect_design_warning, list(calls[[i]], names(calls)[i], "names of `x`")
      )
    }
  }
  expect_design_warning(
    sample_pps(named, 1, rev(named)), "by", "names of `prob`"
  )
  expect_design_warning(
    inclusion_probability(named, 1, rev(named)), "by", "`prob`"
  )
})

test_that("names that are not the items' own in another order are ignored", {
  local_generator()
  x <- c(a = 1, b = 2, c = 3)
  for (names in list(c("b", "a", "z"), c("b", "a", "a"), c("x", "y", "z"))) {
    expect_silent(sample_from(x, 1, prob = stats::setNames(1:3, names)))
  }
  expect_silent(sample_from(c("a", "b", "a"), 1, prob = x[c(2, 1, 1)]))
  expect_silent(sample_from(cars[1:2, ], 1, prob = c("2" = 1, "1" = 2)))
  expect_silent(sample_from(c(a = "b", b = "a"), 1, prob = x[1:2]))
})

test_that("the names of a long vector are compared too", {
  local_generator()
  x <- paste0("id", 1:7e4)
  prob <- stats::setNames(rep(1, 7e4), x)
  expect_silent(sample_from(x, 1, prob = prob))
  expect_design_warning(
    sample_from(sort(x), 1, prob = prob), "prob", "by position"
  )
})

test_that("weights named for numbers in another order get the same warning", {
  local_generator()
  for (x in list(
    c(30, 10, 20, 10), c(3L, 1L, 2L, 1L), c(0.3, 1e5, 0.1 + 0.1, 1e5),
    c(TRUE, FALSE, FALSE), .Date(c(9, 3, 3))
  )) {
    expect_design_warning(
      sample_from(unique(x), 9, TRUE, table(x)), "prob", "values of `x`",
      sample_from(unique(x), 9, TRUE, as.vector(table(x)))
    )
    expect_design_warning(
      sample_coupled(unique(x), 1, prob = table(x)), "prob", "by position"
    )
    expect_silent(sample_from(sort(unique(x)), 9, TRUE, table(x)))
    expect_silent(sample(unique(x), 9, TRUE, table(x)))
  }
  x <- c(3, 1, NA, 3)
  expect_design_warning(
    sample_from(unique(x), 1, prob = table(x, useNA = "ifany")), "prob", "val"
  )
  x <- c(3, 1, 2)
  w <- c("2" = 1, "3" = 1, "1" = 8)
  expect_design_warning(unbiased_sample(x, 1, prob = w), "prob", "by position")
  expect_design_warning(sample_by(x, size = 1, prob = w), "prob", "by position")
  # These names are positions, and those are not the values.
  expect_silent(sample_from(x, 1, prob = c("1" = 1, "2" = 1, "3" = 8)))
  expect_silent(sample_from(x, 1, prob = c("2" = 1, "3" = 1, "4" = 8)))
  expect_silent(sample_by(x, w > 1, 1))
})
