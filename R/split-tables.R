# Shares for each group: in a data frame, a matrix or a two-way table. Each is
# read as `read_shares()` describes.

read_share_frame <- function(shares, groups) {
  count <- length(groups$keys)
  height <- nrow(shares)
  shares <- own_columns(shares, wanted = names(groups$keys))
  if (length(shares) < count + 2L) {
    abort_argument(
      "shares", "must have a column for each key and for each of two or more ",
      "labels, which makes at least ", describe(count + 2L), ", but it has ",
      describe(length(shares))
    )
  }
  listing <- list_by_columns(shares, height, "shares", groups)
  if (any(lengths(listing$others) != height)) {
    abort_argument("shares", "must have one number in each cell")
  }
  check_share_types(listing$others, count)
  ids <- identify_entries(listing, height, groups, "shares", "group")
  rows <- find_entries(ids, listing, groups, "shares", "group")
  read_share_columns(listing$others, ids, rows, groups)
}

check_share_types <- function(columns, keys) {
  is_text <- vapply(columns, \(x) is.character(x) || is.factor(x), NA)
  if (any(is_text)) {
    abort_argument(
      "shares", "must hold numbers in each column that is not a key, but ",
      describe(names(columns)[[which.max(is_text)]]), " does not",
      hint = if (keys == 0L) "If it names the groups, give it as `by` too."
    )
  }
}

read_share_matrix <- function(shares, groups) {
  lacking <- hint <- NULL
  if (length(groups$keys) == 1L && is.matrix(shares)) {
    names <- rownames(shares)
    ids <- if (!is.null(names)) {
      listing <- list(keys = list(as.character(names)))
      identify_entries(listing, length(names), groups, "shares", "group")
    }
    rows <- first_places(ids, length(groups$counts))
    if (anyNA(rows)) {
      group <- which.max(is.na(rows))
      lacking <- describe_group(groups, group, "group")
      hint <- if (!is.null(ids)) lacking_group_hint(group, groups, list(names))
    } else if (!is.null(names)) {
      return(read_share_columns(matrix_columns(shares), ids, rows, groups))
    }
  }
  c(read_share_vector(shares), warn = \() warn_by_cell(shares, lacking, hint))
}

matrix_columns <- function(shares) {
  rows <- seq_len(nrow(shares))
  cells <- as_values(shares)
  columns <- lapply(seq_len(ncol(shares)) - 1, function(before) {
    column <- .subset(cells, before * length(rows) + rows)
    if (inherits(shares, "integer64")) oldClass(column) <- "integer64"
    column
  })
  stats::setNames(columns, colnames(shares))
}

warn_by_cell <- function(shares, lacking, hint) {
  warn_design(
    "shares", if (is.matrix(shares)) "is a matrix" else "is an array",
    if (!is.null(lacking)) " with no row for ", lacking,
    ", so it is read cell by cell, as ", describe(length(shares)), " labels",
    hint = c(hint, paste(
      "For shares by group, give one key as `by`, and name a row for each of",
      "its groups. For several keys, give a data frame."
    ))
  )
}

# `columns` has the shares of each label, and `ids` the group of each entry. A
# group that has no items is ignored.
read_share_columns <- function(columns, ids, rows, groups) {
  labels <- names(columns)
  if (is.null(labels)) labels <- as.character(seq_along(columns))
  check_labels(labels, "label")
  is_absent <- ids > length(rows)
  where <- function(entry) {
    if (length(groups$keys) > 0L) describe_group(groups, ids[entry], "group")
  }
  is_long <- vapply(columns, inherits, NA, "integer64")
  # Doubles hold an integer64 exactly only up to 2^53.
  most <- ifelse(is_long & !all(is_long), max_population, .Machine$double.xmax)
  numbers <- Map(most = most, columns, f = function(column, most) {
    column <- replace(read_numbers(column, "shares"), is_absent, 0)
    check_numbers(column, "shares", 0, most, where)
  })
  has_none <- !Reduce(`|`, lapply(numbers, `>`, 0)) & !is_absent
  if (any(has_none)) {
    abort_argument(
      "shares", "must have a positive share, but it has none",
      if (length(groups$keys) > 0L) " for ", where(which.max(has_none))
    )
  }
  if (all(is_long)) numbers <- columns
  check_agreement(numbers, labels, ids, rows, where)
  weights <- with_memory_errors(unlist(numbers, use.names = FALSE))
  if (all(is_long)) oldClass(weights) <- "integer64"
  list(labels = as.vector(labels), weights = weights, rows = rows)
}

# A group may be listed again only with the same shares.
check_agreement <- function(columns, labels, ids, rows, where) {
  again <- which(rows[ids] != seq_along(ids))
  for (label in seq_along(columns)[length(again) > 0L]) {
    first <- number_names(columns[[label]], rows[ids[again]])
    clash <- again[first != number_names(columns[[label]], again)]
    if (length(clash) > 0L) {
      place <- where(clash[[1L]])
      abort_argument(
        "shares", "must agree with itself, but it gives two shares of ",
        describe(labels[[label]]), if (!is.null(place)) " for ", place
      )
    }
  }
}
