# Runs some files of the package's tests. Debian does not serve all the sources
# that testthat needs, so this has the few of its functions that they call.
.libPaths(normalizePath("library"))
clients <- normalizePath("clients")
setwd("unbiasedsample/tests/testthat")
library(unbiasedsample, warn.conflicts = FALSE)

topics <- c("released", "keyed-ids", "arg-text", "windows")
tally <- c(passed = 0L, failed = 0L, skipped = 0L)

report <- function(outcome, ...) {
  tally[[outcome]] <<- tally[[outcome]] + 1L
  if (outcome != "passed") cat(outcome, ":", ..., "\n")
}

test_that <- function(name, code) {
  set.seed(1, "default", "default", "default")
  tryCatch(
    eval(substitute(code), new.env(parent = parent.frame())),
    skip = function(skip) report("skipped", name, "needs", skip$message),
    error = function(error) report("failed", name, conditionMessage(error))
  )
}

skip <- function(lacking) {
  stop(structure(list(message = lacking), class = c("skip", "condition")))
}

skip_if_not_installed <- function(package) {
  if (!requireNamespace(package, quietly = TRUE)) skip(package)
}

expect <- function(ok, failure_message, info = NULL) {
  report(if (isTRUE(ok)) "passed" else "failed", failure_message, info)
}

expect_true <- function(x, info = NULL) expect(x, deparse(substitute(x)), info)

expect_identical <- function(x, y, info = NULL) {
  expect(identical(x, y), c(deparse(substitute(x)), all.equal(x, y)), info)
}

expect_gt <- function(x, y) expect(x > y, deparse(sys.call()))
expect_lt <- function(x, y) expect(x < y, deparse(sys.call()))
expect_match <- function(x, regexp) expect(all(grepl(regexp, x)), x, regexp)
expect_s3_class <- function(x, class) expect(inherits(x, class), class)

expect_silent <- function(code) {
  complaint <- tryCatch(code[0L], warning = conditionMessage)
  expect(length(complaint) == 0L, complaint)
}

expect_error <- function(code, regexp = NULL, class = "error") {
  error <- tryCatch(list(code), error = identity)
  if (!inherits(error, "error")) stop("no error was raised")
  expect_s3_class(error, class)
  if (!is.null(regexp)) expect_match(conditionMessage(error), regexp)
  error
}

test_path <- file.path

for (helper in dir(pattern = "^helper")) source(helper)

# `test_that()` resets the generator, which is all that withr would do here.
`::` <- function(package, name) {
  package <- as.character(substitute(package))
  name <- as.character(substitute(name))
  if (package == "testthat") {
    get(name)
  } else if (package == "withr" && name == "defer") {
    function(...) NULL
  } else {
    skip_if_not_installed(package)
    getExportedValue(package, name)
  }
}

load_client <- function(file) {
  name <- sub("[.]c$", "", file)
  dyn.load(file.path(clients, name, paste0(name, ".dll")))
}

for (topic in topics) source(paste0("test-", topic, ".R"), encoding = "UTF-8")
cat(toString(paste(tally, names(tally))), "\n")
quit(status = tally[["failed"]] > 0L)
