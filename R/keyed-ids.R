# The `id` of `n` items, which is one key. `x` has those items. The attribute
# `given` keeps its class.
find_ids <- function(id, n, x) {
  keys <- if (is.null(id)) list(id) else read_keys(id, n, x, "id")
  if (length(keys) != 1L) abort_several_ids(length(keys))
  ids <- read_ids(keys[[1L]])
  if (length(ids$values) != n) abort_several_ids(NCOL(ids$values))
  structure(ids, given = keys[[1L]])
}

abort_several_ids <- function(count) {
  abort_argument(
    "id", "must be one key, but it has ", describe(count),
    hint = if (count > 1L) "Paste them into one, with a separator."
  )
}

# Ids as the routines take them.
read_ids <- function(id) {
  check_collected(id, "id")
  # A file with no rows is read as logical columns.
  if (identical(id, logical())) id <- character()
  if (is_only_labelled(id)) id <- unclass(asS4(id, FALSE, FALSE))
  is_plain <- !is.object(id) && (is.character(id) || is.numeric(id))
  is_known <- (is.factor(id) && is.character(levels(id))) ||
    (inherits(id, "integer64") && is.double(id))
  if (!is_plain && !is_known) {
    abort_argument(
      "id", "must hold text, a factor or whole numbers, but it is ",
      if (is.vector(id)) paste("of type", typeof(id)) else describe(id),
      hint = id_hint(id)
    )
  }
  list(
    values = id, labels = if (is.factor(id)) levels(id),
    is_utf8 = native_reading() == "UTF-8", must_be_tidy = FALSE
  )
}

id_hint <- function(id) {
  if (is.null(id)) {
    "A misspelled column would be NULL."
  } else if (is.atomic(id)) {
    "Convert it to the text or the numbers that stand for it."
  }
}

# Whether `id` has a class that only labels its text or numbers. Any other class
# of numbers, such as a date, gives them a meaning and a text of its own.
is_only_labelled <- function(id) {
  labels <- c("AsIs", "haven_labelled", "haven_labelled_spss", "labelled")
  storage <- c("vctrs_vctr", "double", "integer", "numeric")
  if (!is.object(id) || !is.atomic(id) || is_packed(id)) {
    return(FALSE)
  }
  is.character(id) ||
    (inherits(id, labels) && all(oldClass(id) %in% c(labels, storage)))
}

# The result of `routine`, a function of `ids` that declines if it can't read
# one. Text is converted only then, since that takes a copy of it.
with_ids <- function(ids, routine) {
  result <- raise_if_failed(routine(ids))
  text <- if (is.null(ids$labels)) "values" else "labels"
  if (is.null(result) && is.character(ids[[text]])) {
    ids[[text]] <- with_memory_errors(as_utf8(ids[[text]]))
    result <- raise_if_failed(routine(ids))
  }
  if (is.null(result)) abort_id(ids) else result
}

abort_id <- function(ids) {
  at <- or_raise(.Call(C_first_bad_id, ids))
  values <- ids$values
  if (!is.null(ids$labels)) {
    values <- ids$labels[match(unclass(values), seq_along(ids$labels))]
  }
  value <- .subset2(values, at)
  rule <- if (is.na(value) || inherits(values, "integer64")) {
    "not be missing"
  } else if (is.character(value)) {
    "be valid text"
  } else if (!is.finite(value) || value != trunc(value)) {
    "be whole"
  } else {
    "be text or integer64 from 2^53 on, where a double loses digits"
  }
  abort_element("id", rule, values, at)
}
