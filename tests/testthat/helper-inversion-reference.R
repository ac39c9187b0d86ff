# Exact inversion as docs/streams.md defines it, in exact rationals. `index` is
# the generator's index(n).

# The item of a uniform whose first digit is `digit`, in base `base`. `item_at`
# gives the item that holds a point from 0 to 1, and `end_of` where one ends.
reference_invert <- function(digit, base, item_at, end_of, index) {
  width <- 1 / gmp::as.bigq(base)
  low <- gmp::as.bigq(digit) * width
  repeat {
    item <- item_at(low)
    if (low + width <= end_of(item)) {
      return(as.numeric(item))
    }
    width <- width / 65536
    low <- low + (index(65536) - 1) * width
  }
}

invert_equal <- function(n, digit, base, index = reference_index) {
  n <- gmp::as.bigz(n)
  item_at <- function(point) rational_floor(point * n) + 1
  reference_invert(digit, base, item_at, \(item) gmp::as.bigq(item, n), index)
}

invert_weights <- function(weights, digit, base, index = reference_index) {
  if (inherits(weights, "integer64")) {
    weights <- gmp::as.bigz(as.character(weights))
  }
  ends <- cumsum(gmp::as.bigq(weights))
  ends <- ends / ends[length(ends)]
  item_at <- function(point) sum(ends <= point) + 1
  reference_invert(digit, base, item_at, \(item) ends[item], index)
}

reference_coupled <- function(n, size, replace, prob = NULL, rng = NULL) {
  index <- index_of(rng)
  drawn <- numeric()
  for (turn in seq_len(size)) {
    digit <- index(2^53) - 1
    gone <- if (!replace) drawn
    if (is.null(prob)) {
      item <- invert_equal(n - length(gone), digit, 2^53, index)
      for (earlier in sort(gone)) item <- item + (earlier <= item)
    } else {
      weights <- if (is.matrix(prob)) prob[turn, ] else replace(prob, gone, 0L)
      item <- invert_weights(weights, digit, 2^53, index)
    }
    drawn <- c(drawn, item)
  }
  if (n <= .Machine$integer.max) as.integer(drawn) else drawn
}

# The C header's first digit, and its base.
reference_first_digit <- function(kind = RNGkind()[1L]) {
  u <- stats::runif(1L)
  switch(kind,
    "Mersenne-Twister" = c(floor(u * 2^32), 2^32),
    "L'Ecuyer-CMRG" = c(round(u * 4294967088) - 1, 4294967087),
    c(floor(u * 2^25), 2^25)
  )
}

reference_header_below <- function(n) {
  vapply(n, function(n) {
    first <- reference_first_digit()
    invert_equal(n, first[[1L]], first[[2L]]) - 1
  }, 0)
}

reference_header_pick <- function(prob, size = 1) {
  replicate(size, {
    first <- reference_first_digit()
    invert_weights(prob, first[[1L]], first[[2L]]) - 1
  })
}
