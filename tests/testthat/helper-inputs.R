# Random inputs for the property tests.

pick <- function(...) list(...)[[base::sample(...length(), 1L)]]

any_weights <- function(n) {
  pick(
    runif(n), exp(runif(n, -600, 600)), base::sample(9L, n, TRUE),
    bit64::as.integer64(base::sample(9L, n, TRUE))
  )
}

any_shares <- function() {
  k <- pick(2, 3, 5)
  pick(
    rep(0.1, k), base::sample(0:4, k, TRUE) + c(1, 0, 0, 0, 0)[1:k], runif(k),
    c(0.6, 0.2, 0.2), 2^runif(k, -1074, 1023), c(0, 7, 0, 7), c(0, 1)
  )
}
