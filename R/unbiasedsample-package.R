#' Exactly fair and fast random sampling
#'
#' Samples of vectors, rows, groups, survey frames, counts and database tables.
#' Given fair random bits, each has exactly the chances that were asked for,
#' with or without weights. They follow [set.seed()], but their draws for a seed
#' differ from base R's. Samples keyed by id take a seed of their own.
#'
#' @section Find the function:
#' | **Common jobs** | |
#' |---|---|
#' | draw from a vector, as base R does | [sample()], [sample.int()] |
#' | draw or shuffle rows | [sample_from()], [unbiased_shuffle()] |
#' | draw from each group, a total, or whole clusters | [sample_by()] |
#' | make train and test sets, folds or trial arms | [sample_split()] |
#' | draw thousands of resamples | [sample_many()] |
#' | **Surveys** | |
#' | draw in proportion to size | [sample_pps()] |
#' | get the chances of its items | [inclusion_probability()] |
#' | get the chances of its pairs | [joint_inclusion_probability()] |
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
#' | keep base R's draws, from 3.5 on | [legacy_sample()], [legacy_index()] |
#' | learn whether R's old bias mattered | [index_bias()], [bias_test()] |
#' | **Programs** | |
#' | use the same weights many times | [weighted_sampler()], [draw_from()] |
#' | draw a class from each row of probabilities | [sample_many()] |
#' | draw integers, each with a bound of its own | [unbiased_index()] |
#' | draw from C or C++ | [the header][unbiasedsample-header] |
#'
#' `vignette("unbiasedsample")` sets these beside the calls of base R and of
#' other packages.
#'
#' @section Errors and warnings:
#' Every error inherits from `unbiasedsample_error`.
#'
#' * An `unbiasedsample_argument_error` is for a bad argument, which its
#'   `argument` field names.
#' * An `unbiasedsample_memory_error` is for a request that does not fit in
#'   memory.
#' * An `unbiasedsample_interrupt_error` ends a call that was interrupted and
#'   then resumed by a handler that drew from the same generator. To carry on
#'   would reuse random bits. The generator stays where the handler left it. A
#'   handler that draws nothing can resume a call.
#'
#' Any other call that fails or is interrupted leaves the seed or generator as
#' it was. The exception is a user-supplied generator that keeps its state from
#' R.
#'
#' A malformed `.Random.seed` is mended or refused as [runif()] would do. A
#' Mersenne-Twister position below -1, where `runif()` reads outside its state
#' and can crash, is an error. So is a generator that is stuck on one value.
#'
#' Every warning has the class `unbiasedsample_warning` and an `argument` field,
#' and comes before any draw. There is one for a factor that is given for a
#' number, which counts as its codes as in base R. There are others for a `size`
#' whose fraction was likely meant, for a missing parameter of a binomial or
#' hypergeometric, and for permuting a zoo or xts series, which puts its items
#' back in order.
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

#' Exact sampling from C and C++
#'
#' The header `unbiasedsample.h` replaces `unif_rand() * n`, `R_unif_index()`
#' and `Rcpp::sample()` in compiled code. It has two functions, which give the
#' draws of [sample.int()] counted from 0:
#' ```
#' double unbiasedsample_index(double n);
#' int unbiasedsample_sample(double n, R_xlen_t size, int replace,
#'                           const double *prob, double *out);
#' ```
#' The header itself documents their use and their failures. The example prints
#' it.
#'
#' @examples
#' folder <- system.file("include", package = "unbiasedsample")
#' writeLines(readLines(file.path(folder, "unbiasedsample.h")))
#'
#' \dontrun{
#' Rcpp::cppFunction(
#'   "double roll() { return unbiasedsample_index(6) + 1; }",
#'   depends = "unbiasedsample", includes = "#include <unbiasedsample.h>"
#' )
#' roll()
#' }
#' @name unbiasedsample-header
#' @aliases unbiasedsample_index unbiasedsample_sample
NULL
