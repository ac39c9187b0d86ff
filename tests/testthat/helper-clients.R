# Compiles and loads a C file of clients/, once, and returns its library. It may
# include the package's header. `as` is the suffix that picks the language, and
# `flags` replace R's own.
load_client <- local({
  loaded <- list()
  function(file, as = ".c", flags = NULL) {
    key <- paste(c(file, as, flags), collapse = " ")
    if (is.null(loaded[[key]])) {
      loaded[[key]] <<- dyn.load(compile_client(file, as, flags))
    }
    loaded[[key]]
  }
})

compile_client <- function(file, as, flags) {
  # callr draws random numbers.
  withr::local_preserve_seed()
  folder <- tempfile()
  dir.create(folder)
  stem <- file.path(folder, sub("\\.c$", "", file))
  file.copy(testthat::test_path("clients", file), paste0(stem, as))
  include <- system.file("include", package = "unbiasedsample")
  file.copy(dir(include, full.names = TRUE), folder)
  writeLines("PKG_CPPFLAGS = -I.", file.path(folder, "Makevars"))
  if (!is.null(flags)) {
    settings <- c(CFLAGS = flags, CXXFLAGS = flags)
    withr::local_makevars(settings, .assignment = "=")
  }
  callr::rcmd(
    "SHLIB", basename(paste0(stem, as)),
    wd = folder, fail_on_status = TRUE
  )
  paste0(stem, .Platform$dynlib.ext)
}

# Draws through the header's inline functions, counted from 0.
header_below <- function(n, client = load_client("inline.c")) {
  .Call(client$client_below, n)
}

header_pick <- function(prob, size = 1, client = load_client("inline.c")) {
  .Call(client$client_pick, prob, size)
}
