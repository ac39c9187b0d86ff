# `sample_many()` within strata. Each sample is what `sample_by()` would draw,
# so the design is checked as it is there. `given` lists `size` if it was given.
draw_many_by <- function(n, by, given, times, replace, prob, rng, call_env) {
  groups <- find_groups(by, n)
  quota <- read_quota(given, NULL, groups, FALSE)
  if (missing(times)) abort_missing("times")
  times <- check_times(times)
  replace <- check_replace(replace)
  prob <- check_strata_weights(prob, n, groups)
  design <- c(unit_fields(n, groups, NULL), list(
    amount = names(quota), numbers = unlist(quota, use.names = FALSE),
    round = NULL, replace = replace, prob = prob, cap = FALSE, is_null = FALSE,
    values = NULL
  ))
  checked <- check_by_design(design, groups, NULL, function(group, ...) {
    is_one_size <- is.null(prob) && length(design$numbers) == 1L
    c(stray_hint(groups, group), if (is_one_size) small_stratum_hint)[1L]
  })
  sizes <- checked[[2L]]
  rows <- if (n > 0) sum(rep_len(sizes, length(groups$counts))) else 0
  check_sample_length(rows)
  check_rng(rng)
  warn_once(call_env, first = "n", {
    warn_of_strata(groups)
    handle_findings(
      checked[[1L]],
      below_one = \() warn_below_one(stratum_share_hint), whole = \() NULL,
      alone = function(...) {
        warn_alone(..., NULL, by, "each is drawn just once", strata_hint)
      }
    )
  })

  drawn <- if (is.null(groups$index)) {
    .Call(C_sample_many, n, rows, times, replace, prob, rng)
  } else {
    if (length(quota) == 0L) sizes <- NULL
    .Call(
      C_sample_many_by, groups$index, sizes, rows, times, replace, prob, rng
    )
  }
  if (!is.numeric(drawn)) or_raise(drawn, prob)
  dim(drawn) <- c(rows, times)
  drawn
}

strata_hint <- "Give `by` the strata, and not an id for each item."

small_stratum_hint <- paste(
  "To take all of a small stratum, give",
  "pmin(table(by, useNA = \"ifany\"), size) as `size`."
)

stratum_share_hint <-
  "For a share of each stratum, give `size` as in round(0.1 * table(by))."

check_strata_weights <- function(prob, n, groups) {
  if (sum(dim(prob) > 1L) > 1L) {
    abort_argument(
      "prob", "must be a vector when `by` is given, but it has ",
      describe(nrow(prob)), " rows and ", describe(ncol(prob)), " columns"
    )
  }
  check_column(prob, n, where = in_group(groups, "group"))
}

check_sample_length <- function(rows) {
  if (rows > .Machine$integer.max) {
    abort_argument(
      "size", "must give at most 2^31 - 1 draws for each sample, but it gives ",
      describe(rows)
    )
  }
}
