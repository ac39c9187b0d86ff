# Warnings for a call that is valid, but seldom what was meant. Each says what
# will happen, and then what to write.

warn_design <- function(argument, ...) {
  warn_argument(argument, ..., class = "unbiasedsample_design_warning")
}

# Gives the warnings of the call whose environment is `call_env`: for a slip in
# how it is written, and then those of `code`. Design warnings after the first
# are muffled. `first` is the name of the call's first argument.
warn_once <- function(call_env, code = NULL, first = "x") {
  has_warned <- FALSE
  withCallingHandlers(
    {
      for (argument in c("by", "cluster", "along", "prob")) {
        if (is.null(call_env[[argument]])) {
          warn_if_absent(argument, call_env, first)
        } else if (argument != first) {
          warn_if_reordered(argument, call_env, first)
        }
      }
      if (is.object(call_env$prob)) warn_if_missing_codes(call_env$prob, "prob")
      for (argument in c("size", "prop", "shares")) {
        warn_if_swapped(argument, call_env)
      }
      warn_if_flag("size", "one item", "no items", call_env)
      warn_if_flag("times", "one sample", "no samples", call_env)
      code
    },
    unbiasedsample_design_warning = function(warning) {
      if (has_warned) invokeRestart("muffleWarning")
      has_warned <<- TRUE
    }
  )
}

# How an argument is written, or NULL if the function has none of that name.
arg_expr <- function(argument, call_env) {
  if (is_given(argument, call_env)) {
    eval(call("substitute", as.name(argument)), call_env)
  }
}

given_value <- function(argument, call_env) {
  if (is_given(argument, call_env)) call_env[[argument]]
}

is_given <- function(argument, call_env) {
  exists(argument, call_env, inherits = FALSE) &&
    !eval(call("missing", as.name(argument)), call_env)
}

# A fast path passes this in place of a NULL that is written as a call, and so
# may be an absent column. Every routine declines it.
maybe_absent <- emptyenv()

# `d$name` is NULL if there is no such column, and NULL asks for no such design.
# `d` is the data if the first argument is written with it too, unless that is a
# table taken from it: then `d` is a list of settings.
warn_if_absent <- function(argument, call_env, first) {
  code <- arg_expr(argument, call_env)
  if (!takes_column(code)) {
    return()
  }
  uses <- variable_uses(arg_expr(first, call_env), code[[2L]])
  is_table <- length(dim(call_env[[first]])) > 1L
  if (if (is_table) "whole" %in% uses else length(uses) > 0L) {
    warn_design(
      argument, "is NULL and so is ignored, because `",
      as.character(code[[2L]]), "` has no column ",
      describe(as.character(code[[3L]])),
      hint = paste(
        "Check its spelling. If NULL is meant, leave the argument out, or pass",
        "it in a variable."
      )
    )
  }
}

# How `variable` is used in `code`: "part" where `$` or `[[` takes a part of it,
# and otherwise "whole".
variable_uses <- function(code, variable) {
  uses <- NULL
  # Recursion would overflow the stack on a long formula.
  level <- list(code)
  while (length(level) > 0L) {
    if (any(vapply(level, identical, NA, variable))) uses <- c(uses, "whole")
    calls <- level[vapply(level, is.call, NA)]
    is_part <- vapply(calls, function(call) {
      is_call_to(call, c("$", "[[")) && identical(call[[2L]], variable)
    }, NA)
    if (any(is_part)) uses <- c(uses, "part")
    level <- do.call(c, lapply(unname(calls[!is_part]), function(call) {
      as.list(call)[if (is_call_to(call, c("$", "@"))) 2L else -1L]
    }))
  }
  uses
}

is_call_to <- function(code, names) {
  is.call(code) && is.name(code[[1L]]) && as.character(code[[1L]]) %in% names
}

# Whether `code` is `d$name` or `d[["name"]]`.
takes_column <- function(code) {
  is_call_to(code, c("$", "[[")) && length(code) == 3L && is.name(code[[2L]]) &&
    (is_call_to(code, "$") || is.character(code[[3L]]))
}

# The keys of `list(a, b)` have no names, so a table is matched by position.
warn_if_swapped <- function(argument, call_env) {
  keys <- listed_names(arg_expr("by", call_env))
  table <- if (length(keys) > 1L) given_value(argument, call_env)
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
  is_list <- is_call_to(code, "list")
  if (is_list && is.null(names(code)) && all(vapply(code, is.name, NA))) {
    vapply(as.list(code)[-1L], as.character, "")
  }
}

# The groups of a table of shares are its rows, whatever its sides are called.
warn_if_transposed <- function(groups, call_env) {
  code <- arg_expr("by", call_env)
  name <- if (takes_column(code)) code[[3L]] else if (is.name(code)) code
  key <- c(names(groups$keys), as.character(name))
  sides <- names(dimnames(call_env$shares))
  is_key <- nzchar(sides) & !is.na(match_text(sides, key))
  if (length(groups$keys) == 1L && identical(is_key, c(FALSE, TRUE))) {
    warn_design(
      "shares", "has ", describe(sides[[2L]]), " on its columns, but only its ",
      "rows can be read as groups",
      hint = "Transpose it with t()."
    )
  }
}

# A flag in the place of a count was likely meant for `replace`.
warn_if_flag <- function(argument, one, none, call_env) {
  flag <- given_value(argument, call_env)
  if ((isTRUE(flag) || isFALSE(flag)) && "replace" %in% names(call_env)) {
    warn_design(
      argument, "is ", describe(flag), ", which asks for ",
      if (flag) one else none,
      hint = "To draw with or without replacement, write `replace =`."
    )
  }
}

# Truncating `size` may drop all of it, or an item that a product lost to
# rounding.
warn_if_cut_short <- function(size) {
  hint <- if (snap(size) > size) {
    paste0("To draw ", describe(snap(size)), ", give round() of it.")
  } else if (size > 0 && size < 1) {
    "For a share of the items, multiply it by their number, and round() that."
  }
  if (!is.null(hint)) {
    warn_design(
      "size", "is ", describe(size), ", which is rounded down to ",
      describe(trunc(size)),
      hint = hint
    )
  }
}

# So many of the `units` are `alone` in their group, and `result` is what then
# happens. With no `by`, the groups are those of `x`.
warn_alone <- function(alone, units, clusters, by, result,
                       hint = cluster_hint) {
  is_own <- is.null(by)
  warn_design(
    if (is_own) "x" else "by", if (is_own) "is grouped, which ", "leaves ",
    describe(alone), " of the ", describe(units),
    if (is.null(clusters)) " items" else " clusters",
    " alone in their group, so ", result,
    hint = if (is_own) ungroup_hint else hint
  )
}

cluster_hint <-
  "Give `by` the strata. To keep a subject's rows together, use `cluster`."

ungroup_hint <- "To ignore its groups, call ungroup() first."
