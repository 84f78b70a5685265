/* Termination, the heap, number conversions and, for C, sorting. */
#ifndef _STDLIB_H
#define _STDLIB_H

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 0x7fffffff

#include <_linkage.h>
#include "stddef.h"

__BEGIN_C
typedef struct { int quot; int rem; } div_t;
typedef struct { long quot; long rem; } ldiv_t;

__NORETURN void exit(int status);
__NORETURN void _Exit(int status);
__NORETURN void abort(void);
int system(const char *command);
char *getenv(const char *name);

void *malloc(size_t size);
void *calloc(size_t count, size_t size);
void *realloc(void *block, size_t size);
void free(void *block);

int abs(int value);
long labs(long value);
long long llabs(long long value);
div_t div(int dividend, int divisor);
ldiv_t ldiv(long dividend, long divisor);
int rand(void);
int rand_r(unsigned *state);
void srand(unsigned seed);

int atoi(const char *text);
long atol(const char *text);
long long atoll(const char *text);
double atof(const char *text);
long strtol(const char *text, char **end, int base);
unsigned long strtoul(const char *text, char **end, int base);
long long strtoll(const char *text, char **end, int base);
unsigned long long strtoull(const char *text, char **end, int base);
double strtod(const char *text, char **end);
float strtof(const char *text, char **end);

#ifndef __XC__
int atexit(void (*handler)(void));
void qsort(void *base, size_t count, size_t size, int (*compare)(const void *, const void *));
void *bsearch(const void *key, const void *base, size_t count, size_t size, int (*compare)(const void *, const void *));
#endif
__END_C

#endif
