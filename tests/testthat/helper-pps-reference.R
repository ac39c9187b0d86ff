# The streams of docs/streams.md for inclusion proportional to size, for one
# stratum, in exact rationals. `index` is the generator's index(n).

pps_methods <- c("randomized", "systematic", "sampford", "poisson")

reference_inclusion <- function(prob, size) {
  weights <- gmp::as.bigq(prob)
  size <- gmp::as.bigq(size)
  chances <- weights * 0
  open <- which(weights > 0)
  while (length(open) > 0L) {
    chances[open] <- size * weights[open] / sum(weights[open])
    certain <- open[chances[open] >= 1]
    if (length(certain) == 0L) {
      break
    }
    chances[certain] <- 1
    size <- size - length(certain)
    open <- setdiff(open, certain)
  }
  chances
}

reference_expected_hits <- function(prob, size) {
  weights <- gmp::as.bigq(prob)
  if (size == 0) weights * 0 else weights * size / sum(weights)
}

# The chances, and the phantom's after them if they need one.
with_phantom <- function(chances) {
  sum <- sum(chances)
  lack <- -gmp::as.bigz(-sum) - sum
  if (lack > 0) c(chances, lack) else chances
}

# A new uniform, as a function that tells whether it is below `x`.
reference_uniform <- function(index) {
  width <- gmp::as.bigq(1, 65536)
  low <- width * (index(65536) - 1)
  function(x) {
    while (low < x && x < low + width) {
      width <<- width / 65536
      low <<- low + width * (index(65536) - 1)
    }
    low < x
  }
}

reference_coins <- function(chances, index) {
  toss <- function(i) reference_uniform(index)(chances[i])
  vapply(seq_along(chances), toss, NA)
}

reference_walk <- function(lengths, index) {
  is_below <- reference_uniform(index)
  ends <- cumsum(lengths)
  taken <- integer()
  for (i in seq_along(ends)) {
    while (is_below(ends[i] - length(taken))) taken <- c(taken, i)
  }
  taken
}

# Step 4 of Sampford's method.
reaches_goal <- function(q, least, wins, losses, index) {
  j <- least
  f <- least %/% (q - 1)
  while (j != wins || f != losses) {
    if (f < losses && (j == wins || (f + 1) * (q - 1) <= j + 1)) {
      fraction <- c(j + f + 1, q * (f + 1))
      f <- f + 1
    } else if (j < wins) {
      fraction <- c((q - 1) * (j + f + 1), q * (j + 1))
      j <- j + 1
    } else {
      fraction <- c(q * f, j + f)
      f <- f - 1
    }
    if (index(fraction[2L]) > fraction[1L]) {
      return(FALSE)
    }
  }
  TRUE
}

reference_sampford <- function(chances, index) {
  m <- as.double(sum(chances))
  powers <- 2^(1:22)
  least_for <- function(q) max(0, m - 1 - sum(chances > 1 - 1 / q))
  q <- powers[which.max(vapply(powers, least_for, 0) / powers)]
  heavy <- chances > 1 - 1 / q
  coins <- chances / ifelse(heavy, 1, 1 - 1 / q)
  margins <- gmp::as.bigq(1, 2) - abs(chances - gmp::as.bigq(1, 2))
  repeat {
    leader <- reference_walk(margins / sum(margins), index)
    if (reference_coins(margins[leader], index)) {
      next
    }
    others <- seq_along(chances)[-leader]
    winners <- others[reference_coins(coins[others], index)]
    candidates <- winners[!heavy[winners]]
    wins <- m - 1 - sum(heavy[winners])
    losses <- length(candidates) - wins
    if (
      min(wins, losses) >= 0 &&
        reaches_goal(q, least_for(q), wins, losses, index)
    ) {
      kept <- reference_sample(length(candidates), wins, FALSE, index)
      return(c(leader, winners[heavy[winners]], candidates[kept]))
    }
  }
}

reference_pps <- function(prob, size, method, index = reference_index,
                          repeats = FALSE) {
  chances <- if (repeats) {
    reference_expected_hits(prob, size)
  } else {
    reference_inclusion(prob, size)
  }
  certain <- if (!repeats) which(chances == 1)
  open <- setdiff(which(chances > 0), certain)
  if (method == "randomized") {
    open <- open[reference_sample(length(open), length(open), FALSE, index)]
  }
  drawn <- if (length(open) > 0L) {
    switch(
      method,
      randomized = ,
      systematic = reference_walk(chances[open], index),
      poisson = which(reference_coins(chances[open], index)),
      sampford = reference_sampford(with_phantom(chances[open]), index)
    )
  }
  sort(c(certain, open[drawn[drawn <= length(open)]]))
}

# The chance of each pair, by a sum over whole samples.
reference_pairs <- function(prob, size, method) {
  chances <- reference_inclusion(prob, size)
  samples <- switch(
    method,
    systematic = systematic_samples(chances),
    sampford = sampford_samples(with_phantom(chances))
  )
  both <- function(i, j) {
    holds <- vapply(samples$sets, function(set) all(c(i, j) %in% set), NA)
    as.double(sum(samples$odds * holds) / sum(samples$odds))
  }
  outer(seq_along(prob), seq_along(prob), Vectorize(both))
}

# Between two cuts, every start gives the same sample.
systematic_samples <- function(chances) {
  ends <- c(gmp::as.bigq(0), cumsum(chances))
  cuts <- sort(unique(c(ends - gmp::as.bigz(ends), gmp::as.bigq(1))))
  starts <- cuts[-length(cuts)]
  sets <- lapply(seq_along(starts), function(i) {
    which(diff(as.double(-gmp::as.bigz(starts[i] - ends))) > 0)
  })
  list(sets = sets, odds = cuts[-1L] - starts)
}

sampford_samples <- function(chances) {
  sets <- utils::combn(length(chances), as.double(sum(chances)), NULL, FALSE)
  odds <- lapply(sets, function(set) {
    prod(chances[set]) * prod(1 - chances[-set]) * sum(1 - chances[set])
  })
  list(sets = sets, odds = do.call(c, odds))
}
