sites <- data.frame(site = rep(c("b", "a", "c"), 6), sex = rep(1:2, each = 9))
ratios <- data.frame(site = c("a", "b", "c"), drug = c(1, 2, 1), placebo = 1)

for (kind in all_kinds) {
  test_that(paste("shares by group follow their stream under", kind), {
    skip_if_not_installed("gmp")
    local_generator(kind)
    for (case in 1:6) {
      key <- base::sample(8L, 30L, TRUE)
      kinds <- rbind(c(1, 1, 0), c(2, 2, 0), runif(3), 2^runif(3, -999, 999), 1)
      shares <- kinds[base::sample(5L, 8L, TRUE), ]
      along <- pick(NULL, base::sample(9L, 30L, TRUE))
      table <- pick(`rownames<-`(shares, 1:8), data.frame(key = 1:8, shares))
      expect_same_draws(
        function(rng) {
          as.integer(sample_split(key, table, key, rng = rng, along = along))
        },
        function(rng) {
          groups <- reference_groups(key)
          reference_parts(groups, shares[unique(key), ], index_of(rng), along)
        },
        if (kind == "Mersenne-Twister") rng_makers
      )
    }
  })
}

test_that("each site gets its own ratio, from any form of table", {
  skip_if_not_installed("bit64")
  skip_if_not_installed("data.table")
  skip_if_not_installed("dplyr")
  skip_if_not_installed("tibble")
  local_generator()
  arms <- function(shares, x = sites, by = "site") sample_split(x, shares, by)
  expect_equal(c(table(sites$site, arms(ratios))), c(3, 4, 3, 3, 2, 3))
  grid <- as.matrix(data.frame(ratios, row.names = 1L))
  long <- ratios
  long[-1L] <- lapply(ratios[-1L], bit64::as.integer64)
  spare <- data.frame(site = c("y", "z"), drug = c(NA, 0), placebo = c(-1, 0))
  forms <- list(
    grid, as.table(grid), grid[3:1, ], tibble::as_tibble(ratios),
    data.table::as.data.table(ratios), ratios[c(2, 1, 3)], ratios[c(1:3, 2), ],
    transform(ratios, site = factor(site)), rbind(spare, ratios), long,
    replace(ratios, 2L, long[2L]),
    stats::setNames(ratios, c("g", colnames(grid)))
  )
  for (shares in forms) expect_same_stream(arms(shares), arms(ratios))
  grouped <- dplyr::group_by(sites, site)
  expect_same_stream(arms(ratios, grouped, NULL), arms(ratios))
  expect_identical(levels(arms(`colnames<-`(grid, NULL))), c("1", "2"))
})

test_that("a table whose rows are all the same gives the draws of that row", {
  local_generator()
  shares <- data.frame(unique(sites[2:1]), train = 0.7, test = 0.3)
  for (cluster in list(NULL, sites$sex * 10 + 1:18 %% 6)) {
    expect_same_stream(
      sample_split(sites, shares, c("site", "sex"), cluster = cluster),
      sample_split(sites, c(train = 0.7, test = 0.3), sites, cluster = cluster)
    )
  }
})

test_that("counts are within one of their shares in each group and part", {
  local_generator()
  key <- base::sample(200L, 3000L, TRUE)
  part <- 1:200 %% 3 + 1
  shares <- rbind(c(6, 3, 1), c(1, 1, 1), c(0, 2, 5))[part, ]
  counts <- table(key, sample_split(key, data.frame(1:200, shares), key))
  due <- rowSums(counts) * shares / rowSums(shares)
  expect_lt(max(abs(counts - due)), 1)
  expect_lt(max(abs(rowsum(unclass(counts) - due, part))), 1)
})

test_that("any other matrix is read cell by cell, with a warning", {
  local_generator()
  by_cell <- function(shares, by, pattern) {
    expect_warning(
      expect_same_stream(
        sample_split(sites, shares, by), sample_split(sites, c(shares), by)
      ),
      pattern,
      class = "unbiasedsample_design_warning"
    )
  }
  grid <- matrix(1:4, 2L, dimnames = list(c("a", "b"), NULL))
  by_cell(grid, "site", "no row for group \"c\".* 4 labels")
  by_cell(unname(grid), "site", "no row for group \"b\"")
  by_cell(grid, NULL, "is a matrix, so")
  by_cell(grid, c("site", "sex"), "give a data frame")
  cube <- array(1:12, c(3L, 2L, 2L), list(c("a", "b", "c"), 1:2, NULL))
  by_cell(cube, c("site", "sex"), "is an array, so.* 12 labels")
  by_cell(cube, "site", "is an array, so")
  by_cell(grid[1L, , drop = FALSE], "site", "no row for group \"b\".* 2 labels")
  expect_silent(sample_split(sites, unname(grid)[1L, , drop = FALSE], "site"))
  expect_silent(sample_split(sites, grid[1L, , drop = FALSE]))
})

test_that("one row that is named for the only group is a table", {
  local_generator()
  ratios <- rbind(x = c(drug = 2, placebo = 1), y = c(1, 1))
  site <- data.frame(site = rep("x", 9))
  for (shares in list(ratios, as.table(ratios))) {
    expect_same_stream(
      expect_silent(sample_split(site, shares["x", , drop = FALSE], "site")),
      sample_split(site, c(drug = 2, placebo = 1))
    )
  }
})

test_that("a bad table is refused, by its group", {
  local_generator()
  refuse <- function(shares, pattern) {
    expect_refusal(sample_split(sites, shares, "site"), "shares", pattern)
  }
  refuse(ratios[-3L, ], "must name every group, but it lacks \"c\"")
  refuse(transform(ratios, note = "x"), "\"note\" does not")
  expect_refusal(sample_split(sites, ratios), "shares", "\"site\".*`by`")
  refuse(ratios[1:2], "two or more labels")
  refuse(rbind(ratios, list("b", 2, 2)), "agree.*\"placebo\" for group \"b\"")
  for (bad in c(-1, NA, Inf)) {
    refuse(transform(ratios, drug = c(1, bad, 1)), "element 2, in group \"b\"")
  }
  refuse(rbind(a = 1:2, b = 1:2, c = c(0, 0)), "none for group \"c\"")
  refuse(rbind(a = 1:2, b = 1:2, c = c(1, -1)), "negative.*group \"c\"")
  refuse(rbind(a = 1, b = 1, c = 1:1025), "1,024.*group \"c\"")
  refuse(stats::setNames(ratios, c("site", "arm", "arm")), "repeated")
  refuse(replace(ratios, 2L, list(cbind(1:3, 1))), "one number in each cell")
})
