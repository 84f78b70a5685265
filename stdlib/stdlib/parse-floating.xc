// Floating-point numbers from decimal text. The digits are halved or doubled until they lie in [1/2, 1), and the
// significand is then doubled out of them a bit at a time. No floating-point arithmetic is used.
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include "../math/bits.h"

enum { DIGITS = 120, LONGEST_SHIFT = 24, HUGE_POINT = 330, HUGE_EXPONENT = 100000 };

// The value is 0.digits * 10^point, and a little more if `inexact`.
typedef struct {
  int count;
  int point;
  int inexact;
  char digits[DIGITS];
} Digits;

static unsafe void append(Digits *unsafe number, unsigned digit) {
  if (!number->count && !digit) {
    number->point--;
  } else if (number->count < DIGITS) {
    number->digits[number->count] = digit;
    number->count++;
  } else if (digit) {
    number->inexact = 1;
  }
}

static unsafe void divideByPowerOfTwo(Digits *unsafe number, unsigned power) {
  int count = number->count;
  unsigned rest = 0;
  number->count = 0;
  for (int i = 0; i < count || rest; i++) {
    rest = rest * 10 + (i < count ? number->digits[i] : 0);
    append(number, rest >> power);
    rest &= (1 << power) - 1;
  }
}

// Multiplies 0.digits by 2^power, keeps the fraction and gives the whole part.
static unsafe unsigned shiftOut(Digits *unsafe number, unsigned power) {
  unsigned carry = 0;
  for (int i = number->count - 1; i >= 0; i--) {
    carry += number->digits[i] << power;
    number->digits[i] = carry % 10;
    carry /= 10;
  }
  return carry;
}

static unsafe void multiplyByPowerOfTwo(Digits *unsafe number, unsigned power) {
  for (unsigned whole = shiftOut(number, power); whole; whole /= 10) {
    if (number->count < DIGITS) number->count++;
    else if (number->digits[DIGITS - 1]) number->inexact = 1;
    memmove(&number->digits[1], &number->digits[0], number->count - 1);
    number->digits[0] = whole % 10;
    number->point++;
  }
}

// The bit pattern of the nearest number in the format whose greatest exponent is `bias`.
static unsafe unsigned long long nearest(Digits *unsafe number, int fractionBits, int bias) {
  unsigned long long infinite = (unsigned long long)(2 * bias + 1) << fractionBits;
  if (!number->count || number->point < -HUGE_POINT) return 0;
  if (number->point > HUGE_POINT) return infinite;
  int exponent = bias - 1;
  while (number->point > 0) {
    int power = number->point > 8 ? LONGEST_SHIFT : 3;
    divideByPowerOfTwo(number, power);
    exponent += power;
  }
  while (number->point < 0 || number->digits[0] < 5) {
    int power = number->point < -8 ? LONGEST_SHIFT : 1;
    multiplyByPowerOfTwo(number, power);
    exponent -= power;
  }
  if (exponent > 2 * bias) return infinite;

  // One bit more than the significand is taken, for rounding. A subnormal number has fewer.
  unsigned long long bits = 0;
  for (int wanted = fractionBits + 2 + (exponent < 1 ? exponent - 1 : 0); wanted > 0; wanted--) {
    unsigned bit = shiftOut(number, 1);
    bits = bits << 1 | bit;
  }
  for (int i = 0; i < number->count; i++) number->inexact |= number->digits[i];
  bits = (bits + (number->inexact || bits & 2)) >> 1;
  return exponent < 1 ? bits : bits + ((unsigned long long)(exponent - 1) << fractionBits);
}

// Gives the position after the number, or null if there is none.
static unsafe const char *unsafe readDigits(Digits *unsafe number, const char *unsafe at) {
  if (!isdigit(at[*at == '.'])) return NULL;
  number->count = 0;
  number->point = 0;
  number->inexact = 0;
  for (; isdigit(*at); at++) {
    number->point++;
    append(number, *at - '0');
  }
  if (*at == '.') {
    for (at++; isdigit(*at); at++) append(number, *at - '0');
  }
  if (tolower(*at) != 'e') return at;
  const char *unsafe digit = at + 1 + (at[1] == '-' || at[1] == '+');
  if (!isdigit(*digit)) return at;
  int exponent = 0;
  for (; isdigit(*digit); digit++) {
    if (exponent < HUGE_EXPONENT) exponent = exponent * 10 + *digit - '0';
  }
  number->point += at[1] == '-' ? -exponent : exponent;
  return digit;
}

static unsafe unsigned long long parse(const char *unsafe text, char *unsafe *unsafe end, int fractionBits, int bias) {
  const char *unsafe at = text;
  while (isspace(*at)) at++;
  unsigned long long sign = *at == '-' ? (unsigned long long)(2 * bias + 2) << fractionBits : 0;
  if (sign || *at == '+') at++;
  unsigned long long infinite = (unsigned long long)(2 * bias + 1) << fractionBits, bits = infinite;
  if (!strncasecmp(at, "inf", 3)) {
    at += strncasecmp(at, "infinity", 8) ? 3 : 8;
  } else if (!strncasecmp(at, "nan", 3)) {
    at += 3;
    bits |= 1ULL << (fractionBits - 1);
  } else {
    Digits number;
    at = readDigits(&number, at);
    if (!at) {
      if (end) *end = (char *unsafe)text;
      return 0;
    }
    bits = nearest(&number, fractionBits, bias);
    if (bits == infinite || (number.count && !(bits >> fractionBits))) errno = ERANGE;
  }
  if (end) *end = (char *unsafe)at;
  return sign | bits;
}

double strtod(const char *unsafe text, char *unsafe *unsafe end) {
  unsafe { return fromBits(parse(text, end, FRACTION_BITS, BIAS)); }
}

float strtof(const char *unsafe text, char *unsafe *unsafe end) {
  union { unsigned bits; float value; } view;
  unsafe { view.bits = parse(text, end, 23, 127); }
  return view.value;
}

double atof(const char *unsafe text) {
  unsafe { return strtod(text, NULL); }
}
