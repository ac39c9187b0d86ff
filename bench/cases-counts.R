# Samples of counts, and binomial and hypergeometric draws.

# Reads of taxa whose abundances are lognormal, in a column for each sample.
reads_table <- function(samples, kinds, reads) {
  abundances <- stats::rlnorm(kinds, sdlog = 2)
  stats::rmultinom(samples, reads, abundances)
}

# Cells with 2,000 of 2e4 genes each. Most counts are 1, and a few are large.
cells_table <- function(cells, times = 1) {
  genes <- replicate(cells, sort(base::sample.int(2e4, 2000L)))
  counts <- 1 + floor(stats::rlnorm(length(genes), -0.5, 1.5))
  Matrix::sparseMatrix(
    i = c(genes), p = 2000L * (0:cells), x = times * counts,
    dims = c(2e4, cells)
  )
}

count_setup <- quote({
  taxa <- t(reads_table(500, 5000, 5e4))
  cells <- cells_table(5000)
  shares <- 2000 / Matrix::colSums(cells)
  ones <- rep(1L, 1000)
  weights <- rlnorm(1000)
})

count_cases <- list(
  bench_case(
    "rarefy 500 dense rows of 5,000 taxa, from 5e4 reads to 1e4",
    quote(sample_counts(taxa, 1e4, margin = 1)),
    alist(
      vegan = suppressWarnings(vegan::rrarefy(taxa, 1e4)),
      ecodive = ecodive::rarefy(taxa, 1e4, cpus = 1L)
    ),
    c(30, NA)
  ),
  bench_case(
    "5,000 sparse cells of 2e4 genes, 1e7 entries, down to 2,000 each",
    quote(sample_counts(cells, 2000, margin = 2)),
    alist(
      scuttle = scuttle::downsampleMatrix(cells, shares),
      ecodive = ecodive::rarefy(cells, 2000, margin = 2L, cpus = 1L)
    ),
    c(5, NA)
  ),
  bench_case(
    "thin those by half", quote(sample_counts(cells, chance = 0.5, margin = 2)),
    alist("rbinom()" = rbinom(1e7, cells@x, 0.5)), 2.5
  ),
  bench_case(
    "2,000 sets of bootstrap weights for 1,000 items",
    quote(sample_counts(ones, 1000, TRUE, times = 2000)),
    alist("rmultinom()" = rmultinom(2000, 1000, ones)), 5
  ),
  bench_case(
    "2,000 multinomials of 1e6, over 1,000 lognormal weights",
    quote(sample_counts(weights, 1e6, TRUE, times = 2000)),
    alist("rmultinom()" = rmultinom(2000, 1e6, weights)), NA
  )
)

variate_setup <- quote({
  chances <- runif(1e6)
  sizes <- base::sample(1000L, 1e6, TRUE)
  black <- base::sample(1000L, 1e6, TRUE)
  drawn <- ceiling(runif(1e6) * (sizes + black))
  three <- c(0.2, 0.3, 0.5)
})

# Ours against the function of base R that takes the same arguments.
variate_case <- function(label, call, target) {
  ours <- call
  ours[[1L]] <- as.name(paste0("unbiased_", call[[1L]]))
  peers <- stats::setNames(list(call), paste0(call[[1L]], "()"))
  bench_case(label, ours, peers, target)
}

variate_cases <- list(
  variate_case(
    "1e6 binomials of size 10 and chance 0.3", quote(rbinom(1e6, 10, 0.3)), 4
  ),
  variate_case(
    "1e6 of size 1,000 and chance 0.3", quote(rbinom(1e6, 1000, 0.3)), NA
  ),
  variate_case(
    "1e6 of size 1, and a chance for each", quote(rbinom(1e6, 1, chances)), 1.5
  ),
  variate_case(
    "1e6 with a size up to 1,000 and a chance for each",
    quote(rbinom(1e6, sizes, chances)), 1.2
  ),
  variate_case(
    "1e6 hypergeometrics, with up to 1,000 balls of each color",
    quote(rhyper(1e6, sizes, black, drawn)), 2
  ),
  variate_case("one binomial of size 10", quote(rbinom(1, 10, 0.3)), 1),
  variate_case("one binomial of size 1,000", quote(rbinom(1, 1000, 0.3)), 1),
  variate_case("one hypergeometric", quote(rhyper(1, 300, 700, 200)), 1),
  bench_case(
    "one multinomial of 10, over 3 weights",
    quote(sample_counts(three, 10, TRUE)),
    alist("rmultinom()" = rmultinom(1, 10, three)), 1
  )
)

# NumPy rarefies a table of the same law, a sample at a time.
run_deep_rarefying <- function() {
  set.seed(1)
  deep <- reads_table(50, 5000, 1e7)
  draw <- function(calls) unbiasedsample::sample_counts(deep, 1e6, margin = 2)
  with_python_peers(function(ask) {
    times <- replicate(9L, c(seconds(draw, 1L), 50 * ask("rarefy")))
    times <- apply(times, 1L, stats::median)
    data.frame(
      case = "rarefy 50 samples of 5,000 taxa, from 1e7 reads to 1e6",
      peer = "NumPy", seconds = times[1L], ratio = times[2L] / times[1L],
      target = 1.3
    )
  })
}

count_growth <- alist(
  rarefy = sample_counts(input$table, input$size, margin = 2),
  thin = sample_counts(input$table, chance = 0.5, margin = 2),
  multinomial = sample_counts(input$table, input$size, TRUE, margin = 2)
)

# Each of the `calls` on a sparse table of `n` entries, and on a multiple of it.
run_count_growth <- function(calls = count_growth) {
  multiples <- c("as counted" = 1, "counts times 1e6" = 1e6)
  inputs <- lapply(multiples, function(k) {
    bquote(list(table = .(cells_table)(n / 2000, .(k)), size = 2000 * .(k)))
  })
  do.call(rbind, unname(Map(measure_inputs, names(calls), calls, list(inputs))))
}
