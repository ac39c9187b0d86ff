by_rows <- function(cluster, shares, ...) {
  sample_split(cluster, shares, ..., cluster = cluster, balance = "rows")
}

# Shares, and the piles that each is due.
share_piles <- list(
  list(1, 1), list(5, rep(1, 5)), list(c(0.8, 0.2), c(4, 1)),
  list(c(0.7, 0, 0.15, 0.15), c(14, 0, 3, 3)), list(c(2, 1) / 3, 2:1),
  list(c(0, 1e308, 1e308), c(0, 1, 1)), list(c(1, 1 + 2^-45), c(1, 1)),
  list(c(6, 4) * 5e-324, 3:2)
)

for (kind in all_kinds) {
  test_that(paste("a split by rows follows its stream under", kind), {
    skip_if_not_installed("gmp")
    local_generator(kind)
    for (case in share_piles) {
      count <- base::sample(25L, 1L)
      cluster <- base::sample(count, 90L, TRUE, rlnorm(count))
      by <- base::sample(pick(1, 3, 9), count, TRUE)[cluster]
      expect_same_draws(
        function(rng) as.integer(by_rows(cluster, case[[1L]], by, rng = rng)),
        function(rng) reference_piles(cluster, by, case[[2L]], index_of(rng)),
        if (kind == all_kinds[[1L]]) rng_makers
      )
    }
  })
}

test_that("in a stratum, folds differ by at most its largest cluster", {
  local_generator()
  for (case in 1:40) {
    cluster <- rep(1:200, ceiling(rlnorm(200, 1, 1.5)))
    by <- base::sample(4L, 200, TRUE)[cluster]
    rows <- table(by, by_rows(cluster, pick(2, 5, 10), by))
    largest <- tapply(tabulate(cluster)[cluster], by, max)
    expect_true(all(apply(rows, 1L, \(own) diff(range(own))) <= largest))
  }
})

test_that("folds have far more equal rows than by default, and vary", {
  local_generator()
  cluster <- rep(1:60, ceiling(rlnorm(60, 3, 0.8)))
  spread <- function(balance = "clusters") {
    median(replicate(50, {
      fold <- sample_split(cluster, 5, cluster = cluster, balance = balance)
      rows <- table(fold)
      max(rows) / min(rows)
    }))
  }
  expect_lt(spread(balance = "rows"), 1.03)
  expect_gt(spread(), 1.3)
  partition <- function(fold) match(fold, unique(fold))
  expect_length(unique(replicate(9, list(partition(by_rows(cluster, 5))))), 9L)
  test <- by_rows(cluster, c(train = 0.8, test = 0.2)) == "test"
  expect_equal(mean(test), 0.2, tolerance = 0.03)
})

test_that("it takes the tables and ids that people hold", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("data.table")
  skip_if_not_installed("dplyr")
  local_generator()
  id <- rep(1:12, 1:12)
  frame <- data.frame(
    site = id %% 2L, f = factor(id), long = bit64::as.integer64(id)
  )
  for (x in list(frame, data.table::as.data.table(frame))) {
    for (cluster in c("f", "long")) {
      expect_same_stream(
        sample_split(x, 3, "site", cluster = cluster, balance = "rows"),
        by_rows(id, 3, id %% 2L)
      )
    }
  }
  grouped <- dplyr::group_by(frame, site)
  expect_same_stream(
    sample_split(grouped, 3, cluster = "f", balance = "rows"),
    by_rows(id, 3, id %% 2L)
  )
  expect_same_stream(
    sample_split(frame, 3, cluster = "f", balance = "clusters"),
    sample_split(frame, 3, cluster = "f")
  )
  expect_same_stream(by_rows(integer(), 2), factor(integer(), 1:2))
})

test_that("what can't be balanced by rows is an error that says why", {
  local_generator()
  id <- rep(1:8, 2)
  expect_refusal(sample_split(id, 2, balance = "rows"), "balance", "`cluster`")
  expect_refusal(by_rows(id, 2, along = id), "balance", "`along`")
  shares <- data.frame(site = 0:1, a = 1:2, b = 1)
  expect_refusal(by_rows(id, shares, id %% 2), "balance", "each stratum")
  for (shares in list(c(1, pi), c(1, 1024), c(1, 1e-300), c(1, 1 + 2^-38))) {
    expect_refusal(by_rows(id, shares), "shares", "rounder")
  }
  expect_length(odd_design(by_rows(id, c(1, 1023))), 16L)
  expect_refusal(
    sample_split(id, 2, balance = "observations"), "balance", "called \"rows\""
  )
  for (balance in list(NULL, NA, character(), TRUE)) {
    expect_refusal(sample_split(id, 2, balance = balance), "balance")
  }
  expect_design_warning(
    sample_split(id, 9, cluster = id, balance = "rows"), "shares", "get none"
  )
})
