/* Turns Linux's transparent huge pages off for this process. */

#include <Rinternals.h>
#include <sys/prctl.h>

SEXP disable_huge_pages(void) {
  if (prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0) != 0) Rf_error("prctl() failed");
  return R_NilValue;
}
