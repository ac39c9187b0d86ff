# Each worker's draws must be those of its own L'Ecuyer stream.
expected_draws <- function(seeds) {
  lapply(seeds, function(seed) {
    put_seed(seed)
    reference_sample(1e6, 5, FALSE)
  })
}

test_that("a socket cluster follows its streams, and takes stored objects", {
  local_generator("L'Ecuyer-CMRG", 7)
  seeds <- list(current_seed(), parallel::nextRNGStream(current_seed()))
  local_child_library()
  cluster <- parallel::makeCluster(2L)
  withr::defer(parallel::stopCluster(cluster))
  parallel::clusterSetRNGStream(cluster, 7)
  expect_identical(
    parallel::clusterEvalQ(cluster, unbiasedsample::sample(1e6, 5)),
    expected_draws(seeds)
  )

  sampler <- weighted_sampler(1:100)
  rng <- rng_sha256("audit")
  on_workers <- parallel::clusterCall(cluster, draw_from, sampler, 9, rng = rng)
  expect_identical(on_workers, rep(list(draw_from(sampler, 9, rng = rng)), 2L))
})

test_that("forked workers follow their streams, and share a sampler", {
  skip_on_os("windows")
  local_generator("L'Ecuyer-CMRG", 7)
  sampler <- weighted_sampler(1:100)
  results <- parallel::mclapply(1:2, mc.cores = 2L, function(i) {
    list(
      current_seed(),
      sample(1e6, 5),
      draw_from(sampler, 9, rng = rng_numpy(1))
    )
  })
  draws <- lapply(results, `[[`, 2L)
  expect_identical(draws, expected_draws(lapply(results, `[[`, 1L)))
  expect_false(identical(draws[[1L]], draws[[2L]]))
  expect_identical(
    results[[2L]][[3L]],
    draw_from(sampler, 9, rng = rng_numpy(1))
  )
})

test_that("future.apply gives the same results for one worker or several", {
  skip_if_not_installed("future")
  skip_if_not_installed("future.apply")
  local_generator()
  sampler <- weighted_sampler(1:100)
  job <- function(i, sampler) {
    c(unbiasedsample::sample(1e6, 3), unbiasedsample::draw_from(sampler, 3))
  }
  environment(job) <- globalenv()
  run <- function(...) {
    future::plan(...)
    on.exit(future::plan(future::sequential))
    future.apply::future_lapply(1:6, job, sampler, future.seed = 11L)
  }
  local_child_library()
  alone <- run(future::sequential)
  expect_identical(run(future::multisession, workers = 2L), alone)
  expect_length(unique(alone), 6L)
})
