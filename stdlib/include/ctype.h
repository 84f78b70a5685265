/* Character classes of ASCII. */
#ifndef _CTYPE_H
#define _CTYPE_H

#include <_linkage.h>

__BEGIN_C
int isalnum(int c);
int isalpha(int c);
int isascii(int c);
int isblank(int c);
int iscntrl(int c);
int isdigit(int c);
int isgraph(int c);
int islower(int c);
int isprint(int c);
int ispunct(int c);
int isspace(int c);
int isupper(int c);
int isxdigit(int c);
int tolower(int c);
int toupper(int c);
__END_C

#endif
