# The benchmark. bench/run.sh runs it from the checkout's root. With names of
# parts as arguments, it prints just those and writes nothing.

source("bench/load.R")

parts <- alist(
  unweighted = run_cases(unweighted_cases),
  portable = run_portable(),
  debian_13 = run_debian_13(),
  allocation = run_allocation(),
  sweep = run_sweep(),
  weighted = run_cases(weighted_cases, weighted_setup),
  frames = run_cases(frame_cases, frame_setup, rounds = 5L),
  designs = run_cases(design_cases, design_setup, rounds = 5L),
  survey = run_cases(survey_cases, survey_setup),
  counts = rbind(
    run_cases(count_cases, count_setup, rounds = 5L), run_deep_rarefying()
  ),
  variates = run_cases(variate_cases, variate_setup),
  keyed = rbind(
    run_cases(keyed_cases, keyed_setup, rounds = 5L), run_keyed_portable()
  ),
  keyed_growth = run_keyed_growth(),
  engines = run_engines(),
  small = run_cases(small_cases, small_setup),
  entry_points = run_entry_points(),
  others = rbind(
    run_cases(legacy_cases), run_cases(lecuyer_cases, kind = "L'Ecuyer-CMRG"),
    run_python_peers()
  ),
  vector_growth = run_vector_growth(),
  group_growth = run_group_growth(),
  design_growth = run_design_growth(),
  survey_growth = run_survey_growth(),
  count_growth = run_count_growth(),
  interrupts = run_interrupts()
)

# Each part has a process of its own. The packages and strings that one part
# loads would slow every garbage collection of the next.
run_part <- function(call) {
  message(format(Sys.time(), "%T "), deparse(call)[1L])
  callr::r(args = list(call), function(call) {
    source("bench/load.R")
    eval(call, globalenv())
  })
}

software <- describe_software()
chosen <- commandArgs(TRUE)
stopifnot(chosen %in% names(parts))
results <- lapply(if (length(chosen) > 0L) parts[chosen] else parts, run_part)
print(results, digits = 3L, width = 160L)
if (length(chosen) == 0L) {
  results$software <- software
  saveRDS(results, "target/bench.rds")
  write_sections(report_sections(results), "docs/performance.md")
  draw_chart(results, "docs/speed.png")
}
