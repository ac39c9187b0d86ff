/* Draws through the header's inline functions. It is valid C99 and C++. */

#define R_NO_REMAP
#include <unbiasedsample.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A draw for each element of `n`, which has integer64's layout if it has a class. */
SEXP client_below(SEXP n) {
  SEXP draws = PROTECT(Rf_allocVector(REALSXP, XLENGTH(n)));
  GetRNGstate();
  for (R_xlen_t i = 0; i < XLENGTH(n); i++) {
    int64_t bound;
    memcpy(&bound, REAL(n) + i, sizeof bound);
    if (!Rf_isObject(n)) bound = (int64_t) REAL(n)[i];
    REAL(draws)[i] = (double) unbiasedsample_below((R_xlen_t) bound);
  }
  PutRNGstate();
  UNPROTECT(1);
  return draws;
}

/* So many draws by `prob`, which may be NULL. */
SEXP client_pick(SEXP prob, SEXP size) {
  const double *weights = Rf_isNull(prob) ? NULL : REAL(prob);
  SEXP draws = PROTECT(Rf_allocVector(REALSXP, Rf_asInteger(size)));
  GetRNGstate();
  for (R_xlen_t i = 0; i < XLENGTH(draws); i++)
    REAL(draws)[i] = unbiasedsample_pick(weights ? LENGTH(prob) : 1, weights);
  PutRNGstate();
  UNPROTECT(1);
  return draws;
}

#ifdef __cplusplus
}
#endif
