# A child process must run the code under test, and not whichever copy of the
# package is installed. So start every child under `local_child_library()`.

# Installs a source folder's R code beside the compiled code that is loaded.
install_loaded <- function(source) {
  library <- tempfile()
  dir.create(library)
  skipped <- c("libs", "configure", "docs", "byte-compile", "test-load")
  callr::rcmd(
    "INSTALL", c(paste0("--no-", skipped), "-l", library, source),
    fail_on_status = TRUE
  )
  libs <- file.path(library, "unbiasedsample", "libs", .Platform$r_arch)
  dir.create(libs, recursive = TRUE)
  stopifnot(file.copy(loaded_library_file(), libs))
  library
}

loaded_library_file <- function() {
  getNamespaceInfo("unbiasedsample", "DLLs")[[1L]][["path"]]
}

child_library <- local({
  library <- NULL
  function() {
    if (is.null(library)) {
      path <- getNamespaceInfo("unbiasedsample", "path")
      is_installed <- dir.exists(file.path(path, "Meta"))
      library <<- if (is_installed) dirname(path) else install_loaded(path)
    }
    library
  }
})

# callr and future pass on .libPaths(), and other children read R_LIBS.
local_child_library <- function(env = parent.frame()) {
  withr::local_libpaths(child_library(), "prefix", .local_envir = env)
  paths <- paste(.libPaths(), collapse = .Platform$path.sep)
  withr::local_envvar(R_LIBS = paths, .local_envir = env)
}

# Runs `code` in a new R process, with the package attached.
in_child <- function(code, ..., env = NULL) {
  local_child_library()
  callr::r(
    function(code, data) {
      library(unbiasedsample, warn.conflicts = FALSE)
      eval(code, data, globalenv())
    },
    list(substitute(code), list(...)),
    env = c(callr::rcmd_safe_env(), env), timeout = 600
  )
}

# The output of a script, run after a line of shell.
run_script <- function(code, shell = ":") {
  local_child_library()
  withr::local_envvar(R_TESTS = "")
  script <- withr::local_tempfile(lines = deparse(substitute(code)))
  rscript <- shQuote(file.path(R.home("bin"), "Rscript"))
  command <- paste(shell, "&& exec", rscript, script)
  system2("sh", c("-c", shQuote(command)), stdout = TRUE, stderr = TRUE)
}

# R 4.5 leaves SIGINT ignored if it starts so, as it does in a background job.
let_children_hear_interrupts <- function() {
  invisible(.C(load_client("signals.c")$let_children_hear))
}
