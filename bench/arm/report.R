# Prints the tables of docs/arm.md. run.sh gives it the emulated Rscript, and a
# folder that holds the package's library and the plugin.
arm_rscript <- commandArgs(TRUE)[1L]
work <- commandArgs(TRUE)[2L]

# Each case is a call, and the number of draws or ids that it is divided by.
counted <- list(
  "sample.int(1e6, 1e5, TRUE)" = 1e5,
  "sample.int(6, 1e5, TRUE)" = 1e5,
  "sample.int(1e6, 1e5)" = 1e5,
  "sample.int(2e9, 1e5)" = 1e5,
  "sample.int(1e5)" = 1e5,
  "sample.int(1e3)" = 1e3,
  "sample.int(1e4, 1e5, TRUE, weights)" = 1e5
)

# Between the two paths, each of these calls differs in one kernel only. The
# 400 draws need fewer words than the twister has ready.
kernels <- list(
  "the twister's next block" = list("legacy_index(1e6, 1248)", 1248),
  "rejection" = list("unbiased_index(1e6, 1248, pcg)", 1248),
  "rejection, falling" = list("unbiased_sample(2e4, 1248, rng = pcg)", 1248),
  "dropping repeats" = list("sample.int(1024, 400)", 400),
  "SHA-256 of an id" = list("keyed_uniform(ids, 'a')", 64)
)
cpus <- c("apple-m1", "neoverse-n1", "neoverse-v2")

run <- function(command, ...) {
  output <- system2(command, ..., stdout = TRUE)
  if (!is.null(attr(output, "status"))) stop(command, " failed")
  output
}

# The names of files that hold the instructions that each call runs.
trace_calls <- function(calls, portable = FALSE) {
  files <- tempfile(rep("trace", length(calls)))
  listing <- tempfile()
  saveRDS(stats::setNames(lapply(calls, str2lang), files), listing)
  settings <- c(
    QEMU_PLUGIN = file.path(work, "trace.so"), TRACE_FILE = tempfile(),
    R_LIBS = file.path(work, "library"),
    UNBIASEDSAMPLE_PORTABLE = tolower(portable)
  )
  # The machine's own R has set variables that would mislead the emulated one.
  run("env", shQuote(c(
    "-i", "PATH=/usr/bin", paste0(names(settings), "=", settings),
    arm_rscript, "bench/arm/trace.R", listing
  )))
  files
}

count_instructions <- function(files) file.size(files) / 4

# Two traces, without the start and the end that they share. Those are mostly
# R's own work, and llvm-mca would take minutes over them.
differing_parts <- function(files) {
  traces <- lapply(files, function(file) {
    readBin(file, integer(), count_instructions(file))
  })
  for (end in 1:2) {
    both <- seq_len(min(lengths(traces)))
    first <- which(traces[[1L]][both] != traces[[2L]][both])[1L]
    traces <- lapply(traces, function(codes) rev(codes[first:length(codes)]))
  }
  traces
}

# The cycles that each of `cpus` is predicted to take over a trace.
predict_cycles <- function(trace) {
  bytes <- paste0("0x", writeBin(trace, raw()))
  code <- run(
    "llvm-mc-19", c("--disassemble", "--triple=aarch64", "--mattr=+all"),
    input = bytes
  )
  vapply(cpus, function(cpu) {
    # A trace holds the callee's instructions, so a call costs only its jump.
    summary <- run("llvm-mca-19", c(
      "--mtriple=aarch64", paste0("--mcpu=", cpu), "--iterations=1",
      "--call-latency=1", "--all-views=false", "--summary-view",
      "--skip-unsupported-instructions=any"
    ), input = code, stderr = FALSE)
    as.numeric(sub(".*:", "", grep("^Total Cycles", summary, value = TRUE)))
  }, 0)
}

print_table <- function(table) {
  rows <- rbind(names(table), "---", as.matrix(table))
  writeLines(c(paste("|", apply(rows, 1L, paste, collapse = " | "), "|"), ""))
}

per_draw <- function(totals, draws) sprintf("%.1f", totals / draws)

calls <- names(counted)
count_each <- function(...) {
  per_draw(count_instructions(trace_calls(...)), unlist(counted))
}
print_table(data.frame(
  Call = paste0("`", calls, "`"), Tuned = count_each(calls),
  Portable = count_each(calls, portable = TRUE),
  "Base R" = count_each(paste0("base::", calls)), check.names = FALSE
))

calls <- vapply(kernels, `[[`, "", 1L)
saving <- function(portable, tuned) {
  costs <- lapply(differing_parts(c(portable, tuned)), function(trace) {
    c(Instructions = length(trace), predict_cycles(trace))
  })
  costs[[1L]] - costs[[2L]]
}
saved <- t(mapply(
  saving, trace_calls(calls, portable = TRUE), trace_calls(calls)
))
saved[] <- per_draw(saved, vapply(kernels, `[[`, 0, 2L))
print_table(data.frame(
  Kernel = names(kernels), Call = paste0("`", calls, "`"), saved,
  check.names = FALSE
))
