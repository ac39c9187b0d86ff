# Every function reads its sizes for groups here. A group's *target* is the size
# that it is asked for, which may have a fraction.

# The targets of `size`: one for all the groups, or one for each. `noun` is what
# a group is called. With `cap`, a group that has no rows may have any size.
read_sizes <- function(size, groups, noun, cap = FALSE) {
  is_listed <- length(size) != 1L ||
    (length(groups$keys) == 1L && !is.null(names(size)))
  snap(read_by_group(size, "size", is_listed, groups, noun, max_length, cap))
}

warn_below_one <- function(hint) {
  warn_argument(
    "size", "is below 1 and is rounded down, so nothing is drawn",
    hint = hint
  )
}

read_by_group <- function(x, argument, is_listed, groups, noun, most, spare) {
  if (is.data.frame(x) || (is_listed && length(groups$keys) > 0L)) {
    look_up_sizes(x, argument, groups, noun, most, spare)
  } else {
    check_number(x, argument, most = most)
  }
}

# Rounds the doubles that are within a relative 2^-40 of a whole number.
snap <- function(sizes) {
  or_raise(.Call(C_snap, sizes))
}

# `round` as the routines take it: NULL if it is missing, or else in a list.
check_round <- function(round) {
  choices <- c("down", "up", "nearest", "random")
  if (!is.null(round)) list(check_choice(round[[1L]], "round", choices))
}

# Refuses a group that can't give its size. `argument` is what asked for the
# sizes, and `rule` says when the limit holds.
abort_short <- function(group, size, available, groups, noun, prob, hint,
                        argument = "size", rule = no_replacement, unit = NULL) {
  where <- if (!is.null(groups$index)) describe_group(groups, group, noun)
  if (!is.null(prob)) {
    hint <- c(log_hint(prob), hint)[1L]
    abort_too_few(available, where, argument, rule, hint)
  }
  abort_argument(
    argument, "must ask for no more than there is", rule, ", but it asks for ",
    describe(size), " of the ", describe(available),
    if (!is.null(unit)) unit else if (is.null(where)) " items",
    if (!is.null(where)) paste(" in", where),
    hint = hint
  )
}
