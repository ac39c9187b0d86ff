# dbplyr warns once that RPostgreSQL uses its first interface.
withr::local_options(
  rlib_warning_verbosity = "quiet", .local_envir = teardown_env()
)

# Every engine passes the same tests, in a process of its own.
engine <- local_engine(teardown_env())
engine$visits <- new_table(engine, "visits", visits_sql(engine))
