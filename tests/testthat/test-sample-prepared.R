test_that("a sampler gives what sample.int() gives", {
  skip_if_not_installed("bit64")
  local_generator()
  for (prob in list(
    runif(500),
    c(a = 1L, b = 0L, c = 5L),
    c(TRUE, TRUE),
    bit64::as.integer64(4:1),
    table(mtcars$cyl)
  )) {
    sampler <- weighted_sampler(prob)
    n <- length(prob)
    expect_same_stream(draw_from(sampler), sample.int(n, 1, prob = prob))
    expect_same_stream(
      draw_from(sampler, 999, TRUE),
      sample.int(n, 999, TRUE, prob)
    )
    size <- sum(prob > 0)
    expect_same_stream(
      draw_from(sampler, size),
      sample.int(n, size, FALSE, prob)
    )
    expect_identical(draw_from(sampler, 0), integer())
  }
})

test_that("a draw does not change the sampler", {
  local_generator()
  sampler <- weighted_sampler(runif(100))
  before <- serialize(sampler, NULL)
  expect_same_stream(draw_from(sampler, 100), draw_from(sampler, 100))
  expect_identical(serialize(sampler, NULL), before)
})

test_that("a saved sampler works in another process", {
  sampler <- weighted_sampler(1:1000)
  file <- withr::local_tempfile()
  saveRDS(sampler, file)
  expect_identical(
    in_child(withr::with_seed(5, draw_from(readRDS(file), 20)), file = file),
    withr::with_seed(5, draw_from(sampler, 20))
  )
})

test_that("a sampler prints a summary", {
  expect_output(
    print(weighted_sampler(c(0, 1e308, 1.5e308, 0))),
    "4 \\(2 with positive weight\\).*item 3, with probability 0.6"
  )
})

test_that("a damaged sampler is refused, and its original still works", {
  local_generator()
  sampler <- weighted_sampler(c(1, 2, 3))
  changes <- list(
    list(weights = c(1, 2, 4)),
    list(weights = c(1, 2)),
    list(weights = 1:3),
    list(weights = "a"),
    list(weights = NULL),
    list(checksum = raw(8)),
    list(checksum = NULL),
    list(version = NULL),
    list(version = "1"),
    list(cache = 1),
    list(cache = C_sample$address)
  )
  for (change in changes) {
    damaged <- utils::modifyList(sampler, change)
    expect_refusal(draw_from(damaged), "sampler", "damaged")
    expect_refusal(print(damaged), "x", "damaged")
    expect_refusal(draw_from(unserialize(serialize(damaged, NULL))), "sampler")
  }
  newer <- utils::modifyList(sampler, list(version = 2L))
  expect_refusal(draw_from(newer), "sampler", "newer release")
  expect_same_stream(draw_from(sampler, 3), sample(3, prob = 1:3))
})

test_that("bad arguments are refused", {
  local_generator()
  expect_refusal(weighted_sampler(c(1, -1)), "prob", "element 2")
  expect_refusal(weighted_sampler(numeric()), "prob")
  expect_refusal(weighted_sampler(NULL), "prob")
  expect_refusal(draw_from(1:3), "sampler")
  expect_refusal(draw_from(weighted_sampler(c(1, 0)), 2), "size", "only 1")
  expect_refusal(draw_from(weighted_sampler(1), -1), "size")
})

test_that("a text file keeps a sampler, unless it rounds the weights", {
  local_generator()
  sampler <- weighted_sampler(1 / (1:10))
  as_text <- function(ascii) unserialize(serialize(sampler, NULL, ascii))
  expect_same_stream(draw_from(as_text(NA), 10), draw_from(sampler, 10))
  expect_refusal(draw_from(as_text(TRUE)), "sampler", "damaged")
})
