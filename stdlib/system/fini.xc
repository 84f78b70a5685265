// Programs that restart the chip themselves call this first, as the vendor's start-up code did after main.
#include "system.h"

void _fini(void) { __xc_finalise(); }
