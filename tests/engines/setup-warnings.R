# dbplyr warns once that RPostgreSQL uses its first interface.
withr::local_options(
  rlib_warning_verbosity = "quiet", .local_envir = teardown_env()
)
