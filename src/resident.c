/* Keeps this library mapped after R unloads it. Finalizers, the pointers that
   clients of the header hold, and a call that was interrupted all point here. */

#ifdef _WIN32
#include <windows.h>
#else
#define _GNU_SOURCE
#include <dlfcn.h>
#endif

static const char landmark = 0;

void unbiasedsample_stay_resident(void) {
#ifdef _WIN32
  HMODULE module;
  GetModuleHandleExA(
      GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
      &landmark, &module);
#else
  /* The handle is never closed. macOS would make the symbols global by default. */
  Dl_info library;
  if (dladdr(&landmark, &library))
    dlopen(library.dli_fname, RTLD_LAZY | RTLD_LOCAL);
#endif
}
