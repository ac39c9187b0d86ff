/* An ALTREP vector of doubles, in memory of its own. It calls an R function
   whenever it is asked for its length or its address. */

#include <Rinternals.h>
#include <R_ext/Altrep.h>
#include <stdlib.h>
#include <string.h>

static R_altrep_class_t class;

static SEXP part(SEXP x, int place) {
  return VECTOR_ELT(R_altrep_data1(x), place);
}

static void call_back(SEXP x) {
  Rf_eval(PROTECT(Rf_lang1(part(x, 1))), R_GlobalEnv);
  UNPROTECT(1);
}

static R_xlen_t length_of(SEXP x) {
  call_back(x);
  return XLENGTH(part(x, 0));
}

static const void *address_or_null(SEXP x) {
  call_back(x);
  return R_ExternalPtrAddr(R_altrep_data2(x));
}

static void *address(SEXP x, Rboolean writable) {
  return (void *) address_or_null(x);
}

/* Moves the elements, and spoils the place where they were. */
SEXP move_elements(SEXP x) {
  size_t bytes = XLENGTH(part(x, 0)) * sizeof(double);
  void *old = R_ExternalPtrAddr(R_altrep_data2(x));
  void *new = memcpy(malloc(bytes), REAL(part(x, 0)), bytes);
  R_SetExternalPtrAddr(R_altrep_data2(x), new);
  if (old) memset(old, 0, bytes);
  return x;
}

SEXP new_restless(SEXP elements_and_callback) {
  if (!class.ptr) {
    class = R_make_altreal_class("restless", "tests", NULL);
    R_set_altrep_Length_method(class, length_of);
    R_set_altvec_Dataptr_method(class, address);
    R_set_altvec_Dataptr_or_null_method(class, address_or_null);
  }
  SEXP pointer = PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue));
  SEXP x = move_elements(R_new_altrep(class, elements_and_callback, pointer));
  UNPROTECT(1);
  return x;
}

/* Calls a function with `depth` more objects on R's protection stack. */
SEXP call_at_depth(SEXP function, SEXP depth) {
  SEXP call = PROTECT(Rf_lang1(function));
  for (int i = 0; i < Rf_asInteger(depth); i++) PROTECT(R_NilValue);
  SEXP value = Rf_eval(call, R_GlobalEnv);
  UNPROTECT(1 + Rf_asInteger(depth));
  return value;
}
