# dbplyr warns once that RPostgreSQL uses its first interface.
withr::local_options(
  rlib_warning_verbosity = "quiet", .local_envir = teardown_env()
)

# Every engine passes the same tests. $ENGINES can name just some.
chosen <- Sys.getenv("ENGINES", paste(names(dialects), collapse = " "))
chosen <- strsplit(chosen, " ")[[1L]]
running <- sapply(chosen, simplify = FALSE, function(name) {
  engine <- local_engine(name, teardown_env())
  engine$visits <- new_table(engine, "visits", visits_sql(engine))
  engine
})
