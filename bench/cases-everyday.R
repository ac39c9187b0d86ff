# The calls that people write most: from a range or another vector, and by a few
# weights.

everyday_setup <- quote({
  x <- runif(100)
  w <- runif(10)
  abc <- c("a", "b", "c")
  gibbs <- load_gibbs()
})

# `call` at three sizes `k`. The `target` is for the larger two, and `first` for
# the least. The peer is dqrng, or base R if there are weights.
everyday_case <- function(call, target, first = NA) {
  call <- substitute(call)
  peer <- if (length(call) > 4L) "base" else "dqrng"
  Map(c(1e3, 3e4, 1e6), c(first, target, target), f = function(k, target) {
    by <- function(name) {
      do.call(substitute, list(call, list(sample = as.name(name), k = k)))
    }
    label <- paste0("`", deparse1(call), "`, k = ", k)
    peers <- stats::setNames(list(by(paste0(peer, "_sample"))), peer)
    bench_case(label, by("our_sample"), peers, target)
  })
}

everyday_cases <- c(
  everyday_case(sample(1:6, k, TRUE), 3.5, first = 1.7),
  everyday_case(sample(1:k, k, TRUE), 3.5),
  everyday_case(sample(1:k), 2.5),
  everyday_case(sample(1:(10 * k), k), 2),
  everyday_case(sample(x, k, TRUE), 2.5),
  everyday_case(sample(letters, k, TRUE), 1.5),
  everyday_case(sample(0:1, k, TRUE, c(0.7, 0.3)), 5),
  everyday_case(sample(1:10, k, TRUE, w), 5),
  everyday_case(sample(abc, k, TRUE, c(0.5, 0.3, 0.2)), 2.5),
  lapply(c(3L, 8L), function(n) {
    bench_case(
      paste("one draw by", n, "weights from C++, k = 30000"),
      bquote(gibbs$ours(w[1:.(n)], 3e4)),
      list("`Rcpp::sample()`" = bquote(gibbs$theirs(w[1:.(n)], 3e4))), 2
    )
  })
)

# Loops of single weighted draws, as in a Gibbs sampler.
load_gibbs <- function() {
  loops <- new.env()
  Rcpp::sourceCpp("bench/gibbs.cpp", env = loops)
  loops
}
