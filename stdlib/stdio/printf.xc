// The printf family, with floating-point conversions.
#define NAME(prefix) prefix##printf
#define FORMAT_FLOATING __xc_format_floating
#include "printf-family.h"
