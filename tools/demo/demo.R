shares <- function(label, values, levels) {
  share <- table(factor(values, levels)) / length(values)
  cat(sprintf("  %-22s", label), sprintf("%.3f", share), "\n")
}
set.seed(1)

show <- function(call) {
  cat("\n> ", deparse(substitute(call)), "\n", sep = "")
  print(call)
}
show(unbiasedsample::sample_by(iris, "Species", 2))
show(islands[unbiasedsample::sample_pps(islands, 5)])

cat("\nsample(3 * 2^29, 1e6, TRUE) %% 3 should be 0, 1 and 2 equally often.\n")
n <- 3 * 2^29
shares("R before 3.6.0", unbiasedsample::legacy_sample(n, 1e6, TRUE) %% 3, 0:2)
shares("unbiasedsample", unbiasedsample::sample(n, 1e6, TRUE) %% 3, 0:2)

cat("\nsample(4, 2, prob = exp(c(40, 1, .5, 0)))[2] is 2, 3 or 4.\n")
prob <- exp(c(40, 1, 0.5, 0))
second <- function(sample) replicate(1e4, sample(4, 2, prob = prob)[2L])
exact <- prob[-1L] / sum(prob[-1L])
cat(sprintf("  %-22s", "the right chances"), sprintf("%.3f", exact), "\n")
shares(paste("base R", getRversion()), second(base::sample), 2:4)
shares("unbiasedsample", second(unbiasedsample::sample), 2:4)
