// Calls a kernel TURNS times.
#include <print.h>

#define SEED 20091020

unsigned kernel(unsigned seed);

int main(void) {
  unsigned sum = 0;
  for (int turn = 0; turn < TURNS; turn++) sum += kernel(SEED);
  printuintln(sum);
  return 0;
}
