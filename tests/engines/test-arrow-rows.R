skip_if_not(Sys.getenv("ENGINE") == "duckdb", "this R has no arrow")

rows <- data.frame(g = rep(c("a", "b", "c"), 3L), v = 9:1)
in_arrow <- arrow::arrow_table(rows)

expect_collect_first <- function(call) {
  testthat::expect_error(
    call, "^`x` .*collect\\(\\) first",
    class = "unbiasedsample_argument_error"
  )
}

test_that("a grouped table of arrow must be collected", {
  file <- withr::local_tempfile()
  arrow::write_parquet(dplyr::group_by(rows, g), file)
  for (x in list(
    dplyr::group_by(in_arrow, g), arrow::arrow_table(dplyr::group_by(rows, g)),
    arrow::open_dataset(file), dplyr::filter(arrow::open_dataset(file), v > 0)
  )) {
    expect_collect_first(sample_by(x, size = 2))
    expect_collect_first(sample_split(x, 3))
    expect_collect_first(sample_keyed(x, 1:9, 2, seed = 1))
    expect_identical(nrow(sample_by(dplyr::collect(x), size = 2)), 6L)
  }
})

test_that("a sorted query of arrow must be collected", {
  sorted <- dplyr::arrange(in_arrow, v)
  for (x in list(sorted, dplyr::mutate(sorted, w = v))) {
    expect_collect_first(sample_from(x, 1, prob = 1:9 == 1L))
    expect_collect_first(sample_by(x, size = 1, prob = 1:9 == 1L))
    expect_collect_first(sample_keyed(x, 1:9, 2, seed = 1))
    expect_collect_first(unbiased_shuffle(x))
  }
})

test_that("any other gives the rows that collecting it would", {
  for (x in list(
    in_arrow, dplyr::filter(in_arrow, v > 2), arrow::record_batch(rows),
    dplyr::compute(dplyr::arrange(in_arrow, v))
  )) {
    draw <- function(x) {
      prob <- seq_len(nrow(x))
      dplyr::collect(sample_by(x, size = 4, prob = prob, rng = rng_pcg64(1)))$v
    }
    expect_identical(draw(x), draw(dplyr::collect(x)))
  }
})
