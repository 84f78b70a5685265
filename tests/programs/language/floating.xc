// out: 0.25 -1.28125 3 -2 200
// out: 4000000000.0 -5000000000.0 4000000000 -7500000000
// out: 1 0 1 0 1
#include <stdio.h>
double half(double x) { return x / 2; }

int main(void) {
  float f = 1.5f;
  double d = -2.25, zero = 0;
  unsigned big = 4000000000u;
  long long wide = -5000000000LL;
  int n = 7;
  n *= 0.5;
  f += d;
  f++;
  printf("%g %g %d %d %d\n", f, half(d) * f - 1, n, (int)d, (unsigned char)(200.7 + zero));
  printf("%.1f %.1f %u %lld\n", (double)big, (float)wide, (unsigned)(big + zero), (long long)(wide * 1.5));
  printf("%d %d %d %d %d\n", d < f, d >= f, !-zero, zero / zero == zero / zero, zero / zero != 1);
  return 0;
}
