/* bcryptprimitives.dll, which Rust's standard library imports. Windows has had it
   since version 10, and Wine 8 lacks it. */

#include <windows.h>

#include <bcrypt.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T count) {
  return BCryptGenRandom(NULL, bytes, (ULONG) count, BCRYPT_USE_SYSTEM_PREFERRED_RNG) == 0;
}
