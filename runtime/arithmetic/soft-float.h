// IEEE 754 arithmetic on bit patterns, rounding to nearest even. It is included once for each format.
//
// The includer defines Bits, WIDTH, FRACTION_BITS, NAME(before, after) for the helpers' names, and the functions
// leadingZeros, highProduct (x * y / 2^WIDTH) and highQuotient (x * 2^WIDTH / y, for x < y with the top bit of y set).
// Between unpacking and packing, a number is significand * 2^(exponent - BIAS - POINT);
// bits that fall off the significand's low end leave its last bit set, which is all that rounding needs of them.

#define ONE ((Bits)1)
#define POINT (WIDTH - 2)
#define SPARE_BITS (POINT - FRACTION_BITS)
#define SIGN (ONE << (WIDTH - 1))
#define HIDDEN (ONE << FRACTION_BITS)
#define INFINITE (SIGN - HIDDEN)
#define QUIET (HIDDEN >> 1)
#define INVALID (INFINITE | QUIET)
#define BIAS ((1 << SPARE_BITS) - 1)

static inline int exponentOf(Bits magnitude) { return magnitude < HIDDEN ? 1 : (int)(magnitude >> FRACTION_BITS); }

static inline Bits significandOf(Bits magnitude) {
  return (magnitude < HIDDEN ? magnitude : (magnitude & (HIDDEN - 1)) | HIDDEN) << SPARE_BITS;
}

static Bits shiftDown(Bits value, unsigned count) {
  if (count >= WIDTH) return value != 0;
  Bits kept = value >> count;
  return kept | (kept << count != value);
}

static Bits pack(Bits sign, int exponent, Bits significand) {
  if (!significand) return sign;
  int shift = leadingZeros(significand) - 1;
  if (shift >= exponent) shift = exponent - 1;
  if (shift > 0) significand <<= shift;
  else if (shift < 0) significand = shiftDown(significand, -shift);
  exponent -= shift;
  if (exponent > 2 * BIAS) return sign | INFINITE;
  significand += (1 << (SPARE_BITS - 1)) - 1 + ((unsigned)significand >> SPARE_BITS & 1);
  // The hidden bit, and any carry out of the rounding, add to the exponent field.
  return sign | (((Bits)(exponent - 1) << FRACTION_BITS) + (significand >> SPARE_BITS));
}

Bits NAME(add, 3)(Bits left, Bits right) {
  if ((left & ~SIGN) < (right & ~SIGN)) {
    Bits larger = right;
    right = left;
    left = larger;
  }
  Bits large = left & ~SIGN, small = right & ~SIGN;
  if (large > INFINITE) return left | QUIET;
  if ((left ^ right) == SIGN) return large == INFINITE ? INVALID : 0;
  if (large == INFINITE) return left;
  int exponent = exponentOf(large);
  Bits aligned = shiftDown(significandOf(small), exponent - exponentOf(small));
  return pack(left & SIGN, exponent, significandOf(large) + ((left ^ right) & SIGN ? -aligned : aligned));
}

Bits NAME(sub, 3)(Bits left, Bits right) { return NAME(add, 3)(left, right ^ SIGN); }
Bits NAME(neg, 2)(Bits value) { return value ^ SIGN; }

// How far the significand must move up for its leading bit to be at POINT.
static inline int subnormalShift(Bits magnitude) {
  return magnitude < HIDDEN ? (int)leadingZeros(magnitude) - (SPARE_BITS + 1) : 0;
}

static Bits normalSignificand(Bits magnitude) {
  return magnitude < HIDDEN ? significandOf(magnitude) << subnormalShift(magnitude) : significandOf(magnitude);
}

static int normalExponent(Bits magnitude) { return exponentOf(magnitude) - subnormalShift(magnitude); }

Bits NAME(mul, 3)(Bits left, Bits right) {
  Bits sign = (left ^ right) & SIGN, a = left & ~SIGN, b = right & ~SIGN;
  if (a > INFINITE) return left | QUIET;
  if (b > INFINITE) return right | QUIET;
  if (a == INFINITE || b == INFINITE) return a && b ? sign | INFINITE : INVALID;
  if (!a || !b) return sign;
  Bits product = highProduct(normalSignificand(a), normalSignificand(b) << 1);
  return pack(sign, normalExponent(a) + normalExponent(b) - BIAS + 1, product);
}

