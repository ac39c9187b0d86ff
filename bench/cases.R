# A case names our call and its peers' calls, and the least ratio of speed that
# is wanted over each peer. NA stands for no target. Targets are printed beside
# the results, and are not published.
bench_case <- function(label, ours, peers, targets) {
  list(label = label, ours = ours, peers = peers, targets = targets)
}

# Where the calls are evaluated. Our functions are found there at once, because
# `::` would cost as much as a small sample. Those that mask base R's are
# renamed.
new_scope <- function(setup) {
  ours <- asNamespace("unbiasedsample")
  names <- setdiff(getNamespaceExports(ours), c("sample", "sample.int"))
  scope <- list2env(mget(names, ours), parent = globalenv())
  list2env(envir = scope, list(
    our_sample = ours$sample, our_int = ours$sample.int,
    base_sample = base::sample, base_int = base::sample.int,
    dqrng_sample = dqrng::dqsample, dqrng_int = dqrng::dqsample.int
  ))
  set.seed(1)
  eval(setup, scope)
  scope
}

# A row for each case and peer: our seconds, the ratio, and its target.
run_cases <- function(cases, setup = NULL, kind = "Mersenne-Twister", ...) {
  scope <- new_scope(setup)
  withr::local_seed(1, .rng_kind = kind)
  do.call(rbind, lapply(cases, function(case) {
    is_timed <- vapply(case$peers, can_time, NA)
    calls <- c(list(ours = case$ours), case$peers[is_timed])
    times <- race(lapply(calls, as_contender, scope), ...)
    data.frame(
      case = case$label, peer = names(times)[-1L], seconds = times[[1L]],
      ratio = unname(times[-1L] / times[[1L]]),
      target = rep_len(case$targets, length(is_timed))[is_timed]
    )
  }))
}
