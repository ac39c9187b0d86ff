# Totals, splits and clusters, on the frame of `frame_setup`.

design_setup <- bquote({
  .(frame_setup)
  # `:=` adds a column, which the other cases' table must not get.
  labelled <- data.table::copy(table)
  labels <- c(1L, 1L, 1L, 2L, 3L)
})

design_cases <- list(
  bench_case(
    "5 folds within 100 groups", quote(sample_split(df, 5, "few")),
    alist(data.table = labelled[, f := sample(rep_len(1:5, .N)), by = few]), 3
  ),
  bench_case(
    "shares of .6, .2 and .2 within 1e5 groups",
    quote(sample_split(df, c(0.6, 0.2, 0.2), "many")),
    alist(data.table = labelled[, f := sample(rep_len(labels, .N)), by = many]),
    10
  ),
  bench_case(
    "a total of 1e5 over 1e5 groups", quote(sample_by(df, "many", total = 1e5)),
    alist(data.table = table[
      table[, .I[sample.int(.N, round(.N / 10))], by = many]$V1
    ]),
    15
  ),
  bench_case(
    "a bootstrap of 1e5 clusters",
    quote(sample_by(df, replace = TRUE, cluster = "many")),
    alist(data.table = table[
      list(sample(unique(many), replace = TRUE)),
      on = "many", allow.cartesian = TRUE
    ]),
    2
  )
)

# `g` makes `n / 10` groups, `few` 100, and `each` one for each item.
design_growth <- alist(
  "5 folds, n / 10 groups" = sample_split(x, 5, g),
  "n folds" = sample_split(x, n),
  "n folds, n / 10 groups" = sample_split(x, n, g),
  "3 unequal shares, n / 10 groups" = sample_split(x, c(0.6, 0.2, 0.2), g),
  "3 unequal shares, n groups" = sample_split(x, c(0.6, 0.2, 0.2), each),
  "1,024 unequal shares, 100 groups" = sample_split(x, 1:1024, few),
  "5 folds of n / 10 clusters" = sample_split(x, 5, cluster = g),
  "a total of n / 10, n / 10 groups" = sample_by(x, g, total = n / 10),
  "a random half, n groups" = sample_by(x, each, prop = 0.5, round = "random"),
  "a bootstrap of n / 10 clusters" = sample_by(x, replace = TRUE, cluster = g),
  "a bootstrap of n clusters" = sample_by(x, replace = TRUE, cluster = each)
)

run_design_growth <- function() {
  setup <- quote({
    x <- each <- sample(n)
    g <- sample(n / 10, n, TRUE)
    few <- sample(100, n, TRUE)
  })
  measure <- function(label, call) measure_growth(label, call, setup)
  do.call(rbind, unname(Map(measure, names(design_growth), design_growth)))
}
