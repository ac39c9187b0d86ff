test_that("a shuffle is sample_from(), but for two peers with their own", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("tibble")
  local_generator()
  for (x in list(
    10, NULL, letters, factor(1:70000), list(1, "a"), table(c(1, 2, 2)),
    matrix(1:6, 3), mtcars, tibble::as_tibble(iris), bit64::as.integer64(1:5)
  )) {
    expect_same_draws(
      function(rng) unbiased_shuffle(x, rng),
      function(rng) sample_from(x, rng = rng),
      rng_makers[c("numpy", "sha256", "rivest")]
    )
  }
  expect_identical(
    unbiased_shuffle(1:10, rng_pcg64(42)),
    c(6L, 7L, 1L, 8L, 4L, 3L, 5L, 10L, 2L, 9L)
  )
})

test_that("rows and slices are shuffled as their numbers are", {
  local_generator()
  for (depth in c(2, 2^14)) {
    x <- array(seq_len(10 * depth), c(5, 2, depth), list(letters[1:5]))
    expect_same_draws(
      function(rng) unbiased_shuffle(x, rng),
      function(rng) x[unbiased_shuffle(1:5, rng), , , drop = FALSE]
    )
  }
  expect_same_draws(
    function(rng) unbiased_shuffle(iris, rng),
    function(rng) iris[unbiased_shuffle(1:150, rng), ]
  )
})

test_that("bad arguments are refused, and nothing advances", {
  local_generator()
  expect_refusal(unbiased_shuffle(), "x")
  expect_refusal(unbiased_shuffle(1:3, 42), "rng")
  rng <- rng_pcg64(1)
  expect_refusal(unbiased_shuffle(list2env(list(a = 1, b = 2)), rng), "x")
  expect_identical(rng$state, rng_pcg64(1)$state)
})
