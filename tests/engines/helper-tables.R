source("../testthat/helper-keyed-reference.R", local = TRUE)
source("../testthat/helper-generators.R", local = TRUE)
source("../testthat/helper-inputs.R", local = TRUE)

known_digests <- read_digests("../testthat/fixtures/keyed-digests.tsv")

text_sql <- function(engine, text) {
  hex <- vapply(text, \(one) paste(charToRaw(one), collapse = ""), "")
  sprintf(engine$unhex, hex)
}

whole_sql <- function(digits) sprintf("CAST('%s' AS bigint)", digits)

# A lazy table of columns that are given as SQL. `n` numbers its rows.
values_table <- function(engine, ...) {
  names <- DBI::dbQuoteIdentifier(engine$connection, c(...names(), "n"))
  cells <- unname(list(..., seq_along(..1)))
  rows <- do.call(paste, c(cells, sep = ", "))
  query_table(
    engine, "SELECT * FROM (VALUES", paste0("(", rows, ")", collapse = ", "),
    paste0(") AS given(", paste(names, collapse = ", "), ")")
  )
}

# Which rows a lazy table has.
row_numbers <- function(table) sort(as.integer(dplyr::collect(table)$n))

# Visits of patients who have several each. Some have no site.
visits_sql <- function(engine) {
  sprintf(
    paste(
      "SELECT i AS n, i * i %% 1401 AS id, concat('p', i * i %% 1401) AS name,",
      "NULLIF(i %% 5, 0) AS site, i %% 2 AS arm FROM %s"
    ),
    sprintf(engine$series, 3000L)
  )
}

visits <- local({
  n <- 1:3000
  id <- (n * n) %% 1401L
  site <- replace(n %% 5L, n %% 5L == 0L, NA)
  data.frame(n, id, name = paste0("p", id), site, arm = n %% 2L)
})

expect_rows_of_r <- function(table, frame, ...) {
  testthat::expect_identical(
    row_numbers(sample_keyed(table, ...)), sort(sample_keyed(frame, ...)$n)
  )
}

# RPostgreSQL says that it reads some types as text, and dbplyr that it drops
# the order of a subquery.
quietly <- function(code) {
  withCallingHandlers(code, warning = function(warning) {
    known <- "unrecognized PostgreSQL field|ORDER BY is ignored"
    if (grepl(known, conditionMessage(warning))) invokeRestart("muffleWarning")
  })
}

# Has PostgreSQL rank ids in piles, as Spark does, until `frame` ends.
local_piles <- function(env = parent.frame()) {
  before <- asNamespace("unbiasedsample")$engines
  put <- \(value) utils::assignInNamespace("engines", value, "unbiasedsample")
  withr::defer(put(before), env)
  put(utils::modifyList(before, list(postgresql = list(spread = TRUE))))
}
