# Single draws from C, against the idioms that the header replaces.

header_draws <- 1e5

header_setup <- quote({
  names <- c("below", "index", "floor", "r", "pick", "sample", "scan")
  loops <- getNativeSymbolInfo(paste0("by_", names), load_c("header"))
  columns <- lapply(1:500, function(n) matrix(runif(n * 64), n))
})

header_case <- function(name, what, given, peers, targets) {
  loop <- function(name) {
    bquote(.Call(loops[[.(paste0("by_", name))]], .(given), header_draws))
  }
  label <- paste0("`unbiasedsample_", name, "()`, ", what)
  bench_case(label, loop(name), lapply(peers, loop), targets)
}

bound_case <- function(name, n, targets) {
  peers <- c("the biased idiom" = "floor", "`R_unif_index()`" = "r")
  header_case(name, paste("n =", n), eval(str2lang(n)), peers, targets)
}

weights_case <- function(n, name, target) {
  given <- bquote(columns[[.(n)]])
  header_case(name, paste(n, "weights"), given, c("a scan" = "scan"), target)
}

header_cases <- c(
  lapply(c("100", "1e4"), bound_case, name = "below", targets = c(0.8, 3)),
  list(bound_case("below", "1e6", c(0.5, 2))),
  lapply(
    c("2^23", "2^24", "3 * 2^29", "2^31 - 1", "1e12", "2^47", "2^53 - 1"),
    bound_case,
    name = "below", targets = c(NA, 0.7)
  ),
  lapply(c("100", "1e6"), bound_case, name = "index", targets = c(NA, 1)),
  lapply(c(3, 8, 50, 500), weights_case, "pick", 0.85),
  lapply(c(3, 8, 50, 500), weights_case, "sample", NA)
)

# The times are for one draw.
run_header <- function() {
  results <- run_cases(header_cases, header_setup)
  results$seconds <- results$seconds / header_draws
  results
}
