#include "parts/guarded.h"
#include "parts/guarded.h"
#undef GUARDED
#include "parts/guarded.h"
#include "parts/once.h"
#include "parts/../parts/once.h"
#define quote(x) #x
#define part(name) quote(parts/name.h)
#include part(trailing)
#include part(trailing)
#include "parts/otherwise.h"
#include "parts/otherwise.h"
__FILE__ __LINE__
