# Small calls, and every entry point beside the base R that it replaces.

small_setup <- quote({
  w <- runif(10)
  sampler <- weighted_sampler(w)
  g <- rng_numpy(1)
  bounds <- as.double(sample(1e6))
  yield <- datasets::npk$yield
  block <- datasets::npk$block
})

# A call as a user would write it.
call_text <- function(call) {
  text <- sub("^sample\\(", "base::sample(", deparse1(call))
  sub("our_int", "sample.int", sub("our_sample", "sample", text))
}

# A case that is labelled with our call.
call_case <- function(ours, base, target) {
  label <- paste0("`", call_text(substitute(ours)), "`")
  bench_case(label, substitute(ours), list(base = substitute(base)), target)
}

small_cases <- list(
  bench_case(
    "`sample(10, 1)`", quote(our_sample(10, 1)),
    alist(base = base_sample(10, 1), dqrng = dqrng_sample(10, 1)), c(2, 1)
  ),
  bench_case(
    "`sample.int(10, 1)`", quote(our_int(10, 1)),
    alist(base = base_int(10, 1), dqrng = dqrng_int(10, 1)), c(1.8, 1.1)
  ),
  call_case(unbiased_index(10, 1), base_int(10, 1), 1.5),
  call_case(sample_from(letters, 1), base_sample(letters, 1), 1.5),
  call_case(legacy_sample(10, 1, version = "4.2.0"), base_sample(10, 1), 1.2),
  call_case(our_sample(10, 1, prob = w), base_sample(10, 1, prob = w), 1.5),
  call_case(draw_from(sampler), base_int(10, 1, prob = w), 1.8),
  call_case(unbiased_index(10, 1, g), base_int(10, 1), 0.5),
  bench_case(
    "`sample_by(npk$yield, npk$block)`", quote(sample_by(yield, block)),
    alist("`order`" = yield[order(block, runif(24))]), 3
  ),
  bench_case(
    "`sample_split(npk$yield, 2, npk$block)`",
    quote(sample_split(yield, 2, block)),
    alist("`order`" = rep_len(1:2, 24)[order(order(block, runif(24)))]), NA
  ),
  bench_case(
    "`unbiased_index(n)`, 1e6 different bounds", quote(unbiased_index(bounds)),
    alist("`runif`" = ceiling(runif(1e6) * bounds)), 2
  )
)

# Each makes about `k` draws from about `n` items.
entry_setup <- quote({
  x <- runif(n)
  f <- factor(sample(9, n, TRUE))
  m <- matrix(x, n, 4)
  df <- data.frame(a = x, b = seq_len(n), c = f)
  tbl <- tibble::as_tibble(df)
  table <- data.table::as.data.table(df)
  wide <- list2DF(as.list(x))
  g <- rep_len(seq_len(max(1, k / 5)), n)
  bounds <- as.double(sample(1e6, k))
  sampler <- weighted_sampler(x)
  rng <- rng_pcg64(1)
  one_of <- function(rows) rows[sample.int(length(rows), 1L)]
  chances <- sampling::inclusionprobabilities
  systematic <- sampling::UPsystematic
})

# Our call, then the one that it replaces.
entry_pairs <- list(
  alist(our_sample(x, k), sample(x, k)),
  alist(our_sample(f, k), sample(f, k)),
  alist(our_sample(wide, k), sample(wide, k)),
  alist(our_int(n, k, TRUE, x), sample.int(n, k, TRUE, x)),
  alist(unbiased_sample(x, k, rng = rng), sample(x, k)),
  alist(sample_from(m, k), m[sample(nrow(m), k), , drop = FALSE]),
  alist(sample_from(df, k), df[sample(nrow(df), k), ]),
  alist(sample_from(tbl, k), tbl[sample(nrow(tbl), k), ]),
  alist(sample_from(table, k), table[sample(.N, k)]),
  alist(unbiased_shuffle(x), x[sample.int(length(x))]),
  alist(unbiased_index(bounds), ceiling(runif(k) * bounds)),
  alist(draw_from(sampler, k, TRUE), our_int(n, k, TRUE, x)),
  alist(draw_from(sampler, k), our_int(n, k, FALSE, x)),
  alist(sample_by(x, g), ave(x, g, FUN = sample)),
  alist(
    sample_by(df, g, 1), df[vapply(split(seq_len(n), g), one_of, 0L), ]
  ),
  alist(sample_many(10, 1, k), replicate(k, sample.int(10, 1))),
  alist(sample_pps(x, k), which(systematic(chances(x, k)) == 1)),
  alist(inclusion_probability(x, k), chances(x, k)),
  alist(legacy_sample(x, k, version = "4.2.0"), sample(x, k)),
  alist(
    legacy_sample(n, k, TRUE, x, version = "4.2.0"), sample(n, k, TRUE, x)
  ),
  alist(legacy_index(n, k), floor(n * runif(k)) + 1)
)

# A row for each pair and number of draws.
run_entry_points <- function() {
  cases <- lapply(entry_pairs, function(pair) {
    peer <- stats::setNames(pair[2L], call_text(pair[[2L]]))
    bench_case(call_text(pair[[1L]]), pair[[1L]], peer, 1)
  })
  do.call(rbind, lapply(c(1, 10, 1e3, 1e5), function(k) {
    setup <- bquote({
      k <- .(k)
      n <- max(10, 2 * k)
      .(entry_setup)
    })
    cbind(k = k, run_cases(cases, setup, rounds = 5L, batch = 0.02))
  }))
}
