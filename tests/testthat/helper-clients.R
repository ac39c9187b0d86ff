# Compiles and loads a C file of clients/, once, and returns its library.
load_client <- local({
  loaded <- list()
  function(file) {
    if (is.null(loaded[[file]])) {
      folder <- tempfile()
      dir.create(folder)
      file.copy(testthat::test_path("clients", file), folder)
      callr::rcmd("SHLIB", file, wd = folder, fail_on_status = TRUE)
      library <- sub("\\.c$", .Platform$dynlib.ext, file)
      loaded[[file]] <<- dyn.load(file.path(folder, library))
    }
    loaded[[file]]
  }
})

# Runs `code` in a new R process, with the package attached.
in_child <- function(code, ..., env = NULL) {
  callr::r(
    function(code, data) {
      library(unbiasedsample, warn.conflicts = FALSE)
      eval(code, data, globalenv())
    },
    list(substitute(code), list(...)),
    env = c(callr::rcmd_safe_env(), env), timeout = 600
  )
}

# R 4.5 leaves SIGINT ignored if it starts so, as it does in a background job.
let_children_hear_interrupts <- function() {
  invisible(.C(load_client("signals.c")$let_children_hear))
}
