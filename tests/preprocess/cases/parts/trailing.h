#if !defined(TRAILING)
#define TRAILING
within
#endif
trailing
