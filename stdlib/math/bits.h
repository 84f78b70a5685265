// A double as its bit pattern, and the evaluation of series.
#pragma once

enum { FRACTION_BITS = 52, BIAS = 1023 };

#define SIGN (1ULL << 63)
#define HIDDEN (1ULL << FRACTION_BITS)
#define INFINITE (SIGN - HIDDEN)

typedef union {
  unsigned long long bits;
  double value;
} DoubleView;

static inline unsigned long long toBits(double value) {
  DoubleView view;
  view.value = value;
  return view.bits;
}

static inline double fromBits(unsigned long long bits) {
  DoubleView view;
  view.bits = bits;
  return view.value;
}

// The coefficients come lowest power first.
double __xc_polynomial(double x, const double coefficients[], int count);
#define POLYNOMIAL(x, coefficients) __xc_polynomial(x, coefficients, sizeof(coefficients) / sizeof(double))
