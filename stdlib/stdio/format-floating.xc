// The conversions %f, %e, %g and %a. A double is expanded exactly to a long decimal integer and a power of ten,
// with integer arithmetic alone, and then rounded to nearest even.
#include "../system/system.h"
#include "format.h"

// The longest expansion has 767 digits.
enum { LIMB_BASE = 10000, LIMB_DIGITS = 4, LIMBS = 194, FRACTION_BITS = 52 };

// The value is limbs * 10^scale, with the least significant limb first.
typedef struct {
  int count;
  int scale;
  unsigned short limbs[LIMBS];
} Decimal;

static const unsigned short powersOfTen[LIMB_DIGITS] = {1, 10, 100, 1000};

// Multiplies the limbs from `first` upwards and adds a carry. The factor is at most 5^8.
static unsafe void multiplyAdd(Decimal *unsafe number, int first, unsigned factor, unsigned carry) {
  for (int i = first; i < number->count || carry; i++) {
    if (i < number->count) carry += number->limbs[i] * factor;
    else number->count++;
    number->limbs[i] = carry % LIMB_BASE;
    carry /= LIMB_BASE;
  }
}

static unsafe void expand(Decimal *unsafe number, unsigned long long significand, int exponent) {
  number->count = 0;
  number->scale = 0;
  if (!significand) return;
  for (; exponent < 0 && !(significand & 1); exponent++) significand >>= 1;
  for (int piece = 0; piece < 4; piece++) {
    multiplyAdd(number, 0, 0x10000, significand >> 48);
    significand <<= 16;
  }
  for (; exponent > 0; exponent -= 16) {
    multiplyAdd(number, 0, 1 << (exponent < 16 ? exponent : 16), 0);
    if (exponent <= 16) return;
  }
  number->scale = exponent;
  for (; exponent <= -8; exponent += 8) multiplyAdd(number, 0, 390625, 0);
  for (; exponent < 0; exponent++) multiplyAdd(number, 0, 5, 0);
}

// The digit that counts 10^place.
static unsafe unsigned digitAt(const Decimal *unsafe number, int place) {
  unsigned index = place - number->scale;
  if (index >= (unsigned)number->count * LIMB_DIGITS) return 0;
  return number->limbs[index / LIMB_DIGITS] / powersOfTen[index % LIMB_DIGITS] % 10;
}

static unsafe int leadingPlace(const Decimal *unsafe number) {
  if (!number->count) return 0;
  int place = number->scale + number->count * LIMB_DIGITS - 1;
  while (!digitAt(number, place)) place--;
  return place;
}

// Makes the digits from `place` upwards those of the rounded value. The lower ones are left as they are.
static unsafe void roundAt(Decimal *unsafe number, int place) {
  unsigned next = digitAt(number, place - 1);
  if (next < 5) return;
  int roundsUp = next > 5 || digitAt(number, place) & 1;
  for (int lower = number->scale; lower < place - 1 && !roundsUp; lower++) roundsUp = digitAt(number, lower);
  unsigned index = place - number->scale;
  if (roundsUp) multiplyAdd(number, index / LIMB_DIGITS, 1, powersOfTen[index % LIMB_DIGITS]);
}

// Writes an exponent such as e+05 backwards from `end`, and gives its length.
static unsafe int spellExponent(char *unsafe end, unsigned letter, int exponent, int leastDigits) {
  int length = __xc_digits(end, exponent < 0 ? -exponent : exponent, 10, 'a');
  for (; length < leastDigits; length++) end[-length - 1] = '0';
  end[-length - 1] = exponent < 0 ? '-' : '+';
  end[-length - 2] = letter;
  return length + 2;
}

