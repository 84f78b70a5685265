// Ways to end the program. Streams are unbuffered, so there is nothing to flush.
#include <stdlib.h>
#include <syscall.h>
#include "../system/system.h"

// The status that a shell reports for a process ended by SIGABRT.
enum { ABORTED = 134 };

void exit(int status) {
  __xc_finalise();
  _exit(status);
}

void _Exit(int status) { _exit(status); }
void abort(void) { _exit(ABORTED); }
