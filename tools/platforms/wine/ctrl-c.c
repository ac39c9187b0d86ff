/* Windows has no SIGINT. R's front ends answer Ctrl-C by setting this flag from
   another thread. */

#include <windows.h>

__declspec(dllimport) extern int UserBreak;

static DWORD WINAPI wait_and_press(void *unused) {
  (void) unused;
  Sleep(300);
  UserBreak = 1;
  return 0;
}

void press_ctrl_c_soon(void) {
  CloseHandle(CreateThread(NULL, 0, wait_and_press, NULL, 0, NULL));
}
