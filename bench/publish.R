# Writes the saved results of bench/main.R into the performance page and chart.

source("bench/load.R")

runs <- lapply(
  c(newest = "newest", oldest_rust = "oldest_rust", machine = "machine"),
  function(name) readRDS(results_file(name))
)
write_sections(do.call(report_sections, runs), "docs/performance.md")
draw_chart(runs$newest, "docs/speed.png")
