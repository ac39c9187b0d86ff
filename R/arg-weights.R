weight_types <- c("logical", "integer", "double")

# Weights for a population of `n`, or NULL. Their values are checked in the
# compiled code's first pass over them, which reports to the functions below.
check_prob <- function(prob, n, hint = NULL, where = NULL) {
  if (is.null(prob)) {
    return(NULL)
  }
  prob <- read_weights(prob, where)
  if (length(prob) != trunc(n)) {
    abort_argument(
      "prob", "must have a weight for each of the ", describe(trunc(n)),
      " items, but its length is ", describe(length(prob)),
      hint = hint
    )
  }
  prob
}

# A vector that the compiled code reads in place: logical, integer, double or
# integer64. Like base R, it also takes text, and lists of single numbers.
read_weights <- function(prob, where = NULL, most = .Machine$integer.max) {
  check_collected(prob, "prob")
  if (is.pairlist(prob) && !is.null(prob)) {
    prob <- as.list(prob)
  }
  if (is.list(prob) && !inherits(prob, "POSIXlt") && all(lengths(prob) == 1L)) {
    prob <- unclass_factors(prob, "prob")
    prob <- vapply(prob, read_numbers, 0, argument = "prob", USE.NAMES = FALSE)
  }
  warn_factor(prob, "prob")
  if (!typeof(prob) %in% weight_types || is_packed(prob)) {
    prob <- check_numbers(prob, "prob", 0, .Machine$double.xmax, where)
  }
  if (length(prob) > most) {
    abort_argument(
      "prob", "must have at most 2^31 - 1 weights, but its length is ",
      describe(length(prob))
    )
  }
  as_values(prob)
}

# A list with its factors as their codes, for one warning in all.
unclass_factors <- function(list, argument) {
  factors <- which(vapply(list, is.factor, NA))
  if (length(factors) == 0L) {
    return(list)
  }
  warn_factor(list[[factors[1L]]], argument)
  replace(as.list(list), factors, lapply(list[factors], unclass))
}

# The same weights as plain doubles.
weights_as_doubles <- function(prob) {
  if (inherits(prob, "integer64")) {
    integer64_numbers(prob, outward = FALSE)
  } else {
    as.double(unclass(prob))
  }
}

abort_weight <- function(prob, element, where = NULL) {
  weight <- .subset2(prob, element)
  if (inherits(prob, "integer64")) oldClass(weight) <- "integer64"
  value <- weights_as_doubles(weight)
  rule <- if (is.na(value)) {
    "not be missing"
  } else if (value < 0) {
    "not be negative"
  } else {
    "be finite"
  }
  hint <- if (isTRUE(value < 0)) log_hint(prob)
  abort_element("prob", rule, prob, element, where, hint)
}

no_replacement <- " when `replace = FALSE`"

# `where` names the part of `prob` that has only `positive` positive weights.
abort_too_few <- function(positive, where = NULL, argument = "size",
                          rule = no_replacement, hint = NULL) {
  if (positive == 0) {
    abort_argument(
      "prob", "must have a positive weight, but it has none",
      if (!is.null(where)) " in ", where,
      hint = hint
    )
  }
  abort_argument(
    argument, if (argument == "size") "must be" else "must give",
    " at most the number of positive weights in `prob`", rule, ", but there ",
    if (positive == 1) "is" else "are", " only ", describe(positive),
    if (!is.null(where)) " in ", where,
    hint = hint
  )
}
