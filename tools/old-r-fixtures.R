# Runs the calls of tests/testthat/fixtures/old-r.tsv in old builds of R, and
# records their results in a column for each version. It runs conda-forge's
# builds, and any others that are named. Other versions' columns are kept.
#
# Usage, from the project's root: Rscript tools/old-r-fixtures.R [path/to/R]...

fixture <- "tests/testthat/fixtures/old-r.tsv"

conda_builds <- list(
  c("r-base=3.3.2", "libgfortran=3"), "r-base=3.4.1", "r-base=3.5.1",
  "r-base=3.6.3"
)

install_build <- function(packages) {
  folder <- system2("tools/setup/conda.sh", packages, stdout = TRUE)
  stopifnot(is.null(attr(folder, "status")))
  file.path(folder, "bin", "R")
}

# The build's version, followed by its result for each row of `table`.
run_build <- function(program, table) {
  results <- tempfile()
  script <- c(
    readLines("tests/testthat/helper-legacy.R"),
    "options(warn = -1)",
    sprintf("sink(%s)", deparse(results)),
    "writeLines(paste(R.version$major, R.version$minor, sep = '.'))",
    "show <- function(cell) {",
    "  writeLines(if (inherits(cell, 'try-error')) 'error' else cell)",
    "}",
    sprintf(
      "show(try(record_sample(%s, %s, sample), silent = TRUE))",
      encodeString(table$start, quote = "\""),
      encodeString(table$call, quote = "\"")
    ),
    "sink()"
  )
  # Some of these builds can't run `Rscript -e`.
  status <- system2(program, c("--vanilla", "--slave"), input = script)
  lines <- readLines(results)
  stopifnot(status == 0L, length(lines) == nrow(table) + 1L)
  lines
}

# The old builds must not inherit this R's folders.
Sys.unsetenv(grep("^R_|^LD_LIBRARY_PATH$", names(Sys.getenv()), value = TRUE))

table <- utils::read.delim(
  fixture,
  colClasses = "character", quote = "", check.names = FALSE
)
for (program in c(vapply(conda_builds, install_build, ""), commandArgs(TRUE))) {
  lines <- run_build(program, table)
  table[[lines[[1L]]]] <- lines[-1L]
}
versions <- setdiff(names(table), c("start", "call"))
table <- table[c("start", "call", versions[order(numeric_version(versions))])]
utils::write.table(table, fixture, quote = FALSE, sep = "\t", row.names = FALSE)
