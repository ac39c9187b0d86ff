/* A shell starts a background job with SIGINT ignored, and its children inherit
   that. They do not inherit a handler, so one that does nothing takes its place. */

#include <signal.h>

static void ignore(int signal) { (void) signal; }

void let_children_hear(void) {
  struct sigaction action;
  sigaction(SIGINT, 0, &action);
  if (action.sa_handler != SIG_IGN) return;
  action.sa_handler = ignore;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, 0);
}
