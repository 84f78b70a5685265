// Horner's rule, which all the series share.
#include "bits.h"

double __xc_polynomial(double x, const double coefficients[], int count) {
  double sum = coefficients[count - 1];
  for (int i = count - 2; i >= 0; i--) sum = sum * x + coefficients[i];
  return sum;
}