static unsafe void formatDecimal(Sink *unsafe sink, const Conversion *unsafe conversion, unsigned sign,
                                 unsigned long long significand, int exponent) {
  Decimal number;
  expand(&number, significand, exponent);
  unsigned style = conversion->letter | 0x20;
  int alternate = conversion->flags & ALTERNATE;
  int precision = conversion->precision < 0 ? 6 : conversion->precision;
  if (style == 'g' && precision) precision--;
  int leading = leadingPlace(&number);
  roundAt(&number, style == 'f' ? -precision : leading - precision);
  leading = leadingPlace(&number);

  int scientific = style == 'e' || (style == 'g' && (leading < -4 || leading > precision));
  int units = scientific ? leading : 0;
  int first = leading > units ? leading : units;
  int last = style == 'f' ? -precision : leading - precision;
  while (style == 'g' && !alternate && last < units && !digitAt(&number, last)) last++;
  int hasPoint = alternate || last < units;

  char suffix[8];
  char *unsafe end = suffix;
  end += sizeof(suffix);
  int suffixLength = scientific ? spellExponent(end, 'E' | (conversion->letter & 0x20), leading, 2) : 0;
  int padding = __xc_open_field(sink, conversion, sign, first - last + 1 + hasPoint + suffixLength);
  for (int place = first; place >= last; place--) {
    unsigned digit = digitAt(&number, place);
    __xc_put(sink, '0' + digit);
    if (place == units && hasPoint) __xc_put(sink, '.');
  }
  for (; suffixLength; suffixLength--) __xc_put(sink, end[-suffixLength]);
  __xc_repeat(sink, ' ', padding);
}

static unsafe void formatHexadecimal(Sink *unsafe sink, const Conversion *unsafe conversion, unsigned sign,
                                     unsigned long long significand, int exponent) {
  unsigned lowerCase = conversion->letter & 0x20;
  int precision = conversion->precision;
  if (precision < 0) {
    precision = 0;
    for (unsigned long long rest = significand << 12; rest; rest <<= 4) precision++;
  } else if (precision < FRACTION_BITS / 4) {
    unsigned long long unit = 1ULL << (FRACTION_BITS - 4 * precision);
    significand += (unit >> 1) - !(significand & unit);
  }
  int hasPoint = precision || conversion->flags & ALTERNATE;

  char suffix[8];
  char *unsafe end = suffix;
  end += sizeof(suffix);
  int suffixLength = spellExponent(end, 'P' | lowerCase, exponent, 1);
  unsigned prefix = '0' | ('X' | lowerCase) << 8;
  int padding = __xc_open_field(sink, conversion, sign ? sign | prefix << 8 : prefix, 1 + hasPoint + precision + suffixLength);
  for (int i = 0; i <= precision; i++) {
    unsigned digit = significand >> FRACTION_BITS & 15;
    significand <<= 4;
    __xc_put(sink, digit < 10 ? '0' + digit : ('A' | lowerCase) + digit - 10);
    if (i == 0 && hasPoint) __xc_put(sink, '.');
  }
  for (; suffixLength; suffixLength--) __xc_put(sink, end[-suffixLength]);
  __xc_repeat(sink, ' ', padding);
}

unsafe void __xc_format_floating(Sink *unsafe sink, Conversion *unsafe conversion, unsigned long long bits) {
  unsigned sign = signPrefix(conversion->flags, bits >> 63);
  int biased = bits >> FRACTION_BITS & 0x7ff;
  unsigned long long significand = bits & ((1ULL << FRACTION_BITS) - 1);
  if (biased == 0x7ff) {
    const char *unsafe names = "INFNANinfnan";
    conversion->flags &= ~ZEROS;
    conversion->precision = 0;
    __xc_format_text(sink, conversion, sign, names + (conversion->letter & 0x20 ? 6 : 0) + (significand ? 3 : 0), 3);
    return;
  }
  if (biased) significand |= 1ULL << FRACTION_BITS;
  int exponent = significand ? (biased ? biased : 1) - 1023 : 0;
  if ((conversion->letter | 0x20) == 'a') formatHexadecimal(sink, conversion, sign, significand, exponent);
  else formatDecimal(sink, conversion, sign, significand, exponent - FRACTION_BITS);
}
