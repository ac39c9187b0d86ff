test_that("clusters are drawn as one row of each would be", {
  skip_if_not_installed("bit64")
  local_generator()
  for (case in 1:30) {
    id <- base::sample(pick(1, 8, 40), pick(1, 90), TRUE)
    rows <- reference_groups(id)
    by <- pick(NULL, id %% 3)
    prob <- pick(NULL, any_weights(40)[id])
    ask <- pick(
      list(size = 2, cap = TRUE), list(prop = 0.5, round = "random"),
      list(total = min(5, length(rows))), list()
    )
    ask$replace <- pick(TRUE, FALSE)
    firsts <- !duplicated(id)
    expect_same_draws(
      function(rng) {
        do.call(sample_by, c(ask, list(
          x = seq_along(id), by = by, prob = prob, rng = rng, cluster = id
        )))
      },
      function(rng) {
        if (length(ask) == 1L) ask$prop <- 1
        unlist(c(list(integer()), do.call(sample_by, c(ask, list(
          x = rows, by = by[firsts], prob = prob[firsts], rng = rng
        )))))
      }
    )
  }
})

test_that("clusters work on every class", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("tibble")
  local_generator()
  id <- c("b", "a", "b", "c", "a", "b")
  at <- function() sample_by(1:6, cluster = id, replace = TRUE)
  check <- function(x, expected) {
    expect_same_stream(sample_by(x, cluster = id, replace = TRUE), expected(x))
  }
  for (x in list(as.list(1:6), factor(1:6), bit64::as.integer64(1:6))) {
    check(x, function(x) x[at()])
  }
  check(matrix(1:12, 6), function(x) x[at(), , drop = FALSE])
  check(array(1:24, c(6, 2, 2)), function(x) x[at(), , , drop = FALSE])
  check(tibble::tibble(v = 1:6), function(x) x[at(), ])
  expect_same_stream(
    sample_by(iris[0L, ], "Species", 1, cluster = "Species", number = "n"),
    cbind(iris[0L, ], n = integer())
  )
})

test_that("`number` tells apart the copies of a cluster", {
  skip_if_not_installed("data.table")
  skip_if_not_installed("dplyr")
  skip_if_not_installed("tibble")
  local_generator()
  frame <- data.frame(id = c(1, 2, 1, 2, 2), g = "a")
  for (x in list(
    frame, tibble::as_tibble(frame), dplyr::group_by(frame, g),
    data.table::as.data.table(frame)
  )) {
    drawn <- sample_by(x, NULL, 9, TRUE, cluster = "id", number = "draw no")
    expect_identical(class(drawn), class(x))
    expect_named(x, c("id", "g"))
    ids <- drawn$id[!duplicated(drawn[["draw no"]])]
    expect_identical(drawn[["draw no"]], rep(1:9, ids + 1))
  }
  expect_silent(data.table::set(drawn, j = "more", value = 1))
  expect_identical(sample_by(mtcars, "cyl", 2, number = "n")$n, 1:6)
})

test_that("`number` leaves the other columns' names as they are", {
  local_generator()
  twice <- data.frame(a = 1:2, a = 3:4, check.names = FALSE)
  expect_named(sample_by(twice, number = "k"), c("a", "a", "k"))
})

test_that("ids that start afresh in each group need both keys", {
  local_generator()
  expect_refusal(
    sample_by(sleep, "group", 1, cluster = "ID"), "cluster",
    "cluster \"1\" is in group \"1\" and in group \"2\".*constant.*both keys"
  )
  drawn <- sample_by(sleep, "group", 3, cluster = c("group", "ID"))
  expect_identical(c(table(drawn$group)), c("1" = 3L, "2" = 3L))
})

test_that("other bad input is refused", {
  local_generator()
  id <- c("a", "a", "100%d", "100%d")
  expect_refusal(
    sample_by(1:4, cluster = id, prob = c(0, -0, 1, 2)), "prob",
    "elements 3 and 4, in cluster \"100%d\""
  )
  expect_refusal(
    sample_by(1:4, cluster = id, prob = c(1, 1, 1, NA)), "prob", "element 4"
  )
  expect_refusal(sample_by(1:4, size = 3, cluster = id), "size", "2 clusters")
  expect_refusal(
    sample_by(1:4, c(7, 7, 8, 8), c("7" = 1, "8" = 2), cluster = id), "size",
    "2 of the 1 clusters in group \"8\""
  )
  expect_refusal(sample_by(1:4, cluster = 1:3), "cluster", "4 items")
  expect_refusal(sample_by(iris, cluster = "id"), "cluster", "no column \"id\"")
  expect_refusal(sample_by(iris, number = "Species"), "number", "already has")
  expect_refusal(sample_by(1:4, number = "n"), "number", "data frame")
  for (bad in list(1, "", NA_character_, c("a", "b"), TRUE)) {
    expect_refusal(sample_by(iris, number = bad), "number", "one name")
  }
})
