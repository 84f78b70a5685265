// Handlers to run at exit, last first: those of atexit, and the destructors of C++.
#include <stddef.h>
#include "../system/system.h"

enum { HANDLERS = 32 };

void __xc_arm_exit_hook(void);

static struct Handler {
  const void *unsafe function;
  void *unsafe argument;
} handlers[HANDLERS];
static unsigned handlerCount;

int __cxa_atexit(const void *unsafe function, void *unsafe argument, void *unsafe owner) {
  __xc_lock();
  int fits = handlerCount < HANDLERS;
  if (fits) {
    unsafe {
      handlers[handlerCount].function = function;
      handlers[handlerCount].argument = argument;
    }
    handlerCount++;
    __xc_arm_exit_hook();
  }
  __xc_unlock();
  return fits ? 0 : -1;
}

int atexit(const void *unsafe function) {
  unsafe { return __cxa_atexit(function, NULL, NULL); }
}

void __xc_run_exit_handlers(void) {
  while (handlerCount) {
    handlerCount--;
    unsafe { __xc_call(handlers[handlerCount].function, handlers[handlerCount].argument, NULL); }
  }
}
