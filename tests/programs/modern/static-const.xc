// flags: parts/sized.xc
// out: 1000021 1654321
#include <stdio.h>
int reversedSum(const int values[n], static const unsigned n);
int doubled(const int values[], static const unsigned half) { return reversedSum(values, 2 * half); }

int main(void) {
  int values[6] = {1, 2, 3, 4, 5, 6};
  int few = reversedSum(values, 2), all = doubled(values, 3);
  printf("%d %d\n", few, all);
  return 0;
}
