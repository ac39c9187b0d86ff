/* Exactly fair sampling on R's generator, for C and C++.
 *
 * In a package, put unbiasedsample under both LinkingTo and Imports. With
 * Rcpp::sourceCpp(), add "// [[Rcpp::depends(unbiasedsample)]]".
 *
 *   unbiasedsample_below()   in place of floor(n * unif_rand())
 *   unbiasedsample_pick()    in place of a scan of running sums of weights
 *   unbiasedsample_index()   a draw of unbiasedsample::sample.int()
 *   unbiasedsample_sample()  a whole sample, as that function gives it
 *
 * All count from 0. Check every result: -1 is not an index.
 *
 * Call these functions on R's main thread, between GetRNGstate() and
 * PutRNGstate(); Rcpp does that for an exported function. They can be mixed
 * freely with unif_rand(). They never raise an R error or jump, unless
 * .Random.seed is an active binding that does, or the first two meet a
 * user-supplied generator that does. They may load the package and run R's
 * garbage collector, so protect your R objects.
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
#include <stdint.h>
#include <string.h>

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

/* A uniform draw from 0 to n - 1: that of sample.int(n, 1), less one. A
 * fractional n is truncated. For many draws from one n, unbiasedsample_sample()
 * is far faster than a loop.
 *
 * Returns -1, having drawn nothing, unless n is from 1 to 2^53. It also returns
 * -1 where unbiasedsample_sample() would fail for another reason.
 */
static inline double unbiasedsample_index(double n) {
  typedef double (*function)(double);
  static unbiasedsample_link_ link = {"unbiasedsample_index", 0};
  return unbiasedsample_linked_(&link) ? ((function) link.address)(n) : -1;
}

/* Writes a sample of `size` draws from 0 to n - 1 to `out`, as doubles. `prob`
 * is NULL, or n weights that need not sum to one and do not overlap `out`.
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

/* Private: the two functions below may not call the library for a long time.
 * One call, which draws nothing, makes it stay in memory until then.
 */
static inline int unbiasedsample_held_(unbiasedsample_link_ *link) {
  return link->address ||
         (unbiasedsample_linked_(link) && unbiasedsample_index(0) < 0);
}

/* Private: 2^-25, and 2^-51.
 *
 * Those functions draw by an exact uniform U, whose first digit is given by
 * u = unif_rand(). The digit confines U and u to one interval, which is at most
 * 2^-25 wide. The draw is the item that holds U * T, among items whose exact
 * ends are C[i] and whose total is T. So an item is certain if it holds all
 * from (u - 2^-25) T to (u + 2^-25) T. Any other case goes to the library.
 *
 * Let e = 2^-53. With a margin m = 2^-25 + 4 k e, they compute low = (u - m) t
 * and high = (u + m) t, where t is the rounded total.
 *
 * - That takes at most four roundings, however a compiler fuses or regroups it.
 *   Each is of a number below 1.01 T, so together they cost less than 5 e T.
 * - Without weights, t and the ends are exact, and k = 2 leaves room for that.
 * - With n weights, a sum in any order is within 1.01 n e T of its exact value.
 *   That holds for t and for an end, so all the errors come to less than
 *   (2.1 n + 5) e T, and k = n + 2 leaves room for that. The largest weight is
 *   from 2^-900 to 2^900, so nothing overflows, and underflow costs less than
 *   e T / 2^30 even if it is flushed to zero.
 *
 * Excess precision makes a rounding smaller, or if it is followed by a second
 * one, at most a thousandth larger.
 */
#define UNBIASEDSAMPLE_WIDTH_ (1.0 / 33554432)
#define UNBIASEDSAMPLE_ROOM_ (UNBIASEDSAMPLE_WIDTH_ / 67108864)

/* An exactly uniform draw from 0 to n - 1, in place of floor(n * unif_rand()).
 * It gives that very draw, and takes one value of unif_rand(), unless that value
 * has too few digits to decide. It then takes more, which under R's default
 * generator happens about n times in 2^32.
 *
 * Returns -1, having drawn nothing, unless n is from 1 to 2^53 and the package
 * can be loaded. It also returns -1 if R's generator turns out to be unusable.
 */
static inline R_xlen_t unbiasedsample_below(R_xlen_t n) {
  typedef R_xlen_t (*function)(R_xlen_t, double);
  static unbiasedsample_link_ link = {"unbiasedsample_below", 0};
  if (((uint64_t) n - 1) >> 53 || !unbiasedsample_held_(&link)) return -1;
  const double u = unif_rand();
  if (u >= 0 && u < 1) {
    const double margin = UNBIASEDSAMPLE_WIDTH_ + 2 * UNBIASEDSAMPLE_ROOM_;
    const int64_t low = (int64_t) ((u - margin) * (double) n);
    const int64_t high = (int64_t) ((u + margin) * (double) n);
    if (low == high) return (R_xlen_t) low;
  }
  return ((function) link.address)(n, u);
}

/* A draw from 0 to n - 1, with chances exactly in proportion to the n weights
 * in `prob`, which need not sum to one. It replaces a scan for the first running
 * sum above unif_rand() times the total, as unbiasedsample_below() replaces its
 * idiom. A zero weight is never drawn.
 *
 * Returns -1, having drawn nothing, if n is below 1, `prob` is NULL, a weight is
 * NaN, negative or infinite, all are zero, or the package can't be loaded. It
 * also returns -1 if R's generator turns out to be unusable.
 */
static inline int unbiasedsample_pick(int n, const double *prob) {
  typedef int (*function)(int, const double *, const double *);
  static unbiasedsample_link_ link = {"unbiasedsample_pick", 0};
  if (n < 1 || !prob || !unbiasedsample_held_(&link)) return -1;
  /* As bits, a NaN or a negative weight is above any valid one. */
  uint64_t largest = 0;
  double total = 0;
  for (int i = 0; i < n; i++) {
    uint64_t bits;
    memcpy(&bits, prob + i, sizeof bits);
    largest = bits > largest ? bits : largest;
    total += prob[i];
  }
  if (largest >> 52 < 1023 - 900 || largest >> 52 >= 1023 + 900)
    return ((function) link.address)(n, prob, NULL);
  const double u = unif_rand();
  if (u >= 0 && u < 1) {
    const double margin =
        UNBIASEDSAMPLE_WIDTH_ + (n + 2.0) * UNBIASEDSAMPLE_ROOM_;
    const double low = (u - margin) * total, high = (u + margin) * total;
    int item = 0;
    double end = prob[0];
    while (end <= low && item < n - 1) end += prob[++item];
    if (end >= high) return item;
  }
  return ((function) link.address)(n, prob, &u);
}

#endif
