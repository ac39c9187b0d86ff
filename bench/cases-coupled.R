# Coupled draws, against base R's weighted sampling and the usual idiom for a
# matrix of transition probabilities.

coupled_setup <- quote({
  x <- lapply(c(2, 3, 4, 10, 50, 199, 1e3, 1e4, 1e5, 1e6, 1e7), seq_len)
  names(x) <- lengths(x)
  states <- c("well", "sick", "worse", "dead")
  w <- lapply(x, function(items) runif(length(items)))
  rows <- lapply(c("4" = 4, "20" = 20), function(k) {
    proportions(matrix(runif(1e5 * k), 1e5), 1L)
  })
  list2env(stats::setNames(x, paste0("x", names(x))), environment())
  list2env(stats::setNames(w, paste0("w", names(w))), environment())
})

coupled_case <- function(n, size, replace, target, weighted = TRUE) {
  by <- function(name) {
    prob <- if (weighted) as.name(paste0("w", as.integer(n)))
    call(name, as.name(paste0("x", as.integer(n))), size, replace, prob)
  }
  label <- paste0(
    size, " of ", n, if (replace) " with" else " without", " replacement",
    if (weighted) ", by weight"
  )
  peers <- list(base = by("base_sample"))
  bench_case(gsub("e\\+0", "e", label), by("sample_coupled"), peers, target)
}

coupled_cases <- c(
  list(coupled_case(4, 1, FALSE, 2), bench_case(
    "one of 4 states, by weight", quote(sample_coupled(states, 1, prob = w4)),
    alist(base = base_sample(states, 1, prob = w4)), 2
  )),
  lapply(c(2, 3, 4, 10), coupled_case, 3e4, TRUE, 3),
  lapply(c("4", "20"), function(k) {
    bench_case(
      paste("1e5 rows of", k, "weights"),
      bquote(sample_coupled(seq_len(.(as.integer(k))), prob = rows[[.(k)]])),
      list("`rowSums`" = bquote(rowSums(
        runif(1e5) > rows[[.(k)]] %*% upper.tri(diag(.(as.integer(k))), TRUE)
      ) + 1)), 2.5
    )
  }),
  Map(
    coupled_case,
    c(4, 50, 199, 1e3, 1e3, 1e4, 1e5, 1e6, 1e6, 1e7, 1e7),
    c(100, 100, 3e4, 1e3, 1e6, 1e6, 1e5, 1, 1e7, 1e3, 1e7), TRUE, 1
  ),
  Map(
    coupled_case,
    c(10, 50, 199, 1e3, 1e4, 1e6, 1e7), c(10, 50, 199, 10, 1e4, 2, 10), FALSE, 1
  ),
  Map(
    coupled_case,
    c(10, 199, 1e3, 1e4, 1e5, 1e6, 1e6), c(10, 199, 1e3, 1e4, 1e4, 1e5, 1e6),
    FALSE, 0.5, FALSE
  ),
  list(bench_case(
    "1e5 of 4e12 without replacement", quote(sample_coupled(1:4e12, 1e5)),
    alist(base = base_sample(4e12, 1e5)), 0.5
  ))
)

run_coupled_growth <- function() {
  by_weight <- lapply(c(TRUE, FALSE), function(replace) {
    measure_inputs(
      paste("n coupled draws", if (replace) "with replacement" else "of n"),
      bquote(sample_coupled(seq_len(n), size, .(replace), input)),
      weight_patterns[c(1L, 3L, 5L)], quote(size <- sum(input > 0))
    )
  })
  rbind(
    do.call(rbind, by_weight),
    measure_growth("n coupled draws of 4e15", quote(sample_coupled(1:4e15, n)))
  )
}
