// out: 1.4142135623730951 -3 -2 3 1.5
// out: -0.506365641110 0.540302305868 -2.677945044589 1.266103672779
// out: 4.481689070338 2.302585092994 3.952847075210 1000000000000000
// out: 1 1 0.479426
#include <math.h>
#include <stdio.h>

int main(void) {
  printf("%.17g %g %g %g %g\n", sqrt(2.0), floor(-2.5), ceil(-2.5), round(2.5), fmod(7.5, 2.0));
  printf("%.12f %.12f %.12f %.12f\n", sin(100.0), cos(1.0), atan2(-1.0, -2.0), acos(0.3));
  printf("%.12f %.12f %.12f %.17g\n", exp(1.5), log(10.0), pow(2.5, 1.5), pow(10.0, 15.0));
  printf("%d %d %f\n", isnan(sqrt(-1.0)) != 0, isinf(HUGE_VAL) != 0, sinf(0.5f));
  return 0;
}
