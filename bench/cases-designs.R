# Totals, splits and clusters, on the frame of `frame_setup`.

along_setup <- quote(outcome <- data.frame(y = rlnorm(1e6)))

design_setup <- bquote({
  .(frame_setup)
  .(along_setup)
  # `:=` adds a column, which the other cases' table must not get.
  labelled <- data.table::copy(table)
  labels <- c(1L, 1L, 1L, 2L, 3L)
  ratios <- data.frame(many = unique(df$many), c = 0.2, b = 0.2)
  ratios$a <- runif(nrow(ratios))
})

along_case <- bench_case(
  "5 folds along distinct doubles",
  quote(sample_split(outcome, 5, along = "y")),
  alist(
    rsample = rsample::vfold_cv(outcome, 5, strata = y),
    "`order(y)` alone" = order(outcome$y)
  ),
  c(5, 0.5)
)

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
  along_case,
  bench_case(
    "other shares in each of 1e5 groups",
    quote(sample_split(df, ratios, "many")),
    alist("one set of shares" = sample_split(df, c(0.6, 0.2, 0.2), "many")),
    1 / 3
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
  "5 folds with equal rows, n clusters" =
    sample_split(x, 5, cluster = each, balance = "rows"),
  "1,000 folds with equal rows, n / 10 groups" =
    sample_split(x, 1000, g, cluster = each, balance = "rows"),
  "5 folds along doubles" = sample_split(x, 5, along = y),
  "n folds along doubles" = sample_split(x, n, along = y),
  "other shares in each of n / 10 groups" = sample_split(x, ratios, g),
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
    y <- rlnorm(n)
    ratios <- data.frame(g = seq_len(n / 10), a = runif(n / 10), b = 0.2)
  })
  measure <- function(label, call) measure_growth(label, call, setup)
  do.call(rbind, unname(Map(measure, names(design_growth), design_growth)))
}
