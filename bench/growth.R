# Time and peak memory at 1e6 items and at ten times that.

# `call` and `setup` read `n`.
measure_growth <- function(label, call, setup = NULL) {
  setups <- lapply(c(1e6, 1e7), function(n) {
    bquote({
      n <- .(n)
      set.seed(1)
      .(setup)
    })
  })
  call[[1L]] <- call("::", quote(unbiasedsample), call[[1L]])
  times <- race(rounds = 3L, with_gc = FALSE, lapply(setups, function(setup) {
    scope <- new.env()
    eval(setup, scope)
    as_contender(call, scope)
  }))
  peaks <- vapply(setups, peak_megabytes, 0, call = call)
  data.frame(
    case = label, seconds = times[1L], time_growth = times[2L] / times[1L],
    megabytes = peaks[1L], memory_growth = peaks[2L] / peaks[1L]
  )
}

# `call` on each of the `inputs`, which it reads as `input`.
measure_inputs <- function(label, call, inputs, setup = NULL) {
  do.call(rbind, unname(Map(function(name, input) {
    measure_growth(paste0(label, ": ", name), call, bquote({
      input <- .(input)
      .(setup)
    }))
  }, names(inputs), inputs)))
}

unweighted_growth <- alist(
  "n with replacement" = sample(1e6, n, TRUE),
  "shuffle n" = sample(n),
  "n of 2e9" = sample(2e9, n),
  "n of 2^53" = sample(2^53, n)
)

weight_patterns <- alist(
  "uniform" = runif(n),
  "sorted" = sort(runif(n)),
  "geometric, over all doubles" = 2^seq(1023, -1074, length.out = n),
  "Zipf" = 1 / seq_len(n),
  "one giant" = c(1e300, runif(n - 1)),
  "a hundred giants, far apart" = c(2^(10 * (1:100)), runif(n - 100)),
  "99% zero" = runif(n) * (runif(n) < 0.01)
)

key_patterns <- alist(
  "one group" = rep(1L, n),
  "n / 10 groups" = sample(n / 10, n, TRUE),
  "n groups" = sample(n),
  "n multiples of 2^20" = 2^20 * sample(n),
  "n strings" = paste0("key", sample(n)),
  "two keys, n groups" = list(sample(n), sample(n))
)

survey_patterns <- alist(
  "lognormal" = rlnorm(n),
  "over all doubles" = 2^runif(n, -1074, 1023)
)

sampford_patterns <- alist(
  "half" = list(rlnorm(n), n / 2),
  "all but ten" = list(1 + runif(n) / n, n - 10),
  "chances near 0 and 1" = list(rep(c(1e-6, 1), n / 2) + runif(n) / 1e7, n / 2)
)

run_vector_growth <- function() {
  unweighted <- Map(measure_growth, names(unweighted_growth), unweighted_growth)
  rbind(do.call(rbind, unname(unweighted)), measure_inputs(
    "all of n weights", quote(sample(n, size, prob = input)), weight_patterns,
    quote(size <- sum(input > 0))
  ))
}

run_group_growth <- function() {
  measure_inputs(
    "permute n integers", quote(sample_by(x, input)), key_patterns,
    quote(x <- sample(n))
  )
}

run_survey_growth <- function() {
  methods <- c("systematic", "randomized", "poisson", "sampford")
  by_method <- lapply(methods, function(method) {
    measure_inputs(
      paste(method, "n / 100"),
      bquote(sample_pps(input, n / 100, method = .(method))), survey_patterns
    )
  })
  rbind(do.call(rbind, by_method), measure_inputs(
    "sampford",
    quote(sample_pps(input[[1L]], input[[2L]], method = "sampford")),
    sampford_patterns
  ))
}
