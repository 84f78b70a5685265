/* Jumps out of nested calls, for C only. */
#ifndef _SETJMP_H
#define _SETJMP_H

#ifndef __XC__
#include <_linkage.h>

/* r4 to r10, sp and lr. */
typedef unsigned jmp_buf[9];

__BEGIN_C
__attribute__((__returns_twice__)) int setjmp(jmp_buf state);
__NORETURN void longjmp(jmp_buf state, int value);
__END_C
#endif

#endif
