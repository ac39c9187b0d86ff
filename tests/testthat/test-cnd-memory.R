test_that("R's failure to allocate is known in any language", {
  # Each failure collects garbage, which is quicker in a small process.
  classes <- in_child(sapply(c("en", "de", "fr", "ru"), function(language) {
    withr::local_language(language)
    sapply(c(2^44, 2^51), function(length) {
      guard <- unbiasedsample:::guarding_memory
      tryCatch(guard(numeric(length)), error = \(error) class(error)[[1L]])
    })
  }))
  expect_identical(c(classes), rep("unbiasedsample_memory_error", 8L))
  expect_error(unbiasedsample:::guarding_memory(stop("other")), "^other$")
})
