# Survey samples, and the chances of their items and pairs.

survey_setup <- quote({
  chances <- sampling::inclusionprobabilities
  systematic <- sampling::UPsystematic
  poisson <- sampling::UPpoisson
  pivotal <- sampling::UPpivotal
  w5 <- rlnorm(1e5)
  w6 <- rlnorm(1e6)
  invoices <- rlnorm(1e6, sdlog = 2)
  sampford_pairs <- sampling::UPsampfordpi2
  # The peer fails if an item is certain.
  w500 <- rlnorm(500, sdlog = 0.5)
  drawn <- sample_pps(w5, 1e3, method = "sampford")
})

repeats_case <- function(label, weights, target) {
  call <- bquote(sample_pps(.(weights), 1e4, method = "systematic"))
  repeating <- as.call(c(as.list(call), repeats = TRUE))
  bench_case(label, repeating, list("our call without it" = call), target)
}

all_pairs <- quote(sampford_pairs(chances(w500, 50)))

sondage_call <- function(weights, size, method) {
  bquote(sondage::unequal_prob_wor(
    sondage::inclusion_prob(.(substitute(weights)), .(size)), .(method)
  ))
}

systematic_peers <- list(
  "`UPsystematic`" = quote(systematic(chances(w6, 1e4))),
  "sondage's systematic" = sondage_call(w6, 1e4, "systematic")
)

survey_cases <- list(
  bench_case(
    "systematic, 1e4 of 1e6", quote(sample_pps(w6, 1e4, method = "systematic")),
    systematic_peers, c(8, 11)
  ),
  bench_case(
    "randomized, 1e4 of 1e6", quote(sample_pps(w6, 1e4)),
    systematic_peers, c(4, 2.9)
  ),
  bench_case(
    "Poisson, 1e4 of 1e6", quote(sample_pps(w6, 1e4, method = "poisson")),
    list(
      "`UPpoisson`" = quote(poisson(chances(w6, 1e4))),
      sondage = sondage_call(w6, 1e4, "poisson")
    ),
    c(4, NA)
  ),
  bench_case(
    "Sampford, 1e3 of 1e5", quote(sample_pps(w5, 1e3, method = "sampford")),
    list(
      "`UPpivotal`" = quote(pivotal(chances(w5, 1e3))),
      sondage = sondage_call(w5, 1e3, "sampford")
    ),
    c(20, NA)
  ),
  bench_case(
    "chances of 1e4 of 1e6", quote(inclusion_probability(w6, 1e4)),
    alist(
      "`inclusionprobabilities`" = chances(w6, 1e4),
      sondage = sondage::inclusion_prob(w6, 1e4)
    ),
    1
  ),
  repeats_case("systematic with `repeats`, 1e4 of 1e6", quote(w6), 0.67),
  repeats_case("systematic with `repeats`, `sdlog = 2`", quote(invoices), 0.67),
  bench_case(
    "all of Sampford's pairs, 50 of 500",
    quote(joint_inclusion_probability(w500, 50, method = "sampford")),
    list("`UPsampfordpi2`" = all_pairs), 50
  ),
  bench_case(
    "Sampford's pairs among the 1e3 drawn from 1e5",
    quote(joint_inclusion_probability(
      w5, 1e3,
      method = "sampford", items = drawn
    )),
    list("`UPsampfordpi2` on 50 of 500" = all_pairs), 0.6
  )
)
