test_that("a weight that its class calls missing gets a warning", {
  skip_if_not_installed("haven")
  local_generator()
  bare <- c(10, 10, 10, 99999)
  for (w in list(
    haven::labelled_spss(bare, na_values = 99999),
    haven::labelled_spss(bare, na_range = c(9000, Inf))
  )) {
    expect_design_warning(
      sample_from(1:4, 9, TRUE, w), "prob", "99999.*missing",
      sample_from(1:4, 9, TRUE, bare)
    )
    rows <- list2DF(list(w, 1:4))
    for (call in alist(
      unbiased_sample(4, 1, prob = w), sample_by(1:4, size = 1, prob = w),
      sample_many(4, 1, 2, prob = w), sample_many(2, 1, prob = rows),
      sample_many(4, 1, 2, prob = w, by = 1:4 %% 2), weighted_sampler(w),
      sample_coupled(1:4, 1, prob = w), sample_coupled(1:2, prob = rows),
      sample_pps(w, 2), inclusion_probability(w, 2),
      joint_inclusion_probability(w, 2, method = "sampford")
    )) {
      do.call(expect_design_warning, list(call, "prob", "99999"))
    }
    expect_design_warning(sample_counts(w, 5), "x", "99999.*count")
    expect_silent(sample(4, 1, prob = w))
    expect_silent(sample_from(1:3, 1, prob = w[1:3]))
  }
  expect_silent(sample_pps(haven::labelled(bare, c(most = 99999)), 2))
})

test_that("such codes are missing in `cluster`, and in `along`", {
  skip_if_not_installed("haven")
  local_generator()
  id <- haven::labelled_spss(c(1:6, -9, -9, -9), na_values = -9)
  expect_design_warning(sample_split(1:9, 2, cluster = id), "cluster", "3 item")
  expect_design_warning(sample_keyed(1:9, id, 2, seed = 1), "id", "3 items")
  expect_silent(sample_split(1:7, 2, cluster = id[1:7]))
  expect_same_stream(
    sample_split(1:9, 3, along = id),
    sample_split(1:9, 3, along = c(1:6, NA, NA, NA))
  )
  expect_same_stream(
    sample_split(1:9, 3, along = haven::labelled(9:1, c(best = 9L))),
    sample_split(1:9, 3, along = 9:1)
  )
  text <- haven::labelled(c("a", "b"), c(first = "a"))
  expect_refusal(sample_split(1:2, 2, along = text), "along")
})

test_that("a first column of ids among counts gets a warning", {
  local_generator()
  counts <- data.frame(oak = c(5, 9, 2, 7), ash = c(8, 8, 9, 1))
  file <- withr::local_tempfile()
  write.csv(counts, file)
  for (x in list(read.csv(file), cbind(plot = 101:104, counts))) {
    expect_design_warning(sample_counts(x, 3, margin = 1), "x", "counts up")
    expect_design_warning(
      sample_counts(x, chance = 1, margin = 2), "x", "ids", x
    )
    expect_silent(sample_counts(x[1:3, ], 3, margin = 1))
    expect_silent(sample_counts(x[c(2, 1, 3)], 3, margin = 1))
  }
  expect_silent(sample_counts(read.csv(file, row.names = 1), 3, margin = 1))
})
