# The streams of docs/streams.md for counts, in exact rationals. `index` is the
# generator's index(n).

# `cumulated(k)` is the chance of the values up to `k`.
reference_pick <- function(cumulated, index) {
  is_below <- reference_uniform(index)
  k <- 0
  while (!is_below(cumulated(k))) k <- k + 1
  k
}

# A draw from the chances `f(k)` on `0:most`.
reference_draw <- function(f, most, mode, spread, index) {
  mode <- as.double(rational_floor(mode))
  if (mode < 32) {
    sums <- cumsum(f(0:min(most, 90)))
    return(reference_pick(function(k) sums[k + 1], index))
  }
  width <- (floor(sqrt(3 * floor(spread(mode)))) + 6) %/% 4
  repeat {
    j <- reference_pick(function(j) max((j + 1) / 4 * (j < 2), 1 - 2^-j), index)
    t <- reference_part(2 * width, index)
    d <- j * width + t %/% 2
    k <- if (t %% 2 == 0) mode + d else mode - 1 - d
    if (k %in% 0:most &&
      reference_uniform(index)(2^max(0, j - 2) * f(k) / f(mode))) {
      return(k)
    }
  }
}

reference_part <- function(count, index) {
  reference_pick(function(t) gmp::as.bigq(t + 1, count), index)
}

reference_binomial <- function(n, p, index) {
  p <- gmp::as.bigq(p)
  if (p > 1 / 2) {
    return(n - reference_binomial(n, 1 - p, index))
  }
  if (n == 0 || p == 0) {
    return(0)
  }
  f <- function(k) gmp::chooseZ(n, k) * p^k * (1 - p)^(n - k)
  spread <- function(m) (m + 1) * (n - m) / (n + 1)
  reference_draw(f, n, (n + 1) * p, spread, index)
}

reference_hypergeometric <- function(white, black, drawn, index) {
  total <- white + black
  if (white > black) {
    return(drawn - reference_hypergeometric(black, white, drawn, index))
  }
  if (2 * drawn > total) {
    return(white - reference_hypergeometric(white, black, total - drawn, index))
  }
  if (min(white, drawn) == 0) {
    return(0)
  }
  f <- function(k) {
    gmp::chooseZ(white, k) * gmp::chooseZ(black, drawn - k) /
      gmp::chooseZ(total, drawn)
  }
  mode <- gmp::as.bigq((white + 1) * (drawn + 1), total + 2)
  spread <- function(m) (m + 1) * (black - drawn + m + 1) / (total + 2)
  reference_draw(f, min(white, drawn), mode, spread, index)
}

reference_rarefy <- function(x, size, index) {
  if (sum(x) <= 256 * sum(x > 0)) {
    members <- min(size, sum(x) - size)
    is_drawn <- reference_set(sum(x), members, index) == (members == size)
    return(as.double(tabulate(rep(seq_along(x), x)[is_drawn], length(x))))
  }
  for (i in seq_along(x)) {
    x[i] <- reference_hypergeometric(x[i], sum(x[-(1:i)]), size, index)
    size <- size - x[i]
  }
  x
}

reference_set <- function(total, members, index) {
  set <- logical(total)
  digits <- (64 * members) %/% total %/% 2^(0:5) %% 2
  for (digit in digits[cumsum(digits) > 0]) {
    words <- replicate(ceiling(total / 32), index(2^32) - 1)
    bits <- rep(words, each = 32) %/% 2^(0:31) %% 2 == 1
    set <- if (digit == 1) set | bits[1:total] else set & bits[1:total]
  }
  while (sum(set) != members) set[index(total)] <- sum(set) < members
  set
}

reference_multinomial <- function(x, size, index) {
  places <- which(x > 0)
  weights <- x[places]
  if (length(places) > 1L && size <= 16 * length(places)) {
    drawn <- if (all(weights == weights[1L])) {
      reference_sample(length(places), size, TRUE, index)
    } else {
      reference_weighted(weights, size, TRUE, index)
    }
    return(as.double(tabulate(places[drawn], length(x))))
  }
  rest <- sum(gmp::as.bigq(weights))
  for (i in places) {
    weight <- gmp::as.bigq(x[i])
    x[i] <- reference_binomial(size, weight / rest, index)
    size <- size - x[i]
    rest <- rest - weight
  }
  x
}

# Expects two functions of a generator object or NULL, and of its index(n), to
# agree on every kind of generator.
expect_follows <- function(ours, reference) {
  theirs <- function(rng) reference(index_of(rng))
  for (kind in all_kinds[c(2:3, 6L, 8L)]) {
    local_generator(kind)
    expect_same_stream(ours(NULL), theirs(NULL), kind)
  }
  local_generator()
  expect_same_draws(ours, theirs)
}

# The p-value of Pearson's test that `draws` have the law of the distribution
# function `cdf`, in bins that end at `cuts`.
fit_cdf <- function(draws, cdf, cuts) {
  bins <- findInterval(draws, cuts, left.open = TRUE) + 1L
  fit(bins, diff(c(0, cdf(cuts), 1)))
}
