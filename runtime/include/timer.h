// Waits of a given length.
#include <xs1/delays.h>
