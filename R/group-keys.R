# An argument such as `by`, as a list of keys with an entry for each of the `n`
# items of `x`, whose columns it may name.
read_keys <- function(by, n, x, argument) {
  frame <- if (is.character(by)) find_frame(x)
  if (!is.null(frame) && names_columns(by, n, frame, argument)) {
    keys <- .subset(frame, find_columns(by, frame))
    if (!is.data.frame(x)) {
      keys <- lapply(keys, expand_runs)
      lapply(keys, check_key, n, argument, "its column")
    }
    return(keys)
  }
  read_key_values(by, n, x, argument)
}

read_key_values <- function(by, n, x, argument) {
  is_bare_list <- is.list(by) && !is.object(by)
  # Any other list with a class, such as a POSIXlt, is one key.
  keys <- if (is_bare_list) as.list(by) else find_frame(by)
  is_several <- is.null(by) || !is.null(keys)
  keys <- if (is_several) own_columns(keys) else list(by)
  if (is_several && isS4(by)) keys <- lapply(keys, expand_runs)
  hint <- if (is_bare_list && length(by) == n) {
    "A list is read as several keys. If it is one key, wrap it in list()."
  }
  for (i in seq_along(keys)) {
    subject <- if (is_several) paste("its key", i) else "it"
    key <- keys[[i]]
    check_key(key, n, argument, subject, c(hint, key_hint(key, x))[1L])
  }
  keys
}

# Whether `by` names columns. An unknown name is an error, if `by` has the wrong
# length for a key and is short enough to be a list of names.
names_columns <- function(by, n, frame, argument) {
  if (!is.character(by)) {
    return(FALSE)
  }
  known <- !is.na(find_columns(by, frame))
  if (!all(known) && length(by) != n && length(by) <= length(frame) + 1L) {
    abort_argument(
      argument, "must name columns of `x`, or have an entry for each of its ",
      describe(n), " rows, but there is no column ",
      describe(as.vector(by)[which.min(known)])
    )
  }
  all(known)
}

# `[` takes no column by an empty or missing name.
find_columns <- function(names, frame) {
  replace(match_text(names, names(frame)), names %in% c("", NA), NA)
}

check_key <- function(key, n, argument, subject, hint = key_hint(key, NULL)) {
  check_collected(key, argument)
  if (is.null(key) || !(is.atomic(key) || is.list(key)) || is_arrow(key)) {
    abort_argument(
      argument, "must be a vector or a list of vectors, but ", subject, " is ",
      describe(key),
      hint = conversion_hint(key)
    )
  }
  if (count_entries(key) != n && (is.data.frame(key) || length(key) != n)) {
    abort_argument(
      argument, "must have an entry for each of the ", describe(n),
      " items, but ", subject, " has ", describe(NROW(key)),
      hint = hint
    )
  }
}

# Whether a key is a matrix or data frame, whose entries are its rows.
is_table_key <- function(key) {
  length(dim(key)) == 2L && (is.data.frame(key) || ncol(key) != 1L)
}

count_entries <- function(key) {
  if (is_table_key(key)) nrow(key) else length(key)
}

# A matrix that has a cell for each item, and not a row, is read as a vector.
as_key <- function(key, n) {
  if (!is.null(dim(key)) && count_entries(key) != n) dim(key) <- NULL
  key
}

# Vectors that the routine can compare, and that together are equal just where
# the key is.
comparable_vectors <- function(key) {
  lapply(key_parts(key), as_comparable)
}

# Vectors that together hold a key's values. `match()` would turn a class into
# text or bare numbers, as the version of R has it, and so merge values that
# differ. So only factors, times and integer64 keep theirs.
key_parts <- function(key) {
  if (inherits(key, "POSIXlt")) {
    key <- as.POSIXct(key)
  }
  if (is_table_key(key)) {
    return(parts_of_each(key_columns(key), nrow(key)))
  }
  if (is.complex(key) && !is.object(key)) {
    complex_parts(key)
  } else if (!is.object(key) || inherits(key, kept_key_classes)) {
    list(key)
  } else if (has_method("mtfrm", .class2(key))) {
    parts_of_each(list(unclass(mtfrm(key))), length(key))
  } else {
    parts_of_each(stored_fields(key), length(key))
  }
}

# match() hashes all numbers alike whose two parts are equal. It takes any with
# an NA part, as against a NaN one, for the same.
complex_parts <- function(key) {
  parts <- list(Re(key), Im(key))
  is_na <- lapply(parts, function(part) is.na(part) & !is.nan(part))
  lapply(parts, replace, is_na[[1L]] | is_na[[2L]], NA)
}

time_classes <- c("Date", "POSIXct", "difftime")
kept_key_classes <- c("factor", "integer64", time_classes)

key_columns <- function(key) {
  if (is.data.frame(key)) {
    unname(own_columns(key))
  } else {
    lapply(seq_len(ncol(key)), function(column) key[, column])
  }
}

parts_of_each <- function(fields, n) {
  if (any(vapply(fields, count_entries, 0) != n)) {
    stop("its parts differ in length")
  }
  do.call(c, c(list(list()), lapply(unname(fields), key_parts)))
}

# The fields of a record, or the data of a vector with its slots.
stored_fields <- function(key) {
  if (is.list(key) && (is_packed(key) || is_record(key))) {
    return(unclass(key))
  }
  if (is_packed(key)) {
    return(list(if (is.raw(key)) as.character(key) else as.vector(key[])))
  }
  data <- if (isS4(key)) asS4(key, FALSE, FALSE) else key
  c(list(`attributes<-`(data, NULL)), if (isS4(key)) item_slots(key))
}

# The slots that have an entry for each element. Another slot may have that
# length by chance, but keeps it in `key[0]`.
item_slots <- function(key) {
  slots <- attributes(key)
  slots[c("class", "names", ".S3Class")] <- NULL
  none <- tryCatch(attributes(key[0L]), error = function(error) NULL)
  is_by_item <- function(name) {
    NROW(slots[[name]]) == length(key) && NROW(none[[name]]) == 0L
  }
  slots[vapply(names(slots), is_by_item, NA)]
}

as_comparable <- function(part) {
  if (compares_as_stored(part)) {
    part
  } else if (is.factor(part)) {
    as.character(part)
  } else {
    match(part, part)
  }
}

compares_as_stored <- function(key) {
  if (is.factor(key)) {
    return(!anyNA(levels(key)) && !anyDuplicated(comparable_text(levels(key))))
  }
  is_stored <- typeof(key) %in% c("logical", "integer", "double", "character")
  if (is_stored && inherits(key, c("Date", "difftime"))) {
    # Some versions of R compare these as text, which can hide a fraction.
    return(all(unclass(key) == trunc(unclass(key)), na.rm = TRUE))
  }
  is_stored
}

# The entries `at` of a key, as text.
key_labels <- function(key, at) {
  by_row <- function(...) paste("that of row", at)
  if (is_table_key(key)) {
    by_row()
  } else if (inherits(key, "integer64")) {
    integer64_digits(.subset(key, at))
  } else if (is_labelled(key)) {
    as.character(.subset(key, at))
  } else {
    tryCatch(as.character(take_elements(key, at)), error = by_row)
  }
}
