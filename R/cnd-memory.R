# R's failures to allocate have no class, so they are known by their wording.
is_memory_failure <- function(error) {
  templates <- gettext(domain = "R", c(
    "cannot allocate vector of size %0.1f Gb",
    "cannot allocate vector of size %0.1f Mb",
    "cannot allocate vector of size %0.1f %s",
    "cannot allocate memory block of size %0.1f Gb",
    "cannot allocate memory block of size %0.1f %s",
    "'R_Calloc' could not allocate memory (%.0f of %u bytes)",
    "'R_Calloc' could not allocate memory (%llu of %llu bytes)",
    "vector memory exhausted (limit reached?)",
    "vector memory limit of %0.1f %s reached, see mem.maxVSize()"
  ))
  # Matrix passes this on from its C library.
  templates <- c(templates, "'out of memory'")
  says <- function(parts) {
    found <- vapply(
      parts, grepl, NA, conditionMessage(error),
      fixed = TRUE, useBytes = TRUE
    )
    all(found)
  }
  any(vapply(strsplit(templates, "%[0-9.]*l*[fsu]( %s)?"), says, NA))
}

abort_memory <- function(...) {
  number <- user_frame()
  argument <- tryCatch(largest_argument(number), error = function(e) "size")
  abort(
    "There is not enough memory for this `", argument, "`: ", ..., ".",
    class = "unbiasedsample_memory_error", argument = argument
  )
}

# Of the arguments that set how much memory the call in frame `number` takes,
# the one that stands for the most elements.
largest_argument <- function(number) {
  frame <- sys.frame(number)
  formals <- names(formals(sys.function(number)))
  has <- function(names) names[vapply(names, is_given, NA, frame)]
  # Counts are drawn in place, and a binomial's size is only a parameter.
  is_free <- "margin" %in% formals ||
    identical(formals[1:3], c("n", "size", "prob"))
  counts <- has(c(if (!is_free) "size", "total", "prop", "times", "shares"))
  # A population costs nothing unless it is read whole, as an S4 method may do.
  is_read <- is_free || length(counts) == 0L ||
    length(has(c("shares", "by", "cluster", "id"))) > 0L || isS4(frame$x)
  vectors <- has(c(if (is_read) formals[1L], if (!is_free) "prob"))
  names <- c(counts, vectors)
  elements <- vapply(names, count_elements, 0, frame, counts)
  c(names[which.max(elements)], "size")[[1L]]
}

count_elements <- function(name, frame, counts) {
  x <- frame[[name]]
  if (!is.numeric(x) || (!name %in% counts && length(x) != 1L)) {
    return(as.double(length(x)))
  }
  most <- max(weights_as_doubles(x), 0, na.rm = TRUE)
  if (name == "prop") most * NROW(frame$x) else most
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
