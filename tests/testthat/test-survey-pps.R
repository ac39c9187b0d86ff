awkward_weights <- function(n) {
  prob <- pick(
    runif(n), rlnorm(n, sdlog = 3), exp(runif(n, -740, 709)), rep(1e308, n),
    base::sample(4L, n, TRUE), 5e-324 * base::sample(9L, n, TRUE), 2^-(1:n)
  )
  replace(prob, runif(n) < 0.15, 0L)
}

# The stream of each stratum in turn. `size` is named by stratum.
reference_strata <- function(prob, size, key, method, index, ...) {
  drawn <- lapply(reference_groups(key), function(rows) {
    count <- size[[as.character(key[rows[1L]])]]
    rows[reference_pps(prob[rows], count, method, index, ...)]
  })
  sort(as.integer(unlist(drawn)))
}

for (kind in all_kinds) {
  test_that(paste("each method follows its plain stream under", kind), {
    skip_if_not_installed("gmp")
    local_generator(kind)
    for (method in rep(pps_methods, 3L)) {
      n <- pick(1, 5, 30)
      prob <- awkward_weights(n)
      key <- base::sample(pick(1, 3), n, TRUE)
      size <- tapply(prob > 0, key, function(x) rbinom(1L, sum(x), runif(1L)))
      expect_same_draws(
        function(rng) sample_pps(prob, size, key, method, rng),
        function(rng) {
          reference_strata(prob, size, key, method, index_of(rng))
        },
        if (kind == "Mersenne-Twister") rng_makers
      )
    }
  })
}

expect_plain_stream <- function(prob, size, key, method, repeats) {
  expect_same_draws(
    function(rng) {
      sample_pps(
        prob, size, key, method, rng,
        round = "random", repeats = repeats
      )
    },
    function(rng) {
      reference_strata(prob, size, key, method, index_of(rng), repeats)
    },
    rng_makers[base::sample(length(rng_makers), 1L)]
  )
}

test_that("fractional sizes follow the plain stream", {
  skip_if_not_installed("gmp")
  for (kind in all_kinds[1:3]) {
    local_generator(kind)
    for (method in rep(pps_methods, 3L)) {
      n <- pick(2, 5, 20)
      prob <- awkward_weights(n)
      key <- base::sample(pick(1, 3), n, TRUE)
      size <- tapply(prob > 0, key, function(x) runif(1L) * sum(x))
      expect_plain_stream(prob, size, key, method, repeats = FALSE)
    }
  }
})

test_that("repeats follow the plain stream", {
  skip_if_not_installed("gmp")
  for (kind in all_kinds[1:3]) {
    local_generator(kind)
    for (method in rep(pps_methods[1:2], 4L)) {
      n <- pick(1, 5, 80)
      prob <- awkward_weights(n)
      key <- base::sample(pick(1, 3), n, TRUE)
      size <- tapply(prob > 0, key, function(x) any(x) * pick(2, 7.3, 40))
      expect_plain_stream(prob, size, key, method, repeats = TRUE)
    }
  }
})

test_that("without strata, the frame is one stratum", {
  skip_if_not_installed("gmp")
  local_generator()
  prob <- rlnorm(200)
  for (method in pps_methods) {
    expect_same_stream(
      sample_pps(prob, 60, method = method), reference_pps(prob, 60, method)
    )
  }
  expect_same_stream(
    sample_pps(prob, 9), sample_pps(prob, 9, rep(1, 200), "randomized")
  )
})

test_that("a chance is the double nearest to the rational", {
  skip_if_not_installed("gmp")
  local_generator()
  for (case in 1:60) {
    prob <- awkward_weights(pick(3, 20))
    size <- rbinom(1L, sum(prob > 0), runif(1L))
    chances <- inclusion_probability(prob, size)
    miss <- function(x) abs(gmp::as.bigq(x) - reference_inclusion(prob, size))
    # Each of these rounds to the next double.
    above <- chances + pmax(chances * 0.51 * 2^-52, 5e-324)
    below <- chances - pmax(chances * 0.51 * 2^-52, 5e-324)
    expect_true(all(miss(chances) <= miss(above), miss(chances) <= miss(below)))
  }
})

test_that("a chance that underflows does not sway one near a midpoint", {
  prob <- c(
    3 * 2^-1074, 3 * 2^100, 0x1.1fffffffffffdp103, 0x1.8000000000006p50,
    0x1.7ffffffffffebp-3
  )
  chances <- inclusion_probability(prob, 1)
  expect_identical(chances[1:2], c(0, 0x1.0000000000002p-2))
  expect_identical(inclusion_probability(rev(prob), 1), rev(chances))
})

test_that("the cases that defeat floating point come out right", {
  local_generator()
  expect_identical(inclusion_probability(c(8, 1, 1), 2), c(1, 0.5, 0.5))
  expect_identical(
    inclusion_probability(c(1e300, 1e-300, 1e-300, 1e-300), 2),
    c(3, 1, 1, 1) / 3
  )
  for (method in pps_methods[1:3]) {
    expect_length(sample_pps(c(1, rep(1e4, 200)), 2, method = method), 2L)
    expect_length(sample_pps(rep(1, 2e6), 1, method = method), 1L)
    for (size in c(100, 500, 999)) {
      expect_length(unique(sample_pps(1:1000, size, method = method)), size)
    }
  }
})

