// The functions that work on a double's bits: classes, signs, rounding, scaling, remainders and square roots.
#include <math.h>
#include "bits.h"

int __xc_isnan(double x) { return (toBits(x) & ~SIGN) > INFINITE; }
int __xc_isinf(double x) { return (toBits(x) & ~SIGN) == INFINITE; }
int __xc_isfinite(double x) { return (toBits(x) & ~SIGN) < INFINITE; }
int __xc_signbit(double x) { return toBits(x) >> 63; }

double fabs(double x) { return fromBits(toBits(x) & ~SIGN); }
double copysign(double x, double y) { return fromBits((toBits(x) & ~SIGN) | (toBits(y) & SIGN)); }
double fmin(double x, double y) { return x < y || isnan(y) ? x : y; }
double fmax(double x, double y) { return x > y || isnan(y) ? x : y; }

static int powerOf(double x) { return (int)(toBits(x) >> FRACTION_BITS & 0x7ff) - BIAS; }
static double twoToThe(int power) { return fromBits((unsigned long long)(power + BIAS) << FRACTION_BITS); }

double trunc(double x) {
  int power = powerOf(x);
  if (power >= FRACTION_BITS) return x;
  return fromBits(toBits(x) & (power < 0 ? SIGN : ~((HIDDEN - 1) >> power)));
}

double floor(double x) {
  double whole = trunc(x);
  return whole > x ? whole - 1 : whole;
}

double ceil(double x) { return -floor(-x); }

double round(double x) {
  double whole = trunc(x);
  return fabs(x - whole) >= 0.5 ? whole + copysign(1, x) : whole;
}

// Adding 2^52 leaves no room for a fraction, so the addition does the rounding.
double rint(double x) {
  double large = twoToThe(FRACTION_BITS);
  return powerOf(x) >= FRACTION_BITS ? x : copysign(fabs(x) + large - large, x);
}

double nearbyint(double x) { return rint(x); }
long lrint(double x) { return rint(x); }
long lround(double x) { return round(x); }
long long llround(double x) { return round(x); }

double modf(double x, double *unsafe whole) {
  double truncated = trunc(x);
  unsafe { *whole = truncated; }
  return copysign(isinf(x) ? 0 : x - truncated, x);
}

double frexp(double x, int *unsafe power) {
  unsafe {
    *power = 0;
    if (x == 0 || !isfinite(x)) return x;
    if (powerOf(x) == -BIAS) {
      x *= twoToThe(FRACTION_BITS);
      *power = -FRACTION_BITS;
    }
    *power += powerOf(x) + 1;
  }
  return fromBits((toBits(x) & ~INFINITE) | toBits(0.5));
}

double ldexp(double x, int power) {
  int own;
  double fraction = frexp(x, &own);
  if (power > 3 * BIAS) power = 3 * BIAS;
  if (power < -3 * BIAS) power = -3 * BIAS;
  power += own;
  if (power > 2 * BIAS) power = 2 * BIAS;
  if (power < -3 * BIAS / 2) power = -3 * BIAS / 2;
  // The first product is exact, so a subnormal result is rounded only once.
  return fraction * twoToThe(power / 2) * twoToThe(power - power / 2);
}

double scalbn(double x, int power) { return ldexp(x, power); }

// For finite x other than zero: |x| is the result times 2^(power - 53), and the result has 53 bits.
static unsigned long long significandOf(double x, int *unsafe power) {
  unsafe { return (toBits(frexp(x, power)) & (HIDDEN - 1)) | HIDDEN; }
}

double fmod(double x, double y) {
  if (!isfinite(x) || isnan(y) || y == 0) return NAN;
  if (fabs(x) < fabs(y)) return x;
  int xPower, yPower;
  unsigned long long rest = significandOf(x, &xPower);
  unsigned long long divisor = significandOf(y, &yPower);
  for (int steps = xPower - yPower; steps >= 0; steps--) {
    if (rest >= divisor) rest -= divisor;
    rest <<= 1;
  }
  return copysign(ldexp(rest, yPower - FRACTION_BITS - 2), x);
}

// Finds the root a bit at a time. The one extra bit decides the rounding, since a root is never a tie.
double sqrt(double x) {
  if (x < 0) return NAN;
  if (x == 0 || !isfinite(x)) return x;
  int power;
  unsigned long long rest = significandOf(x, &power);
  if (!(power & 1)) rest <<= 1;
  rest <<= 1;
  unsigned long long root = 0;
  for (unsigned long long bit = HIDDEN << 1; bit; bit >>= 1) {
    unsigned long long step = (root << 1) + bit;
    if (rest >= step) {
      rest -= step;
      root += bit;
    }
    rest <<= 1;
  }
  return fromBits(toBits(twoToThe(((power - 1) >> 1) - 1)) + ((root + 1) >> 1));
}

double hypot(double x, double y) {
  if (isinf(x) || isinf(y)) return HUGE_VAL;
  // Scaling keeps the squares in range.
  int power = powerOf(fmax(fabs(x), fabs(y)));
  x = ldexp(x, -power);
  y = ldexp(y, -power);
  return ldexp(sqrt(x * x + y * y), power);
}
