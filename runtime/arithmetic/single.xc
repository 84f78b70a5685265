// The helpers for float.
#include "words.h"

typedef unsigned Bits;
#define WIDTH 32
#define FRACTION_BITS 23
#define NAME(before, after) __##before##sf##after

static inline unsigned leadingZeros(Bits value) { return __builtin_clz(value); }

static inline Bits highProduct(Bits x, Bits y) {
  Wide product = multiplyWords(x, y, 0, 0);
  return highWord(product) | ((unsigned)product != 0);
}

static inline Bits highQuotient(Bits x, Bits y) {
  unsigned quotient = divideWords(x, 0, y);
  return quotient | (quotient * y != 0);
}

#include "soft-float.h"

Bits __truncdfsf2(Wide value) {
  Bits sign = highWord(value) & SIGN;
  int exponent = highWord(value) >> 20 & 0x7ff;
  Wide fraction = value << 12 >> 12;
  if (exponent == 0x7ff) return sign | INFINITE | (fraction ? QUIET | (Bits)(fraction >> 29) : 0);
  return exponent ? packWide(sign, fraction | 1ULL << 52, exponent - 1023 - 52) : sign;
}
