test_that("R's failure to allocate is known in any language", {
  # Each failure collects garbage, which is quicker in a small process.
  classes <- in_child(sapply(c("en", "de", "fr", "ru"), function(language) {
    withr::local_language(language)
    sapply(c(2^44, 2^51), function(length) {
      guard <- unbiasedsample:::with_memory_errors
      tryCatch(guard(numeric(length)), error = \(error) class(error)[[1L]])
    })
  }))
  expect_identical(c(classes), rep("unbiasedsample_memory_error", 8L))
  expect_error(unbiasedsample:::with_memory_errors(stop("other")), "^other$")
})

test_that("the memory error names the argument that is too large", {
  skip_on_cran()
  calls <- alist(
    x = sample(1e15), n = sample.int(1e15), size = sample(1:2e15, 1e15),
    size = unbiased_index(9, 1e15), times = sample_many(1e6, times = 2e9),
    size = sample_many(9, 2e9, 1e6, TRUE), n = unbiased_rbinom(1e15, 2^53, 0.5),
    size = sample_many(2e9, times = 1e6),
    nn = unbiased_rhyper(1e15, 2^52, 2^52, 9),
    times = sample_counts(rep(1e9, 1e6), 1e15, times = 2e9),
    size = sample_by(1:4, 1:4 %% 2, 1e15, TRUE),
    prop = sample_by(1:4, prop = 1e14, replace = TRUE),
    total = sample_by(1:4, total = 1e15, replace = TRUE),
    size = sample_pps(1:4, 1e15, repeats = TRUE)
  )
  errors <- in_child(
    lapply(calls, function(call) tryCatch(eval(call), error = identity)),
    calls = calls
  )
  for (i in seq_along(calls)) {
    expect_s3_class(errors[[i]], "unbiasedsample_memory_error")
    expect_identical(errors[[i]]$argument, names(calls)[i])
    expect_match(conditionMessage(errors[[i]]), paste0("`", names(calls)[i]))
  }
})

test_that("every export says which of its arguments can be too large", {
  listed <- unbiasedsample:::large_arguments
  expect_setequal(names(listed), getNamespaceExports("unbiasedsample"))
  for (name in names(listed)) {
    expect_true(all(names(listed[[name]]) %in% names(formals(name))), name)
  }
})

test_that("a vast `shares` or `along` gets this package's error", {
  skip_on_cran()
  classes <- in_child({
    mem.maxVSize(150)
    times <- as.POSIXlt(.POSIXct(0, "UTC"))
    # Its other fields are recycled.
    times$sec <- seq_len(5e7)
    calls <- alist(
      sample_split(1:10, 1:1e8), sample_split(1:5e7, 2, along = times)
    )
    sapply(calls, \(call) tryCatch(eval(call), error = \(e) class(e)[[1L]]))
  })
  expect_identical(
    classes, c("unbiasedsample_argument_error", "unbiasedsample_memory_error")
  )
})
