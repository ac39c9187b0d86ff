skip_on_cran()
skip_if_not(
  Sys.info()[["sysname"]] == "Linux",
  "needs signals, ulimit and /proc"
)
let_children_hear_interrupts()

# Each call would run for seconds, or for ever, if it ignored Ctrl-C. They run
# in one process, so a set-up can serve the calls after it.
long_calls <- list(
  c("set.seed(1)", "sample(1e9, 2e9, TRUE)"),
  c("set.seed(1)", "sample(5e8)"),
  c("set.seed(1)", "sample(1e15, 2e8)"),
  c("set.seed(1, 'Wichmann-Hill')", "sample(1e9, 1e9, TRUE)"),
  c("set.seed(1, 'default'); rm(.Random.seed)", "sample(1e9, 2e9, TRUE)"),
  c("set.seed(1); w <- runif(3e7)", "sample(3e7, prob = w)"),
  c("set.seed(1)", "sample_coupled(w, 3e7, prob = w)"),
  c("set.seed(1)", "sample_coupled(w, 3e8, TRUE, w)"),
  c("set.seed(1)", "sample_coupled(1:5e7, 5e7)"),
  c("x <- matrix(1e308, 1e7, 9)", "sample_coupled(1:9, prob = x)"),
  c("x <- as.character(1:1e6)", "sample(x, 4e8, TRUE)"),
  c("x <- as.character(1:1e8)", "sample_by(1:1e8, x, 1)"),
  c("set.seed(1)", "keyed_uniform(x, 1)"),
  c("x <- matrix(0L, 1e7, 9)", "sample_from(x, 5e7, TRUE)"),
  c("x <- numeric_version(as.character(1:9))", "sample(x, 1e8, TRUE)"),
  c("x <- data.frame(a = 1:9, b = 1)", "sample_by(x, 'a', 2e7, TRUE)"),
  c("x <- w", "sample_by(x, x)"),
  c("set.seed(1)", "sample_split(1:5e8, 5)"),
  c("set.seed(1)", "sample_split(w, 5, along = w)"),
  c("set.seed(1)", "keyed_uniform(1:3e8, 1)"),
  c("w <- runif(6e7)", "sample_pps(w, 3e7)"),
  c("set.seed(1)", "sample_pps(w, 3e7, method = 'sampford')"),
  c("w <- 1:8e3", "joint_inclusion_probability(w, 2e3, NULL, 'sampford')"),
  c("x <- rep(1e15, 1e3)", "sample_counts(x, 1e15, TRUE, times = 1e5)"),
  c("x <- matrix(1e9, 1e3, 5e4)", "sample_counts(x, 1e12, margin = 1)"),
  c("set.seed(1)", "unbiased_rhyper(1e8, 2^53, 2^53, 2^52)"),
  c("set.seed(1)", "sample_many(50, times = 4e7)"),
  c("set.seed(1)", "sample_many(50, times = 4e7, by = 1:50 %% 9)"),
  c("x <- 1:3e7", "sample_split(x, 999, cluster = x, balance = 'rows')"),
  c("set.seed(1)", "unbiased_index(1e11:1, 1)"),
  c("w <- runif(1e6)", "legacy_sample(1e6, prob = w)"),
  c("set.seed(1)", "legacy_index(1e9, 2e9)"),
  c("rng <- rng_sha256(1)", "unbiased_index(1e9, 1e9, rng)"),
  c("rng <- rng_rivest(1)", "unbiased_sample(1e8, rng = rng)"),
  c("rng <- rng_pcg64(1)", "unbiased_shuffle(1:5e8, rng)"),
  c("rng <- rng_numpy(1)", "unbiased_sample(5e8, 1, rng = rng)")
)

test_that("Ctrl-C stops a long call, and leaves the generator as it was", {
  local_child_library()
  session <- callr::r_session$new()
  withr::defer(session$close())
  session$run(function() library(unbiasedsample, warn.conflicts = FALSE))
  for (case in long_calls) {
    started <- withr::local_tempfile()
    session$call(args = list(case, started), function(case, started) {
      eval(str2expression(case[1L]), globalenv())
      state <- function() list(globalenv()$.Random.seed, globalenv()$rng$state)
      before <- state()
      stopped <- tryCatch(
        {
          file.create(started)
          is.null(eval(str2lang(case[2L]), globalenv()))
        },
        interrupt = function(condition) TRUE
      )
      c(stopped, identical(state(), before), unbiasedsample::sample(1) == 1L)
    })
    while (!file.exists(started) && session$poll_process(10L) == "timeout") {
      next
    }
    Sys.sleep(0.3)
    session$interrupt()
    expect_identical(session$poll_process(60000L), "ready")
    expect_identical(session$read()$result, rep(TRUE, 3L), info = case[2L])
  }
})

test_that("a time limit stops a call with its own error", {
  result <- in_child({
    set.seed(1)
    before <- .Random.seed
    error <- try(silent = TRUE, {
      setTimeLimit(elapsed = 0.2, transient = TRUE)
      sample(5e8)
    })
    c(grepl("time limit", error), identical(.Random.seed, before))
  })
  expect_identical(result, c(TRUE, TRUE))
})

