// The helpers for double.
#include "words.h"

typedef Wide Bits;
#define WIDTH 64
#define FRACTION_BITS 52
#define NAME(before, after) __##before##df##after

static inline unsigned leadingZeros(Bits value) { return wideLeadingZeros(value); }

static inline Bits highProduct(Bits x, Bits y) {
  Wide lowest = multiplyWords(x, y, 0, 0);
  Wide cross = multiplyWords(highWord(x), y, highWord(lowest), 0);
  Wide middle = multiplyWords(x, highWord(y), cross, 0);
  Wide highest = multiplyWords(highWord(x), highWord(y), highWord(cross), highWord(middle));
  return highest | (((unsigned)lowest | (unsigned)middle) != 0);
}

// One word of long division: rest * 2^32 / y. The estimate from the leading word of y is at most two too large.
static unsigned quotientWord(Wide rest, Wide y) {
  unsigned leading = highWord(y);
  unsigned word = highWord(rest) < leading ? divideWords(highWord(rest), rest, leading) : ~0u;
  Wide spare = rest - multiplyWords(word, leading, 0, 0);
  for (; !highWord(spare) && multiplyWords(word, y, 0, 0) > spare << 32; word--) spare += leading;
  return word;
}

static inline Bits highQuotient(Bits x, Bits y) {
  unsigned high = quotientWord(x, y);
  Wide rest = (x << 32) - high * y;
  unsigned low = quotientWord(rest, y);
  return joinWords(high, low | (rest << 32 != low * y));
}

#include "soft-float.h"

Bits __extendsfdf2(unsigned value) {
  Bits sign = joinWords(value & 1u << 31, 0);
  int exponent = value >> 23 & 0xff;
  unsigned fraction = value & 0x7fffff;
  if (exponent == 0xff) return sign | INFINITE | (fraction ? QUIET | (Bits)fraction << 29 : 0);
  if (exponent) fraction |= 1 << 23;
  else exponent = 1;
  return pack(sign, BIAS + POINT + exponent - 127 - 23, fraction);
}
