/* Common types and macros. */
#ifndef _STDDEF_H
#define _STDDEF_H

typedef unsigned size_t;
typedef int ptrdiff_t;
#ifndef __cplusplus
typedef unsigned char wchar_t;
#endif

#ifndef NULL
#if defined(__XC__) || defined(__cplusplus)
#define NULL 0
#else
#define NULL ((void *)0)
#endif
#endif

#define offsetof(type, member) __builtin_offsetof(type, member)

#endif
