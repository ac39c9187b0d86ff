# What sample_by() asks of its groups, from `size`, `prop` or `total`.

# An *ask* is a list:
#   argument  the one that was given, or NULL for as many as each group has
#   targets   as given, for one group or for each
#   most      the targets rounded, or rounded up where that is left to chance
#   rule      how to round: a value of `round`, or "total", or NULL by default
read_ask <- function(size, prop, total, rule, groups, cap) {
  given <- c("size", "prop", "total")[
    !c(missing(size), missing(prop), missing(total))
  ]
  if (length(given) > 1L) {
    abort_argument(given[2L], "can't be given together with `", given[1L], "`")
  }
  if (!is.null(rule) && !any(given %in% c("size", "prop"))) {
    abort_argument(
      "round", "needs `size` or `prop`",
      hint = if (!missing(total)) "A `total` is always rounded at random."
    )
  }
  if (length(given) == 0L) {
    return(NULL)
  }
  if (given == "total") {
    return(read_total(total, groups))
  }
  targets <- if (given == "size") {
    read_sizes(size, groups, "group", check_flag(cap, "cap"))
  } else {
    read_props(prop, groups)
  }
  most <- ceiling(round_targets(targets, if (is.null(rule)) "down" else rule))
  list(argument = given, targets = targets, most = most, rule = rule)
}

read_total <- function(total, groups) {
  total <- snap(check_number(total, "total", most = max_length))
  check_whole(total, "total")
  ask <- list(argument = "total", targets = total, most = total)
  if (length(groups$counts) > 1L) {
    ask$most <- or_raise(.Call(C_most_of_total, total, groups$counts))
    ask$rule <- "total"
  }
  ask
}

# Refuses an ask that the groups can't meet. With `cap`, or with no items, it
# returns the most that each group can give instead.
find_limits <- function(ask, groups, replace, prob, cap) {
  cap <- check_flag(cap, "cap")
  if (cap && is.null(ask)) {
    abort_argument("cap", "needs `size`, `prop` or `total`")
  }
  available <- count_available(groups, prob, "group")
  is_empty <- sum(groups$counts) == 0
  if (cap || is_empty) {
    if (!cap && identical(ask$argument, "total") && ask$most > 0) {
      abort_no_items(ask)
    }
    return(cap_limits(available, replace))
  }
  check_ask(ask, available, groups, replace, !is.null(prob))
  NULL
}

check_ask <- function(ask, available, groups, replace, is_weighted) {
  hint <- if (!is.null(ask)) "With `cap = TRUE`, a group gives what it can."
  if (is.null(ask)) ask <- list(argument = "size", most = groups$counts)
  check_available(
    ask$most, available, groups, replace, is_weighted, "group", ask$argument,
    hint = hint
  )
}

abort_no_items <- function(ask, hint = NULL) {
  abort_argument(
    "x", "has no items to draw, but `", ask$argument, "` is ",
    describe(max(ask$targets)),
    hint = hint
  )
}

warn_if_size_is_share <- function(ask) {
  if (identical(ask$argument, "size") && is.null(ask$rule)) {
    warn_if_all_below_one(ask$targets, "For a share of each group, use `prop`.")
  }
}

# The whole sizes, or NULL for as many as each group has. This may draw.
settle_sizes <- function(ask, groups, limits, rng) {
  if (is.null(ask)) {
    return(NULL)
  }
  sizes <- if (identical(ask$rule, "total")) {
    or_raise(.Call(C_spread_total, ask$targets, groups$counts, rng))
  } else if (identical(ask$rule, "random")) {
    targets <- rep_len(ask$targets, length(groups$counts))
    or_raise(.Call(C_round_at_random, targets, rng))
  } else {
    ask$most
  }
  if (is.null(limits)) sizes else as.double(pmin(sizes, limits))
}
