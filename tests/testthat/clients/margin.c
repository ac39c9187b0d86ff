/* Runs the header's inline code alone: on a chosen uniform, and with a stand-in
   for the library that answers -2. */

#include <R_ext/Random.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>

static double chosen;

static R_xlen_t no_below(R_xlen_t n, double u) { return (void) n, (void) u, -2; }

static int no_pick(int n, const double *prob, const double *u) {
  return (void) n, (void) prob, (void) u, -2;
}

static double no_index(double n) { return (void) n, -1; }

typedef void (*address)(void);

/* The letter after "unbiasedsample_" tells the functions apart. */
static address stand_in(const char *name) {
  if (name[15] == 'b') return (address) no_below;
  return name[15] == 'p' ? (address) no_pick : (address) no_index;
}

#define unif_rand() chosen
#define R_GetCCallable(package, name) stand_in(name)
#include <unbiasedsample.h>

/* The answer for each of `u`: below `n`, or by `prob` if that is not NULL. */
SEXP inline_answers(SEXP u, SEXP n, SEXP prob) {
  SEXP answers = PROTECT(allocVector(REALSXP, XLENGTH(u)));
  for (R_xlen_t i = 0; i < XLENGTH(u); i++) {
    chosen = REAL(u)[i];
    REAL(answers)[i] = isNull(prob)
        ? (double) unbiasedsample_below((R_xlen_t) asReal(n))
        : unbiasedsample_pick(LENGTH(prob), REAL(prob));
  }
  UNPROTECT(1);
  return answers;
}
