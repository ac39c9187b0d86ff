test_that("calls interleave with R's other draws", {
  for (kind in c("Mersenne-Twister", "L'Ecuyer-CMRG", "Knuth-TAOCP-2002")) {
    local_generator(kind)
    mixed <- function(draw) {
      list(
        runif(3),
        draw(50, 9, FALSE),
        rnorm(2),
        draw(1e12, 400, TRUE),
        base::sample(10),
        withr::with_seed(9, draw(7, 7, FALSE)),
        draw(6, 1, TRUE)
      )
    }
    expect_same_stream(mixed(sample), mixed(reference_sample))
  }
})

test_that("a saved seed stays as it was, and replays the draws", {
  local_generator()
  saved <- current_seed()
  copy <- saved + 0L
  first <- sample(1e6, 1000)
  expect_identical(saved, copy)
  put_seed(saved)
  expect_identical(sample(1e6, 1000), first)
})

test_that("`sample.kind` is neither read nor changed", {
  expected <- withr::with_seed(1, sample(1e6, 5))
  local_generator(sample_kind = "Rounding")
  expect_identical(sample(1e6, 5), expected)
  expect_identical(RNGkind()[3L], "Rounding")
})

test_that("every setting in the seed's first number is kept", {
  local_generator()
  settings <- list(normal.kind = "Ahrens-Dieter", sample.kind = "Rounding")
  # R 4.7 has this one too, in the digit for 100,000.
  binomials <- if ("binom.kind" %in% names(formals(RNGkind))) {
    list(list(binom.kind = "Buggy BTPE"), list(binom.kind = "BTPE"))
  }
  for (kind in c("Mersenne-Twister", "L'Ecuyer-CMRG", "Wichmann-Hill")) {
    expected <- withr::with_seed(1, sample(1e6, 5), .rng_kind = kind)
    for (binomial in c(list(NULL), binomials)) {
      suppressWarnings(do.call(set.seed, c(1, kind = kind, settings, binomial)))
      before <- list(current_seed()[1L], RNGkind())
      expect_identical(sample(1e6, 5), expected)
      expect_identical(list(current_seed()[1L], RNGkind()), before)
    }
  }
})

test_that("a seed is made when there is none, of the current kind", {
  for (kind in c("Mersenne-Twister", "L'Ecuyer-CMRG", "Wichmann-Hill")) {
    local_generator(kind)
    remove_seed()
    expect_refusal(sample(3, 4), "size")
    expect_refusal(sample(3, prob = c(1, NA, 1)), "prob")
    expect_refusal(sample(mean), "x")
    expect_setequal(sample(10), 1:10)
    expect_type(current_seed(), "integer")
    expect_identical(RNGkind()[1L], kind)
  }
})

test_that("compiled code that calls us back does not replay our draws", {
  routine <- load_client("callback.c")$call_then_draw
  for (kind in c("Mersenne-Twister", "L'Ecuyer-CMRG", "Super-Duper")) {
    local_generator(kind)
    expect_same_stream(
      .Call(routine, function() sample(100, 5)),
      list(sample(100, 5), runif(1))
    )
    fails_late <- function() {
      is.character(try(sample(list2env(list(a = 1, b = 2))), silent = TRUE))
    }
    expect_same_stream(.Call(routine, fails_late), list(TRUE, runif(1)))
  }
})

test_that("a state word that R shows as NA is an ordinary word", {
  local_generator()
  put_seed(replace(current_seed(), 3:20, NA))
  expect_same_stream(sample(99, 700, TRUE), reference_sample(99, 700, TRUE))
})

test_that("an argument's own draws come first, and are kept", {
  local_generator()
  expect_same_stream(
    sample(factor(letters), ceiling(runif(1, 0, 9)), prob = runif(26)),
    {
      size <- ceiling(runif(1, 0, 9))
      prob <- runif(26)
      factor(letters)[sample(26, size, prob = prob)]
    }
  )
})

