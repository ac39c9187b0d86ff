# These fixtures are promises to users. Add to them, and never rewrite them.

test_that("every stream gives the draws that were released", {
  files <- dir(test_path("fixtures"), "^pinned-")
  pins <- do.call(rbind, lapply(files, read_fixture))
  for (i in seq_len(nrow(pins))) {
    local_generator(pins$kind[i])
    expect_identical(
      fingerprint(eval(str2lang(pins$call[i]))),
      unlist(pins[i, c("last", "checksum")]),
      info = paste(pins$call[i], "under", pins$kind[i])
    )
  }
})

stored <- readRDS(test_path("fixtures", "format-1.rds"))

test_that("samplers stored in format 1 open whole", {
  local_generator()
  weights <- list(
    double = 1 / (1:50), integer = 0:49, logical = c(1, 0, 1), integer64 = 1:50
  )
  for (type in names(weights)) {
    prob <- weights[[type]]
    expect_same_stream(
      draw_from(stored$samplers[[type]], 999, TRUE),
      sample.int(length(prob), 999, TRUE, prob)
    )
  }
})

test_that("generators stored in format 1 carry on from their 777 draws", {
  fresh <- list(
    numpy = rng_numpy(1), python = rng_python(1),
    sha256 = rng_sha256("caf\u00e9")
  )
  for (kind in names(fresh)) {
    expect_identical(
      unbiased_index(1000, 999, stored$generators[[kind]]),
      unbiased_index(1000, 777 + 999, fresh[[kind]])[-(1:777)]
    )
  }
})

test_that("PCG64 and Rivest generators stored in format 1 carry on too", {
  # An odd number of draws left half of PCG64's output waiting.
  stored <- readRDS(test_path("fixtures", "format-1-pcg64-rivest.rds"))
  fresh <- list(pcg64 = rng_pcg64(1), rivest = rng_rivest("caf\u00e9"))
  for (kind in names(fresh)) {
    unbiased_index(1000, 777, fresh[[kind]])
    expect_identical(fresh[[kind]]$state, stored[[kind]]$state)
    expect_identical(
      unbiased_index(1000, 999, stored[[kind]]),
      unbiased_index(1000, 999, fresh[[kind]])
    )
  }
})

test_that("code that was compiled against the released header still works", {
  routine <- load_client("released.c")$call_as_released
  local_generator()
  expect_same_stream(
    .Call(routine),
    c(reference_index(1000) - 1, reference_sample(50, 3, FALSE) - 1, 0:2)
  )
})
