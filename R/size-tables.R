# Sizes that are listed by group: in a named vector, a table or a data frame.

# The number that `x` lists for each group. With `spare`, a group that has no
# rows may be listed with any number, and otherwise only with 0.
look_up_sizes <- function(x, argument, groups, noun, most, spare) {
  listing <- read_listing(x, argument, groups, noun)
  refuse <- function(...) abort_argument(argument, ...)
  name <- function(entry) describe_labels(entry_labels(listing, entry))
  count <- length(groups$counts)
  ids <- identify_entries(
    listing, length(listing$numbers), groups, argument, noun
  )
  numbers <- check_listed(listing$numbers, argument, most, ids > count, \(i) {
    if (length(groups$keys) > 0L) paste(noun, name(i))
  })

  if (!is.data.frame(x) && anyDuplicated(ids)) {
    refuse(
      "must name each ", noun, " once, but ", name(anyDuplicated(ids)),
      " is repeated"
    )
  }
  earlier <- numbers[match(ids, ids)]
  clash <- match(TRUE, numbers != earlier)
  if (!is.na(clash)) {
    refuse(
      "must agree with itself, but it gives both ", describe(earlier[clash]),
      " and ", describe(numbers[clash]),
      if (length(groups$keys) > 0L) paste(" for", noun, name(clash))
    )
  }
  stray <- match(TRUE, ids > count & numbers > 0)
  if (!is.na(stray) && !spare) {
    if (is_level(entry_labels(listing, stray), groups$keys)) {
      refuse("must be 0 for the empty ", noun, " ", name(stray))
    }
    refuse(
      "names ", name(stray), ", but there is no such ", noun,
      hint = if (name(stray) == "\"NA\"") {
        missing_name_hint
      } else {
        unknown_group_hint(entry_labels(listing, stray), groups)
      }
    )
  }
  numbers[find_entries(ids, listing, groups, argument, noun, hint = c(
    "To draw none from it, list it with 0.",
    if ("NA" %in% names(x)) missing_name_hint
  ))]
}

# `match(seq_len(count), ids)` for positive `ids`, with no hashing.
first_places <- function(ids, count) {
  places <- rep(NA_integer_, max(ids, count))
  places[rev(ids)] <- rev(seq_along(ids))
  places[seq_len(count)]
}

# The first entry of each group, where `ids` is the group of each entry.
find_entries <- function(ids, listing, groups, argument, noun, hint = NULL) {
  places <- first_places(ids, length(groups$counts))
  if (anyNA(places)) {
    group <- which.max(is.na(places))
    listed <- entry_labels(listing, seq_along(ids))
    abort_argument(
      argument, "must name every ", noun, ", but it lacks ",
      describe_labels(group_labels(groups, group)),
      hint = if (length(groups$keys) > 0L) {
        lacking_group_hint(group, groups, listed, hint)
      }
    )
  }
  places
}

# `tapply()` gives NA for a group that has no rows, which counts as 0.
check_listed <- function(x, argument, most, is_absent, where) {
  if (inherits(x, "integer64")) {
    is_spare <- is.na(read_numbers(x, argument)) & is_absent
    x <- structure(replace(unclass(x), is_spare, 0), class = class(x))
  } else if (is.numeric(x) && anyNA(x)) {
    x[is.na(x) & is_absent] <- 0L
  }
  check_numbers(x, argument, 0, most, where)
}

is_level <- function(labels, keys) {
  !anyNA(unlist(Map(match_text, labels, lapply(keys, levels))))
}

# Any form as a list of entries:
#   numbers  the number of each entry
#   keys     for each key of the groups, the values that are listed
#   extents  for a table, the extent of each dimension
#   order    which column or dimension each key is
read_listing <- function(x, argument, groups, noun) {
  check_collected(x, argument)
  count <- length(groups$keys)
  if (is.data.frame(x)) {
    return(read_size_frame(x, argument, groups))
  }
  keys <- if (count == 1L) list(names(x)) else dimnames(x)
  extents <- if (count == 1L) length(x) else dim(x)
  # An empty vector can't show its names.
  is_named <- if (length(x) == 0L) {
    !is.null(x) && length(groups$counts) == 0L
  } else {
    length(keys) == count && all(lengths(keys) == extents)
  }
  if (!is_named) {
    abort_argument(
      argument, "must be one number, or be named by ", noun, " if there is ",
      "one key, or be a table or data frame with ",
      if (count == 1L) "that key" else paste("the", count, "keys"),
      ", but it is ", describe(x)
    )
  }
  order <- order_keys(names(keys), groups$keys, argument)
  keys <- lapply(order, function(dimension) as.character(keys[[dimension]]))
  list(numbers = x, keys = keys, extents = extents, order = order)
}

read_size_frame <- function(x, argument, groups) {
  count <- length(groups$keys)
  rows <- nrow(x)
  x <- own_columns(x, count + 1L, names(groups$keys))
  if (length(x) != count + 1L) {
    abort_argument(
      argument, "must have a column for each key and one more, which makes ",
      describe(count + 1L), ", but it has ", describe(length(x))
    )
  }
  listing <- list_by_columns(x, rows, argument, groups)
  if (length(listing$others[[1L]]) != rows) {
    abort_argument(argument, "must have one number in each row")
  }
  list(numbers = listing$others[[1L]], keys = listing$keys)
}

# Of a data frame's columns `x`, those that hold the `keys`, and the `others`.
list_by_columns <- function(x, rows, argument, groups) {
  order <- order_keys(names(x), groups$keys, argument)
  keys <- unname(.subset(x, order))
  lapply(keys, check_key, rows, argument, "a column")
  list(keys = keys, others = .subset(x, setdiff(seq_along(x), order)))
}

# The place of each key among the `names` of columns or dimensions.
order_keys <- function(names, keys, argument) {
  wanted <- if (!is.null(names(keys))) names(keys) else character(length(keys))
  order <- match(
    make.unique(comparable_text(wanted)), make.unique(comparable_text(names))
  )
  order[!nzchar(wanted)] <- NA
  if (all(is.na(order))) {
    return(seq_along(keys))
  }
  if (anyNA(order)) {
    lacking <- which.max(is.na(order))
    abort_argument(
      argument, "must name all the keys or none, but it has ",
      describe(wanted[which.min(is.na(order))]), " and lacks ",
      if (nzchar(wanted[lacking])) describe(wanted[lacking]) else
        paste("key", lacking)
    )
  }
  order
}

# For each key, which of its listed values the `entries` have.
entry_places <- function(listing, entries) {
  if (length(listing$extents) < 2L) {
    return(rep(list(entries), length(listing$keys)))
  }
  cells <- arrayInd(entries, listing$extents)
  lapply(listing$order, function(dimension) cells[, dimension])
}

entry_labels <- function(listing, entry) {
  Map(key_labels, listing$keys, entry_places(listing, entry))
}

# The group of each of so many entries. One that has no rows gets a number
# beyond the others'.
identify_entries <- function(listing, count, groups, argument, noun) {
  entries <- seq_len(count)
  ambiguous <- function(label) {
    abort_argument(
      argument, "can't be matched by name, because ", describe(label),
      " is the name of more than one ", noun
    )
  }
  if (length(groups$keys) == 0L) {
    return(rep(1L, length(entries)))
  }
  firsts <- first_rows(groups)
  codes <- Map(
    function(key, listed, places) {
      codes <- code_values(key, firsts, listed, ambiguous)
      c(codes[seq_along(firsts)], codes[length(firsts) + places])
    },
    groups$keys, listing$keys, entry_places(listing, entries)
  )
  number_rows(unname(codes))[length(firsts) + entries]
}