test_that("a malformed seed is handled as runif() handles it", {
  outcomes <- in_child({
    outcome <- function(seed, draw) {
      assign(".Random.seed", seed, envir = globalenv())
      said <- character()
      withCallingHandlers(
        tryCatch(draw(), error = function(e) said <<- c(said, "error")),
        warning = function(w) {
          said <<- c(said, conditionMessage(w))
          invokeRestart("muffleWarning")
        }
      )
      list(
        said,
        length(.Random.seed),
        .Random.seed[1:2],
        any(.Random.seed[-2:-1] != 0)
      )
    }
    set.seed(1)
    good <- .Random.seed
    seeds <- c(
      list("a", as.double(good), list(1), good[1:10], good[1], c(good, 1L)),
      lapply(
        c(99L, -3L, NA, 20403L, 10903L, 10405L),
        replace,
        x = good,
        list = 1
      ),
      lapply(c(-1L, 0L, 625L, 9999L), replace, x = good, list = 2),
      list(replace(good, -2:-1, 0L))
    )
    lapply(
      list(ours = function() sample(8, 3, TRUE), runif = function() runif(3)),
      function(draw) lapply(seeds, outcome, draw)
    )
  })
  expect_identical(outcomes$ours, outcomes$runif)
})

test_that("a position out of range gives the draws that runif() implies", {
  for (position in c(0L, 625L, 626L, 100000L)) {
    local_generator()
    put_seed(replace(current_seed(), 2L, position))
    expect_same_stream(sample(99, 5), reference_sample(99, 5, FALSE))
  }
})

test_that("a L'Ecuyer state that R would seed afresh is seeded afresh", {
  local_generator("L'Ecuyer-CMRG")
  for (word in c(0L, -1L)) {
    put_seed(replace(current_seed(), -1L, word))
    expect_setequal(sample(20), 1:20)
    expect_gt(length(unique(current_seed())), 4L)
  }
})

test_that("a seed that can't be used is an error, and is left alone", {
  local_generator()
  good <- current_seed()
  # runif() itself crashes on the second.
  for (seed in list(good[1:10], replace(good, 2L, NA))) {
    put_seed(seed)
    expect_error(sample(5), "^`.Random.seed`", class = "unbiasedsample_error")
    expect_identical(current_seed(), seed)
  }
  put_seed(good)
})

test_that("any first word that R itself writes takes the quick way", {
  # The slow way has R read the seed too, so it shows in the number of reads.
  reads <- in_child({
    count <- function(...) {
      suppressWarnings(set.seed(1, ...))
      seed <- .Random.seed
      rm(".Random.seed", envir = globalenv())
      on.exit(rm(".Random.seed", envir = globalenv()))
      reads <- 0L
      makeActiveBinding(env = globalenv(), ".Random.seed", function(value) {
        if (missing(value)) reads <<- reads + 1L else seed <<- value
        seed
      })
      diff(c(0L, replicate(3L, c(sample(5, 1), reads)[2L])))
    }
    cbind(
      count(), count("L'Ecuyer-CMRG", "Kinderman-Ramage"),
      count("Mersenne-Twister", "Box-Muller", "Rounding")
    )
  })
  expect_true(all(reads[1L, ] > 2L))
  expect_identical(reads[-1L, ], matrix(2L, 2L, 3L))
})

test_that("a locked seed is not written over", {
  local_generator()
  sample(5)
  before <- current_seed() + 0L
  lockBinding(".Random.seed", globalenv())
  expect_error(sample(5), "locked")
  unlockBinding(".Random.seed", globalenv())
  expect_identical(current_seed(), before)
})

test_that("byte code keeps an old state wherever it does under runif()", {
  local_generator()
  keeps <- compiler::cmpfun(function(draw) {
    draw()
    any(globalenv()$.Random.seed != {
      draw()
      globalenv()$.Random.seed
    })
  })
  expect_gte(keeps(function() sample(9)), keeps(function() runif(1)))
  rng <- rng_pcg64(1)
  advances <- compiler::cmpfun(function() {
    any(rng$state != {
      unbiased_index(9, 1, rng)
      rng$state
    })
  })
  expect_true(all(advances(), advances()))
})

test_that("a call that is stopped as it notes the seed has nothing to undo", {
  reads <- 0L
  rng <- new.env()
  makeActiveBinding("state", env = rng, function() {
    stop("stopped at read ", reads <<- reads + 1L)
  })
  expect_error(unbiasedsample:::with_rng_rollback(rng, 1), "stopped")
  expect_identical(reads, 1L)
})
