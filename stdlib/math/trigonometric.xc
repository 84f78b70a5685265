// Circular functions and their inverses, by series on a reduced argument.
#include <math.h>
#include "bits.h"

// pi / 2 in parts of 26 bits, whose products with a count below EXACT_QUARTERS are exact, and the rest.
static const double halfPiParts[] = {
  1.5707963109016418, 1.5893254712295857e-08, 6.123233932053594e-17, 6.36831716351095e-25,
};
#define EXACT_QUARTERS 134217728.0

// What M_PI_2 lacks of pi / 2.
#define HALF_PI_LOW 6.123233995736766e-17

// (sin r - r) / r^3, (cos r - 1) / r^2 and (atan r - r) / r^3, in powers of r^2.
static const double sineSeries[] = {
  -1 / 6.0, 1 / 120.0, -1 / 5040.0, 1 / 362880.0,
  -1 / 39916800.0, 1 / 6227020800.0, -1 / 1307674368000.0, 1 / 355687428096000.0,
};
static const double cosineSeries[] = {
  -1 / 2.0, 1 / 24.0, -1 / 720.0, 1 / 40320.0,
  -1 / 3628800.0, 1 / 479001600.0, -1 / 87178291200.0, 1 / 20922789888000.0,
};
static const double arctangentSeries[] = {
  -1 / 3.0, 1 / 5.0, -1 / 7.0, 1 / 9.0,
  -1 / 11.0, 1 / 13.0, -1 / 15.0, 1 / 17.0,
  -1 / 19.0, 1 / 21.0, -1 / 23.0, 1 / 25.0,
  -1 / 27.0, 1 / 29.0, -1 / 31.0, 1 / 33.0,
  -1 / 35.0, 1 / 37.0, -1 / 39.0, 1 / 41.0,
};

// sin(x + quarters * pi / 2).
static double shiftedSine(double x, int quarters) {
  if (fabs(x) > EXACT_QUARTERS) x = fmod(x, 2 * M_PI);
  if (isnan(x)) return x;
  int nearest = lround(x * M_2_PI);
  for (int i = 0; i < 4 && nearest; i++) x -= nearest * halfPiParts[i];
  quarters += nearest;
  double square = x * x;
  double value = quarters & 1 ? 1 + square * POLYNOMIAL(square, cosineSeries) : x + x * square * POLYNOMIAL(square, sineSeries);
  return quarters & 2 ? -value : value;
}

double sin(double x) { return x == 0 ? x : shiftedSine(x, 0); }
double cos(double x) { return shiftedSine(x, 1); }
double tan(double x) { return sin(x) / cos(x); }

// For r within tan(pi / 8), which is sqrt(2) - 1.
static double arctangentNearZero(double r) { return r + r * r * r * POLYNOMIAL(r * r, arctangentSeries); }

double atan(double x) {
  double size = fabs(x), angle;
  if (size <= M_SQRT2 - 1) angle = arctangentNearZero(size);
  else if (size <= M_SQRT2 + 1) angle = M_PI_4 + (arctangentNearZero((size - 1) / (size + 1)) + HALF_PI_LOW / 2);
  else angle = M_PI_2 - (arctangentNearZero(1 / size) - HALF_PI_LOW);
  return copysign(angle, x);
}

double atan2(double y, double x) {
  if (isnan(x) || isnan(y)) return x + y;
  double angle = y == 0 ? 0 : isinf(x) && isinf(y) ? M_PI_4 : atan(fabs(y / x));
  if (signbit(x)) angle = M_PI - (angle - 2 * HALF_PI_LOW);
  return copysign(angle, y);
}

double asin(double x) { return atan2(x, sqrt((1 - x) * (1 + x))); }
double acos(double x) { return atan2(sqrt((1 - x) * (1 + x)), x); }
