max_length <- 2^52

check_size <- function(size) {
  check_number(size, "size", most = max_length)
}

check_replace <- function(replace) {
  check_flag(replace, "replace", replace_hint(replace))
}

check_flag <- function(x, argument, hint = NULL) {
  flag <- read_flag(x)
  if (is.na(flag)) {
    abort_argument(
      argument, "must be TRUE or FALSE, but it is ", describe(x),
      hint = hint
    )
  }
  if (is.object(x)) warn_factor(x, argument, "as.logical")
  flag
}

read_flag <- function(x) {
  readable <- is.atomic(x) && length(x) == 1L && !is_packed(x)
  if (readable) as.logical(unclass(x)) else NA
}

check_choice <- function(x, argument, choices, hint = NULL) {
  if (!is.character(x) || length(x) != 1L || !x %in% choices) {
    abort_argument(
      argument, "must be one of ", toString(dQuote(choices, FALSE)),
      ", but it is ", describe(x),
      hint = hint
    )
  }
  as.vector(x)
}

# The error for dots of the function `caller` that are not empty. `names` is
# their `...names()`.
abort_dots <- function(names, caller) {
  name <- c(names[nzchar(names)], "...")[[1L]]
  formals <- names(formals(caller))
  if (name == "...") {
    later <- formals[-seq_len(match("...", formals))]
    abort_argument(
      "...", "must be empty, but it holds a value without a name",
      hint = if (length(later) > 0L) {
        later <- toString(paste0("`", later, "`"))
        paste0("These arguments need their names: ", later, ".")
      }
    )
  }
  abort_argument(
    name, "is not an argument of ", caller, "()",
    hint = name_hint(name, formals)
  )
}

# Among alternative arguments, one that is NULL counts as not given. If all are
# NULL, the first is kept, so that its own check raises the error.
drop_null <- function(given) {
  is_null <- vapply(given, is.null, NA)
  given[if (all(is_null)) seq_along(given) == 1L else !is_null]
}

# Whether a call draws by `chance`, and not by `size`. Either may be missing.
is_by_chance <- function(size, chance) {
  if (missing(chance)) {
    return(FALSE)
  }
  given <- c(list(chance = chance), if (!missing(size)) list(size = size))
  given <- names(drop_null(given))
  if (length(given) > 1L) {
    abort_argument("chance", "can't be given together with `size`")
  }
  given == "chance"
}

abort_missing <- function(argument, hint = NULL) {
  abort_argument(argument, "is missing, with no default", hint = hint)
}

# Whether a population of `n` can give `size` draws.
check_fit <- function(n, size, replace, population, hint = NULL) {
  if (size >= 1 && n < 1) {
    abort_argument(
      population, "has no items to draw, but `size` is ", describe(size),
      hint = hint
    )
  }
  if (!replace && trunc(size) > n) {
    abort_argument(
      "size", "must be at most the population's ", describe(trunc(n)),
      " when `replace = FALSE`, but it is ", describe(size),
      hint = hint
    )
  }
}
