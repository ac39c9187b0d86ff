# Writes the benchmark's main results into docs/performance.md.

results_file <- function(run) file.path("target/bench", paste0(run, ".rds"))

# The cases that are published whatever their ratios. So are the chart's, and
# any other in which a peer is faster.
main_cases <- c(
  "1e7 with replacement, n = 1e12", "shuffle 1e3", "1e6 of 2e9", "all of 1e6",
  "1e4 samples of 3, weights 1 / (1:1e5)^2",
  "bootstrap of 1e6 rows, 4 columns of numbers",
  "bootstrap of 1e6 rows by sample_from(), with row names",
  "5 rows from each of 100 groups", "2,000 resamples of 1,000 rows",
  "5 folds along distinct doubles", "a bootstrap of 1e5 clusters",
  "randomized, 1e4 of 1e6", "Sampford, 1e3 of 1e5",
  "all of Sampford's pairs, 50 of 500",
  "5,000 sparse cells of 2e4 genes, 1e7 entries, down to 2,000 each",
  "uniforms of 1e6 integer ids", "`sample(10, 1, prob = w)`",
  "`sample_by(npk$yield, npk$block)`",
  "1e6 of `unbiasedsample_index(n)` from C",
  "legacy_sample(), 1e7 with replacement, n = 1e6",
  "L'Ecuyer-CMRG, 1e7 with replacement, n = 1e6",
  "rng_pcg64(), 1e7 with replacement, n = 1e6",
  "rng_sha256(), 1e7 with replacement, n = 1e6",
  "rarefy 50 samples of 5,000 taxa, from 1e7 reads to 1e6"
)

# `twin` has the same cases, timed in another way.
published <- function(results, twin = NULL) {
  both <- rbind(results, twin)
  charted <- unlist(lapply(headlines, names))
  cases <- c(main_cases, charted, both$case[both$ratio < 1])
  results[results$case %in% cases, ]
}

figure <- function(x) {
  vapply(signif(x, 3L), format, "", big.mark = ",", scientific = FALSE)
}

duration <- function(seconds) {
  short <- seconds < 1e-3
  paste(
    figure(seconds * ifelse(short, 1e6, 1e3)),
    ifelse(short, "\u00b5s", "ms")
  )
}

markdown_table <- function(...) {
  columns <- list(...)
  row <- function(cells) paste("|", do.call(paste, c(cells, sep = " | ")), "|")
  c(
    row(as.list(names(columns))),
    row(as.list(rep("---", length(columns)))),
    row(unname(columns))
  )
}

# A ratio below 1 is in bold.
ratio_text <- function(ratio) {
  ifelse(ratio < 1, paste0("**", figure(ratio), "**"), figure(ratio))
}

# A column of "2.1 x base; 1.3 x dqrng", with a row for each case.
ratios_by_case <- function(results) {
  cells <- paste(ratio_text(results$ratio), "\u00d7", results$peer)
  case <- factor(results$case, unique(results$case))
  vapply(split(cells, case), paste, "", collapse = "; ")
}

race_table <- function(results, ...) {
  first <- results[!duplicated(results$case), ]
  markdown_table(
    Case = first$case, `Our time` = duration(first$seconds),
    Speed = ratios_by_case(results), ...
  )
}

# A row for each call, with the ratios at all its sizes in one cell.
everyday_table <- function(tuned, ...) {
  call <- sub(", k = .*", "", tuned$case)
  ratios <- lapply(list(Speed = tuned, ...), function(results) {
    cells <- split(ratio_text(results$ratio), factor(call, unique(call)))
    vapply(cells, toString, "")
  })
  middle <- tuned[endsWith(tuned$case, "k = 30000"), ]
  do.call(markdown_table, c(ratios, list(
    Call = unique(call), Against = middle$peer,
    `A draw` = paste(figure(middle$seconds / 3e4 * 1e9), "ns")
  ))[c("Call", "A draw", "Against", names(ratios))])
}

main_table <- function(...) {
  race_table(do.call(rbind, lapply(list(...), published)))
}

sweep_text <- function(sweep) {
  worst <- sweep[which.min(sweep$ratio), ]
  paste0(
    "The lowest of its ", nrow(sweep), " ratios to base R is ",
    ratio_text(worst$ratio), ", for ", figure(worst$size), " of ",
    figure(worst$n), if (worst$replace) " with" else " without",
    " replacement."
  )
}

