# Each export's calls are the first that a process makes, with a collection at
# every allocation. A result that lacked protection would be freed at once. That
# takes minutes, so only tools/memcheck.sh and the check on the newest R ask for
# it, and other runs collect less often.
step <- if (Sys.getenv("UNBIASEDSAMPLE_TORTURE") == "true") 1L else 50L

first_calls <- alist(
  sample = list(
    sample(c(a = 1L, b = 3L)), sample(9), sample(factor(1:3), "2", prob = 3:1),
    sample(6:1, 50, TRUE), sample(as.character(1:9)), sample(c("a", "b")),
    sample(ts(1:3), prob = table(c(1:3, 3)))
  ),
  sample.int = sample.int("9", 2, prob = 1:9),
  unbiased_sample = unbiased_sample(9, "2", rng = generator),
  sample_from = sample_from(data.frame(a = 1:2, b = c("x", "y")), 3, TRUE),
  sample_coupled = list(
    sample_coupled(letters, 3), sample_coupled(1:3, 2, prob = 3:1),
    sample_coupled(c("a", "b"), prob = cbind(a = 1:2, b = 1)),
    sample_coupled(data.frame(v = 1:2), prob = data.frame(1:2, 1))
  ),
  sample_by = sample_by(
    data.frame(k = c("\u00e9", iconv("\u00e9", "UTF-8", "latin1")), v = 1:2),
    c("k", "v"), 2, TRUE, 1:2
  ),
  sample_split = sample_split(1:4, 2:1, c(1, 1, 2, 2), cluster = c(1, 1:3)),
  sample_many = sample_many(2, prob = matrix(1:4, 2)),
  sample_pps = sample_pps(1:6, 1, rep(1:2, 3), "sampford"),
  sample_counts = list(
    sample_counts(c(a = 9, b = 3), 4),
    sample_counts(data.frame(a = 1:2, b = 3), chance = 0.5, margin = 1)
  ),
  unbiased_rbinom = unbiased_rbinom(2, c(9, 2^40), 1e-11),
  unbiased_rhyper = unbiased_rhyper(2, 5:6, 7, "3"),
  inclusion_probability = inclusion_probability(c(a = 1, b = 2), 1),
  joint_inclusion_probability = joint_inclusion_probability(
    c(a = 1, b = 2, c = 2), 2, NULL, "sampford",
    items = 3:1
  ),
  sample_keyed = list(
    sample_keyed(1:4, factor(c("a", "b", "a", "c")), 1, 1:4 %% 2, seed = 1),
    sample_keyed(1:9, 1:9, chance = 0.5, seed = "a")
  ),
  keyed_uniform = keyed_uniform(c("a", iconv("\u00e9", "UTF-8", "latin1")), 1),
  keyed_sql = keyed_sql("spark", "id", 1),
  unbiased_index = unbiased_index(c("5", "6")),
  weighted_sampler = unclass(weighted_sampler(1:3))[1:3],
  draw_from = draw_from(sampler, 3),
  legacy_index = legacy_index("9", 2),
  legacy_sample = list(legacy_sample(9:1), legacy_sample(9, 2, prob = 1:9)),
  legacy_probability = legacy_probability(1:2, 3),
  index_bias = index_bias(3)$ratio,
  bias_test = bias_test(1:3, 3)$p.value,
  rng_numpy = rng_numpy(1)$state,
  rng_python = rng_python(1)$state,
  unbiased_shuffle = list(
    unbiased_shuffle(.Date(1:3)),
    unbiased_shuffle(data.frame(v = 1:3), generator)
  ),
  rng_pcg64 = rng_pcg64(1)$state,
  rng_rivest = rng_rivest("a")$state,
  rng_sha256 = rng_sha256("a")$state
)

test_that("every export has a first call", {
  expect_setequal(names(first_calls), getNamespaceExports("unbiasedsample"))
})

as_first_call <- function(call) {
  in_child(
    {
      eapply(asNamespace("unbiasedsample"), identity, all.names = TRUE)
      compiler::enableJIT(0L)
      set.seed(1)
      gctorture2(step)
      value <- eval(call)
      gctorture(FALSE)
      list(value, globalenv()$.Random.seed)
    },
    call = call, step = step,
    generator = rng_python(1), sampler = weighted_sampler(1:5)
  )
}

for (name in names(first_calls)) {
  test_that(paste0(name, "() is sound as a first call under gctorture()"), {
    local_generator()
    scope <- list(generator = rng_python(1), sampler = weighted_sampler(1:5))
    calm <- list(eval(first_calls[[name]], scope), current_seed())
    expect_identical(as_first_call(first_calls[[name]]), calm)
  })
}

test_that("totals, clusters and tables of sizes are sound as first calls", {
  frame <- data.frame(g = c(1, 1, 2, 2), id = c(1, 1:3))
  for (call in list(
    bquote(sample_by(.(frame), "g", total = 2, cluster = "id", number = "n")),
    bquote(sample_by(.(frame), "g", 1)),
    quote(sample_split(1:4, 2, 4:1 %% 2)),
    quote(sample_split(1:4, 2:1, cluster = c(1, 1:3), balance = "rows")),
    quote(sample_many(4, 1, 2, prob = 1:4, by = 1:4 %% 2)),
    bquote(sample_split(.(frame), 2, cluster = "id", along = "g")),
    bquote(sample_split(.(frame), cbind(c("1" = 1, "2" = 2), 1), "g")),
    bquote(sample_by(1:4, .(frame$g), c("1" = 0.5, "2" = 1), round = "random"))
  )) {
    local_generator()
    calm <- list(eval(call), current_seed())
    expect_identical(as_first_call(call), calm)
  }
})

test_that("the search for untidy keys is sound as a first call", {
  warns <- quote(tryCatch(
    sample_keyed(1:2, c("a", "a\u00a0"), 1, factor(c("", "b ")), seed = 1),
    warning = conditionMessage
  ))
  expect_match(as_first_call(warns)[[1L]], "only in white space")
  warns <- quote(
    tryCatch(sample_by(1:2, c("a", "a "), 1), warning = conditionMessage)
  )
  expect_match(as_first_call(warns)[[1L]], "only in white space")
})

test_that("a new sampler and a failure are whole as first calls", {
  drawn <- as_first_call(quote(draw_from(weighted_sampler(1:9), 9)))[[1L]]
  local_generator()
  expect_identical(drawn, sample(9, prob = 1:9))
  fails <- quote(tryCatch(sample(2, prob = c(1, NA)), error = conditionMessage))
  expect_match(as_first_call(fails)[[1L]], "element 2 is NA")
  fails <- quote({
    assign("[.brittle", function(x, i) stop("no way"), globalenv())
    x <- structure(1:2, class = "brittle")
    tryCatch(sample(x), error = conditionMessage)
  })
  expect_match(as_first_call(fails)[[1L]], "`x` can't be subset.*no way")
})

test_that("the boundary with R is clean under gctorture()", {
  tour <- normalizePath(test_path("clients", "tour.R"))
  results <- in_child(
    {
      source(tour)
      calm <- tour()
      compiler::enableJIT(0L)
      gctorture2(step)
      tortured <- tour()
      gctorture(FALSE)
      list(calm, tortured)
    },
    tour = tour, step = step
  )
  expect_identical(results[[2L]], results[[1L]])
})
