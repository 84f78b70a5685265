#ifndef OTHERWISE
#define OTHERWISE
first
#else
second
#endif
