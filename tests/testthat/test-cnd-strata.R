# What a user is told when sizes or shares do not suit the strata.

refusal <- function(call) {
  conditionMessage(tryCatch(call, unbiasedsample_argument_error = identity))
}

test_that("a name that is nearly a stratum's shows that stratum", {
  local_generator()
  misread <- "Z\u00c3\u00bcrich"
  pairs <- list(
    c("North", "north"), c("New York", "NewYork "), c("Z\u00fcrich", misread),
    c("Z\u00fcrich", "Zu\u0308rich"), c("Z\u00fcrich", "Z\xfcrich")
  )
  for (pair in pairs) {
    sizes <- stats::setNames(c(1, 1), c("S", pair[[2L]]))
    shares <- data.frame(site = names(sizes), a = 1, b = 1)
    for (by in list(c("S", pair[[1L]]), factor(c("S", pair[[1L]])))) {
      expect_match(refusal(sample_by(1:2, by, sizes)), "data have .* differs")
      expect_match(refusal(sample_pps(1:2, sizes, by)), "data have .* differs")
      for (message in c(
        refusal(sample_by(1:2, by, sizes, cap = TRUE)),
        refusal(sample_keyed(1:2, 1:2, sizes, by, seed = 1)),
        refusal(sample_split(1:2, shares, by))
      )) {
        expect_match(message, "lacks .* list has .* differs only in spaces")
      }
    }
  }
  counts <- rbind(north = 1:2, south = 3:4)
  sizes <- c(North = 1, south = 1)
  expect_match(refusal(sample_counts(counts, sizes, margin = 1)), "\"North\"")
  shares <- rbind(North = 1:2, south = 3:4)
  expect_warning(sample_split(1:2, shares, rownames(counts)), "has \"North\"")
})

test_that("any other name shows the first few strata", {
  expect_match(
    refusal(sample_by(1:9, letters[1:9], c(z = 1))),
    "The data have \"a\", \"b\", \"c\", \"d\" and more."
  )
  for (pair in list(
    c("\u5357 1", "\u5317 1"), c("\u226565", "65"), c("B\u00e4r", "B\u00f6r")
  )) {
    sizes <- stats::setNames(1, pair[[1L]])
    expect_false(grepl("differs", refusal(sample_by(1, pair[[2L]], sizes))))
  }
})

test_that("a padded or blank stratum is never to be listed with 0, or capped", {
  by <- c("N", "N", "N ", "S", "S")
  message <- refusal(sample_by(1:5, by, c(N = 1, S = 1)))
  expect_match(message, "lacks \"N \". It differs from \"N\".*trimws")
  messages <- c(
    message, refusal(sample_by(1:2, c("S", "N "), c(S = 1))),
    refusal(sample_by(1:2, c("S", ""), c(S = 1))),
    refusal(sample_by(1:5, by, 2)),
    refusal(sample_by(1:3, c("S", "S", ""), 2)), refusal(sample_pps(1:5, 2, by))
  )
  expect_false(any(grepl("with 0|cap = TRUE", messages)))
  expect_match(refusal(sample_by(1:2, c("S", "N"), c(S = 1))), "list it with 0")
})

test_that("sizes named by a column's labels point to as_factor()", {
  skip_if_not_installed("haven")
  site <- haven::labelled(c(1, 2), c(North = 1, South = 2))
  sizes <- c(North = 1, South = 1)
  shares <- data.frame(site = names(sizes), a = 1, b = 1)
  expect_match(refusal(sample_by(1:2, site, sizes)), "haven::as_factor")
  expect_match(refusal(sample_split(1:2, shares, site)), "haven::as_factor")
  expect_identical(sample_by(1:2, haven::as_factor(site), sizes), 1:2)
})

test_that("a size that is too large gets the advice that suits its cause", {
  w <- c(500, 300, 200)
  expect_match(refusal(sample_pps(w, 30)), "`cap = TRUE`.*`repeats = TRUE`")
  expect_match(refusal(inclusion_probability(w, 30)), "`repeats = TRUE`")
  pairs <- refusal(joint_inclusion_probability(w, 30, method = "sampford"))
  sampford <- refusal(sample_pps(w, 30, method = "sampford"))
  expect_false(any(grepl("repeats", c(pairs, sampford))))
  expect_match(refusal(sample_by(1:3, c("a", "a", NA), 2)), "empty, drop them")
  expect_match(refusal(sample_by(iris, "Species", 99)), "`replace = TRUE`")
  share <- refusal(sample_by(iris, "Species", prop = 20))
  expect_match(share, "was 0.2 meant\\?")
  expect_false(grepl("cap", share))
})

test_that("one row of weights that has dropped to a vector is explained", {
  rows <- diag(3)
  expect_match(refusal(sample_many(3, 1, prob = rows[2, ])), "`drop = FALSE`")
})
