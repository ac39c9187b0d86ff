# Matches the values of a key with those that a table of sizes lists.

# Codes for the `rows` of `key`, followed by codes for `listed`, that are equal
# just where the values are. `ambiguous` is called on a name that fits several.
code_values <- function(key, rows, listed, ambiguous) {
  if (!is_text(key) && !is_text(listed)) {
    codes <- code_stored(key, rows, listed)
    if (!is.null(codes)) {
      return(codes)
    }
  }
  if (is_plain_text(key) && is_plain_text(listed)) {
    return(number_rows(list(join_values(take_elements(key, rows), listed))))
  }
  own <- number_rows(lapply(comparable_vectors(key), take_elements, rows))
  distinct <- rows[first_places(own, max(own, 0L))]
  names <- key_labels(listed, seq_len(count_entries(listed)))
  found <- if (is_plain_text(listed) && are_exact_as_text(key, distinct)) {
    match(read_numbers(names), key[distinct])
  } else {
    match_names(names, listed, key, distinct, ambiguous)
  }
  c(own, replace(found, is.na(found), -number_rows(list(names[is.na(found)]))))
}

# For each of the `names` of `listed`, its place among the `distinct` rows.
match_names <- function(names, listed, key, distinct, ambiguous) {
  labels <- comparable_text(key_labels(key, distinct))
  found <- match_once(comparable_text(names), labels)
  left <- which(is.na(found))
  if (length(left) > 0L && (is_number(key) || is_number(listed))) {
    found[left] <- match_once(
      read_as_numbers(listed, left, names[left]),
      read_as_numbers(key, distinct, labels), NA
    )
  }
  unclear <- is_shared(labels) & !seq_along(labels) %in% found
  if (any(unclear)) ambiguous(labels[which.max(unclear)])
  found
}

# Whether these rows are numbers that survive conversion to text and back. They
# are then matched as numbers, which skips the slowest step.
are_exact_as_text <- function(key, rows) {
  if (is.object(key) || !is_number(key)) {
    return(FALSE)
  }
  numbers <- key[rows]
  isTRUE(all(numbers == trunc(numbers) & abs(numbers) < 1e15))
}

is_text <- function(x) is.factor(x) || (is.character(x) && !is_table_key(x))

is_plain_text <- function(x) is_text(x) && (is.factor(x) || !is.object(x))

is_number <- function(x) is.numeric(x) && !is_table_key(x) && !is_packed(x)

is_shared <- function(x) duplicated(x) | duplicated(x, fromLast = TRUE)

# `match()`, but for the values that `table` has more than once.
match_once <- function(x, table, incomparables = NULL) {
  found <- match(x, table, incomparables = incomparables)
  replace(found, which(is_shared(table)[found]), NA)
}

# Text that is equal just where numbers are, of whatever type.
number_names <- function(x, at) {
  if (inherits(x, "integer64")) {
    return(integer64_digits(.subset(x, at)))
  }
  double_digits(.subset(x, at))
}

# The same for the entries `at` of any key, whose labels are `text`. Plain
# digits may be more than a double holds.
read_as_numbers <- function(x, at, text) {
  if (is_number(x)) {
    return(number_names(x, at))
  }
  names <- number_names(read_numbers(text), seq_along(text))
  is_plain <- grepl("^-?[1-9][0-9]*$", text, useBytes = TRUE)
  replace(names, is_plain, text[is_plain])
}

# The codes from the stored values, or NULL if the two are of different kinds.
code_stored <- function(key, rows, listed) {
  own <- stored_values(key)
  theirs <- stored_values(listed)
  if (!identical(own$kind, theirs$kind)) {
    return(NULL)
  }
  own <- lapply(own$parts, take_elements, rows)
  if (length(own) == length(theirs$parts)) {
    number_rows(lapply(Map(join_values, own, theirs$parts), as_comparable))
  }
}

stored_values <- function(x) {
  if (inherits(x, "POSIXlt")) x <- as.POSIXct(x)
  time <- time_classes[inherits(x, time_classes, which = TRUE) > 0L]
  if (length(time) > 0L) {
    numbers <- if (time[[1L]] == "difftime") as.double(x, "secs") else x
    return(list(kind = time, parts = list(as.vector(unclass(numbers)))))
  }
  parts <- key_parts(x)
  is_simple <- length(parts) == 1L && is.atomic(x) && !is_packed(x)
  list(kind = if (!is_simple) class(x), parts = parts)
}

join_values <- function(own, theirs) {
  both <- list(own, theirs)
  if (any(vapply(both, inherits, NA, "integer64"))) {
    both <- lapply(both, function(x) number_names(x, seq_along(x)))
  }
  do.call(c, lapply(both, function(x) {
    if (is.factor(x)) as.character(x) else unclass(x)
  }))
}
