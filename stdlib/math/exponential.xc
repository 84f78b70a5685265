// Exponentials, logarithms and powers. Each reduces its argument by powers of two and sums a series.
#include <math.h>
#include "bits.h"

// ln 2 in two parts. The first is short, so that its product with an exponent is exact.
#define LN2_HIGH 0.6931471803691238
#define LN2_LOW 1.9082149292705877e-10

// Beyond this, exp overflows or gives zero.
#define EXP_LIMIT 760

// (e^r - 1 - r) / r^2, in powers of r.
static const double expSeries[] = {
  1 / 2.0, 1 / 6.0, 1 / 24.0, 1 / 120.0,
  1 / 720.0, 1 / 5040.0, 1 / 40320.0, 1 / 362880.0,
  1 / 3628800.0, 1 / 39916800.0, 1 / 479001600.0, 1 / 6227020800.0,
  1 / 87178291200.0,
};

// (atanh s - s) / s^3, in powers of s^2.
static const double atanhSeries[] = {
  1 / 3.0, 1 / 5.0, 1 / 7.0, 1 / 9.0,
  1 / 11.0, 1 / 13.0, 1 / 15.0, 1 / 17.0,
  1 / 19.0, 1 / 21.0, 1 / 23.0, 1 / 25.0,
};

// A number held as the sum of two, for about twice the precision.
typedef struct {
  double high;
  double low;
} Sum;

static Sum exactSum(double x, double y) {
  Sum sum;
  sum.high = x + y;
  double partOfY = sum.high - x;
  sum.low = (x - (sum.high - partOfY)) + (y - partOfY);
  return sum;
}

static double leadingHalf(double x) { return fromBits(toBits(x) >> 27 << 27); }

// What rounding takes from x * y.
static double productError(double x, double y) {
  double xHigh = leadingHalf(x), xLow = x - xHigh, yHigh = leadingHalf(y), yLow = y - yHigh;
  return xHigh * yHigh - x * y + xHigh * yLow + xLow * yHigh + xLow * yLow;
}

// e^r - 1, for r within about half of ln 2.
static double expNearZero(double r) { return r + r * r * POLYNOMIAL(r, expSeries); }

static double expOfSum(double high, double low) {
  if (isnan(high)) return high;
  if (fabs(high) > EXP_LIMIT) return high > 0 ? HUGE_VAL : 0;
  int power = lround(high * M_LOG2E);
  return ldexp(1 + expNearZero((high - power * LN2_HIGH) + (low - power * LN2_LOW)), power);
}

// For finite x above zero: ln m = 2 atanh s, where s = (m - 1) / (m + 1).
static Sum preciseLog(double x) {
  int power;
  double m = frexp(x, &power);
  if (m < M_SQRT1_2) {
    m *= 2;
    power--;
  }
  Sum divisor = exactSum(m, 1);
  double s = (m - 1) / divisor.high, square = s * s;
  double sLow = (m - 1 - s * divisor.high - productError(s, divisor.high) - s * divisor.low) / divisor.high;
  Sum head = exactSum(power * LN2_HIGH, 2 * s);
  double tail = 2 * (sLow + square * (sLow + s * POLYNOMIAL(square, atanhSeries)));
  return exactSum(head.high, head.low + power * LN2_LOW + tail);
}

// The logarithm to the base whose natural logarithm is high + low.
static double logToBase(double x, double high, double low) {
  if (x == 0) return -HUGE_VAL;
  if (x < 0) return NAN;
  if (!isfinite(x)) return x;
  Sum natural = preciseLog(x);
  double quotient = natural.high / high;
  return quotient + (natural.high - quotient * high - productError(quotient, high) + natural.low - quotient * low) / high;
}

double log(double x) { return logToBase(x, 1, 0); }
double log2(double x) { return logToBase(x, M_LN2, 2.3190468138462996e-17); }
double log10(double x) { return logToBase(x, M_LN10, -2.1707562233822494e-16); }

double log1p(double x) {
  if (x == 0) return x;
  Sum sum = exactSum(1, x);
  return sum.high > 0 && isfinite(x) ? log(sum.high) + sum.low / sum.high : log(sum.high);
}

double exp(double x) { return expOfSum(x, 0); }
double exp2(double x) { return pow(2, x); }
double expm1(double x) { return x == 0 ? x : fabs(x) < 0.5 ? expNearZero(x) : exp(x) - 1; }

static double powerOfMagnitude(double x, double y) {
  if (x == 1) return 1;
  if (x == 0 || isinf(x) || isinf(y)) return (x > 1) == (y > 0) ? HUGE_VAL : 0;
  Sum logarithm = preciseLog(x);
  return expOfSum(logarithm.high * y, productError(logarithm.high, y) + logarithm.low * y);
}

// A whole power by repeated squaring, or 0 if any step that counts was rounded. It keeps pow(10, 2) at 100.
static double exactPower(double x, unsigned count) {
  double result = 1;
  for (; count; count >>= 1) {
    if (count & 1) {
      if (productError(result, x) != 0) return 0;
      result *= x;
    }
    if (count > 1 && productError(x, x) != 0) return 0;
    x *= x;
  }
  return result;
}

double pow(double x, double y) {
  if (y == 0 || x == 1) return 1;
  if (isnan(x) || isnan(y)) return x + y;
  int isWhole = trunc(y) == y;
  if (x < 0 && isfinite(x) && !isWhole) return NAN;
  double result = isWhole && fabs(y) < EXP_LIMIT ? exactPower(fabs(x), fabs(y)) : 0;
  if (result < 1e-290 || result > 1e290) result = powerOfMagnitude(fabs(x), y);
  else if (y < 0) result = 1 / result;
  return signbit(x) && isWhole && trunc(y * 0.5) != y * 0.5 ? -result : result;
}

double cbrt(double x) {
  if (x == 0 || !isfinite(x)) return x;
  double root = copysign(powerOfMagnitude(fabs(x), 1 / 3.0), x);
  return root - (root - x / (root * root)) / 3;
}

// Beyond this, e^-x is lost beside e^x.
#define ONE_SIDED 20

// e^x / 2, which can be finite where e^x is not.
static double halfExp(double x) {
  double root = exp(x * 0.5);
  return root * 0.5 * root;
}

double sinh(double x) {
  if (fabs(x) > ONE_SIDED) return copysign(halfExp(fabs(x)), x);
  double growth = expm1(fabs(x));
  return copysign((growth + growth / (growth + 1)) * 0.5, x);
}

double cosh(double x) {
  if (fabs(x) > ONE_SIDED) return halfExp(fabs(x));
  double power = exp(x);
  return (power + 1 / power) * 0.5;
}

double tanh(double x) {
  if (fabs(x) > ONE_SIDED) return copysign(1, x);
  double growth = expm1(2 * fabs(x));
  return copysign(growth / (growth + 2), x);
}
