# Writes the benchmark's main results into docs/performance.md.

results_file <- function(run) file.path("target/bench", paste0(run, ".rds"))

# The cases that are published whatever their ratios. So are the chart's, and
# any other in which a peer is faster.
main_cases <- c(
  "1e7 with replacement, n = 1e6", "shuffle 1e6", "1e6 of 2e9", "all of 1e6",
  "bootstrap of 1e6 rows by sample_from(), with row names",
  "up to 5 rows from each of 1e5 groups", "2,000 resamples of 1,000 rows",
  "5 folds along distinct doubles", "a bootstrap of 1e5 clusters",
  "systematic, 1e4 of 1e6", "Sampford, 1e3 of 1e5",
  "5,000 sparse cells of 2e4 genes, 1e7 entries, down to 2,000 each",
  "1e6 binomials of size 10 and chance 0.3", "uniforms of 1e6 integer ids",
  "`sample(10, 1)`", "`sample(10, 1, prob = w)`",
  "`sample_by(npk$yield, npk$block)`",
  "one of 4 states, by weight", "1e5 rows of 4 weights",
  "1000 of 1000 without replacement",
  "30000 of 4 with replacement, by weight",
  "1e7 of 1e6 with replacement, by weight",
  "10000 of 10000 without replacement, by weight",
  "legacy_sample(), 1e7 with replacement, n = 1e6",
  "L'Ecuyer-CMRG, 1e7 with replacement, n = 1e6",
  "rng_pcg64(), 1e7 with replacement, n = 1e6",
  "rarefy 50 samples of 5,000 taxa, from 1e7 reads to 1e6"
)

# These do another job than the call that they are timed against, so they are no
# peers. They serve a target, and are not published.
yardsticks <- c(
  "all of 1e6 uniform weights", "100 calls of base", "one set of shares",
  "`order(y)` alone", "our call without it", "`UPsampfordpi2` on 50 of 500",
  "their uniforms", "`rng_rivest()`"
)

# The case that is published for each function, and its part of the benchmark.
growth_cases <- list(
  "sample()" = c(vector_growth = "shuffle n"),
  "sample(prob = )" = c(vector_growth = "all of n weights: uniform"),
  "sample_coupled()" = c(coupled_growth = "n coupled draws of n: uniform"),
  "sample_by()" = c(group_growth = "permute n integers: n / 10 groups"),
  "sample_split()" = c(design_growth = "5 folds, n / 10 groups"),
  "sample_pps()" = c(survey_growth = "randomized n / 100: lognormal"),
  "sample_counts()" = c(count_growth = "rarefy: as counted"),
  "sample_keyed()" = c(keyed_growth = "1e3 ids: integers")
)

# The others in `...` have the same cases, timed in other ways.
published <- function(results, ...) {
  against_peers <- function(rows) rows[!rows$peer %in% yardsticks, ]
  all <- against_peers(rbind(results, ...))
  charted <- unlist(lapply(headlines, names))
  cases <- c(main_cases, charted, all$case[all$ratio < 1])
  against_peers(results[results$case %in% cases, ])
}

figure <- function(x) {
  vapply(signif(x, 3L), format, "", big.mark = ",", scientific = FALSE)
}

