test_that("a refusal with one likely cause names it", {
  local_generator()
  rows <- "items are its columns: sample_from\\(\\) draws its rows"
  expect_refusal(sample(mtcars, 20), "size", paste0("population's 11.*", rows))
  expect_refusal(legacy_sample(mtcars, 20), "size", rows)
  expect_refusal(sample(mtcars, 2, prob = mtcars$wt), "prob", rows)
  expect_refusal(sample(diag(3), 2, prob = 1:3), "prob", "its cells")
  expect_refusal(sample(mtcars$misspelled, 2), "x", "is NULL")
  expect_refusal(sample_from(10, 3), "size", "sample.int")
  expect_refusal(sample(10, 1, prob = 1), "prob", "stands for 1:x")
  expect_refusal(sample(2, 1, c(0.2, 0.8)), "replace", "`prob =`")
  expect_refusal(sample(32, 1, prob = mtcars["wt"]), "prob", "its column")
  expect_refusal(unbiased_index(5, rng = 42), "rng", "set.seed")
  expect_refusal(unbiased_index(5, rng = rng_numpy), "rng", "with a seed")
})

test_that("other refusals get no hint", {
  local_generator()
  expect_refusal(sample(letters, 27), "size", "it is 27\\.$")
  expect_refusal(sample_from(mtcars, 33), "size", "it is 33\\.$")
})
