# Many samples within strata, and grouped folds with equal rows.

resampling_setup <- quote({
  block <- datasets::npk$block
  stratum <- factor(base::sample(10, 1000, TRUE))
  schools <- local({
    utils::data("api", package = "survey", envir = environment())
    data.frame(id = get("apipop")$dnum)
  })
  lognormal <- function(clusters) {
    data.frame(id = rep(seq_len(clusters), ceiling(rlnorm(clusters, 3))))
  }
  sixty <- lognormal(60)
  boot_indices <- utils::getFromNamespace("index.array", "boot")
})

by_rows_case <- function(label, data) {
  bench_case(
    paste("5 folds with equal rows,", label),
    bquote(sample_split(.(data), 5, cluster = "id", balance = "rows")),
    list(rsample = bquote(
      rsample::group_vfold_cv(.(data), id, 5, balance = "observations")
    )), NA
  )
}

resampling_cases <- list(
  bench_case(
    "1e4 permutations of 24 items in 6 blocks",
    quote(sample_many(24, times = 1e4, by = block)),
    alist(
      permute = permute::shuffleSet(
        24, 1e4, permute::how(blocks = block),
        check = FALSE
      ),
      boot = boot_indices(24, 1e4, "permutation", block)
    ), 3
  ),
  bench_case(
    "2,000 bootstraps of 1,000 rows in 10 strata",
    quote(sample_many(1000, times = 2000, replace = TRUE, by = stratum)),
    alist(boot = boot_indices(1000, 2000, "ordinary", stratum)), 3
  ),
  by_rows_case("`apipop` by district", quote(schools)),
  by_rows_case("60 lognormal clusters", quote(sixty))
)

# The median of the largest fold's rows over the smallest's, for five folds.
run_balance <- function(times = 9L) {
  scope <- new_scope(resampling_setup)
  ours <- function(data, ...) {
    table(unbiasedsample::sample_split(data, 5, cluster = "id", ...))
  }
  splitters <- list(
    clusters = ours, rows = function(data) ours(data, balance = "rows"),
    rsample = function(data) {
      folds <- rsample::group_vfold_cv(data, "id", 5, balance = "observations")
      vapply(folds$splits, function(split) nrow(rsample::assessment(split)), 0)
    }
  )
  makers <- list(
    "`apipop` by district" = function() scope$schools,
    "60 lognormal clusters" = function() scope$lognormal(60)
  )
  spread <- function(rows) max(rows) / min(rows)
  t(vapply(makers, function(make) {
    spreads <- replicate(times, {
      data <- make()
      vapply(splitters, function(split) spread(split(data)), 0)
    })
    apply(spreads, 1L, stats::median)
  }, numeric(3L)))
}

# The peak memory beyond the result, in MB, for ten times the samples.
run_many_memory <- function() {
  vapply(c("2e3" = 2e3, "2e4" = 2e4), function(times) {
    call <- bquote(
      unbiasedsample::sample_many(1000, times = .(times), by = 1:1000 %% 10)
    )
    peak_megabytes(call) - 4e-3 * times
  }, 0)
}
