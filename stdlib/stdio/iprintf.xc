// The iprintf family. A floating-point conversion takes its argument and prints a question mark.
#define NAME(prefix) prefix##iprintf
#define FORMAT_FLOATING(sink, conversion, bits) (void)(bits); __xc_put(sink, '?')
#include "printf-family.h"
