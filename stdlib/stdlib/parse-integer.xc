// Integers from text.
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include "../system/system.h"

unsigned __xc_digit_value(int c) {
  return isdigit(c) ? c - '0' : isalpha(c) ? tolower(c) - 'a' + 10 : 36;
}

// `largest` is the result type's greatest value. A value out of range becomes the nearer limit.
static unsafe unsigned long long parse(const char *unsafe text, char *unsafe *unsafe end, unsigned base,
                                       unsigned long long largest, int isSigned) {
  const char *unsafe at = text;
  if (end) *end = (char *unsafe)text;
  if (base == 1 || base > 36) {
    errno = EINVAL;
    return 0;
  }
  while (isspace(*at)) at++;
  int negative = *at == '-';
  if (negative || *at == '+') at++;
  if ((base == 0 || base == 16) && at[0] == '0' && tolower(at[1]) == 'x' && isxdigit(at[2])) {
    base = 16;
    at += 2;
  }
  if (base == 0) base = *at == '0' ? 8 : 10;

  unsigned long long value = 0, limit = largest + (isSigned && negative);
  int overflows = 0;
  for (; __xc_digit_value(*at) < base; at++) {
    unsigned long long low = (value & 0xffffffff) * base + __xc_digit_value(*at);
    unsigned long long high = (value >> 32) * base + (low >> 32);
    value = high << 32 | (unsigned)low;
    if (high >> 32 || value > limit) overflows = 1;
    if (end) *end = (char *unsafe)at + 1;
  }
  if (!overflows) return negative ? -value : value;
  errno = ERANGE;
  return isSigned && negative ? -limit : limit;
}

long strtol(const char *unsafe text, char *unsafe *unsafe end, int base) {
  unsafe { return parse(text, end, base, LONG_MAX, 1); }
}

unsigned long strtoul(const char *unsafe text, char *unsafe *unsafe end, int base) {
  unsafe { return parse(text, end, base, ULONG_MAX, 0); }
}

long long strtoll(const char *unsafe text, char *unsafe *unsafe end, int base) {
  unsafe { return parse(text, end, base, LLONG_MAX, 1); }
}

unsigned long long strtoull(const char *unsafe text, char *unsafe *unsafe end, int base) {
  unsafe { return parse(text, end, base, ULLONG_MAX, 0); }
}

int atoi(const char *unsafe text) {
  unsafe { return strtol(text, NULL, 10); }
}

long atol(const char *unsafe text) {
  unsafe { return strtol(text, NULL, 10); }
}

long long atoll(const char *unsafe text) {
  unsafe { return strtoll(text, NULL, 10); }
}
