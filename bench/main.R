# Prints the parts of the benchmark that the arguments name. The name of a run
# stands for all its parts, whose results are also saved for bench/publish.R.
# bench/run.sh runs this from the checkout's root.

source("bench/load.R")

runs <- list(
  newest = alist(
    everyday = run_cases(everyday_cases, everyday_setup),
    everyday_portable = run_portable(
      quote(run_cases(everyday_cases, everyday_setup, rounds = 5L))
    ),
    unweighted = run_cases(unweighted_cases),
    portable = run_portable(quote(run_cases(unweighted_cases, rounds = 5L))),
    pages = run_pages(),
    sweep = run_sweep(),
    weighted = run_cases(weighted_cases, weighted_setup),
    coupled = run_cases(coupled_cases, coupled_setup, rounds = 5L),
    frames = run_cases(frame_cases, frame_setup, rounds = 5L),
    designs = run_cases(design_cases, design_setup, rounds = 5L),
    resampling = run_cases(resampling_cases, resampling_setup, rounds = 5L),
    balance = run_balance(),
    many_memory = run_many_memory(),
    survey = run_cases(survey_cases, survey_setup),
    counts = run_cases(count_cases, count_setup, rounds = 5L),
    variates = run_cases(variate_cases, variate_setup),
    keyed = rbind(
      run_cases(keyed_cases, keyed_setup, rounds = 5L), run_keyed_portable()
    ),
    small = run_cases(small_cases, small_setup),
    mix = run_mix(),
    lagging = run_cases(lagging_cases, mix_setup),
    classes = run_classes(),
    header = run_header(),
    entry_points = run_entry_points(),
    others = rbind(
      run_cases(legacy_cases), run_cases(lecuyer_cases, kind = "L'Ecuyer-CMRG")
    ),
    vector_growth = run_vector_growth(),
    coupled_growth = run_coupled_growth(),
    group_growth = run_group_growth(),
    design_growth = run_design_growth(),
    survey_growth = run_survey_growth(),
    count_growth = run_count_growth(),
    keyed_growth = run_keyed_growth(),
    interrupts = run_interrupts()
  ),
  oldest_rust = alist(
    everyday_oldest = run_cases(everyday_cases, everyday_setup, rounds = 5L),
    kernels = rbind(
      run_cases(unweighted_cases, rounds = 5L),
      run_cases(list(along_case), along_setup, rounds = 5L)
    )
  ),
  # These need the Python packages and the engines of the machine itself.
  machine = alist(
    python = rbind(run_python_peers(), run_deep_rarefying()),
    engines = run_engines()
  )
)

# Each part has a process of its own. The packages and strings that one part
# loads would slow every garbage collection of the next.
run_part <- function(name, call) {
  message(format(Sys.time(), "%T "), name)
  result <- callr::r(args = list(call), function(call) {
    source("bench/load.R")
    eval(call, globalenv())
  })
  print(result, digits = 3L, width = 160L)
}

software <- describe_software()
parts <- do.call(c, unname(runs))
for (name in commandArgs(TRUE)) {
  stopifnot(name %in% c(names(runs), names(parts)))
  chosen <- if (name %in% names(runs)) runs[[name]] else parts[name]
  results <- Map(run_part, names(chosen), chosen)
  if (name %in% names(runs)) {
    dir.create("target/bench", FALSE)
    saveRDS(c(results, list(software = software)), results_file(name))
  }
}
