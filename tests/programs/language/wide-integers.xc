// out: d14c437f6ea791c5 4d30629bc06292ce 64a1b0573b2f9269 58359830ab0422ca
#include <stdio.h>
long long values[] = {0, 1, -1, 0x7fffffff, 0x80000000LL, 0x123456789abcdefLL, -0x7edcba9876543210LL};
unsigned long long mix(unsigned long long sum, unsigned long long x) { return sum * 1099511628211ULL + (x ^ x >> 29); }
int classify(long long x) {
  switch (x) {
  case -1: return 1;
  case 0x80000000LL: return 2;
  case 0: case 1: return 3;
  default: return 4;
  }
}

int main(void) {
  unsigned long long arithmetic = 0, shifts = 0, order = 0, narrow = 0;
  for (int i = 0; i < 7; i++) {
    long long x = values[i];
    unsigned long long u = x;
    for (int j = 0; j < 7; j++) {
      long long y = values[j];
      arithmetic = mix(mix(mix(arithmetic, x + y), x - y), x * y);
      arithmetic = mix(mix(arithmetic, (x & y) + (x | ~y)), (long long)(int)x * (int)y);
      if (y) arithmetic = mix(mix(mix(mix(arithmetic, x / y), x % y), u / y), u % y);
      order = mix(order, (x < y) + 2 * (x <= y) + 4 * (u > y) + 8 * (u >= y) + 16 * (x == y) + 32 * (x != y));
    }
    for (int n = 0; n < 64; n++) shifts = mix(mix(mix(shifts, u << n), x >> n), u >> n);
    shifts = mix(mix(mix(mix(shifts, u << 5), x >> 32), x >> 45), (u >> 7) + (u << 40) + (x >> 31));
    narrow = mix(mix(mix(narrow, (short)x), (unsigned char)x), (unsigned)x + !x + -x + classify(x));
  }
  printf("%llx %llx %llx %llx\n", arithmetic, shifts, order, narrow);
  return 0;
}
