/* Under a limit on address space, a stack that must grow while the heap is full
   ends in a segfault. Wording a memory error can need a deeper stack than R has
   used so far. So under such a limit, the stack is grown as the library loads.
   It never shrinks. */

#include <R_ext/Utils.h>

#ifdef __linux__
#include <sys/resource.h>

enum { ROOM = 2 << 20 };

static __attribute__((noinline)) char touch_far_end(void) {
  volatile char room[ROOM];
  room[0] = 0;
  return room[0];
}

void unbiasedsample_grow_stack(void) {
  struct rlimit space, stack;
  if (getrlimit(RLIMIT_AS, &space) || space.rlim_cur == RLIM_INFINITY) return;
  if (getrlimit(RLIMIT_STACK, &stack) || stack.rlim_cur < 4 * ROOM) return;
  R_CheckStack2(ROOM);
  touch_far_end();
}
#else
void unbiasedsample_grow_stack(void) {}
#endif