duration <- function(seconds) {
  unit <- 1L + (seconds < 1e-3) + (seconds < 1e-6)
  paste(figure(seconds * 1e3^unit), c("ms", "\u00b5s", "ns")[unit])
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

# The runs in `...` get a column each, against their fastest peer.
index_table <- function(tuned, ...) {
  shown <- published(tuned, ...)
  others <- lapply(list(...), function(rows) {
    rows <- rows[order(rows$ratio), ]
    ratios_by_case(rows[match(unique(shown$case), rows$case), ])
  })
  do.call(race_table, c(list(shown), others))
}

main_table <- function(...) {
  race_table(do.call(rbind, lapply(list(...), published)))
}

sweep_text <- function(sweep) {
  worst <- sweep[which.min(sweep$ratio), ]
  paste0(
    "Over ", nrow(sweep), " cases, with `n` from 10 to 1e12 and sizes on both ",
    "sides of each change of method, the lowest ratio to base R is ",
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

mix_table <- function(results) {
  race_table(results, `Places, %` = c(names(mix_calls), ""))
}

# For each argument, the classes that are slower in some function.
classes_table <- function(results) {
  results <- results[order(results$ratio), ]
  kind <- sub(".*`, ", "", results$case)
  is_shown <- !duplicated(kind) & results$ratio < 1
  parts <- do.call(rbind, strsplit(kind[is_shown], " is ", fixed = TRUE))
  cells <- paste(parts[, 2L], figure(results$ratio[is_shown]))
  cells <- tapply(cells, parts[, 1L], toString)
  markdown_table(Argument = names(cells), `Class, and its least speed` = cells)
}

balance_table <- function(spreads) {
  column <- function(name) sprintf("%.3f", spreads[, name])
  markdown_table(
    Clusters = rownames(spreads), Default = column("clusters"),
    `By rows` = column("rows"), rsample = column("rsample")
  )
}

growth_table <- function(results) {
  growth <- do.call(rbind, lapply(growth_cases, function(case) {
    rows <- results[[names(case)]]
    rows[match(case, rows$case), ]
  }))
  markdown_table(
    Function = paste0("`", names(growth_cases), "`"),
    `Case, n = 1e6` = growth$case,
    Time = duration(growth$seconds),
    `Peak MB` = figure(growth$megabytes),
    `Time at 1e7` = paste("\u00d7", figure(growth$time_growth)),
    `Peak at 1e7` = paste("\u00d7", figure(growth$memory_growth))
  )
}

worst_growth_text <- function(results) {
  all <- do.call(rbind, results[endsWith(names(results), "_growth")])
  worst <- function(column, unit) {
    row <- all[which.max(all[[column]]), ]
    paste0(figure(row[[column]]), unit, " (", row$case, ")")
  }
  paste0(
    "Of ", nrow(all), " cases, many of them extreme, the highest peak is ",
    worst("megabytes", " MB"), ", and the most that a time grows is ",
    worst("time_growth", " times"), "."
  )
}

# `peers` are those that took part in the run.
software_text <- function(software, peers = names(software$versions)) {
  names <- union("R", peers)
  versions <- paste(names, software$versions[names])
  paste0(software$system, ", with ", toString(versions), " and ", software$rust)
}

hardware <- function(newest, oldest_rust, machine) {
  cpu <- grep("^model name", readLines("/proc/cpuinfo"), value = TRUE)
  paste0(
    "Measured on ", length(cpu), " cores of ", sub(".*: ", "", cpu[1L]), ", ",
    software_text(newest), ". The columns for Rust 1.85 are from ",
    software_text(oldest_rust, "dqrng"), ". The engines and Python ran on ",
    software_text(machine, NULL), "."
  )
}

report_sections <- function(newest, oldest_rust, machine) {
  list(
    hardware = hardware(
      newest$software, oldest_rust$software, machine$software
    ),
    everyday = everyday_table(
      newest$everyday,
      `Portable path` = newest$everyday_portable,
      `Rust 1.85` = oldest_rust$everyday_oldest
    ),
    unweighted = index_table(
      newest$unweighted,
      `Portable path` = newest$portable, `Rust 1.85` = oldest_rust$kernels
    ),
    pages = race_table(newest$pages),
    sweep = sweep_text(newest$sweep),
    weighted = main_table(newest$weighted, newest$others),
    coupled = main_table(newest$coupled),
    header = race_table(newest$header),
    resampling = race_table(newest$resampling),
    balance = balance_table(newest$balance),
    mix = mix_table(newest$mix),
    lagging = race_table(newest$lagging),
    classes = classes_table(newest$classes),
    frames = main_table(newest$frames, newest$designs),
    survey = main_table(newest$survey),
    counts = main_table(newest$counts, newest$variates),
    keyed = main_table(newest$keyed),
    engines = engine_table(machine$engines),
    python = main_table(machine$python),
    small = main_table(newest$small),
    entry_points = entry_table(newest$entry_points),
    growth = c(growth_table(newest), "", worst_growth_text(newest)),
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
