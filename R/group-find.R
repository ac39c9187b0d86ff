# The groups that `by` makes of `n` items, in order of first appearance:
#   index   what the routines take, which is NULL for one group of all the items
#   counts  the number of items in each group
#   keys    the list of keys
#   vectors those keys as they were compared
# `x` has those items, and `by` may name its columns.
find_groups <- function(by, n, x = NULL, argument = "by") {
  if (is.null(by)) {
    check_arrow_groups(x)
    by <- own_group_names(x)
  }
  keys <- read_keys(by, n, x, argument)
  if (length(keys) == 0L) {
    return(list(index = NULL, counts = n, keys = keys))
  }
  if (n > .Machine$integer.max) {
    abort_argument(
      argument, "can group at most 2^31 - 1 items, but there are ", describe(n)
    )
  }
  keys <- lapply(keys, as_key, n)
  vectors <- with_memory_errors(
    do.call(c, lapply(unname(keys), comparable_vectors)),
    function(reason) abort_argument(argument, "can't be compared: ", reason)
  )
  # A key with no columns sets no rows apart.
  if (length(vectors) == 0L) vectors <- list(integer(n))
  index <- or_raise(.Call(C_find_groups, vectors))
  list(index = index, counts = index[[2L]], keys = keys, vectors = vectors)
}

# Each row's group among comparable `vectors`, counted from 1.
number_rows <- function(vectors) {
  or_raise(.Call(C_find_groups, vectors))[[1L]] + 1L
}

first_rows <- function(groups) {
  or_raise(.Call(C_first_rows, groups$index))
}

# Each key's value in one group, as text.
group_labels <- function(groups, which) {
  if (length(groups$keys) > 0L) {
    lapply(groups$keys, key_labels, first_rows(groups)[which])
  }
}

describe_labels <- function(labels) {
  labels <- vapply(labels, describe, "")
  if (length(labels) == 1L) labels else paste0("(", toString(labels), ")")
}

# Names one group in a message, as in `group "a"`. `noun` is what it is called.
describe_group <- function(groups, which, noun) {
  paste(noun, describe_labels(group_labels(groups, which)))
}

# A `where` for `abort_element()`, which names an item's group.
in_group <- function(groups, noun) {
  function(item) {
    if (item <= length(groups$index[[1L]])) {
      describe_group(groups, groups$index[[1L]][item] + 1L, noun)
    }
  }
}
