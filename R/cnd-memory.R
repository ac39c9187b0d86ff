# R's failures to allocate have no class, so they are known by their wording.
is_memory_failure <- function(error) {
  templates <- gettext(domain = "R", c(
    "cannot allocate vector of size %0.1f Gb",
    "cannot allocate vector of size %0.1f Mb",
    "cannot allocate vector of size %0.1f %s",
    "vector memory exhausted (limit reached?)",
    "vector memory limit of %0.1f %s reached, see mem.maxVSize()"
  ))
  says <- function(parts) {
    all(vapply(parts, grepl, NA, conditionMessage(error), fixed = TRUE))
  }
  any(vapply(strsplit(templates, "%0.1f( %s)?"), says, NA))
}

# The value of `code`. Its failure to allocate becomes this package's error, and
# `otherwise` is called on the message of any other from R.
guarding_memory <- function(code, otherwise = identity) {
  frame <- environment()
  withCallingHandlers(code, error = function(error) {
    if (inherits(error, "unbiasedsample_error")) {
      return()
    }
    respond <- if (is_memory_failure(error)) abort_memory else otherwise
    # From `frame`, an error can find the user's call.
    do.call(respond, list(conditionMessage(error)), envir = frame)
  })
}
