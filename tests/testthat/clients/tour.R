# Small calls through every compiled routine, for gctorture() and valgrind.
tour <- function() {
  library(unbiasedsample, warn.conflicts = FALSE)
  failure <- function(call) tryCatch(call, error = conditionMessage)
  set.seed(1, "default")
  sampler <- unserialize(serialize(weighted_sampler(1:9), NULL))
  rng <- rng_sha256("a")
  results <- list(
    sample(100), sample(1e12, 40), sample(letters, 3), sample(9, prob = 9:1),
    sample(list(a = 1, b = 2), 2^18, TRUE)[1:3], unbiased_index(2:4),
    sample(structure(5e-324 * 9, class = "integer64")),
    draw_from(sampler, 9), unbiased_sample(50, 9, rng = rng),
    unbiased_sample(9, rng = rng_numpy(1)), unbiased_index(9, 2, rng_python(1)),
    legacy_sample(300, 9, TRUE, 1:300), legacy_sample(1e3, 9), legacy_index(9),
    sample(c(1i, 2i)), sample(as.raw(1:3)), sample(array(1:3)), sample(9:1, 3),
    sample(as.double(99:1)), sample(60:1), sample(as.character(1:9)),
    sample(sort(c(TRUE, FALSE))), sample(rep(letters, 200), 200)[1:2],
    sample(3, 300, TRUE, sort(3:1 / 7)), failure(sample(mean)),
    sample_many(99, 3, 9, prob = 2^-(1:99)), legacy_sample(9:1),
    sample_by(data.frame(k = c("a", "b"), v = 1:4 / 3), c("k", "v"), 2, TRUE),
    sample_by(1:99, 1:99 %% 2, prob = 1:99), sample_many(50, times = 9),
    sample_from(data.frame(v = 1:2), 3, TRUE),
    sample_many(2, 1, prob = matrix(1:140, 70)), sample(999),
    unbiased_shuffle(1:9, rng_pcg64(1)),
    sample_many(99, 9, 2, rng = rng_pcg64(1)),
    unbiased_index(1:40), unbiased_sample(9, rng = rng_rivest(1)),
    sample_pps(1:40, 9, 1:40 %% 2), inclusion_probability(2^(1:40), 9),
    sample_pps(1:9, 20.5, round = "random", repeats = TRUE),
    joint_inclusion_probability(1:9, 2, 1:9 %% 2, "systematic"),
    joint_inclusion_probability(1:12, 3, NULL, "sampford", items = 11:1),
    sample_split(1:99, c(0.6, 0.2, 0.2), 1:99 %% 7), sample_split(1:9, 4),
    sample_by(1:99, 1:99 %% 7, total = 9, cluster = 1:99 %% 21),
    sample_split(1:20, 3, cluster = 1:20 %% 7, along = 10^(-10:9)),
    sample_split(1:9, data.frame(0:1, 1:2, 3), 1:9 %% 2, along = 9:1),
    sample_by(1:9, 1:9 %% 2, prop = 0.3, round = "random"),
    sample_counts(1:9, 20), sample_counts(matrix(1:6 * 999, 2), 99, margin = 1),
    sample_counts(structure(5e-324 * 1:3, class = "integer64"), 99, TRUE),
    unbiased_rbinom(3, 2^(51:53), 2^-30), unbiased_rhyper(2, 99:100, 200, 150),
    failure(sample_counts(0.5, 1)),
    keyed_uniform(strrep("x", 50:60), 1), failure(keyed_uniform(c(1, NA), 1)),
    sample_keyed(1:1100, 1:1100, 3, 1:1100 %% 2, seed = 1),
    sample_keyed(1:99, 1:99, chance = 0.5, seed = 1),
    keyed_sql("spark", "id", 1),
    suppressWarnings(sample_keyed(1:2, c("a", "a "), 1, c("", NA), seed = 1)),
    sample(ts(1:9)), sample(paste(1:5000), 200)[1:2],
    sample_many(9, times = 3, by = 1:9 %% 2),
    sample_split(1:99, 4:1, 1:99 %% 2, cluster = 1:99 %% 40, balance = "rows"),
    sample_coupled(1:99, 50), sample_coupled(1:4e15, 9),
    sample_coupled(1:3, 3, prob = c(1e308, 1e-308, 5e-324)),
    sample_coupled(1:9, 99, TRUE, 1:9), sample_coupled(1:2, prob = diag(2)),
    legacy_probability(1, 3), bias_test(1:3, 3)$p.value,
    failure(sample(2, prob = c(1, NA))), failure(sample(1e15))
  )
  set.seed(1, "Wichmann-Hill")
  c(results, list(sample(9), globalenv()$.Random.seed))
}
