// The interpreter's version of finalise.S. Only C can call atexit, so here there are never any handlers.
#include "system.h"

void __xc_finalise(void) {}