test_that("inclusion is proportional, and the same test finds sample()'s not", {
  local_generator()
  prob <- c(5, 2, 1, 1, 1)
  key <- rep(1:4000, each = 5)
  least_p <- function(drawn) {
    counts <- tabulate((drawn - 1) %% 5 + 1, 5)
    min(mapply(
      function(count, chance) stats::binom.test(count, 4000, chance)$p.value,
      counts[-1L], prob[-1L] / 5
    ))
  }
  for (method in pps_methods) {
    drawn <- sample_pps(rep(prob, 4000), 2, key, method)
    expect_gt(least_p(drawn), 0.001)
    expect_identical(sum(drawn %% 5 == 1), 4000L)
  }
  expect_lt(least_p(sample_many(5, 2, 4000, prob = prob)), 1e-6)
})

test_that("chances keep the order and names of `prob`, across strata", {
  expect_identical(
    inclusion_probability(
      c(a = 1, b = 1, c = 3, d = 0), c(y = 0, x = 1), c("x", "y", "x", "y")
    ),
    c(a = 0.25, b = 0, c = 0.75, d = 0)
  )
  expect_named(inclusion_probability(table(c("u", "v")), 1), c("u", "v"))
  expect_null(names(sample_pps(c(a = 1, b = 1), 2)))
})

test_that("weights of any type mean the same", {
  skip_if_not_installed("bit64")
  local_generator()
  for (prob in list(
    1:4, bit64::as.integer64(1:4), table(rep(1:4, 1:4)), c("1", "2", "3", "4"),
    list(1, 2, 3, 4)
  )) {
    expect_same_stream(sample_pps(prob, 2), sample_pps(1:4 / 8, 2))
    expect_identical(unname(inclusion_probability(prob, 1)), 1:4 / 10)
  }
  expect_identical(sample_pps(c(TRUE, FALSE, TRUE), 2), c(1L, 3L))
  expect_warning(sample_pps(factor(1:2), 1), class = "unbiasedsample_warning")
})

test_that("an empty sample needs no positive weight, and draws nothing", {
  local_generator()
  for (method in pps_methods) {
    expect_same_stream(sample_pps(c(0, 0), 0, method = method), integer())
    expect_same_stream(sample_pps(numeric(), 0, method = method), integer())
    expect_same_stream(sample_pps(numeric(), 2, integer(), method), integer())
  }
  expect_identical(inclusion_probability(numeric(), 0), numeric())
})

test_that("bad input is refused, with the stratum named", {
  local_generator()
  key <- c("a", "a", "b", "b")
  for (call in list(sample_pps, inclusion_probability)) {
    expect_refusal(call(), "prob", "missing")
    expect_refusal(call(1:3), "size", "missing")
    expect_refusal(call(NULL, 1), "prob")
    expect_refusal(call(c(1, Inf), 1), "prob", "finite, but element 2 is Inf")
    expect_refusal(call(c(1, 1, NA, 1), 1, key), "prob", "3, in stratum \"b\"")
    expect_refusal(call(c(1, 1, "x", 1), 1, key), "prob", "3, in stratum \"b\"")
    expect_refusal(call(c(1, 0, 1), 3), "size", "positive weights.* only 2\\.")
    expect_refusal(call(c(1, 1, 1, 0), 2, key), "size", "1 in stratum \"b\"")
    expect_refusal(call(c(1, 1, 0, 0), 1, key), "prob", "none in stratum \"b")
    expect_refusal(call(1:4, c(a = 1), key), "size", "every stratum")
    expect_refusal(call(1:4, -1), "size")
    expect_refusal(call(1:4, 1, 1:3), "by")
    expect_refusal(call(1:4, 3, key), "size", "`cap = TRUE`")
    expect_refusal(call(1:2, 2.1, round = "random"), "size", "only 2")
    expect_refusal(call(1:2, 2.1, round = "up"), "size", "only 2")
    expect_refusal(call(c(0, 0), 0.1, round = "random"), "prob", "none")
    expect_refusal(call(c(0, 0), 1, repeats = TRUE), "prob", "none")
    expect_refusal(call(1:2, 1, round = "rand"), "round", "\"random\"")
    expect_refusal(call(1:2, 1, round = NULL), "round")
    expect_refusal(call(1:2, 1, cap = NA), "cap")
    expect_refusal(call(1:2, 1, repeats = 1:2), "repeats")
    expect_refusal(call(1:2, 1, replace = TRUE), "replace", "not an argument")
  }
  for (method in pps_methods[3:4]) {
    expect_refusal(
      sample_pps(1:3, 1, method = method, repeats = TRUE), "repeats", method
    )
  }
  for (bad in list("sys", NA, NULL, pps_methods, 1)) {
    expect_refusal(sample_pps(1:3, 1, method = bad), "method", "\"sampford\"")
  }
  expect_refusal(sample_pps(1:3, 1, rng = 1), "rng")
})

test_that("`rng` can still be abbreviated", {
  expect_identical(
    sample_pps(1:9, 3, r = rng_numpy(1)), sample_pps(1:9, 3, rng = rng_numpy(1))
  )
})
