// Read again only if its guard is undefined.
#ifndef GUARDED
#define GUARDED
guarded __FILE__
#include "once.h"
#endif
