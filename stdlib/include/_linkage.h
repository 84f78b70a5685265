/* Brackets for declarations that XC, C and C++ share. In XC, the pointers between them are unsafe pointers. */
#ifndef __LINKAGE_H
#define __LINKAGE_H

#if defined(__XC__) || defined(__cplusplus)
#define __BEGIN_C extern "C" {
#define __END_C }
#else
#define __BEGIN_C
#define __END_C
#endif

#ifdef __XC__
#define __NORETURN
#else
#define __NORETURN __attribute__((__noreturn__))
#endif

#endif
