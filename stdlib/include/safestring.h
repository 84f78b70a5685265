/* String functions that trap rather than leave their arrays. Searches give an index, or -1. C has no bounds to check. */
#ifndef _SAFESTRING_H
#define _SAFESTRING_H

#ifdef __XC__
void safestrcpy(char to[], const char from[]);
void safestrncpy(char to[], const char from[], unsigned size);
void safestrcat(char to[], const char from[]);
void safestrncat(char to[], const char from[], unsigned limit);
int safestrcmp(const char left[], const char right[]);
int safestrncmp(const char left[], const char right[], unsigned limit);
int safestrlen(const char text[]);
int safestrchr(const char text[], int c);
int safestrrchr(const char text[], int c);
int safestrstr(const char text[], const char sought[]);
void safememcpy(unsigned char to[], const unsigned char from[], unsigned size);
void safememset(unsigned char to[], int value, unsigned size);
#else
#include "string.h"
static __inline__ int __xc_index_in(const char *text, const char *found) { return found ? found - text : -1; }
static __inline__ int safestrchr(const char *text, int c) { return __xc_index_in(text, strchr(text, c)); }
static __inline__ int safestrrchr(const char *text, int c) { return __xc_index_in(text, strrchr(text, c)); }
static __inline__ int safestrstr(const char *text, const char *sought) { return __xc_index_in(text, strstr(text, sought)); }
#define safestrcpy strcpy
#define safestrncpy strncpy
#define safestrcat strcat
#define safestrncat strncat
#define safestrcmp strcmp
#define safestrncmp strncmp
#define safestrlen strlen
#define safememcpy memcpy
#define safememset memset
#endif

#endif
