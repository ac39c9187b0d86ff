# Every error of the package is raised here. Messages are pasted, never
# formatted, so a user's text stays text.
abort <- function(..., class = NULL, argument = NULL) {
  stop(errorCondition(
    paste0(...),
    argument = argument,
    class = c(class, "unbiasedsample_error"),
    call = user_call()
  ))
}

abort_argument <- function(argument, ..., hint = NULL) {
  abort(
    "`", argument, "` ", ..., paste(c(".", hint), collapse = " "),
    class = "unbiasedsample_argument_error", argument = argument
  )
}

# Names the rule, and the element of `x` that breaks it. `where` is a function
# that names the group or the cell of an element.
abort_element <- function(argument, rule, x, element = 1L, where = NULL,
                          hint = NULL) {
  subject <- if (length(x) == 1L) "it" else paste("element", describe(element))
  place <- if (!is.null(where)) where(element)
  if (!is.null(place)) subject <- paste0(subject, ", in ", place, ",")
  value <- if (inherits(x, "integer64")) {
    integer64_digits(.subset2(x, element))
  } else {
    describe(.subset2(x, element))
  }
  abort_argument(
    argument, "must ", rule, ", but ", subject, " is ", value,
    hint = hint
  )
}

warn_argument <- function(argument, ..., hint = NULL, class = NULL) {
  warning(warningCondition(
    paste0("`", argument, "` ", ..., paste(c(".", hint), collapse = " ")),
    argument = argument, class = c(class, "unbiasedsample_warning"),
    call = user_call()
  ))
}

# A factor's codes are seldom what was meant, but base R uses them and so do we.
warn_factor <- function(x, argument, convert = "as.numeric") {
  if (is.factor(x)) {
    warn_argument(
      argument, "is a factor, so its integer codes are used, and not its ",
      "labels. To use the labels, convert it with ", convert,
      "(as.character(...))"
    )
  }
}

# The call by which the user entered the package.
user_call <- function() sys.call(user_frame())

# The number of that call's frame. Between two of ours there may be some of base
# R's, such as lapply().
user_frame <- function() {
  parents <- sys.parents()
  entry <- number <- sys.nframe()
  while (parents[number] %in% seq_len(number - 1L)) {
    number <- parents[number]
    home <- environment(sys.function(number))
    if (identical(home, environment(user_frame))) {
      entry <- number
    } else if (!is_within_call(home) && !identical(home, .BaseNamespaceEnv)) {
      break
    }
  }
  entry
}

# Whether a function was made while one of ours ran.
is_within_call <- function(home) {
  is.environment(home) && identical(topenv(home), environment(user_frame))
}

# A short account of any value, for a message.
describe <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is_lazy(x)) {
    "a table whose rows are not in memory: collect() it first"
  } else if (!is.atomic(x) || is.object(x)) {
    paste("an object of class", encodeString(class(x)[1L], quote = "\""))
  } else if (length(x) != 1L) {
    paste("a vector of length", describe(length(x)))
  } else if (is.character(x)) {
    text <- quote_text(x)
    if (nchar(text) > 60L) paste0(substr(text, 1L, 56L), "...\"") else text
  } else {
    x <- as.vector(x)
    is_blurred <- is.double(x) && is.finite(x) &&
      as.double(sprintf("%.15g", x)) != x
    format(x, digits = if (is_blurred) 17L else 15L, scientific = 12L)
  }
}

# The result of a routine whose arguments were checked. The dots are for
# `raise_if_failed()`.
or_raise <- function(result, ...) {
  if (is.null(result)) abort_internal("a routine declined checked arguments")
  if (is.object(result)) raise_if_failed(result, ...) else result
}

# The same, where the routine may decline with NULL. `prob` is there to be
# quoted, and `where` is for `abort_element()`. The dots are handlers, as for
# `handle_findings()`.
raise_if_failed <- function(result, prob = NULL, where = NULL, ...) {
  if (is.object(result) && inherits(result, "unbiasedsample_failure")) {
    raise_failure(result[[1L]], result[[2L]], prob, where)
    handle_findings(list(result), ...)
  }
  result
}

# For each of a routine's findings about a design, calls the function of its
# name among the dots, with its fields as the arguments.
handle_findings <- function(findings, ...) {
  for (finding in findings) {
    place <- match(finding[[1L]], ...names())
    if (is.na(place)) {
      abort_internal("the finding ", describe(finding[[1L]]), " has no handler")
    }
    do.call(...elt(place), as.list(finding[[2L]]))
  }
}

abort_internal <- function(...) {
  abort("Internal error in unbiasedsample: ", ...)
}

# Raises any failure but a finding.
raise_failure <- function(kind, detail, prob, where) {
  switch(kind,
    jump = .Call(C_resume_jump, detail),
    disturbed = abort(
      "The sample was given up, because other code used the same generator ",
      "while the call was interrupted. To carry on would reuse random bits.",
      class = "unbiasedsample_interrupt_error"
    ),
    changed = abort(
      "The call was given up, because other code changed the columns of ",
      "its data while it was interrupted."
    ),
    weight = abort_weight(prob, detail, where),
    too_few = abort_too_few(detail, hint = log_hint(prob)),
    table = abort_memory(
      "cannot allocate a working table of ", describe(ceiling(detail / 2^20)),
      " MB"
    ),
    allocation = abort_memory(detail),
    seed = abort("`.Random.seed` can't be used: ", detail, "."),
    sampler = abort_damaged("sampler"),
    generator = abort_damaged("rng"),
    locked = abort_argument(
      "rng", "is locked, so it can't advance",
      hint = "Make a new generator, or call unlockBinding(\"state\", rng)."
    ),
    internal = abort_internal(detail)
  )
}
