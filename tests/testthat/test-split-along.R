any_along <- function(n) {
  values <- c(-Inf, -1e308, -1, -0, 0, 5e-324, 0.1, 0.3, 1e308, Inf, NA, NaN)
  pick(
    runif(n), base::sample(values, n, TRUE), base::sample(c(1:2, NA), n, TRUE),
    runif(n) < 0.5, base::sample(c(-1L, 1L) * .Machine$integer.max, n, TRUE)
  )
}

# order() would put NA before NaN.
tie_missing <- function(x) replace(x, is.na(x), NA)

for (kind in all_kinds) {
  test_that(paste("a split along a number follows its stream under", kind), {
    skip_if_not_installed("gmp")
    local_generator(kind)
    for (case in 1:8) {
      n <- pick(1, 6, 40)
      key <- base::sample(pick(1, 3, 6), n, TRUE)
      by <- if (any(key > 1L)) key
      shares <- pick(any_shares(), rep(1, 11))
      along <- any_along(n)
      expect_same_draws(
        function(rng) {
          as.integer(sample_split(key, shares, by, rng = rng, along = along))
        },
        function(rng) {
          groups <- reference_groups(key)
          reference_split(groups, shares, index_of(rng), tie_missing(along))
        },
        if (kind == "Mersenne-Twister") rng_makers
      )
    }
  })
}

test_that("a cluster's value is its exact mean, rounded once", {
  skip_if_not_installed("gmp")
  local_generator()
  for (case in 1:60) {
    cluster <- base::sample(12L, 40L, TRUE)
    scale <- pick(1, 2^-1074, 2^970)
    along <- pick(
      any_along(40), scale * base::sample(-2:2, 40, TRUE),
      scale * base::sample(2^53 - 0:2, 40, TRUE),
      base::sample(c(0.1, 1e300, -1e300, 1e-300), 40, TRUE)
    )
    means <- vapply(reference_groups(cluster), \(i) reference_mean(along[i]), 0)
    expect_same_stream(
      sample_split(cluster, 3, cluster = cluster, along = along),
      sample_split(means, 3, along = means)[match(cluster, unique(cluster))]
    )
  }
})

test_that("neither a cluster's size nor the order of its rows breaks a tie", {
  local_generator()
  cluster <- rep(1:30, 1:30)
  for (along in list(rep(0.1, 465), rep(.Machine$double.xmax, 465))) {
    expect_same_stream(
      sample_split(cluster, 2, cluster = cluster, along = along),
      sample_split(cluster, 2, cluster = cluster, along = numeric(465))
    )
  }
})

# The furthest that a label's count in a prefix is from its share of it.
prefix_gap <- function(labels) {
  max(vapply(unique(labels), function(label) {
    counts <- cumsum(labels == label)
    max(abs(counts - seq_along(labels) * mean(labels == label)))
  }, 0))
}

test_that("every prefix has each label's share, within the bound", {
  local_generator()
  for (shares in list(c(3, 1), c(5, 3, 2), rep(1, 5), runif(16), rep(1, 100))) {
    for (n in c(997, 7e4)) {
      along <- round(stats::rnorm(n), 9)
      along[duplicated(along)] <- 9 + seq_len(sum(duplicated(along)))
      key <- rep_len(c(1, 1, 2), n)
      by <- if (n < 1e3) key
      labels <- as.integer(sample_split(key, shares, by, along = along))
      bound <- ceiling(log2(length(shares)))
      for (rows in split(order(along), if (n < 1e3) key[order(along)] else 1)) {
        expect_lt(prefix_gap(labels[rows]), bound)
      }
    }
  }
  expect_gt(prefix_gap(as.integer(sample_split(1:997, 2))), 1)
})

test_that("many ties, and a label for each row, sort in pieces", {
  local_generator()
  along <- rep_len(c(2L, 1L, NA), 3e5)
  counts <- table(addNA(along), sample_split(along, 2, along = along))
  expect_true(all(counts == 5e4))
  labels <- sample_split(along, 3e5, along = along)
  expect_identical(sort(as.integer(labels)), 1:3e5)
})

test_that("every class that has an order sorts as its numbers do", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("data.table")
  skip_if_not_installed("tibble")
  local_generator()
  codes <- c(base::sample(2L, 29L, TRUE), NA)
  forms <- list(
    codes > 1L, factor(codes), ordered(codes, 0:5), .Date(codes), I(codes),
    .POSIXct(codes, "UTC"), as.POSIXlt(.POSIXct(codes, "UTC")), scale(codes),
    as.difftime(codes, units = "days"), data.table::as.IDate(.Date(codes)),
    bit64::as.integer64("9223372036854775805") + codes
  )
  for (along in forms) {
    frames <- list(
      list2DF(list(y = along), 30L), tibble::tibble(y = along),
      if (!is.list(along)) data.table::data.table(y = c(along))
    )
    expected <- function() sample_split(codes, 3, along = codes)
    expect_same_stream(sample_split(codes, 3, along = along), expected())
    for (frame in Filter(is.data.frame, frames)) {
      expect_same_stream(sample_split(frame, 3, along = "y"), expected())
    }
  }
})

test_that("a bad `along` is refused", {
  local_generator()
  refuse <- function(along, pattern, ...) {
    expect_refusal(sample_split(iris, 2, along = along, ...), "along", pattern)
  }
  refuse(1:3, "each of the 150 items, but it has 3")
  refuse(cbind(1:150, 1), "it has 300")
  refuse("price", "no column \"price\"")
  refuse(stats::ts(1:150), "as.numeric")
  refuse("Species", "factor of 3 levels.*use `by`")
  refuse("Species", "logical or an ordered factor", cluster = 1:150)
  refuse(as.character(1:150), "it is text")
  refuse(iris[1L], "Take its column")
  for (along in list(1i * 1:150, as.list(1:150), mean, stats::ts(1:150))) {
    refuse(along, "must hold numbers")
  }
  expect_length(sample_split(integer(), 2, along = integer()), 0L)
})
