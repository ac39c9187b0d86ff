# Large samples of indices.

unweighted_case <- function(label, n, size, replace, targets) {
  call_of <- function(name) call(name, n, size, replace)
  peers <- list(base = call_of("base_int"), dqrng = call_of("dqrng_int"))
  bench_case(label, call_of("our_int"), peers, targets)
}

unweighted_cases <- list(
  unweighted_case("1e7 with replacement, n = 1e6", 1e6, 1e7, TRUE, c(30, 3.5)),
  unweighted_case(
    "1e7 with replacement, n = 2^30 + 1", 2^30 + 1, 1e7, TRUE, c(35, 4)
  ),
  unweighted_case("1e7 with replacement, n = 1e12", 1e12, 1e7, TRUE, c(12, 2)),
  unweighted_case("shuffle 100", 100, 100, FALSE, c(NA, 1.25)),
  unweighted_case("shuffle 1e3", 1e3, 1e3, FALSE, c(NA, 1.25)),
  unweighted_case("shuffle 1e4", 1e4, 1e4, FALSE, c(10, 1.25)),
  unweighted_case("shuffle 1e5", 1e5, 1e5, FALSE, c(NA, 1.25)),
  unweighted_case("shuffle 1e6", 1e6, 1e6, FALSE, c(15, 2)),
  unweighted_case("shuffle 1e7", 1e7, 1e7, FALSE, c(20, 2.5)),
  unweighted_case("1e5 of 1e6", 1e6, 1e5, FALSE, c(25, 2.5)),
  unweighted_case("1e6 of 2e9", 2e9, 1e6, FALSE, c(12, 4))
)

weighted_setup <- quote({
  w3 <- runif(1e3)
  w5 <- runif(1e5)
  w6 <- runif(1e6)
  wide <- exp(runif(1e6, -600, 600))
  steep <- 1 / (1:1e5)^2
  keys <- function(w, size) order(rexp(length(w)) / w)[seq_len(size)]
})

weighted_cases <- list(
  bench_case(
    "1e7 with replacement, n = 1e3", quote(our_int(1e3, 1e7, TRUE, w3)),
    alist(base = base_int(1e3, 1e7, TRUE, w3)), 6
  ),
  bench_case(
    "1e7 with replacement, n = 1e6", quote(our_int(1e6, 1e7, TRUE, w6)),
    alist(base = base_int(1e6, 1e7, TRUE, w6)), 4
  ),
  bench_case(
    "1e4 of 1e5", quote(our_int(1e5, 1e4, FALSE, w5)),
    alist(
      base = base_int(1e5, 1e4, FALSE, w5), keys = keys(w5, 1e4),
      "wrswoR's `expj`" = wrswoR::sample_int_expj(1e5, 1e4, w5),
      "wrswoR's `crank`" = wrswoR::sample_int_crank(1e5, 1e4, w5)
    ),
    c(200, 3, 12, 12)
  ),
  bench_case(
    "1e3 of 1e6", quote(our_int(1e6, 1e3, FALSE, w6)),
    alist(
      keys = keys(w6, 1e3),
      "wrswoR's `expj`" = wrswoR::sample_int_expj(1e6, 1e3, w6)
    ),
    c(20, NA)
  ),
  bench_case(
    "1e4 samples of 3, weights 1 / (1:1e5)^2",
    quote(sample_many(1e5, 3, 1e4, prob = steep)),
    alist("100 calls of base" = replicate(100, base_int(1e5, 3, prob = steep))),
    NA
  ),
  bench_case(
    "all of 1e6", quote(our_int(1e6, prob = w6)),
    alist(
      keys = keys(w6, 1e6),
      "wrswoR's `crank`" = wrswoR::sample_int_crank(1e6, 1e6, w6)
    ),
    1
  ),
  bench_case(
    "all of 1e6, weights exp(runif(n, -600, 600))",
    quote(our_int(1e6, prob = wide)),
    alist("all of 1e6 uniform weights" = our_int(1e6, prob = w6)), 0.33
  )
)

legacy_cases <- list(
  bench_case(
    "legacy_sample(), 1e7 with replacement, n = 1e6",
    quote(legacy_sample(1e6, 1e7, TRUE, version = "4.2.0")),
    alist(base = base_int(1e6, 1e7, TRUE)), 5
  ),
  bench_case(
    "legacy_sample(), shuffle 1e6",
    quote(legacy_sample(1e6, version = "4.2.0")),
    alist(base = base_int(1e6)), 3
  )
)

lecuyer_cases <- list(
  bench_case(
    "L'Ecuyer-CMRG, 1e7 with replacement, n = 1e6",
    quote(our_int(1e6, 1e7, TRUE)), alist(base = base_int(1e6, 1e7, TRUE)), 4
  )
)
