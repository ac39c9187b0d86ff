# What the package's tests check with a compiler, signals or other processes.

test_that("this is R for Windows", {
  expect_identical(.Platform$OS.type, "windows")
})

test_that("the help's examples run", {
  grDevices::pdf(NULL)
  for (page in names(tools::Rd_db("unbiasedsample"))) {
    expect_silent(utils::capture.output(utils::example(
      sub("[.]Rd$", "", page), "unbiasedsample",
      character.only = TRUE, ask = FALSE
    )))
  }
})

test_that("failures in the compiled code are R's errors", {
  local_generator()
  expect_refusal(sample(2, prob = c(1, NA)), "prob", "element 2 is NA")
  expect_error(sample(1e15), class = "unbiasedsample_memory_error")
  package <- asNamespace("unbiasedsample")
  expect_error(
    package$or_raise(.Call(package$C_provoke_panic, "unwound")), "unwound"
  )
})

long_calls <- alist(
  sample(2e8), sample_split(1:3e8, 5), keyed_uniform(1:1e8, 1),
  unbiased_index(1e9, 2e8, rng_sha256(1))
)

test_that("a time limit stops a long call, and leaves the seed", {
  local_generator()
  before <- current_seed()
  for (call in long_calls) {
    expect_error(regexp = "time limit", {
      setTimeLimit(elapsed = 0.3, transient = TRUE)
      eval(call)
    })
    expect_identical(current_seed(), before)
  }
})

test_that("Ctrl-C stops a long call, and leaves the seed", {
  local_generator()
  before <- current_seed()
  for (call in long_calls) {
    .C(load_client("ctrl-c.c")$press_ctrl_c_soon)
    expect_true(tryCatch(is.null(eval(call)), interrupt = function(...) TRUE))
    expect_identical(current_seed(), before)
  }
})

test_that("a client of the header gets the R functions' draws", {
  client <- load_client("client.c")
  local_generator()
  expect_same_stream(
    .Call(client$client_index, 2^40),
    c(runif(1), unbiased_index(2^40) - 1, runif(1))
  )
  expect_same_stream(
    .Call(client$client_sample, 70, 70, FALSE, 0.5^(1:70)),
    list(runif(1), sample(70, prob = 0.5^(1:70)) - 1, runif(1))
  )
})
