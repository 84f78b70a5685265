// out: 4 -12 31 abc 2500
// out: 42 -63 0.10000000000000001
// out: 9223372036854775807 1
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
  int number;
  unsigned mask;
  double real;
  char word[8];
  int count = sscanf("-12, 0x1f abc;2.5e3", "%d,%x %[a-z];%lf", &number, &mask, word, &real);
  printf("%d %d %u %s %g\n", count, number, mask, word, real);
  printf("%d %ld %.17g\n", atoi(" 42x"), strtol("-077", NULL, 0), atof("0.1"));
  long long clamped = strtoll("9223372036854775808", NULL, 10);
  printf("%lld %d\n", clamped, errno == ERANGE);
  return 0;
}
