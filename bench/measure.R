# Timing and memory measurement for the benchmarks.

seconds <- function(run, calls, with_gc = TRUE) {
  collecting <- function() if (with_gc) 0 else gc.time(TRUE)[[3L]]
  before <- collecting()
  start <- Sys.time()
  run(calls)
  taken <- as.double(Sys.time() - start, units = "secs")
  (taken - (collecting() - before)) / calls
}

# The median seconds a call of each of the `contenders`. They take turns,
# so that a slow spell of the machine falls on all alike. A quick call is
# looped for at least `batch` seconds, which also charges it for its share of
# garbage collection. An untimed call comes first, because a virtual machine's
# host takes back memory that has lain idle. A call of over a second needs none,
# and one of over 2.5 seconds is timed just once. Unless `with_gc`, the time in
# R's garbage collector is left out.
race <- function(contenders, rounds = 9L, batch = 0.05, with_gc = TRUE) {
  trials <- lapply(contenders, function(run) {
    calls <- 1
    while ((time <- seconds(run, calls, with_gc)) * calls < batch) {
      calls <- calls * 2
    }
    list(calls = calls, time = time)
  })
  times <- replicate(rounds, mapply(function(run, trial) {
    if (trial$time > 2.5) {
      return(trial$time)
    }
    if (trial$time < 1) run(1L)
    gc()
    seconds(run, trial$calls, with_gc)
  }, contenders, trials))
  times <- matrix(times, ncol = rounds, dimnames = list(names(contenders)))
  apply(times, 1L, stats::median)
}

# How far one call raises the peak resident memory of a fresh R process, in MB.
# It reads /proc, so it needs Linux.
peak_megabytes <- function(call, setup = NULL) {
  callr::r(function(call, setup) {
    kilobytes <- function(field) {
      line <- grep(field, readLines("/proc/self/status"), value = TRUE)
      as.double(gsub("[^0-9]", "", line))
    }
    unbiasedsample::unbiased_index(1)
    scope <- new.env()
    eval(setup, scope)
    gc()
    writeLines("5", "/proc/self/clear_refs")
    before <- kilobytes("^VmRSS")
    eval(call, scope)
    (kilobytes("^VmHWM") - before) * 1024 / 1e6
  }, list(call, setup))
}

# A function that makes `call` so many times. The call stands in the loop
# itself, since a function around it would cost a fifth of a small sample.
as_contender <- function(call, scope) {
  loop <- bquote(function(calls) for (turn in seq_len(calls)) .(call))
  compiler::cmpfun(eval(loop, scope))
}

# Seconds from Ctrl-C, sent `delay` seconds into a call, to R's handler.
interrupt_seconds <- function(call, setup = NULL, delay = 0.5) {
  session <- callr::r_session$new()
  on.exit(session$close())
  session$run(function(setup) {
    library(unbiasedsample, warn.conflicts = FALSE)
    eval(setup, globalenv())
    NULL
  }, list(setup))
  session$call(function(call) {
    tryCatch(repeat eval(call, globalenv()), interrupt = function(e) Sys.time())
  }, list(call))
  Sys.sleep(delay)
  sent <- Sys.time()
  session$interrupt()
  session$poll_process(-1L)
  as.double(session$read()$result - sent, units = "secs")
}

# Compiles and loads a C file of bench/, which may include the installed header.
load_c <- function(name) {
  folder <- tempfile()
  dir.create(folder)
  file <- paste0(name, ".c")
  file.copy(file.path("bench", file), folder)
  include <- system.file("include", package = "unbiasedsample")
  callr::rcmd(
    "SHLIB", file,
    wd = folder, fail_on_status = TRUE,
    env = c(callr::rcmd_safe_env(), PKG_CPPFLAGS = paste0("-I", include))
  )
  dyn.load(file.path(folder, paste0(name, .Platform$dynlib.ext)))
}
