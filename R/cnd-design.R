# Warnings for a call that is valid, but seldom what was meant. Each says what
# will happen, and then what to write.

warn_design <- function(argument, ...) {
  warn_argument(argument, ..., class = "unbiasedsample_design_warning")
}

# Gives the warnings of the call whose environment is `frame`: for a slip in how
# it is written, and then those of `code`. Only one design warning is heard.
warn_once <- function(frame, code = NULL) {
  is_heard <- FALSE
  withCallingHandlers(
    {
      for (argument in c("by", "cluster", "along", "prob")) {
        warn_if_misspelled(argument, frame)
      }
      for (argument in c("size", "prop", "shares")) {
        warn_if_swapped(argument, frame)
      }
      if (is.logical(given_value("times", frame))) warn_flag_times(frame)
      code
    },
    unbiasedsample_design_warning = function(warning) {
      if (is_heard) invokeRestart("muffleWarning")
      is_heard <<- TRUE
    }
  )
}

# How an argument is written, or NULL if the function has none of that name.
written <- function(argument, frame) {
  if (is_given(argument, frame)) {
    eval(call("substitute", as.name(argument)), frame)
  }
}

given_value <- function(argument, frame) {
  if (is_given(argument, frame)) frame[[argument]]
}

is_given <- function(argument, frame) {
  exists(argument, frame, inherits = FALSE) &&
    !eval(call("missing", as.name(argument)), frame)
}

# `d$name` is NULL if `name` is misspelled, and NULL asks for no such design.
warn_if_misspelled <- function(argument, frame) {
  code <- written(argument, frame)
  if (!takes_column(code) || !is.null(frame[[argument]])) {
    return()
  }
  caller <- where_written(code)
  data <- tryCatch(eval(code[[2L]], caller), error = function(error) NULL)
  columns <- names(find_frame(data))
  column <- Find(\(own) is_slip(as.character(code[[3L]]), own), columns)
  if (!is.null(column)) {
    warn_design(
      argument, "is NULL and so is ignored, because `",
      as.character(code[[2L]]), "` has no column ",
      describe(as.character(code[[3L]])),
      hint = paste0("Did you mean ", describe(column), "?")
    )
  }
}

# The environment of the latest call that has `code` as an argument. It may have
# come from there through the dots of other functions.
where_written <- function(code) {
  has_code <- function(call) any(vapply(as.list(call), identical, NA, code))
  number <- Position(has_code, sys.calls(), right = TRUE)
  if (is.na(number)) {
    return(emptyenv())
  }
  do.call(parent.frame, list(), envir = sys.frame(number))
}

# Whether `code` is `d$name` or `d[["name"]]`.
takes_column <- function(code) {
  if (!is.call(code) || length(code) != 3L || !is.name(code[[2L]])) {
    return(FALSE)
  }
  identical(code[[1L]], quote(`$`)) ||
    (identical(code[[1L]], quote(`[[`)) && is.character(code[[3L]]))
}

# Whether a name differs from a column's only in case, or if it has four letters
# or more, by one that is added, dropped, changed, or swapped with the next.
is_slip <- function(name, column) {
  both <- as_utf8(c(name, column))
  if (anyNA(both) || !all(validUTF8(both))) {
    return(FALSE)
  }
  points <- lapply(both, utf8ToInt)
  tolower(both[[1L]]) == tolower(both[[2L]]) ||
    (length(points[[1L]]) >= 4L && is_one_edit(points[[1L]], points[[2L]]))
}

is_one_edit <- function(x, y) {
  if (length(x) != length(y)) {
    return(utils::adist(intToUtf8(x), intToUtf8(y)) == 1)
  }
  at <- which(x != y)
  length(at) == 1L || (identical(diff(at), 1L) && all(x[at] == rev(y[at])))
}

# The keys of `list(a, b)` have no names, so a table is matched by position.
warn_if_swapped <- function(argument, frame) {
  keys <- listed_names(written("by", frame))
  table <- if (length(keys) > 1L) given_value(argument, frame)
  names <- if (is.data.frame(table)) names(table) else names(dimnames(table))
  places <- match(keys, names)
  if (!anyNA(places) && is.unsorted(places)) {
    warn_design(
      argument, "is matched to `by` by position, so its ",
      toString(names[seq_along(keys)]), " are read as ", toString(keys),
      hint = paste0(
        "To match by name, name the keys: list(",
        toString(paste(keys, "=", keys)), ")."
      )
    )
  }
}

# The names in `code`, if it is a `list()` of bare ones.
listed_names <- function(code) {
  is_list <- is.call(code) && identical(code[[1L]], quote(list))
  if (is_list && is.null(names(code)) && all(vapply(code, is.name, NA))) {
    vapply(as.list(code)[-1L], as.character, "")
  }
}

# The groups of a table of shares are its rows, whatever its sides are called.
warn_if_transposed <- function(groups, frame) {
  code <- written("by", frame)
  name <- if (takes_column(code)) code[[3L]] else if (is.name(code)) code
  key <- c(names(groups$keys), as.character(name))
  sides <- names(dimnames(frame$shares))
  is_key <- nzchar(sides) & !is.na(match_text(sides, key))
  if (length(groups$keys) == 1L && identical(is_key, c(FALSE, TRUE))) {
    warn_design(
      "shares", "has ", describe(sides[[2L]]), " on its columns, but only its ",
      "rows can be read as groups",
      hint = "Transpose it with t()."
    )
  }
}

warn_flag_times <- function(frame) {
  warn_design(
    "times", "is ", describe(frame$times), ", which asks for ",
    if (frame$times) "one sample" else "no samples",
    hint = "To draw with or without replacement, write `replace =`."
  )
}

# `counts` has how many of the items or clusters are alone in their group, and
# how many there are. `result` is what then happens.
warn_alone <- function(counts, clusters, is_own, result) {
  warn_design(
    if (is_own) "x" else "by", if (is_own) "is grouped, which ", "leaves ",
    describe(counts[[1L]]), " of the ", describe(counts[[2L]]),
    if (is.null(clusters)) " items" else " clusters",
    " alone in their group, so ", result,
    hint = if (is_own) {
      ungroup_hint
    } else {
      "Give `by` the strata. To keep a subject's rows together, use `cluster`."
    }
  )
}

ungroup_hint <- "To ignore its groups, call ungroup() first."
