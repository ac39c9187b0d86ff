# Samples keyed by id, in memory and in each engine.

keyed_setup <- quote({
  ids <- sample(1e6)
  many <- sample(1e7)
  rivest <- rng_rivest("seed")
})

uniform_case <- bench_case(
  "uniforms of 1e6 integer ids", quote(keyed_uniform(ids, "seed")),
  alist(
    openssl = openssl::sha256(paste0("seed", ids)),
    "`rng_rivest()`" = unbiased_index(1e6, 1e6, rivest)
  ),
  c(20, 0.5)
)

keyed_cases <- list(
  bench_case(
    "1e3 of 1e7 ids", quote(sample_keyed(many, many, 1e3, seed = "seed")),
    alist("their uniforms" = keyed_uniform(many, "seed")), 0.77
  ),
  uniform_case
)

# Integer ids never use SHA instructions, so this is also a CPU without them.
run_keyed_portable <- function() {
  run_portable(quote({
    uniform_case$label <- "uniforms of 1e6 integer ids, on the portable path"
    uniform_case$targets <- c(20, NA)
    run_cases(list(uniform_case), keyed_setup, rounds = 5L)
  }))
}

id_patterns <- alist(
  "integers" = sample(n),
  "worst first" = rev(unbiasedsample::sample_keyed(1:n, 1:n, seed = 1))
)

run_keyed_growth <- function() {
  ids <- quote(ids <- sample(n))
  rbind(
    measure_growth("uniforms", quote(keyed_uniform(ids, 1)), ids),
    measure_inputs(
      "1e3 ids", quote(sample_keyed(input, input, 1e3, seed = 1)), id_patterns
    ),
    measure_growth(
      "half the ids", quote(sample_keyed(ids, ids, n / 2, seed = 1)), ids
    ),
    measure_growth(
      "5 ids from each of n / 10 groups",
      quote(sample_keyed(ids, ids, 5, ids %/% 10L, seed = 1)), ids
    )
  )
}

# Queries on `rows` rows with distinct ids. Their results are summed in the
# engine, so that no time goes to fetching them.
engine_contenders <- function(engine, rows) {
  name <- paste0("rows_", rows)
  table <- new_table(
    engine, name, "SELECT i AS id, i % 100 AS site, i % 997 AS score FROM",
    sprintf(engine$series, rows)
  )
  for (statement in engine$analyze) DBI::dbExecute(engine$connection, statement)
  run <- function(...) {
    query <- paste("SELECT SUM(score) FROM (", ..., ") AS drawn")
    DBI::dbGetQuery(engine$connection, query)
  }
  keyed <- function(...) {
    run(dbplyr::sql_render(unbiasedsample::sample_keyed(table, "id", ...)))
  }
  chances <- stats::setNames(1:100 * 2e-6, 0:99)
  # The floor is one hash for each row, of which only the length is kept.
  package <- asNamespace("unbiasedsample")
  sql <- package$engines[[engine$name]]
  hash <- package$hash_sql(sql, sprintf(sql$bytes, "id"), "1")
  lapply(scope = environment(), FUN = as_contender, alist(
    floor = run("SELECT length(", hash, ") AS score FROM", name),
    size = keyed(1000, seed = 1),
    chance = keyed(chance = 1e-4, seed = 1),
    groups = keyed(10, "site", seed = 1),
    chances = keyed(by = "site", chance = chances, seed = 1),
    random = run("SELECT * FROM", name, "ORDER BY random() LIMIT 1000")
  ))
}

# This needs tools/with-engines.sh around it. Each query is timed once.
time_engine <- function(rows = 2000000L) {
  source("tests/engines/helper-connections.R")
  source("tests/engines/helper-dialects.R")
  engine <- local_engine(environment(), ".")
  # Spark and R compile code when they first meet it.
  for (contender in engine_contenders(engine, 20000L)) contender(1L)
  times <- vapply(engine_contenders(engine, rows), seconds, 0, calls = 1L)
  data.frame(engine = engine$name, as.list(times))
}

run_engines <- function(names = c("postgresql", "duckdb", "spark")) {
  do.call(rbind, lapply(names, function(name) {
    file <- withr::local_tempfile()
    code <- bquote({
      source("bench/measure.R")
      source("bench/cases.R")
      source("bench/cases-keyed.R")
      saveRDS(time_engine(), .(file))
    })
    script <- withr::local_tempfile(lines = deparse(code))
    # Another R must not find this one's libraries.
    withr::local_envvar(
      ENGINES = name, LD_LIBRARY_PATH = NA, R_HOME = NA, R_LIBS_SITE = NA
    )
    processx::run("tools/with-engines.sh", c("Rscript", script))
    readRDS(file)
  }))
}

engine_table <- function(times) {
  against <- function(ours) {
    paste0(figure(ours), " s, ", figure(ours / times$floor), " \u00d7")
  }
  markdown_table(
    Engine = paste0("`", times$engine, "`"),
    `ORDER BY random()` = paste(figure(times$random), "s"),
    `One hash a row` = paste(figure(times$floor), "s"),
    `A chance of 1e-4` = against(times$chance),
    `1,000 ids` = against(times$size),
    `10 from each of 100 groups` = against(times$groups),
    `A chance for each of 100 groups` = against(times$chances)
  )
}
