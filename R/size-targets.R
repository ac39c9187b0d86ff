# Every function reads its sizes for groups here. A group's *target* is the size
# that it is asked for, which may have a fraction.

# The targets of `size`: one for all the groups, or one for each. `noun` is what
# a group is called. With `cap`, a group that has no rows may have any size.
read_sizes <- function(size, groups, noun, cap = FALSE) {
  is_listed <- length(size) != 1L ||
    (length(groups$keys) == 1L && !is.null(names(size)))
  snap(read_by_group(size, "size", is_listed, groups, noun, max_length, cap))
}

# The same for `prop`, with a target for each group.
read_props <- function(prop, groups) {
  snap(groups$counts * read_by_group(
    prop, "prop", length(prop) != 1L, groups, "group", .Machine$double.xmax,
    TRUE
  ))
}

warn_if_all_below_one <- function(targets, hint) {
  if (all(targets < 1) && any(targets > 0)) {
    warn_argument(
      "size", "is below 1 and is rounded down, so nothing is drawn",
      hint = hint
    )
  }
}

read_by_group <- function(x, argument, is_listed, groups, noun, most, spare) {
  if (is.data.frame(x) || (is_listed && length(groups$keys) > 0L)) {
    look_up_sizes(x, argument, groups, noun, most, spare)
  } else {
    check_number(x, argument, most = most)
  }
}

# Makes whole the doubles that are within a relative 2^-40 of being so.
snap <- function(sizes) {
  or_raise(.Call(C_snap, sizes))
}

check_round <- function(round) {
  check_choice(round, "round", c("down", "up", "nearest", "random"))
}

# Whole sizes, except under "random", which leaves the fractions to a draw.
round_targets <- function(targets, rule) {
  switch(rule,
    down = floor(targets),
    up = ceiling(targets),
    nearest = round(targets),
    random = targets
  )
}

# How many items of each group can be drawn: those of positive weight.
count_available <- function(groups, prob, noun) {
  if (is.null(prob)) {
    groups$counts
  } else {
    counts <- .Call(C_count_positive, prob, groups$index)
    or_raise(counts, prob, in_group(groups, noun))
  }
}

# The most that each group can give, which is where `cap` stops its size.
cap_limits <- function(available, replace) {
  if (replace) ifelse(available > 0L, Inf, 0) else available
}

# Refuses the first group that can't give its size. `argument` is what asked for
# the sizes, and `rule` says when the limit holds.
check_available <- function(sizes, available, groups, replace, weighted, noun,
                            argument = "size", rule = no_replacement,
                            hint = NULL) {
  short <- if (replace) sizes > 0 & available == 0L else sizes > available
  if (!any(short)) {
    return(invisible())
  }
  which <- which.max(short)
  size <- sizes[min(which, length(sizes))]
  where <- if (!is.null(groups$index)) describe_group(groups, which, noun)
  if (weighted) {
    abort_too_few(available[which], where, argument, rule, hint)
  }
  abort_argument(
    argument, "must ask for no more than there is", rule, ", but it asks for ",
    describe(size), " of the ", describe(available[which]),
    if (!is.null(groups$unit)) " clusters" else if (is.null(where)) " items",
    if (!is.null(where)) paste(" in", where),
    hint = hint
  )
}
