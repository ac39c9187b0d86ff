all_kinds <- c(
  "Mersenne-Twister", "L'Ecuyer-CMRG", "Wichmann-Hill", "Marsaglia-Multicarry",
  "Super-Duper", "Knuth-TAOCP", "Knuth-TAOCP-2002", "user-supplied"
)

# Seeds R's generator until the calling test ends.
local_generator <- function(kind = "Mersenne-Twister", seed = 1,
                            sample_kind = "Rejection", env = parent.frame()) {
  withr::defer(set.seed(1, "default", "default", "default"), env)
  if (kind == "user-supplied") {
    load_client("generator.c")
  }
  suppressWarnings(set.seed(seed, kind, sample.kind = sample_kind))
}

current_seed <- function() globalenv()$.Random.seed

put_seed <- function(seed) assign(".Random.seed", seed, envir = globalenv())

remove_seed <- function() rm(".Random.seed", envir = globalenv())

# Makes the Mersenne Twister give these words next, by undoing its tempering.
put_words <- function(words) {
  bits <- function(word) word %/% 2^(0:31) %% 2 == 1
  undo <- function(mixed, shift, mask = 2^32 - 1) {
    word <- mixed
    for (pass in 1:5) {
      from <- 1:32 - shift
      moved <- from %in% 1:32 & word[pmin(pmax(from, 1), 32)]
      word <- xor(mixed, moved & bits(mask))
    }
    word
  }
  state <- vapply(words, function(word) {
    word <- undo(undo(bits(word), -18), 15, 0xefc60000)
    packBits(undo(undo(word, 7, 0x9d2c5680), -11), "integer")
  }, 0L)
  seed <- current_seed()
  seed[2L] <- 1L
  seed[3L + seq_along(state)] <- state
  put_seed(seed)
}

# Expects two expressions, each run from the current seed, to give the same
# value and to leave the same seed.
expect_same_stream <- function(ours, theirs, info = NULL) {
  before <- current_seed()
  ours <- list(value = ours, seed = current_seed())
  put_seed(before)
  theirs <- list(value = theirs, seed = current_seed())
  is_same <- identical(ours, theirs)
  differences <- if (!is_same) all.equal(ours, theirs, tolerance = 0)
  testthat::expect(is_same, c("The streams differ.", differences), info = info)
}

# Expects an error that names `argument`, and no change to the seed.
expect_refusal <- function(call, argument, pattern = NULL) {
  before <- current_seed()
  error <- testthat::expect_error(
    call, pattern,
    class = "unbiasedsample_argument_error"
  )
  testthat::expect_s3_class(error, "unbiasedsample_error")
  testthat::expect_match(conditionMessage(error), paste0("^`", argument, "` "))
  testthat::expect_identical(current_seed(), before)
}

# The p-value of Pearson's test that `draws` follow `prob` on 1:length(prob).
fit <- function(draws, prob) {
  counts <- tabulate(draws, length(prob))
  stats::chisq.test(counts, p = prob, rescale.p = TRUE)$p.value
}

# The last draws of a sample and a checksum of them all, as fixtures hold them.
fingerprint <- function(draws) {
  last <- paste(sprintf("%.0f", utils::tail(draws, 6L)), collapse = " ")
  checksum <- sum(seq_along(draws) * (draws %% 9973))
  c(last = last, checksum = sprintf("%.0f", checksum))
}

read_fixture <- function(name) {
  utils::read.delim(
    testthat::test_path("fixtures", name),
    colClasses = "character", quote = "", encoding = "UTF-8"
  )
}

rng_makers <- list(
  numpy = rng_numpy, python = rng_python, sha256 = rng_sha256,
  pcg64 = rng_pcg64, rivest = rng_rivest
)

# Random designs are often odd ones, and get their draws all the same.
odd_design <- function(code) {
  suppressWarnings(code, classes = "unbiasedsample_design_warning")
}

# Expects two functions of `rng` to agree, in their value and in the state that
# they leave, on R's generator and on each generator object.
expect_same_draws <- function(ours, theirs, makers = rng_makers) {
  expect_same_stream(odd_design(ours(NULL)), theirs(NULL))
  for (make in makers) {
    outcome <- function(draw, rng = make(3)) {
      list(odd_design(draw(rng)), rng$state)
    }
    testthat::expect_identical(outcome(ours), outcome(theirs))
  }
}
