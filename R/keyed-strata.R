# The strata of a lazy table, and the size or chance of each.
#
# A listed stratum is known by its *key*: for each of its columns, the byte FF
# and then the value's text in UTF-8. No such text holds FF, or the FE that
# stands for NULL, or the FD for a number that is not whole. Keys go to and from
# the engine as hex digits, which need no quoting.

max_lazy_strata <- 5000

# A list of the `numbers`: the chances, or if `chance` is NULL the sizes. With
# one number for all, it has the quoted columns `by`. Otherwise it has the SQL
# of a row's `key`, and the `listed` key of each number.
find_lazy_strata <- function(table, by, size, chance) {
  if (is.null(chance)) {
    given <- list(size = size)
    read <- function(groups) read_sizes(size, groups, "group", cap = TRUE)
    is_listed <- is_listing(size) || (length(by) == 1L && !is.null(names(size)))
  } else {
    given <- list(chance = chance)
    read <- function(groups) read_chances(chance, groups)
    is_listed <- is_listing(chance)
  }
  if (is_listed && length(by) > 0L) {
    return(find_listed_strata(table, by, given[[1L]], names(given), read))
  }
  numbers <- read(find_groups(NULL, 1L))
  list(numbers = numbers, by = quote_names(by, table$engine, "by"))
}

# `read` gives the number that the `given` listing has for each of some groups.
find_listed_strata <- function(table, by, given, argument, read) {
  columns <- lapply(by, find_stratum_column, table = table)
  names(columns) <- by
  key <- key_sql(table$engine, columns)
  present <- fetch_keys(table, key)
  groups <- find_groups(key_values(present, columns), length(present))
  listing <- read_listing(given, argument, groups, "group")
  if (length(listing$numbers) > max_lazy_strata) {
    abort_argument(
      argument, "can list at most ", describe(max_lazy_strata),
      " groups of a lazy table, but it has ", describe(length(listing$numbers)),
      hint = "Make a coarser key with mutate(), or sample the table in parts."
    )
  }
  # The strata that are present are matched just as they are in memory. The rest
  # may have rows by the time that the query runs.
  numbers <- c(read(groups), listed_numbers(listing, argument))
  listed <- c(present, listed_keys(listing, columns))
  is_kept <- !is.na(listed) & !duplicated(listed)
  # SQL has no empty CASE, and no row has an empty key.
  if (!any(is_kept)) {
    return(list(numbers = 0, key = key, listed = ""))
  }
  list(numbers = numbers[is_kept], key = key, listed = listed[is_kept])
}

find_stratum_column <- function(name, table) {
  column <- find_lazy_column(table, name, "by")
  if (is.na(column$kind)) {
    abort_stratum_column(name, "has the type ", describe(column$type))
  }
  column
}

abort_stratum_column <- function(name, ...) {
  abort_argument(
    "by", "must hold text, whole numbers or logicals to give each group of a ",
    "lazy table its own number, but the column ", describe(name), " ", ...,
    hint = "Make a key of one of those types with mutate()."
  )
}

key_sql <- function(engine, columns) {
  byte <- function(hex) sprintf(engine$from_hex, hex)
  parts <- vapply(columns, function(column) {
    tests <- c(fe = paste(column$name, "IS NULL"), fd = is_inexact_sql(column))
    paste(
      byte("ff"), "|| CASE",
      paste("WHEN", tests, "THEN", byte(names(tests)), collapse = " "),
      "ELSE", bytes_sql(engine, column), "END"
    )
  }, "")
  paste(parts, collapse = " || ")
}

# The keys that the table has now. If they are too many to be listed, enough of
# them to name one that is not.
fetch_keys <- function(table, key) {
  keys <- select_sql(paste("DISTINCT", key, "AS stratum"), table$query)
  query <- select_sql(
    paste(sprintf(table$engine$to_hex, "stratum"), "AS stratum"), keys,
    "LIMIT", double_digits(max_lazy_strata + 1)
  )
  tolower(as.character(DBI::dbGetQuery(table$connection, query)[[1L]]))
}

# The values that these `keys` stand for, as a vector for each of the `columns`.
key_values <- function(keys, columns) {
  texts <- lapply(keys, key_texts)
  Map(function(name, column, place) {
    column_values(name, column, vapply(texts, `[[`, "", place))
  }, names(columns), columns, seq_along(columns))
}

key_texts <- function(key) {
  starts <- seq(1L, nchar(key), 2L)
  bytes <- as.raw(strtoi(substring(key, starts, starts + 1L), 16L))
  # R's text can't hold a zero byte, so no name will match one.
  bytes[bytes == 0x00] <- as.raw(0xfd)
  vapply(split(bytes, cumsum(bytes == 0xff)), function(part) {
    if (any(part == 0xfe)) NA_character_ else rawToChar(part[-1L])
  }, "")
}

column_values <- function(name, column, text) {
  Encoding(text) <- "UTF-8"
  if (column$kind == "text") {
    return(text)
  }
  if (column$kind == "logical") {
    return(as.logical(text))
  }
  if (!all(validUTF8(text))) {
    abort_stratum_column(name, "has a fraction, or a double of 2^53 or more")
  }
  numbers <- as.double(text)
  # Digits that a double would lose stay text, which integer64 also matches.
  if (any(abs(numbers) >= 2^53, na.rm = TRUE)) text else numbers
}

# `tapply()` gives NA for a group that has no rows, which counts as 0. Any
# warning about the numbers was given when they were checked.
listed_numbers <- function(listing, argument) {
  numbers <- suppressWarnings(read_numbers(listing$numbers, argument))
  replace(numbers, is.na(numbers), 0)
}

# The key of each entry of a listing, or NA if no row could be in its stratum.
listed_keys <- function(listing, columns) {
  places <- entry_places(listing, seq_along(listing$numbers))
  parts <- Map(
    function(values, column, at) listed_part(values, column$kind)[at],
    listing$keys, columns, places
  )
  keys <- do.call(paste0, unname(parts))
  replace(keys, Reduce(`|`, lapply(parts, is.na)), NA)
}

listed_part <- function(values, kind) {
  at <- seq_len(count_entries(values))
  labels <- key_labels(values, at)
  text <- switch(kind,
    text = if (is_number(values)) number_names(values, at) else labels,
    logical = c("false", "true", "false", "true")[
      match(labels, c("FALSE", "TRUE", if (is_number(values)) 0:1))
    ],
    read_as_numbers(values, at, labels)
  )
  text <- as_utf8(text)
  hex <- vapply(text, function(one) paste(charToRaw(one), collapse = ""), "")
  parts <- paste0("ff", hex, recycle0 = TRUE)
  parts[is.na(text) | !validUTF8(text)] <- NA
  replace(parts, is.na(labels), "fffe")
}
