// Integer powers, for clang's __builtin_powi.

double __powidf2(double base, int exponent) {
  double result = 1;
  for (int rest = exponent; rest; rest /= 2) {
    if (rest & 1) result *= base;
    base *= base;
  }
  return exponent < 0 ? 1 / result : result;
}

float __powisf2(float base, int exponent) { return __powidf2(base, exponent); }
