# The attributes `bits` and `size` are checked against the columns before they
# are shown, because rbind() keeps those of its first table only.
bias_title <- function(x) {
  bits <- attr(x, "bits")
  fits <- !is.null(bits) && !is.null(x[["knuth_bound"]]) &&
    all(x[["knuth_bound"]] == 1 + x[["n"]] * 2^(1 - bits))
  draws <- describe_draws(x)
  paste0(
    "Bias of multiply-and-floor",
    if (isTRUE(fits)) paste0(" on ", bits, "-bit fractions"),
    if (!is.null(draws)) paste0("\nThe total variation is that of ", draws, ".")
  )
}

# How many draws `total_variation` describes, or NULL if that is 1 or unknown.
describe_draws <- function(x) {
  size <- attr(x, "size")
  if (is.null(size) || is.null(x[["total_variation"]])) {
    return(NULL)
  }
  fits <- is.null(x[["n"]]) || tryCatch(
    identical(
      x[["total_variation"]],
      index_bias(x[["n"]], attr(x, "bits"), size)$total_variation
    ),
    unbiasedsample_argument_error = function(error) FALSE
  )
  if (fits) paste(format_count(size), "draws")
}

format_count <- function(count) {
  format(count, scientific = FALSE, big.mark = ",")
}

# A data frame loses its attributes when columns are selected, and a sample's
# total variation would then read as one draw's.
#' @export
`[.unbiasedsample_bias` <- function(x, ...) {
  part <- NextMethod()
  if (is.data.frame(part) && !is.null(attr(x, "size"))) {
    attr(part, "bits") <- attr(x, "bits")
    attr(part, "size") <- attr(x, "size")
  }
  part
}

#' @export
# nolint start: object_name_linter. The name is print.data.frame()'s.
print.unbiasedsample_bias <- function(x, digits = 4L, row.names = FALSE, ...) {
  # nolint end
  if (is.null(digits)) digits <- getOption("digits")
  digits <- trunc(check_number(digits, "digits", least = 1, most = 22))
  shown <- as.data.frame(x)
  restyle <- function(columns, style) {
    columns <- intersect(columns, names(shown))
    shown[columns] <- lapply(shown[columns], style)
    shown
  }
  shown <- restyle(c("n", "n_favored"), format_count)
  shown <- restyle("knuth_bound", function(bound) format_ratio(bound, digits))
  shown <- restyle("ratio", function(ratio) {
    if (!all(c("p_min", "p_max") %in% names(x))) {
      return(format_ratio(ratio, digits))
    }
    # At 53 bits, rounding the ratio to a double can change its excess.
    format_ratio(ratio, digits, (x$p_max - x$p_min) / x$p_min)
  })
  shown <- restyle(c("p_min", "p_max", "total_variation"), function(chance) {
    vapply(chance, format, "", digits = digits)
  })
  cat(bias_title(x), "\n", sep = "")
  print(shown, row.names = row.names, ...)
  invisible(x)
}

# Shows the excess over 1 where rounding would hide it.
format_ratio <- function(ratio, digits, excess = ratio - 1) {
  text <- vapply(ratio, format, "", digits = digits)
  slight <- which(excess > 0 & excess < 0.01)
  excess <- vapply(excess[slight], format, "", digits = max(digits - 1L, 1L))
  replace(text, slight, paste("1 +", excess))
}

#' @rdname index_bias
#' @export
plot.unbiasedsample_bias <- function(x, which = c("ratio", "total_variation"),
                                     ...) {
  panels <- c("ratio", "total_variation")
  if (length(which) == 0L || !all(which %in% panels)) {
    abort_argument(
      "which", "must be \"ratio\", \"total_variation\" or both, but it is ",
      describe(which)
    )
  }
  if (nrow(x) == 0L || !all(c("n", "knuth_bound", which) %in% names(x))) {
    abort_argument("x", "must have rows, and the columns of index_bias()")
  }
  if (length(which) > 1L) {
    before <- graphics::par(mfrow = c(1L, length(which)))
    on.exit(graphics::par(before))
  }
  for (panel in which) {
    plot_bias_panel(x[order(x$n), ], panel, list(...))
  }
  invisible(x)
}

plot_bias_panel <- function(x, panel, overrides) {
  is_ratio <- panel == "ratio"
  y <- x[[panel]]
  label <- if (is_ratio) {
    "greatest / least chance"
  } else {
    paste(c("total variation", describe_draws(x)), collapse = " of ")
  }
  settings <- list(
    type = if (nrow(x) < 20L) "b" else "l",
    log = if (max(x$n) / min(x$n) > 1e4) "x" else "",
    xlab = "n",
    ylab = label,
    ylim = range(y, if (is_ratio) c(1, x$knuth_bound) else 0, finite = TRUE)
  )
  # Plotmath labels must reach plot() unevaluated.
  overrides <- lapply(overrides, enquote)
  settings <- c(overrides, settings[!names(settings) %in% names(overrides)])
  do.call(graphics::plot, c(list(quote(x$n), quote(y)), settings))
  if (is_ratio) {
    graphics::lines(x$n, x$knuth_bound, lty = 2L)
    graphics::legend(
      "topleft", c("exact", "Knuth's bound"),
      lty = 1:2, bty = "n"
    )
  }
}
