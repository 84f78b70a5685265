// The library's lock: Burns's mutual exclusion, with one flag for each hardware thread. It needs no start-up
// code, and leaves the tile's four hardware locks to the program.
#include "system.h"

enum { THREADS = 8 };

static volatile unsigned char wanting[THREADS];

static int wantedByAny(unsigned first, unsigned limit) {
  for (unsigned thread = first; thread < limit; thread++) {
    if (wanting[thread]) return 1;
  }
  return 0;
}

void __xc_lock(void) {
  unsigned self = __builtin_getid();
  do {
    wanting[self] = 0;
    while (wantedByAny(0, self)) {}
    wanting[self] = 1;
  } while (wantedByAny(0, self));
  while (wantedByAny(self + 1, THREADS)) {}
}

void __xc_unlock(void) {
  wanting[__builtin_getid()] = 0;
}
