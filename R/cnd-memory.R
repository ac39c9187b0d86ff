# R's failures to allocate have no class, so they are known by their wording.
# This uses no regular expression: R crashes if one can't get memory.
is_memory_failure <- function(error) {
  templates <- gettext(domain = "R", c(
    "cannot allocate vector of size %0.1f Gb",
    "cannot allocate vector of size %0.1f Mb",
    "cannot allocate vector of size %0.1f %s",
    "cannot allocate memory block of size %0.1f Gb",
    "cannot allocate memory block of size %0.1f %s",
    "'R_Calloc' could not allocate memory (%.0f of %u bytes)",
    "'R_Calloc' could not allocate memory (%llu of %llu bytes)",
    "memory exhausted (limit reached?)",
    "cons memory exhausted (limit reached?)",
    "vector memory exhausted (limit reached?)",
    "vector memory limit of %0.1f %s reached, see mem.maxVSize()"
  ))
  # R does not translate the first, and Matrix passes on the second.
  templates <- c(templates, "memory exhausted", "'out of memory'")
  says <- function(parts) {
    # Each part after a % starts with a format, which ends at a space.
    space <- regexpr(" ", paste0(parts[-1L], " "), fixed = TRUE)
    found <- vapply(
      c(parts[[1L]], substring(parts[-1L], space)), grepl, NA,
      conditionMessage(error),
      fixed = TRUE, useBytes = TRUE
    )
    all(found)
  }
  any(vapply(strsplit(templates, "%", fixed = TRUE), says, NA))
}

abort_memory <- function(...) {
  # R collects garbage when it runs short, but the compiled code's next table
  # would find the failed result still in its way.
  gc(FALSE)
  number <- user_frame()
  argument <- tryCatch(largest_argument(number), error = function(e) "size")
  abort(
    "There is not enough memory for this `", argument, "`: ", ..., ".",
    class = "unbiasedsample_memory_error", argument = argument
  )
}

abort_too_long <- function(size, verb) {
  abort_memory("the result ", verb, " have ", describe(size), " items")
}

# For each export, the arguments that can be too large for memory. A "count"
# stands for its greatest number, and "data" for its length, or for its value if
# it is one number. A "share" is a count for each row of `x`. A "population" is
# data that costs nothing to draw a count from, unless it is grouped, or is read
# whole by an S4 method.
large_arguments <- local({
  vector <- c(size = "count", x = "population", prob = "data")
  survey <- c(size = "count", prob = "data")
  bounds <- c(size = "count", n = "population")
  seed <- c(seed = "data")
  list(
    sample = vector, unbiased_sample = vector, sample_from = vector,
    sample_coupled = vector,
    legacy_sample = vector, sample.int = c(bounds, prob = "data"),
    sample_by = c(vector[1L], total = "count", prop = "share", vector[-1L]),
    sample_many = c(size = "count", times = "count", prob = "data"),
    sample_split = c(shares = "count", x = "data"),
    sample_keyed = c(size = "count", x = "data"),
    sample_counts = c(times = "count", x = "data"),
    sample_pps = survey, inclusion_probability = survey,
    joint_inclusion_probability = survey, unbiased_index = bounds,
    legacy_index = bounds, unbiased_shuffle = c(x = "data"),
    unbiased_rbinom = c(n = "data"), unbiased_rhyper = c(nn = "data"),
    weighted_sampler = c(prob = "data"),
    draw_from = c(size = "count", sampler = "population"),
    keyed_uniform = c(id = "data"), keyed_sql = seed,
    index_bias = c(n = "data"), bias_test = c(x = "data"),
    legacy_probability = c(k = "data"), rng_numpy = seed, rng_pcg64 = seed,
    rng_python = seed, rng_rivest = seed, rng_sha256 = seed
  )
})

# Of those that the call in frame `number` was given, the first that stands for
# the most elements. A method has only `x`.
largest_argument <- function(number) {
  call_env <- sys.frame(number)
  is_caller <- function(name) identical(get(name), sys.function(number))
  export <- Find(is_caller, names(large_arguments))
  roles <- if (is.null(export)) c(x = "data") else large_arguments[[export]]
  given <- function(names) vapply(names, is_given, NA, call_env)
  roles <- roles[given(names(roles))]
  has_count <- any(roles %in% c("count", "share"))
  if (has_count && !any(given(c("by", "cluster"))) && !isS4(call_env$x)) {
    roles <- roles[roles != "population"]
  }
  elements <- mapply(count_elements, names(roles), roles, list(call_env))
  names(roles)[[which.max(elements)]]
}

count_elements <- function(name, role, call_env) {
  x <- call_env[[name]]
  if (!is.numeric(x) || (length(x) != 1L && !role %in% c("count", "share"))) {
    return(length(x))
  }
  most <- max(weights_as_doubles(x), 0, na.rm = TRUE)
  if (role == "share") most * NROW(call_env$x) else most
}

# The value of `code`. Its failure to allocate becomes this package's error, and
# `otherwise` is called on the message of any other from R. The error is looked
# at only after unwinding, when what `code` had allocated can be freed.
with_memory_errors <- function(code, otherwise = NULL) {
  has_failed <- FALSE
  value <- tryCatch(code, error = function(error) {
    has_failed <<- TRUE
    error
  })
  if (has_failed) reword_error(value, otherwise) else value
}

reword_error <- function(error, otherwise) {
  if (!inherits(error, "unbiasedsample_error")) {
    respond <- if (is_memory_failure(error)) abort_memory else otherwise
    if (!is.null(respond)) respond(conditionMessage(error))
  }
  stop(error)
}
