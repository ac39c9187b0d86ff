#' Exactly fair and fast random sampling
#'
#' Random samples of vectors, rows, groups, survey frames, counts and database
#' tables. Start with `sample(x, k)`, which works as it does in base R, or find
#' your job below.
#'
#' Given fair random bits, every sample has exactly the probabilities that you
#' asked for, with or without weights. The draws follow [set.seed()], but they
#' differ from those that base R gives for the same seed. Samples keyed by id
#' take a seed of their own.
#'
#' @section Find the function:
#' | **Common jobs** | |
#' |---|---|
#' | draw from a vector, as base R does | [sample()], [sample.int()] |
#' | draw or shuffle rows | [sample_from()], [unbiased_shuffle()] |
#' | draw a stratified or cluster sample or bootstrap | [sample_by()] |
#' | make train and test sets, folds or trial arms | [sample_split()] |
#' | draw thousands of resamples or permutations | [sample_many()] |
#' | **Simulations** | |
#' | keep two scenarios in step under one seed | [sample_coupled()] |
#' | **Surveys** | |
#' | draw with probability proportional to size | [sample_pps()] |
#' | get inclusion probabilities | [inclusion_probability()] |
#' | get those of pairs | [joint_inclusion_probability()] |
#' | **Counts** | |
#' | rarefy or thin counts, or draw a multinomial | [sample_counts()] |
#' | draw binomials | [unbiased_rbinom()] |
#' | draw hypergeometrics | [unbiased_rhyper()] |
#' | **Large data** | |
#' | draw by id, alike in R, SQL and Spark | [sample_keyed()], [keyed_sql()] |
#' | make a split that survives new rows | [keyed_uniform()] |
#' | **Replay** | |
#' | replay NumPy, pandas or scikit-learn | [rng_pcg64()], [rng_numpy()] |
#' | replay CPython | [rng_python()] |
#' | draw an audit sample from a public seed | [rng_rivest()], [rng_sha256()] |
#' | redo an R `version`'s own draws | [legacy_sample()], [legacy_index()] |
#' | learn whether R's old bias mattered | [index_bias()] |
#' | test draws of unknown origin for that bias | [bias_test()] |
#' | **Programs** | |
#' | use the same weights many times | [weighted_sampler()], [draw_from()] |
#' | draw a class from each row of probabilities | [sample_many()] |
#' | draw integers, each with a bound of its own | [unbiased_index()] |
#' | draw from C or C++ | [the header][unbiasedsample-header] |
#'
#' `vignette("unbiasedsample")` sets these beside the calls of base R and of
#' other packages.
#'
#' @section Warnings:
#' Every warning has the class `unbiasedsample_warning` and an `argument` field,
#' and comes before any draw. A call that is valid, but seldom what was meant,
#' gets a [design warning][unbiasedsample-warnings].
#'
#' Of the rest, there is one for a factor that is given for a number, which
#' counts as its codes as in base R. There are others for a `size` whose
#' fraction was likely meant, for a missing parameter of a binomial or
#' hypergeometric, for an order that a lazy table's sample can't keep, and for
#' permuting a zoo or xts series, which puts its items back in order.
#'
#' @section Errors:
#' The package's errors inherit from `unbiasedsample_error`.
#'
#' * An `unbiasedsample_argument_error` is for a bad argument, which its
#'   `argument` field names.
#' * An `unbiasedsample_memory_error` is for a request that does not fit in
#'   memory. Its `argument` field names the one that is too large.
#' * An `unbiasedsample_interrupt_error` ends a call that was interrupted and
#'   then resumed by a handler that drew from the same generator. To carry on
#'   would reuse random bits. The generator stays where the handler left it. A
#'   handler that draws nothing can resume a call.
#'
#' Any other call that fails or is interrupted leaves the seed or generator as
#' it was. The exception is a user-supplied generator that keeps its state from
#' R.
#'
#' If memory is so full that even a few megabytes can't be had, the error may be
#' R's own, without these classes, and the generator may have advanced.
#'
#' A malformed `.Random.seed` is repaired or refused as [runif()] would do. A
#' Mersenne-Twister position below -1, where `runif()` reads outside its state
#' and can crash, is an error. So is a generator that is stuck on one value.
#'
#' @references Ottoboni, K. and Stark, P. B. (2018). Random problems with R.
#'   arXiv:1809.06520.
#' @examples
#' set.seed(1)
#' sample(letters, 3)
#' sample_by(iris, "Species", 1)
#' sample_pps(islands, 5)
#'
#' tryCatch(sample(3, 4), unbiasedsample_error = function(e) e$argument)
#' @useDynLib unbiasedsample, .registration = TRUE, .fixes = "C_"
#' @name unbiasedsample-package
#' @aliases unbiasedsample
NULL
