# The chart of headline speeds. Each bar is against the fastest peer that was
# timed in its row.

# For each part of the benchmark, its charted cases and their labels.
headlines <- list(
  mix = c("the mix of real calls" = "the mix of calls that people make"),
  everyday = c(
    "`sample(1:6, k, TRUE)`, k = 30000" = "sample(1:6, 30000, replace = TRUE)",
    "`sample(1:k)`, k = 30000" = "sample(1:30000)",
    "`sample(x, k, TRUE)`, k = 30000" = "sample(x, 30000, replace = TRUE)",
    "`sample(letters, k, TRUE)`, k = 30000" =
      "sample(letters, 30000, replace = TRUE)",
    "`sample(0:1, k, TRUE, c(0.7, 0.3))`, k = 30000" =
      "sample(0:1, 30000, TRUE, prob = c(0.7, 0.3))"
  ),
  weighted = c("1e4 of 1e5" = "sample(1e5, 1e4, prob = w)"),
  frames = c(
    "bootstrap of 1e6 rows" = "sample_by(df, replace = TRUE)",
    "5 rows from each of 100 groups" = "sample_by(df, \"group\", 5)",
    "2e4 shuffles of 50" = "sample_many(50, times = 2e4)"
  ),
  designs = c("5 folds within 100 groups" = "sample_split(df, 5, \"group\")"),
  survey = c("randomized, 1e4 of 1e6" = "sample_pps(sizes, 1e4)"),
  counts = c(
    "rarefy 500 dense rows of 5,000 taxa, from 5e4 reads to 1e4" =
      "sample_counts(reads, 1e4, margin = 1)"
  )
)

# A peer's package and its version. Any other peer is code in base R.
peer_label <- function(peer, versions) {
  package <- if (startsWith(peer, "`UP")) "sampling" else sub("'s .*", "", peer)
  if (package %in% names(versions)) {
    paste(package, versions[[package]])
  } else {
    paste("base R", versions[["R"]])
  }
}

headline_rows <- function(results) {
  rows <- do.call(rbind, Map(function(part, labels) {
    rows <- results[[part]][order(results[[part]]$ratio), ]
    cbind(label = unname(labels), rows[match(names(labels), rows$case), ])
  }, names(headlines), headlines))
  rows$peer <- vapply(rows$peer, peer_label, "", results$software$versions)
  rows[rev(seq_len(nrow(rows))), ]
}

draw_chart <- function(results, file) {
  rows <- headline_rows(results)
  grDevices::png(file, width = 1600, height = 820, res = 170)
  on.exit(grDevices::dev.off())
  graphics::par(mar = c(4.3, 21, 0.3, 0.3), las = 1)
  at <- seq_len(nrow(rows))
  graphics::plot(
    NULL,
    xlim = c(min(rows$ratio, 1), 8 * max(rows$ratio)),
    ylim = range(at) + c(-0.3, 0.3),
    log = "x", yaxt = "n", bty = "n", ylab = "",
    xlab = "times as fast as the peer named (log scale)"
  )
  graphics::axis(
    2, at, rows$label,
    tick = FALSE, family = "mono", cex.axis = 0.9
  )
  colors <- ifelse(rows$ratio < 1, "#D55E00", "#0072B2")
  graphics::rect(1, at - 0.4, rows$ratio, at + 0.4, col = colors, border = NA)
  labels <- paste0(signif(rows$ratio, 2L), " \u00d7 ", rows$peer)
  graphics::text(pmax(rows$ratio, 1), at, labels, pos = 4, cex = 0.9)
}
