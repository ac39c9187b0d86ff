# Defines everything that the benchmark runs.
for (name in c(
  "measure", "peers", "cases", "cases-everyday", "cases-vectors",
  "cases-groups", "cases-designs", "cases-survey", "cases-counts",
  "cases-keyed", "cases-calls", "cases-coupled", "cases-header", "cases-mix",
  "cases-resampling", "studies", "growth", "report", "chart"
)) {
  source(file.path("bench", paste0(name, ".R")))
}
