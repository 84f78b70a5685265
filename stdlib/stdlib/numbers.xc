// Small integer functions and random numbers.
#include <stdlib.h>
#include "../system/system.h"

int abs(int value) { return value < 0 ? -value : value; }
long labs(long value) { return value < 0 ? -value : value; }
long long llabs(long long value) { return value < 0 ? -value : value; }

div_t div(int dividend, int divisor) {
  div_t result;
  result.quot = dividend / divisor;
  result.rem = dividend - result.quot * divisor;
  return result;
}

ldiv_t ldiv(long dividend, long divisor) {
  ldiv_t result;
  result.quot = dividend / divisor;
  result.rem = dividend - result.quot * divisor;
  return result;
}

// A linear congruential generator, whose weak low bits are hidden by mixing the high ones into them.
int rand_r(unsigned *unsafe state) {
  unsafe {
    unsigned word = *state * 1664525 + 1013904223;
    *state = word;
    word = (word ^ word >> 16) * 0x9e3779b1u;
    return (word ^ word >> 15) & RAND_MAX;
  }
}

static unsigned randomState = 1;

void srand(unsigned seed) { randomState = seed; }

int rand(void) {
  __xc_lock();
  int value = rand_r(&randomState);
  __xc_unlock();
  return value;
}
