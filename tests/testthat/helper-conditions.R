# Expects one design warning, before any draw, and the draws of `same`.
expect_design_warning <- function(call, argument, pattern, same = NULL) {
  call <- substitute(call)
  scope <- parent.frame()
  before <- current_seed()
  warnings <- list()
  drawn <- withCallingHandlers(eval(call, scope), warning = function(warning) {
    testthat::expect_identical(current_seed(), before)
    warnings <<- c(warnings, list(warning))
    invokeRestart("muffleWarning")
  })
  testthat::expect_length(warnings, 1L)
  testthat::expect_identical(
    class(warnings[[1L]])[1:2],
    c("unbiasedsample_design_warning", "unbiasedsample_warning")
  )
  testthat::expect_identical(warnings[[1L]]$argument, argument)
  testthat::expect_identical(conditionCall(warnings[[1L]]), call)
  testthat::expect_match(conditionMessage(warnings[[1L]]), pattern)
  put_seed(before)
  if (!is.null(same)) testthat::expect_identical(drawn, same)
}

# Prints the first condition of each call, for a snapshot.
show_conditions <- function(calls) {
  scope <- parent.frame()
  for (call in calls) {
    condition <- tryCatch(eval(call, scope), condition = identity)
    writeLines(c(
      paste0(class(condition)[[1L]], " (", condition$argument, ")"),
      paste(" ", conditionMessage(condition))
    ))
  }
}
