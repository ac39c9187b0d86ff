# Design warnings for strata and ids as files deliver them: missing, blank,
# padded with spaces, or too long for a double. One row of each group is read.

# The ids of `clusters`, as `find_clusters()` gives them.
warn_of_ids <- function(clusters) {
  if (is.null(clusters)) {
    return()
  }
  coded <- Filter(has_missing_codes, clusters$keys)
  if (length(coded) == 0L && !has_odd_keys(clusters, TRUE)) {
    return()
  }
  firsts <- first_rows(clusters)
  ids <- lapply(clusters$vectors, take_elements, firsts)
  is_missing <- Reduce(`|`, c(
    lapply(ids, is_empty), lapply(coded, function(id) is.na(id)[firsts])
  ))
  warn_if_missing_ids("cluster", clusters$counts[is_missing])
  for (id in ids) {
    warn_if_padded("cluster", id, "two clusters", "")
    warn_if_vast(id)
  }
}

# `with_ids()`, with the same warnings. Hashing reads every id anyway, so the
# routine is first told to decline untidy text.
with_id_warnings <- function(ids, routine) {
  given <- attr(ids, "given")
  if (has_missing_codes(given)) {
    warn_if_missing_ids("id", table(.subset(given, which(is.na(given)))))
  }
  result <- raise_if_failed(routine(replace(ids, "must_be_tidy", TRUE)))
  if (!is.null(result)) {
    return(result)
  }
  result <- with_ids(ids, routine)
  groups <- find_groups(list(ids$values), length(ids$values))
  id <- take_elements(ids$values, first_rows(groups))
  warn_if_missing_ids("id", groups$counts[is_empty(id)])
  warn_if_padded("id", id, "two ids", "")
  result
}

# The `groups` of the items of `x`. A group whose `most` is 0 gives none.
warn_of_strata <- function(groups, x = NULL, most = 1) {
  if (is.null(groups$index) || !has_odd_keys(groups, FALSE)) {
    return()
  }
  keys <- lapply(groups$vectors, take_elements, first_rows(groups))
  if (is.data.frame(x)) {
    is_blank <- Reduce(`&`, lapply(keys, is_empty)) & most > 0
    for (group in which(is_blank)) warn_if_rows_empty(x, groups, group)
  }
  for (key in keys) warn_if_padded("by", key, "two groups")
}

has_odd_keys <- function(groups, are_ids) {
  or_raise(.Call(C_has_odd_keys, groups$vectors, groups$index, are_ids)) == 1L
}

# Text in UTF-8, without white space of any kind at its ends.
trim_text <- function(text) {
  or_raise(.Call(C_trim_text, as_utf8(as.character(text))))
}

holds_text <- function(x) {
  is.character(x) || (is.factor(x) && is.character(levels(x)))
}

# Which elements of an atomic vector are missing, or are text that is blank.
is_empty <- function(x) {
  if (inherits(x, "integer64")) {
    is.na(integer64_numbers(x, TRUE))
  } else if (holds_text(x)) {
    trim_text(if (is.factor(x)) x else unclass(x)) %in% c("", NA)
  } else {
    is.na(unclass(x))
  }
}

# `counts` are the rows of each id that is missing.
warn_if_missing_ids <- function(argument, counts) {
  most <- max(counts, 0L)
  if (most > 1L) {
    warn_design(
      argument, "has missing values, which put ", describe(most),
      " items together as one ", argument,
      hint = paste(
        "Give each an id of its own, or leave those items out. Blank text",
        "counts as missing."
      )
    )
  }
}

# `result` is what two of the `values` make. Those that trim to `spared` are not
# to be joined.
warn_if_padded <- function(argument, values, result, spared = FALSE) {
  if (!holds_text(values)) {
    return()
  }
  values <- unique(comparable_text(values))
  trimmed <- trim_text(values)
  later <- anyDuplicated(trimmed, incomparables = spared)
  if (later > 0L) {
    pair <- values[c(match(trimmed[later], trimmed), later)]
    warn_design(
      argument, "has both ", describe(pair[1L]), " and ", describe(pair[2L]),
      ", which differ only in white space, but make ", result,
      hint = trim_hint(pair)
    )
  }
}

# trimws() leaves a no-break space, unless it is told otherwise.
trim_hint <- function(text) {
  text <- as_utf8(as.character(text))
  if (!all(validUTF8(text))) {
    "Read the file in its own encoding, such as Latin-1, and then trim them."
  } else if (any(trim_text(text) != trimws(text), na.rm = TRUE)) {
    paste(
      "One has a special space, such as a no-break one: remove it with",
      "trimws(..., whitespace = \"[\\\\h\\\\v]\")."
    )
  } else {
    "To join them, use trimws()."
  }
}

warn_if_vast <- function(id) {
  is_plain <- is.double(id) && !is.object(id)
  if (is_plain && any(abs(id) >= 2^53 & is.finite(id))) {
    warn_design(
      "cluster", "has numbers of 2^53 or more, where a double loses digits, ",
      "so ids that differ may have become one cluster",
      hint = "Read the ids from their file as text."
    )
  }
}

# Lines of bare commas at the end of a file are read as such rows.
warn_if_rows_empty <- function(x, groups, group) {
  rows <- which(groups$index[[1L]] == group - 1L)
  columns <- own_columns(x)
  is_unused <- function(column) {
    is.atomic(column) && is.null(dim(column)) &&
      all(is_empty(take_elements(column, rows)))
  }
  is_key <- function(column) any(vapply(groups$keys, identical, NA, column))
  has_others <- !all(vapply(columns, is_key, NA))
  if (has_others && is.null(Find(Negate(is_unused), columns))) {
    warn_design(
      "by", "is blank or missing in ", describe(length(rows)),
      if (length(rows) == 1L) " row that holds" else " rows that hold",
      " nothing else, and that is drawn from as a group",
      hint = "Drop the empty rows first: a file may end in lines of commas."
    )
  }
}
