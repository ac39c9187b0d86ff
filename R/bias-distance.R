# The total variation distance between `size` independent draws by
# multiply-and-floor and as many fair ones. `bias` describes one draw.
#
# A value has one of two probabilities, so the number of favored draws is a
# sufficient statistic, and the distance is that between two binomials.
sample_distance <- function(bias, size) {
  gap <- bias$total_variation
  # Counting the other draws gives the same distance. Count the rarer kind,
  # because a probability near 1 has lost the digits of its complement.
  favored <- bias$n_favored / bias$n
  unfavored <- (bias$n - bias$n_favored) * bias$p_min
  low <- pmin(favored, unfavored)
  distance <- numeric(length(gap))
  biased <- gap > 0 & size > 0
  distance[biased] <- binomial_distance(size, low[biased], gap[biased])
  distance
}

# The total variation distance between two binomials with `size` trials, whose
# probabilities are `low` and `low + gap`.
binomial_distance <- function(size, low, gap) {
  high <- low + gap
  # The log-likelihood ratio gains this for a success, and loses this for a
  # failure. From `count` successes on, it is positive.
  gain <- log1p(gap / low)
  loss <- log1p(gap / (1 - high))
  count <- floor(size * loss / (gain + loss)) + 1

  # The probability of at least `count` successes is a beta distribution
  # function of the probability of one.
  rest <- size - count + 1
  difference <- stats::pbeta(high, count, rest) - stats::pbeta(low, count, rest)

  # A small difference has lost digits to cancellation. But the density is then
  # nearly flat between the two probabilities, and three-point Gauss-Legendre
  # quadrature integrates it to eight digits.
  density <- function(node) {
    stats::dbeta(low + gap * (1 + node) / 2, count, rest)
  }
  node <- sqrt(3 / 5)
  integral <- gap * (5 * density(-node) + 8 * density(0) + 5 * density(node)) /
    18
  ifelse(difference < 0.1, integral, difference)
}
