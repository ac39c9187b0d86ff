# Writes the benchmark's results into docs/performance.md.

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

sweep_table <- function(sweep) {
  groups <- split(sweep, sweep$n)
  span <- function(replace) {
    vapply(
      groups,
      function(group) {
        ratios <- group$ratio[group$replace == replace]
        paste(unique(figure(range(ratios))), collapse = " to ")
      },
      ""
    )
  }
  markdown_table(
    `n` = names(groups),
    `Without replacement, x base` = span(FALSE),
    `With replacement, x base` = span(TRUE)
  )
}

entry_table <- function(results) {
  first <- results[results$k == 1, ]
  ratios <- lapply(split(results$ratio, results$k), ratio_text)
  names(ratios) <- paste("k =", sub("e\\+0", "e", names(ratios)))
  code <- function(text) paste0("`", text, "`")
  calls <- list(Call = code(first$case), Against = code(first$peer))
  do.call(markdown_table, c(calls, ratios))
}

growth_table <- function(growth) {
  markdown_table(
    `Case, n = 1e6` = growth$case,
    Time = duration(growth$seconds),
    `Peak MB` = figure(growth$megabytes),
    `Time at 1e7` = paste("\u00d7", figure(growth$time_growth)),
    `Peak at 1e7` = paste("\u00d7", figure(growth$memory_growth))
  )
}

software_text <- function(software) {
  versions <- paste(names(software$versions), software$versions)
  paste0(software$system, ", with ", toString(versions), " and ", software$rust)
}

hardware <- function(software) {
  cpu <- grep("^model name", readLines("/proc/cpuinfo"), value = TRUE)
  paste0(
    "Measured on ", length(cpu), " cores of ", sub(".*: ", "", cpu[1L]), ", ",
    software_text(software), "."
  )
}

debian_13_section <- function(run) {
  if (is.null(run)) {
    return("This part was left out, because it must run as root.")
  }
  c(
    paste0("Measured on ", software_text(run$software), "."), "",
    race_table(run$results)
  )
}

report_sections <- function(results) {
  allocation <- duration(results$allocation)
  list(
    hardware = hardware(results$software),
    unweighted = race_table(
      results$unweighted,
      `Portable path` = ratios_by_case(results$portable)
    ),
    debian_13 = debian_13_section(results$debian_13),
    allocation = markdown_table(
      Call = c("`integer(1e7)`", "`sample(1, 1e7, TRUE)`"),
      Time = allocation[1:2],
      `Share of sample(1e6, 1e7, TRUE)` = paste0(
        round(100 * results$allocation[1:2] / results$allocation[[3L]]),
        "%"
      )
    ),
    sweep = sweep_table(results$sweep),
    weighted = race_table(results$weighted),
    others = race_table(results$others),
    frames = race_table(results$frames),
    designs = race_table(results$designs),
    survey = race_table(results$survey),
    counts = race_table(results$counts),
    variates = race_table(results$variates),
    keyed = race_table(results$keyed),
    keyed_growth = growth_table(results$keyed_growth),
    engines = engine_table(results$engines),
    small = race_table(results$small),
    entry_points = entry_table(results$entry_points),
    vector_growth = growth_table(results$vector_growth),
    group_growth = growth_table(results$group_growth),
    design_growth = growth_table(results$design_growth),
    survey_growth = growth_table(results$survey_growth),
    count_growth = growth_table(results$count_growth),
    interrupts = paste0(
      "The slowest of ",
      length(results$interrupts),
      " long calls stopped ",
      duration(max(results$interrupts)),
      " after Ctrl-C."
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
