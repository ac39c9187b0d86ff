test_that("R's failure to allocate is known in any language", {
  for (language in c("en", "de", "fr", "ru")) {
    withr::local_language(language)
    for (length in c(2^44, 2^51)) {
      expect_error(
        unbiasedsample:::guarding_memory(numeric(length)),
        class = "unbiasedsample_memory_error"
      )
    }
  }
  expect_error(unbiasedsample:::guarding_memory(stop("other")), "^other$")
})