memory_limit <- "export OPENBLAS_NUM_THREADS=1 && ulimit -v 1500000"

test_that("a request that can't fit in memory is an error, and leaks nothing", {
  output <- run_script(shell = memory_limit, {
    library(unbiasedsample, warn.conflicts = FALSE)
    set.seed(1)
    before <- .Random.seed
    fails <- function(call) {
      tryCatch(is.null(call), unbiasedsample_memory_error = function(e) TRUE)
    }
    # The result of the second fits, and its table does not.
    writeLines(format(c(fails(sample(1e12)), fails(sample(1e15, 8e7)))))
    # This fails late, with other tables in hand: a leak would starve the last.
    w <- rep(c(1e300, 1), c(1, 5e7))
    writeLines(format(all(replicate(
      3,
      fails(sample(length(w), 5e7, prob = w))
    ))))
    rm(w)
    writeLines(format(identical(.Random.seed, before)))
    invisible(gc())
    writeLines(format(length(sample(1e15, 4e7)) == 4e7))
  })
  expect_identical(output, rep("TRUE", 5L))
})

test_that("a limit on memory is met only by what needs it, and has one class", {
  skip_if_not_installed("Matrix")
  output <- run_script(shell = memory_limit, {
    library(unbiasedsample, warn.conflicts = FALSE)
    outcome <- function(call) {
      tryCatch(length(call), error = function(e) class(e)[1L])
    }
    w <- runif(1e6)
    tall <- Matrix::sparseMatrix(1, 1, x = 1, dims = c(2e9, 2), repr = "T")
    writeLines(as.character(c(
      outcome(sample(as.character(1:2e9), 7e4)),
      outcome(unbiased_index(1:3e8, 5)),
      outcome(for (i in 1:200) weighted_sampler(w)),
      outcome(sample(expression(a, b), 2e8, TRUE)),
      outcome(sample_from(matrix(1:200, 2), 1e7, TRUE)),
      outcome(weighted_sampler(1:2e9)),
      outcome(sample_counts(tall, 0, margin = 1))
    )))
  })
  expect_identical(
    output,
    c("70000", "5", "0", rep("unbiasedsample_memory_error", 4L))
  )
})

test_that("a Rust panic is an R error, and Rust prints nothing", {
  output <- run_script(shell = "export RUST_BACKTRACE=1", {
    package <- asNamespace("unbiasedsample")
    tryCatch(
      package$or_raise(.Call(package$C_provoke_panic, "100%d done")),
      unbiasedsample_error = function(e) writeLines(conditionMessage(e))
    )
    writeLines(format(package$sample(1)))
  })
  expect_identical(
    output,
    c("Internal error in unbiasedsample: 100%d done", "1")
  )
})

tight_limit <- "export OPENBLAS_NUM_THREADS=1 && ulimit -v 400000"

test_that("a result of many parts that can't fit is our error, each time", {
  output <- run_script(shell = tight_limit, {
    library(unbiasedsample, warn.conflicts = FALSE)
    outcome <- function(call) {
      tryCatch(length(call), error = function(e) class(e)[1L])
    }
    set.seed(1)
    before <- .Random.seed
    narrow <- mtcars[1:2]
    wide <- as.data.frame(matrix(0, 10, 60000))
    for (i in 1:3) writeLines(format(outcome(sample_from(wide, 1000, TRUE))))
    writeLines(format(outcome(sample_from(wide, 5, rng = rng_pcg64(1)))))
    rm(wide)
    writeLines(format(outcome(sample_from(narrow, 4e6, TRUE))))
    writeLines(format(identical(.Random.seed, before)))
  })
  error <- "unbiasedsample_memory_error"
  expect_identical(output, c(rep(error, 3L), "60000", error, "TRUE"))
})

test_that("with memory nearly full, a call gives its result or an error", {
  output <- run_script(shell = tight_limit, {
    library(unbiasedsample, warn.conflicts = FALSE)
    wide <- as.data.frame(matrix(0, 3, 20000))
    strings <- paste0("s", 1:1e4)
    accents <- rep(iconv(strrep("\u00e9", 99), "UTF-8", "latin1"), 4000)
    rng <- rng_sha256(strrep("x", 1e5))
    calls <- alist(
      sample_from(wide, 2), sample(strings, 2000), keyed_uniform(accents, 1),
      sample_from(cars, 5000, TRUE), unbiased_index(1:999, rng = rng),
      sample_split(1:999, 1:500), sample_coupled(strings, 5000)
    )
    invisible(lapply(calls, eval))
    compiler::enableJIT(0L)
    failures <- 0
    ballast <- vector("list", 1e4)
    used <- 0
    for (bytes in 2^c(23, 19, 16, 13)) {
      try(silent = TRUE, repeat {
        ballast[[used + 1]] <- raw(bytes)
        used <- used + 1
      })
      for (call in calls) {
        failures <- failures + tryCatch(is.null(eval(call)), error = is.list)
      }
    }
    rm(ballast)
    invisible(gc())
    writeLines(format(failures > 3 && length(sample(strings, 2000)) == 2000))
  })
  expect_identical(utils::tail(output, 1L), "TRUE")
})
