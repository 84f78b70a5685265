// Double words as pairs of words. Only shifts by the constant 32 are used here: those never become calls.
#pragma once

typedef unsigned long long Wide;

static inline unsigned highWord(Wide value) { return value >> 32; }
static inline Wide joinWords(unsigned high, unsigned low) { return (Wide)high << 32 | low; }

// x * y + v + w, which cannot overflow.
static inline Wide multiplyWords(unsigned x, unsigned y, unsigned v, unsigned w) {
  unsigned low, high;
  {low, high} = __builtin_lmul(x, y, v, w);
  return joinWords(high, low);
}

// Needs high < divisor, so that the quotient fits a word.
static inline unsigned divideWords(unsigned high, unsigned low, unsigned divisor) {
  unsigned quotient, rest;
  {quotient, rest} = __builtin_ldivu(low, high, divisor);
  return quotient;
}

static inline unsigned wideLeadingZeros(Wide value) {
  return highWord(value) ? __builtin_clz(highWord(value)) : 32 + __builtin_clz((unsigned)value);
}
