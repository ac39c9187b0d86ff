# The numbers that `along` gives `n` items, as the routine reads them, or NULL.
# `x` has those items, and `along` may name its column.
read_along <- function(along, n, x, has_clusters) {
  if (is.null(along)) {
    return(NULL)
  }
  frame <- if (is.character(along) && length(along) == 1L) find_frame(x)
  if (!is.null(frame)) {
    place <- find_columns(along, frame)
    if (is.na(place)) {
      abort_argument(
        "along", "must name a column of `x`, but there is no column ",
        describe(as.vector(along))
      )
    }
    along <- expand_runs(.subset2(frame, place))
  }
  check_collected(along, "along")
  if (inherits(along, "POSIXlt")) along <- as.POSIXct(along)
  along <- as_values(without_labels(along))
  if (!has_order(along)) abort_along(along, has_clusters)
  if (length(along) != n) {
    abort_argument(
      "along", "must have a value for each of the ", describe(n),
      " items, but it has ", describe(length(along)),
      hint = key_hint(along, x)
    )
  }
  along
}

# Labelled numbers as bare ones. A code for a missing value becomes NA.
without_labels <- function(x) {
  if (!is_only_labelled(x) || is.character(x)) {
    return(x)
  }
  numbers <- as.vector(unclass(x))
  if (has_missing_codes(x)) replace(numbers, is.na(x), NA) else numbers
}

# Whether `x` stores numbers that sort as it does.
has_order <- function(x) {
  classes <- setdiff(oldClass(x), "AsIs")
  known <- c("integer64", "ordered", "ITime", "Period", time_classes)
  typeof(x) %in% weight_types && !is_packed(x) && (
    length(classes) == 0L || any(classes %in% known) ||
      (is.factor(x) && nlevels(x) <= 2L)
  )
}

abort_along <- function(along, has_clusters) {
  abort_argument(
    "along", "must hold numbers, logicals, dates, times, or a factor that is ",
    "ordered or has two levels, but it is ",
    if (is.factor(along)) {
      paste("a factor of", describe(nlevels(along)), "levels")
    } else if (is.character(along)) {
      "text"
    } else {
      describe(along)
    },
    hint = if (is.data.frame(along) || !is.null(conversion_hint(along))) {
      numbers_hint(along)
    } else if (inherits(along, "Surv")) {
      "Give its status as `by`, and its time as `along`."
    } else if (is.numeric(unclass(along)) && !is.factor(along)) {
      "Convert it with as.numeric()."
    } else if (has_clusters) {
      "Convert it to a logical or an ordered factor."
    } else {
      "To stratify by categories, use `by`."
    }
  )
}
