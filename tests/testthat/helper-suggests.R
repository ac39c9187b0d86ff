# A test that reaches for a suggested package skips if that is absent, as it may
# be on CRAN. Our own checks set NOT_CRAN, and there it is an error.
`::` <- function(package, name) {
  package <- as.character(substitute(package))
  if (Sys.getenv("NOT_CRAN") != "true") {
    getExportedValue("testthat", "skip_if_not_installed")(package)
  }
  getExportedValue(package, as.character(substitute(name)))
}
