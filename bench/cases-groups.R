# Rows, groups and replicates.

frame_setup <- quote({
  data.table::setDTthreads(1L)
  rowid <- data.table::rowid
  slice_sample <- dplyr::slice_sample
  slice <- dplyr::slice
  n <- dplyr::n
  by_collapse <- function(frame) {
    rows <- dqrng::dqsample.int(nrow(frame), replace = TRUE)
    collapse::ss(frame, rows, check = FALSE)
  }
  group_by <- dplyr::group_by
  rows <- 1e6
  df <- data.frame(
    id = sample(rows), few = sample(100, rows, TRUE),
    many = sample(1e5, rows, TRUE), value = runif(rows),
    text = paste0("key", sample(1e4, rows, TRUE))
  )
  table <- data.table::as.data.table(df)
  numbers <- df[1:4]
  texts <- list2DF(list(a = df$text, b = rev(df$text), c = sort(df$text)))
  reals <- transform(df, value = many / 8)
  real_table <- data.table::as.data.table(reals)
  p <- matrix(runif(1e6), 1e5)
})

is_dplyr_recent <- nzchar(system.file(package = "dplyr")) &&
  utils::packageVersion("dplyr") >= "1.1"

# Up to five rows from each group, by data.table's two idioms and by dplyr.
# Before dplyr 1.1, slice_sample() fails on a group of fewer.
five_each <- function(label, keys, targets, frame = quote(df),
                      table = quote(table), all_large = FALSE) {
  columns <- lapply(keys, as.name)
  grouped <- bquote(group_by(.(frame), ..(columns)), splice = TRUE)
  peers <- list(
    "data.table's `by`" = bquote(.(table)[
      .(table)[, .I[sample.int(.N, min(.N, 5L))], by = .(keys)]$V1
    ]),
    "data.table's `rowid`" = bquote(
      splice = TRUE, .(table)[sample(.N)][rowid(..(columns)) <= 5L]
    ),
    dplyr = if (all_large || is_dplyr_recent) {
      bquote(slice_sample(.(grouped), n = 5))
    } else {
      bquote(slice(.(grouped), sample.int(n(), min(n(), 5L))))
    }
  )
  ours <- bquote(sample_by(.(frame), .(keys), 5, cap = TRUE))
  # dplyr takes minutes over the groups of two keys.
  bench_case(label, ours, if (length(keys) > 1L) peers[1:2] else peers, targets)
}

frame_cases <- list(
  bench_case(
    "bootstrap of 1e6 rows", quote(sample_by(df, replace = TRUE)),
    alist(
      data.table = table[sample(.N, replace = TRUE)],
      dplyr = slice_sample(df, prop = 1, replace = TRUE),
      collapse = by_collapse(df)
    ),
    c(2.5, 1, NA)
  ),
  bench_case(
    "bootstrap of 1e6 rows, 4 columns of numbers",
    quote(sample_by(numbers, replace = TRUE)),
    alist(collapse = by_collapse(numbers)), NA
  ),
  bench_case(
    "bootstrap of 1e6 rows, 3 columns of text",
    quote(sample_by(texts, replace = TRUE)),
    alist(collapse = by_collapse(texts)), NA
  ),
  bench_case(
    "bootstrap of 1e6 rows by sample_from(), with row names",
    quote(sample_from(df, replace = TRUE)),
    alist(base = df[sample(nrow(df), replace = TRUE), ]), 2.5
  ),
  bench_case(
    "5 rows from each of 100 groups", quote(sample_by(df, "few", 5)),
    alist(
      "data.table's `by`" = table[table[, .I[sample.int(.N, 5)], by = few]$V1],
      dplyr = slice_sample(group_by(df, few), n = 5)
    ),
    c(2, 1)
  ),
  five_each("up to 5 rows from each of 1e5 groups", "many", c(20, 3, 1)),
  five_each("the same, 1e4 keys of text", "text", 1, all_large = TRUE),
  five_each(
    "the same, 1e5 keys of doubles", "value", 1, quote(reals), quote(real_table)
  ),
  five_each("the same, two keys and 6e5 groups", c("few", "text"), 1),
  bench_case(
    "2e4 shuffles of 50", quote(sample_many(50, times = 2e4)),
    alist(base = replicate(2e4, sample(50))), 20
  ),
  bench_case(
    "2,000 resamples of 1,000 rows",
    quote(sample_many(1000, times = 2000, replace = TRUE)),
    alist(rsample = rsample::bootstraps(datasets::quakes, 2000)), NA
  ),
  bench_case(
    "a draw from each row of 1e5 by 10 weights",
    quote(sample_many(10, 1, prob = p)),
    alist("`max.col`" = max.col(p / rexp(length(p)), "first")), 4
  )
)
