# The chart of headline speeds. Each bar is against the fastest peer that was
# timed in its row.

headlines <- list(
  unweighted = c(
    "1e7 with replacement, n = 1e6" = "1e7 draws with replacement",
    "shuffle 1e6" = "Shuffle 1e6"
  ),
  small = c("`sample(10, 1)`" = "One draw, in a loop"),
  weighted = c(
    "1e7 with replacement, n = 1e3" = "1e7 weighted draws",
    "1e4 of 1e5" = "1e4 of 1e5 by weight"
  ),
  frames = c(
    "bootstrap of 1e6 rows" = "Bootstrap 1e6 rows",
    "up to 5 rows from each of 1e5 groups" = "5 rows from 1e5 groups",
    "2e4 shuffles of 50" = "2e4 shuffles of 50"
  ),
  designs = c("5 folds within 100 groups" = "5 folds within 100 groups"),
  survey = c("systematic, 1e4 of 1e6" = "Systematic survey sample"),
  counts = c(
    "rarefy 500 dense rows of 5,000 taxa, from 5e4 reads to 1e4" =
      "Rarefy 500 samples"
  ),
  variates = c("1e6 binomials of size 10 and chance 0.3" = "1e6 binomials")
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
  grDevices::png(file, width = 1450, height = 800, res = 170)
  on.exit(grDevices::dev.off())
  graphics::par(mar = c(4, 14, 0.3, 0.3), las = 1)
  at <- seq_len(nrow(rows))
  graphics::plot(
    NULL,
    xlim = c(min(rows$ratio, 1), 8 * max(rows$ratio)),
    ylim = range(at) + c(-0.3, 0.3),
    log = "x", yaxt = "n", bty = "n", ylab = "",
    xlab = "times as fast as the peer named (log scale)"
  )
  graphics::axis(2, at, rows$label, tick = FALSE)
  colors <- ifelse(rows$ratio < 1, "#D55E00", "#0072B2")
  graphics::rect(1, at - 0.4, rows$ratio, at + 0.4, col = colors, border = NA)
  labels <- paste0(signif(rows$ratio, 2L), " \u00d7 ", rows$peer)
  graphics::text(pmax(rows$ratio, 1), at, labels, pos = 4, cex = 0.9)
}
