# Why the compiled code declined a table of counts, which is read as in
# counts-tables.R.

abort_counts <- function(table, design) {
  at <- or_raise(.Call(C_first_bad_count, table$cells, design$replace))
  if (at > 0) abort_cell(table, at, design$replace)
  counts <- weights_as_doubles(table$cells)
  if (design$replace) {
    totals <- population_sums(table, as.double(counts > 0))
    refuse_populations(
      table, totals > .Machine$integer.max, "at most 2^31 - 1 positive weights"
    )
    refuse_populations(
      table, totals == 0 & design$amounts > 0 & !design$cap,
      "a positive weight", "has none",
      hint = c(
        log_hint(counts), "With `cap = TRUE`, such a population gives zeros."
      )
    )
  } else {
    check_totals(table, snap(counts), design)
  }
  abort_internal("a table was declined for no reason")
}

check_totals <- function(table, counts, design) {
  # Sum in two halves, because 2^53 + 1 rounds to 2^53.
  high <- population_sums(table, counts %/% 2^26)
  low <- population_sums(table, counts %% 2^26)
  refuse_populations(
    table, (high - 2^27) * 2^26 + low > 0, "a total of at most 2^53"
  )
  totals <- high * 2^26 + low
  is_short <- totals < design$amounts & !design$thins & !design$cap
  if (!any(is_short)) {
    return()
  }
  first <- which.max(is_short)
  abort_argument(
    "size", "must ask for no more than there is", no_replacement, ", but it ",
    "asks for ", describe(design$amounts[min(first, length(design$amounts))]),
    " of the ", describe(totals[[first]]), " in ",
    describe_population(table, first), count_others(table, is_short, "short"),
    hint = paste0(
      if (!is.null(table$margin)) {
        paste0("To compare at one depth, drop the shallow ", table$noun, "s. ")
      },
      "With `cap = TRUE`, such a population gives all that it has."
    )
  )
}

# The error for the first population that `breaks` the `rule` of what it must
# have.
refuse_populations <- function(table, breaks, rule, fault = "has more",
                               hint = NULL) {
  if (!any(breaks)) {
    return()
  }
  is_one <- is.null(table$margin)
  abort_argument(
    "x", "must have ", rule, if (!is_one) paste(" in each", table$noun),
    ", but ",
    if (is_one) "it" else describe_population(table, which.max(breaks)), " ",
    fault, count_others(table, breaks, "like it"),
    hint = hint
  )
}

count_others <- function(table, breaks, state) {
  # `breaks` may have one element for all the populations.
  others <- sum(breaks) * (table$populations / length(breaks)) - 1
  if (others > 0) {
    paste0(
      ", and ", describe(others), " other ", table$noun,
      if (others == 1) " is " else "s are ", state
    )
  }
}

population_sums <- function(table, cells) {
  if (is.null(table$margin) || length(cells) == 0L) {
    sum(cells)
  } else if (is.null(table$starts)) {
    sums <- if (table$margin == 1L) .rowSums else .colSums
    sums(cells, table$dim[[1L]], table$dim[[2L]])
  } else {
    lengths <- diff(table$starts)
    owners <- rep.int(seq_along(lengths), lengths)
    replace(as.double(lengths), lengths > 0L, rowsum(cells, owners, FALSE))
  }
}

abort_cell <- function(table, at, is_weight) {
  cell <- .subset2(table$cells, at)
  is_long <- inherits(table$cells, "integer64")
  value <- if (is_long) integer64_numbers(cell, TRUE) else as.double(cell)
  most <- if (is_weight || value %in% Inf) {
    .Machine$double.xmax
  } else {
    max_population
  }
  is_fraction <- first_outside(value, 0, most) == 0
  rule <- if (is_fraction) {
    "hold whole counts"
  } else if (is.na(value)) {
    "not be missing"
  } else {
    broken_rule(value, 0, most)
  }
  abort_argument(
    "x", "must ", rule, ", but ", describe_cell(table, at), " is ",
    if (is_long) integer64_digits(cell) else describe(cell),
    hint = if (is_fraction) {
      "The table may have been normalized: sample the raw counts instead."
    } else if (is_weight && isTRUE(value < 0)) {
      log_hint(table$cells)
    }
  )
}

describe_cell <- function(table, at) {
  if (is.null(table$margin)) {
    return(describe_place("element", table$names[[1L]], at))
  }
  if (is.null(table$starts)) {
    rows <- table$dim[[1L]]
    place <- c((at - 1) %% rows, (at - 1) %/% rows) + 1
  } else {
    place <- rep(table$kinds[[at]] + 1, 2L)
    place[table$margin] <- findInterval(at - 1, table$starts)
  }
  paste0(
    "the cell in ", describe_place("row", table$names[[1L]], place[[1L]]),
    " and ", describe_place("column", table$names[[2L]], place[[2L]])
  )
}

describe_population <- function(table, number) {
  if (is.null(table$margin)) {
    return("`x`")
  }
  describe_place(table$noun, table$names[[table$margin]], number)
}

# Such as `row 2`, or `row 2 ("b")`.
describe_place <- function(noun, names, number) {
  name <- names[number]
  has_name <- length(name) == 1L && !is.na(name) && nzchar(name)
  paste0(
    noun, " ", describe(number),
    if (has_name) paste0(" (", describe(as.character(name)), ")")
  )
}
