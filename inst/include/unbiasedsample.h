/* Exactly fair sampling on R's generator, for C and C++.
 *
 * In a package, put unbiasedsample under both LinkingTo and Imports. With
 * Rcpp::sourceCpp(), add "// [[Rcpp::depends(unbiasedsample)]]".
 *
 * Call these functions on R's main thread, between GetRNGstate() and
 * PutRNGstate(); Rcpp does that for an exported function. They give the draws
 * of unbiasedsample::sample.int(), less one, and can be mixed freely with
 * unif_rand(). They never raise an R error or jump, unless .Random.seed is an
 * active binding that does. They may load the package and run R's garbage
 * collector, so protect your R objects.
 */

#ifndef UNBIASEDSAMPLE_H
#define UNBIASEDSAMPLE_H

/* R's short macros, such as length(), would break Rcpp and the C++ library. */
#if defined(__cplusplus) && !defined(R_NO_REMAP)
#define R_NO_REMAP
#endif

#include <R_ext/Random.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>

/* The results of unbiasedsample_sample(). */
enum {
  UNBIASEDSAMPLE_OK = 0,
  /* n is NaN, negative or above 2^53 (2^31 - 1 with weights), size is negative
     or more than the population can give, or out is NULL. */
  UNBIASEDSAMPLE_BAD_ARGUMENT = 1,
  /* A weight is NaN, negative or infinite, or too few are positive. */
  UNBIASEDSAMPLE_BAD_WEIGHTS = 2,
  UNBIASEDSAMPLE_NO_MEMORY = 3,
  /* The user pressed Ctrl-C, or R reported an error of its own. R will not
     report it again, so stop your own work too. */
  UNBIASEDSAMPLE_INTERRUPTED = 4,
  /* The package could not be loaded, or R's generator is unusable. */
  UNBIASEDSAMPLE_FAILED = 5
};

/* Private: finds a function of the package, and leaves it NULL on failure. */
typedef struct {
  const char *name;
  void (*address)(void);
} unbiasedsample_link_;

static inline void unbiasedsample_resolve_(void *data) {
  unbiasedsample_link_ *link = (unbiasedsample_link_ *) data;
  R_FindNamespace(Rf_protect(Rf_mkString("unbiasedsample")));
  Rf_unprotect(1);
  link->address =
      (void (*)(void)) R_GetCCallable("unbiasedsample", link->name);
}

static inline int unbiasedsample_linked_(unbiasedsample_link_ *link) {
  return link->address || R_ToplevelExec(unbiasedsample_resolve_, link);
}

/* A uniform draw from 0 to n - 1, in place of R_unif_index(n) or
 * floor(n * unif_rand()). A fractional n is truncated. For many draws from one
 * n, unbiasedsample_sample() is far faster than a loop.
 *
 * Returns -1, having drawn nothing, unless n is from 1 to 2^53. It also returns
 * -1 where unbiasedsample_sample() would fail for another reason.
 */
static inline double unbiasedsample_index(double n) {
  typedef double (*function)(double);
  static unbiasedsample_link_ link = {"unbiasedsample_index", 0};
  return unbiasedsample_linked_(&link) ? ((function) link.address)(n) : -1;
}

/* Writes a sample of `size` draws from 0 to n - 1 to `out`. `prob` is NULL, or
 * n weights that need not sum to one and do not overlap `out`.
 *
 * Returns UNBIASEDSAMPLE_OK or one of the failures above. After a failure, the
 * contents of `out` are unspecified and the generator has not advanced.
 */
static inline int unbiasedsample_sample(double n, R_xlen_t size, int replace,
                                        const double *prob, double *out) {
  typedef int (*function)(double, R_xlen_t, int, const double *, double *);
  static unbiasedsample_link_ link = {"unbiasedsample_sample", 0};
  if (!unbiasedsample_linked_(&link)) return UNBIASEDSAMPLE_FAILED;
  return ((function) link.address)(n, size, replace, prob, out);
}

#endif
