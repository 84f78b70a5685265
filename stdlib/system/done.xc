// In a file of its own, since some programs define it themselves.
#include <syscall.h>
#include "system.h"

void _done(void) {
  _DoSyscall(CALL_DONE, 0, 0, 0);
  // With no host attached the call returns, and the thread must still stop.
  __builtin_trap();
}
