sources <- quietly(pipeline_sources(engine))
stable <- stable_steps(engine)
unstable <- unstable_steps(engine)

# Samples one random pipeline from a `source` to the step `last`, and says
# whether the sample is neither empty nor the whole table.
check_pipeline <- function(source, last, kind, engine) {
  steps <- base::sample(names(stable), pick(0L, 1L, 2L), replace = TRUE)
  steps <- c(steps, intersect(last, names(stable)))
  if (pick(TRUE, FALSE, FALSE)) local_piles()
  if (engine$name == "duckdb" && startsWith(source, "caseless")) {
    # With several threads, either spelling of an id may stand for its group.
    DBI::dbExecute(engine$connection, "SET threads = 1")
    withr::defer(DBI::dbExecute(engine$connection, engine$setup))
  }
  x <- sources[[source]]
  for (step in steps) x <- stable[[step]](x, sources[[source]])
  design <- any_designs()[[kind]]
  draw <- function(x) {
    do.call(sample_keyed, c(list(x, "id", seed = "pipeline"), design))
  }

  pool <- fetch_rows(x)
  parts <- c(source, steps, setdiff(last, steps), kind)
  if (last %in% names(stable)) {
    drawn <- fetch_rows(draw(x))
    is_right <- setequal(row_labels(drawn), row_labels(draw(pool)))
  } else {
    dropped <- nrow(pool) %/% 7L
    drawn <- fetch_rows(draw(unstable[[last]](x, nrow(pool) - dropped)))
    is_right <- is_sample_of_part(drawn, pool, dropped, draw)
  }
  testthat::expect(is_right, paste("Wrong rows from", toString(parts)))
  !nrow(draw(pool)) %in% c(0L, nrow(pool))
}

# Each step ends a pipeline for each kind of sample, and on Spark for one kind.
cases <- expand.grid(
  kind = names(any_designs()), last = names(c(stable, unstable)),
  stringsAsFactors = FALSE
)
if (engine$name == "spark") {
  turns <- seq_along(unique(cases$last)) - 1L
  cases <- cases[5L * turns + turns %% 5L + 1L, ]
}
cases$source <- rep_len(names(sources), nrow(cases))

for (kind in unique(cases$kind)) {
  test_that(paste("any pipeline gives the sample of its rows, by", kind), {
    local_generator(seed = match(kind, cases$kind))
    own <- cases[cases$kind == kind, ]
    is_part <- quietly(
      mapply(check_pipeline, own$source, own$last, kind, list(engine))
    )
    expect_gte(mean(is_part), 0.5)
  })
}

test_that("the check of an unstable table rejects what it could not give", {
  pool <- data.frame(id = rep(1:50, 2L), site = 1L, n = 1:100)
  draw <- function(x, size = 10) sample_keyed(x, "id", size, seed = "pipeline")
  fits <- function(drawn) is_sample_of_part(drawn, pool, 4L, draw)
  least <- draw(pool, 50)
  expect_true(fits(draw(least[-(1:4), ])))
  expect_false(fits(draw(least[-(1:5), ])))
  expect_false(fits(draw(pool, 9)))
  expect_false(fits(draw(pool, 11)))
  expect_false(fits(transform(draw(pool), n = -n)))
})
