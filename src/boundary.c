/* What the Rust bindings can't do themselves: stop a longjmp, and follow the
   version of R's headers. */

#define R_NO_REMAP
#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>
#include <Rinternals.h>
#include <Rversion.h>
#include <setjmp.h>
#include <string.h>

void unbiasedsample_register(DllInfo *dll);
void unbiasedsample_grow_stack(void);

typedef struct {
  void (*body)(void *);
  void *data;
} callback;

/* A preserved token for a jump, which no call is using, or else NULL. R code can
   call us again while a token is in use or holds a jump, so each has one user. */
static SEXP spare_token;

static void make_token(void *place) {
  SEXP token = PROTECT(R_MakeUnwindCont());
  R_PreserveObject(token);
  UNPROTECT(1);
  *(SEXP *) place = token;
}

void attribute_visible R_init_unbiasedsample(DllInfo *dll) {
  unbiasedsample_grow_stack();
  if (!spare_token) make_token(&spare_token);
  unbiasedsample_register(dll);
}

/* Raises R's own error unless a routine has room for all that it protects. R's
   protection stack has at least 10,000 slots. */
void unbiasedsample_reserve(void) {
  enum { WANTED = 64 };
  PROTECT_INDEX depth;
  PROTECT_WITH_INDEX(R_NilValue, &depth);
  int more = depth < 10000 - WANTED ? 0 : WANTED;
  for (int i = 0; i < more; i++) PROTECT(R_NilValue);
  UNPROTECT(1 + more);
}

static SEXP run_callback(void *pointer) {
  callback *call = pointer;
  call->body(call->data);
  return R_NilValue;
}

static void divert_jump(void *landing, Rboolean jumping) {
  if (jumping) longjmp(*(jmp_buf *) landing, 1);
}

/* Runs body(data). If R jumps out of it, returns a preserved token for
   unbiasedsample_resume(), and otherwise NULL. With no memory for a token, it
   runs nothing. */
SEXP unbiasedsample_hold_jump(void (*body)(void *), void *data) {
  if (!spare_token && !R_ToplevelExec(make_token, &spare_token)) return NULL;
  SEXP volatile token = spare_token;
  spare_token = NULL;
  callback call = {body, data};
  jmp_buf landing;
  if (setjmp(landing)) return token;
  R_UnwindProtect(run_callback, &call, divert_jump, &landing, token);
  if (spare_token) R_ReleaseObject(spare_token);
  spare_token = token;
  return NULL;
}

/* A .Call routine, for the R code to call when no Rust frame is left. */
SEXP unbiasedsample_resume(SEXP token) {
  R_ContinueUnwind(token);
  return R_NilValue;
}

static SEXP read_message(SEXP condition, void *unused) {
  (void) unused;
  SEXP call = PROTECT(Rf_lang2(Rf_install("conditionMessage"), condition));
  SEXP message = Rf_eval(call, R_BaseEnv);
  UNPROTECT(1);
  return message;
}

/* Runs body(data). Returns the message of its error, which lasts until R next
   allocates. A condition need not have one, so this is never NULL. */
const char *unbiasedsample_catch_error(void (*body)(void *), void *data) {
  callback call = {body, data};
  SEXP message = PROTECT(R_tryCatchError(run_callback, &call, read_message, NULL));
  const char *text = "an error with no message";
  if (TYPEOF(message) == STRSXP && XLENGTH(message) > 0)
    text = Rf_translateCharUTF8(STRING_ELT(message, 0));
  UNPROTECT(1);
  return text;
}

/* The value of a variable in env itself, or NULL if there is none. */
SEXP unbiasedsample_find(SEXP symbol, SEXP env) {
#if R_VERSION >= R_Version(4, 5, 0)
  return R_getVarEx(symbol, env, FALSE, NULL);
#else
  SEXP value = Rf_findVarInFrame(env, symbol);
  if (value == R_UnboundValue) return NULL;
  return TYPEOF(value) == PROMSXP ? Rf_eval(symbol, env) : value;
#endif
}

void unbiasedsample_collect_garbage(void) {
  Rf_eval(PROTECT(Rf_lang2(Rf_install("gc"), Rf_ScalarLogical(FALSE))), R_BaseEnv);
  UNPROTECT(1);
}

