# From this many indices on, subsetting takes long enough to be interrupted, or
# to run out of memory.
long_subset <- 2^16

# The items `at` of `x`: its elements, or else its slices along the first
# dimension, which `rows` asks for. If that fails, the generator `rng` goes back
# to `state`.
take <- function(x, at, rows, rng, state) {
  if (is_short_subset(x, at, rows)) {
    x[at]
  } else {
    undoing(rng, state, take_items(x, at, rows))
  }
}

# The same, with no care for the generator. `renumber` is for `take_frame()`.
take_items <- function(x, at, rows, renumber = FALSE) {
  if (is_short_subset(x, at, rows)) {
    return(x[at])
  }
  guarding_memory(
    if (rows) take_rows(x, at, renumber) else take_elements(x, at),
    abort_subset
  )
}

is_short_subset <- function(x, at, rows) {
  !rows && is.atomic(x) && !is.object(x) && length(at) < long_subset
}

abort_subset <- function(reason) {
  abort_argument("x", "can't be subset with `[`: ", reason)
}

take_elements <- function(x, at) {
  taken <- if (length(at) >= long_subset) gather_elements(x, at)
  if (!is.null(taken)) {
    taken
  } else if (is.object(x)) {
    repair_subset(x[at], x)
  } else {
    x[at]
  }
}

take_rows <- function(x, at, renumber = FALSE) {
  if (is.data.frame(x)) {
    return(take_frame(x, at, renumber))
  }
  taken <- gather_rows(x, at)
  if (is.null(taken)) repair_subset(slice(x, at), x) else taken
}

# `x[at, , drop = FALSE]`, for any number of dimensions.
slice <- function(x, at) {
  others <- length(dim(x)) - 1L
  if (others == 1L) {
    return(x[at, , drop = FALSE])
  }
  blanks <- rep(list(substitute()), others)
  eval(as.call(c(quote(`[`), quote(x), quote(at), blanks, drop = FALSE)))
}

# Makes good what `[` on `x` can leave wrong in `taken`.
repair_subset <- function(taken, x) {
  if (inherits(taken, "data.table")) {
    # Its columns may be the very vectors that `x` has, which `:=` would change.
    whole_data_table(taken, copy = TRUE)
  } else if (identical(oldClass(x), "integer64") && !is.object(taken)) {
    # Until bit64 is loaded, `[` drops the class that gives the bits a meaning.
    structure(taken, class = "integer64")
  } else {
    taken
  }
}

# The two functions below are `[` in compiled code, which Ctrl-C can stop. `[`
# itself, on one item, shows which attributes to keep. They give NULL if the
# result needs more than a copy of elements.
gather_elements <- function(x, at) {
  if (length(dim(x)) == 1L || !is.null(attr(x, "srcref", exact = TRUE))) {
    return(NULL)
  }
  taken <- or_raise(.Call(C_gather, x, at, 1))
  if (!is.null(taken)) {
    kept <- attributes(x[1L])
    kept$names <- take_labels(names(x), at)
    attributes(taken) <- kept
  }
  taken
}

gather_rows <- function(x, at) {
  columns <- prod(dim(x)[-1L])
  is_long <- length(at) * columns >= long_subset
  if (!is_long || is.object(x) || length(at) > .Machine$integer.max) {
    return(NULL)
  }
  taken <- or_raise(.Call(C_gather, x, at, columns))
  if (!is.null(taken)) {
    kept <- attributes(slice(x, 1L))
    kept$dim[1L] <- length(at)
    if (!is.null(kept$dimnames[[1L]])) {
      kept$dimnames[[1L]] <- take_labels(dimnames(x)[[1L]], at)
    }
    attributes(taken) <- kept
  }
  taken
}

# `[` keeps none of the attributes that names can have.
take_labels <- function(labels, at) {
  if (!is.null(attributes(labels))) attributes(labels) <- NULL
  if (!is.null(labels)) take_elements(labels, at)
}
