#' Exact sampling from C and C++
#'
#' Draws fair random indices in compiled code. Add `unbiasedsample` to your
#' package's `Imports` and `LinkingTo`, and include `unbiasedsample.h`.
#'
#' | **You have** | **Use** |
#' |---|---|
#' | `(int) (n * unif_rand())` | `unbiasedsample_below(n)` |
#' | a scan of running sums of `w` | `unbiasedsample_pick(n, w)` |
#' | `R_unif_index(n)` | `unbiasedsample_below(n)` |
#' | one draw of `Rcpp::sample()` by `w` | `unbiasedsample_pick(n, w)` |
#' | many draws | `unbiasedsample_sample(n, size, replace, w, out)` |
#' | R code that calls our `sample.int(n, 1)` | `unbiasedsample_index(n)` |
#'
#' All count from 0. **Check every result.** A single draw is -1 for a bad `n`
#' or bad weights, and to index an array by that is a memory error.
#' `unbiasedsample_sample()` returns a status, which is 0 on success. Its `out`
#' holds doubles, not ints, and its `w` may be `NULL`.
#'
#' ```
#' R_xlen_t unbiasedsample_below(R_xlen_t n);
#' int unbiasedsample_pick(int n, const double *prob);
#' double unbiasedsample_index(double n);
#' int unbiasedsample_sample(double n, R_xlen_t size, int replace,
#'                           const double *prob, double *out);
#' ```
#'
#' Call them on R's main thread, between `GetRNGstate()` and `PutRNGstate()`.
#' Rcpp does that for you. They may run R's garbage collector, so protect your R
#' objects. The header lists their failures, and the example prints it.
#'
#' @section Seeded results:
#' `unbiasedsample_below()` and `unbiasedsample_pick()` give the very draws of
#' the first two rows of the table. They are about as fast, though the first
#' slows down once `n` nears a million. They differ only where one value of
#' `unif_rand()` has too few digits to decide, and then take more. So your
#' seeded results stay the same until the first such draw, and diverge from
#' there. With `n` items it comes after about `2^32 / n` draws, or `2^25 / n`
#' under a generator other than Mersenne-Twister or L'Ecuyer-CMRG.
#' These two need version 0.6.0 or later.
#'
#' `unbiasedsample_index()` and `unbiasedsample_sample()` give the draws of this
#' package's [sample.int()], less one.
#'
#' @examples
#' folder <- system.file("include", package = "unbiasedsample")
#' writeLines(readLines(file.path(folder, "unbiasedsample.h")))
#'
#' \dontrun{
#' compile <- function(code) {
#'   Rcpp::cppFunction(
#'     code,
#'     depends = "unbiasedsample", includes = "#include <unbiasedsample.h>"
#'   )
#' }
#'
#' # A Gibbs step: give each point to a component of a normal mixture.
#' assign_points <- compile(
#'   'IntegerVector assign_points(NumericVector y, NumericVector means) {
#'     IntegerVector labels(y.size());
#'     NumericVector w(means.size());
#'     for (int i = 0; i < y.size(); i++) {
#'       for (int k = 0; k < w.size(); k++)
#'         w[k] = R::dnorm(y[i], means[k], 1, false);
#'       int drawn = unbiasedsample_pick(w.size(), w.begin());
#'       if (drawn < 0) stop("a point has no usable weights");
#'       labels[i] = drawn + 1;
#'     }
#'     return labels;
#'   }')
#' table(assign_points(faithful$eruptions, c(2, 4.5)))
#'
#' # A shuffle.
#' shuffled <- compile(
#'   'NumericVector shuffled(NumericVector given) {
#'     NumericVector x = clone(given);
#'     for (R_xlen_t left = x.size(); left > 1; left--) {
#'       R_xlen_t drawn = unbiasedsample_below(left);
#'       if (drawn < 0) stop("no draw could be made");
#'       std::swap(x[left - 1], x[drawn]);
#'     }
#'     return x;
#'   }')
#' shuffled(1:10)
#' }
#' @name unbiasedsample-header
#' @aliases unbiasedsample_index unbiasedsample_sample unbiasedsample_below
#'   unbiasedsample_pick
NULL