Bits NAME(div, 3)(Bits left, Bits right) {
  Bits sign = (left ^ right) & SIGN, a = left & ~SIGN, b = right & ~SIGN;
  if (a > INFINITE) return left | QUIET;
  if (b > INFINITE) return right | QUIET;
  if (a == INFINITE || !b) return a == b ? INVALID : sign | INFINITE;
  if (b == INFINITE || !a) return sign;
  Bits quotient = highQuotient(normalSignificand(a), normalSignificand(b) << 1);
  return pack(sign, normalExponent(a) - normalExponent(b) + BIAS - 1, quotient);
}

int NAME(unord, 2)(Bits left, Bits right) { return (left & ~SIGN) > INFINITE || (right & ~SIGN) > INFINITE; }

// Gives -1, 0 or 1. Each helper answers for a NaN so that its own relation to zero is false (true for ne).
static int compare(Bits left, Bits right, int unordered) {
  if (NAME(unord, 2)(left, right)) return unordered;
  if (left == right || !((left | right) & ~SIGN)) return 0;
  return ((left | right) & SIGN ? left > right : left < right) ? -1 : 1;
}

int NAME(eq, 2)(Bits left, Bits right) { return compare(left, right, 1); }
int NAME(ne, 2)(Bits left, Bits right) { return compare(left, right, 1); }
int NAME(lt, 2)(Bits left, Bits right) { return compare(left, right, 1); }
int NAME(le, 2)(Bits left, Bits right) { return compare(left, right, 1); }
int NAME(gt, 2)(Bits left, Bits right) { return compare(left, right, -1); }
int NAME(ge, 2)(Bits left, Bits right) { return compare(left, right, -1); }

// The whole part of the magnitude, or all ones if it needs more than `width` bits.
static Wide wholePart(Bits value, int width) {
  int power = exponentOf(value & ~SIGN) - BIAS;
  if (power < 0) return 0;
  if (power >= width) return ~0ULL;
  Bits significand = significandOf(value & ~SIGN);
  if (power <= POINT) return significand >> (POINT - power);
  return (Wide)significand << (power - POINT);
}

// Conversions to integers saturate.
Wide NAME(fixuns, di)(Bits value) { return value & SIGN ? 0 : wholePart(value, 64); }
unsigned NAME(fixuns, si)(Bits value) { return value & SIGN ? 0 : wholePart(value, 32); }

Wide NAME(fix, di)(Bits value) {
  Wide whole = wholePart(value, 63);
  if (whole >> 63) return value & SIGN ? 1ULL << 63 : whole >> 1;
  return value & SIGN ? -whole : whole;
}

unsigned NAME(fix, si)(Bits value) {
  unsigned whole = wholePart(value, 31);
  if (whole >> 31) return value & SIGN ? 1u << 31 : whole >> 1;
  return value & SIGN ? -whole : whole;
}

// The number nearest to magnitude * 2^power.
static Bits packWide(Bits sign, Wide magnitude, int power) {
  int excess = 64 - WIDTH - (int)wideLeadingZeros(magnitude);
  if (excess <= 0) return pack(sign, BIAS + POINT + power, magnitude);
  Wide kept = magnitude >> excess;
  return pack(sign, BIAS + POINT + power + excess, kept | (kept << excess != magnitude));
}

Bits NAME(floatunsi, )(unsigned value) { return pack(0, BIAS + POINT, value); }
Bits NAME(floatsi, )(unsigned value) { return pack(value >> 31 ? SIGN : 0, BIAS + POINT, value >> 31 ? -value : value); }
Bits NAME(floatundi, )(Wide value) { return packWide(0, value, 0); }
Bits NAME(floatdi, )(Wide value) { return value >> 63 ? packWide(SIGN, -value, 0) : packWide(0, value, 0); }
