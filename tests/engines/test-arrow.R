skip_if_not(
  Sys.getenv("ENGINE") %in% c("duckdb", "duckdb-dbplyr-2.6"),
  "this R has neither arrow nor duckdb"
)

folder <- withr::local_tempdir()
arrow::write_dataset(visits, folder, partitioning = "arm")
dataset <- arrow::open_dataset(folder)
in_duckdb <- function(x) arrow::to_duckdb(x, engine$connection)
expected <- sort(sample_keyed(visits, "id", 5, seed = 1)$n)

test_that("a sample keeps alive the view that it reads", {
  draw <- function() sample_keyed(in_duckdb(dataset), "id", 5, seed = 1)
  ids <- dplyr::select(engine$visits, n)
  for (step in list(
    identity,
    function(x) dplyr::select(dplyr::filter(x, n > 0L), n),
    function(x) dplyr::inner_join(ids, x, by = "n"),
    function(x) sample_keyed(x, "id", chance = 1, seed = 2)
  )) {
    drawn <- step(draw())
    gc()
    expect_identical(row_numbers(drawn), expected)
  }
})

test_that("a source that can be read only once points to compute()", {
  stream <- function() in_duckdb(arrow::as_record_batch_reader(visits))
  expect_refusal(sample_keyed(stream(), "id", 5, seed = 1), "x", "compute")
  expect_refusal(
    sample_keyed(stream(), "id", chance = 0.5, seed = 1), "x", "compute"
  )
  expect_rows_of_r(dplyr::compute(stream()), visits, "id", 5, seed = 1)
})

test_that("arrow's tables point to to_duckdb()", {
  for (x in list(
    dataset, dplyr::filter(dataset, n > 5L), dplyr::count(dataset, id),
    arrow::arrow_table(visits), arrow::as_record_batch_reader(visits)
  )) {
    expect_refusal(sample_keyed(x, "id", 5, seed = 1), "x", "to_duckdb")
  }
})

test_that("an arrow table is sampled in memory by a vector of ids", {
  drawn <- sample_keyed(arrow::arrow_table(visits), visits$id, 5, seed = 1)
  expect_identical(sort(as.data.frame(drawn)$n), expected)
})

test_that("a duckplyr frame that is too large to collect points to as_tbl()", {
  # conda-forge has no duckplyr. Its frames are duckdb's, with these classes.
  prudent <- function(rows) {
    duckdb <- asNamespace("duckdb")
    relation <- duckdb$rel_from_df(engine$connection, visits)
    frame <- duckdb$rel_to_altrep(relation, n_rows = rows)
    class(frame) <- c("prudent_duckplyr_df", "duckplyr_df", "data.frame")
    frame
  }
  expect_refusal(sample_keyed(prudent(10), "id", 5, seed = 1), "x", "as_tbl")
  drawn <- sample_keyed(prudent(1e4), "id", 5, seed = 1)
  expect_identical(sort(drawn$n), expected)
})

test_that("a duckplyr frame whose file is gone says so", {
  file <- withr::local_tempfile(fileext = ".parquet")
  arrow::write_parquet(visits, file)
  duckdb <- asNamespace("duckdb")
  query <- paste0("SELECT * FROM read_parquet('", file, "')")
  frame <- duckdb$rel_to_altrep(duckdb$rel_from_sql(engine$connection, query))
  class(frame) <- c("prudent_duckplyr_df", "duckplyr_df", "data.frame")
  unlink(file)
  expect_refusal(sample_keyed(frame, "id", 5, seed = 1), "x", basename(file))
})