static SEXP own_namespace(void) {
  SEXP package = R_FindNamespace(PROTECT(Rf_mkString("unbiasedsample")));
  UNPROTECT(1);
  return package;
}

SEXP unbiasedsample_comparable_text(SEXP text) {
  SEXP package = PROTECT(own_namespace());
  text = Rf_eval(PROTECT(Rf_lang2(Rf_install("comparable_text"), text)), package);
  UNPROTECT(2);
  return text;
}

/* The value of `call`, in which x is the variable "x". Methods are found as
   base R's own functions find them. */
static SEXP eval_on(SEXP x, SEXP call) {
  PROTECT(call);
  SEXP name = CADR(call), env = PROTECT(R_NewEnv(R_BaseNamespace, FALSE, 0));
  Rf_defineVar(name, x, env);
  SEXP value = PROTECT(Rf_eval(call, env));
  /* Otherwise x would count as shared, and its next change would copy it. A
     method's frame may still hold a promise for it, which has been forced. */
  Rf_defineVar(name, R_NilValue, env);
  UNPROTECT(3);
  return value;
}

/* length(x), with any method of its class. */
SEXP unbiasedsample_length(SEXP x) {
  SEXP name = Rf_install("x");
  return eval_on(x, Rf_lang2(Rf_install("length"), name));
}

/* x[at], for a vector x. */
SEXP unbiasedsample_subset(SEXP x, SEXP at) {
  return eval_on(x, Rf_lang3(R_BracketSymbol, Rf_install("x"), at));
}

static SEXP run_subset(void *pair) {
  return unbiasedsample_subset(((SEXP *) pair)[0], ((SEXP *) pair)[1]);
}

static SEXP reword_subset_error(SEXP error, void *pair) {
  SEXP name = Rf_install("handle_subset_error");
  SEXP call = PROTECT(Rf_lang3(name, error, ((SEXP *) pair)[0]));
  Rf_eval(call, PROTECT(own_namespace()));
  UNPROTECT(2);
  return R_NilValue;
}

/* The same, but an error in a method becomes this package's. */
SEXP unbiasedsample_subset_by_method(SEXP x, SEXP at) {
  SEXP pair[] = {x, at};
  return R_withCallingErrorHandler(run_subset, pair, reword_subset_error, pair);
}

/* Whether R says that an ALTREP vector is a range that it has not expanded. */
int unbiasedsample_is_compact_range(SEXP x) {
#if R_VERSION >= R_Version(4, 6, 0)
  const char *name = CHAR(PRINTNAME(R_altrep_class_name(x)));
  return R_altrep_class_package(x) == R_BaseSymbol &&
         (!strcmp(name, "compact_intseq") || !strcmp(name, "compact_realseq")) &&
         !DATAPTR_OR_NULL(x);
#else
  (void) x;
  return 0;
#endif
}

int unbiasedsample_has_attributes(SEXP x) {
#if R_VERSION >= R_Version(4, 5, 0)
  return ANY_ATTRIB(x);
#else
  return ATTRIB(x) != R_NilValue;
#endif
}

/* .Random.seed, if a seed of this length may be written over it, and otherwise
   NULL. Byte code can hold the old seed without counting as a reference, so
   that is done only on versions of R whose own generators do it. */
SEXP unbiasedsample_writable_seed(R_xlen_t length) {
#if R_VERSION >= R_Version(4, 5, 0)
  SEXP name = R_SeedsSymbol, env = R_GlobalEnv;
  if (!R_existsVarInFrame(env, name) || R_BindingIsActive(name, env) ||
      R_BindingIsLocked(name, env))
    return NULL;
  SEXP seed = unbiasedsample_find(name, env);
  int fits = TYPEOF(seed) == INTSXP && !ALTREP(seed) && !ANY_ATTRIB(seed) &&
             XLENGTH(seed) == length && !MAYBE_SHARED(seed);
  return fits ? seed : NULL;
#else
  (void) length;
  return NULL;
#endif
}

/* The first word of .Random.seed, or -1 if it has none. */
int unbiasedsample_seed_code(void) {
  SEXP seed = unbiasedsample_find(R_SeedsSymbol, R_GlobalEnv);
  if (!seed || TYPEOF(seed) != INTSXP || XLENGTH(seed) == 0) return -1;
  return INTEGER_ELT(seed, 0);
}
