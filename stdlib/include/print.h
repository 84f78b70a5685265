/* Printing of single values, much smaller than printf. Each returns the number of characters written, or -1. */
#ifndef _PRINT_H
#define _PRINT_H

#include <_linkage.h>

__BEGIN_C
int printchar(char value);
int printstr(const char *text);
int printint(int value);
int printuint(unsigned value);
int printhex(unsigned value);
int printbin(unsigned value);
int printllong(long long value);
int printullong(unsigned long long value);
int printllonghex(unsigned long long value);
int printcharln(char value);
int printstrln(const char *text);
int printintln(int value);
int printuintln(unsigned value);
int printhexln(unsigned value);
int printbinln(unsigned value);
int printllongln(long long value);
int printullongln(unsigned long long value);
int printllonghexln(unsigned long long value);
__END_C

#endif
