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
