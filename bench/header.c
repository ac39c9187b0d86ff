/* Loops of single draws: through the header, and by the idioms that it replaces. */

#include <unbiasedsample.h>

#define LOOP(name, prepare, draw)                         \
  SEXP name(SEXP given, SEXP steps) {                     \
    prepare;                                              \
    R_xlen_t sum = 0;                                     \
    GetRNGstate();                                        \
    for (int step = Rf_asInteger(steps); step > 0; step--) \
      sum += (draw);                                      \
    PutRNGstate();                                        \
    return Rf_ScalarReal((double) sum);                   \
  }

/* The bound is read afresh for each draw, as one that varies would be. */
#define BOUND volatile R_xlen_t n = (R_xlen_t) Rf_asReal(given)

LOOP(by_below, BOUND, unbiasedsample_below(n) & 1)
LOOP(by_index, BOUND, (R_xlen_t) unbiasedsample_index((double) n) & 1)
LOOP(by_floor, BOUND, (R_xlen_t) (n * unif_rand()) & 1)
LOOP(by_r, BOUND, (R_xlen_t) R_unif_index((double) n) & 1)

static inline int scan(int n, const double *prob) {
  double total = 0;
  for (int i = 0; i < n; i++) total += prob[i];
  double point = unif_rand() * total, end = 0;
  for (int i = 0; i < n - 1; i++) {
    end += prob[i];
    if (point < end) return i;
  }
  return n - 1;
}

static inline int sample_one(int n, const double *prob) {
  double drawn;
  return unbiasedsample_sample(n, 1, 1, prob, &drawn) ? -1 : (int) drawn;
}

/* Each column of a matrix in turn gives the weights. It has 64. */
#define WEIGHTS int n = Rf_nrows(given); const double *cells = REAL(given)
#define COLUMN (cells + step % 64 * n)

LOOP(by_pick, WEIGHTS, unbiasedsample_pick(n, COLUMN))
LOOP(by_sample, WEIGHTS, sample_one(n, COLUMN))
LOOP(by_scan, WEIGHTS, scan(n, COLUMN))
