# What sample_by() asks of its groups: one of `size`, `prop` and `total` in a
# named list, as one number or one for each group. The list is empty if each
# group gives as many as it has.
read_quota <- function(given, round, groups, cap) {
  if (length(given) > 1L) {
    abort_argument(
      names(given)[2L], "can't be given together with `", names(given)[1L], "`"
    )
  }
  if (!is.null(round) && !any(names(given) %in% c("size", "prop"))) {
    abort_argument(
      "round", "needs `size` or `prop`",
      hint = if (length(given) > 0L) "A `total` is always rounded at random."
    )
  }
  for (argument in names(given)) {
    x <- given[[argument]]
    given[[argument]] <- switch(argument,
      size = read_sizes(x, groups, "group", check_flag(cap, "cap")),
      prop = read_by_group(
        x, "prop", length(x) != 1L, groups, "group", .Machine$double.xmax, TRUE
      ),
      total = check_whole(
        snap(check_number(x, "total", most = max_length)), "total"
      )
    )
  }
  given
}