# The entry points that are slower at some `k`.
entry_table <- function(results) {
  pair <- paste(results$case, results$peer)
  results <- results[pair %in% pair[results$ratio < 1], ]
  first <- results[results$k == 1, ]
  ratios <- lapply(split(results$ratio, results$k), ratio_text)
  names(ratios) <- paste("k =", sub("e\\+0", "e", names(ratios)))
  code <- function(text) paste0("`", text, "`")
  calls <- list(Call = code(first$case), Against = code(first$peer))
  do.call(markdown_table, c(calls, ratios))
}

# Of each kind of job, the case whose time grows most and the one with the most
# memory.
growth_table <- function(kinds) {
  growth <- do.call(rbind, Map(names(kinds), kinds, f = function(kind, rows) {
    worst <- c(which.max(rows$time_growth), which.max(rows$megabytes))
    cbind(kind, rows[unique(worst), ])
  }))
  markdown_table(
    Function = paste0("`", growth$kind, "`"),
    `Case, n = 1e6` = growth$case,
    Time = duration(growth$seconds),
    `Peak MB` = figure(growth$megabytes),
    `Time at 1e7` = paste("\u00d7", figure(growth$time_growth)),
    `Peak at 1e7` = paste("\u00d7", figure(growth$memory_growth))
  )
}

# `peers` are those that took part in the run.
software_text <- function(software, peers = names(software$versions)) {
  names <- union("R", peers)
  versions <- paste(names, software$versions[names])
  paste0(software$system, ", with ", toString(versions), " and ", software$rust)
}

hardware <- function(software) {
  cpu <- grep("^model name", readLines("/proc/cpuinfo"), value = TRUE)
  paste0(
    "Measured on ", length(cpu), " cores of ", sub(".*: ", "", cpu[1L]), ", ",
    software_text(software), "."
  )
}

report_sections <- function(newest, oldest_rust, machine) {
  growth <- c(
    "sample()" = "vector", "sample_by()" = "group",
    "sample_split()`, `sample_by()" = "design", "sample_pps()" = "survey",
    "sample_counts()" = "count", "sample_keyed()" = "keyed"
  )
  list(
    hardware = hardware(newest$software),
    everyday = everyday_table(
      newest$everyday,
      `Portable path` = newest$everyday_portable,
      `Rust 1.85` = oldest_rust$everyday_oldest
    ),
    unweighted = race_table(
      published(newest$unweighted, newest$portable),
      `Portable path` = ratios_by_case(
        published(newest$portable, newest$unweighted)
      )
    ),
    pages = race_table(newest$pages),
    sweep = sweep_text(newest$sweep),
    oldest_rust = c(
      paste0("On ", software_text(oldest_rust$software, "dqrng"), ":"), "",
      main_table(oldest_rust$kernels)
    ),
    weighted = main_table(newest$weighted, newest$others),
    frames = main_table(newest$frames, newest$designs),
    survey = main_table(newest$survey),
    counts = main_table(newest$counts, newest$variates),
    keyed = main_table(newest$keyed),
    machine = paste0(
      "These ran on ", software_text(machine$software, NULL), "."
    ),
    engines = engine_table(machine$engines),
    python = main_table(machine$python),
    small = main_table(newest$small),
    entry_points = entry_table(newest$entry_points),
    growth = growth_table(
      lapply(growth, function(part) newest[[paste0(part, "_growth")]])
    ),
    interrupts = paste0(
      "The slowest of ", length(newest$interrupts), " long calls stopped ",
      duration(max(newest$interrupts)), " after Ctrl-C."
    )
  )
}

# Replaces what stands between <!-- name --> and the next <!-- end -->.
write_sections <- function(sections, file) {
  page <- readLines(file, encoding = "UTF-8")
  for (name in names(sections)) {
    start <- match(paste("<!--", name, "-->"), page)
    end <- start + match("<!-- end -->", page[-seq_len(start)])
    page <- c(page[seq_len(start)], sections[[name]], page[end:length(page)])
  }
  writeLines(enc2utf8(page), file, useBytes = TRUE)
}
