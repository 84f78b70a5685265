// out: 8d0da7a232ac6c7 d20044515f98dc27 cf43e40d
#include <stdio.h>

unsigned long long state = 88172645463325252ULL;

static unsigned long long next(void) {
  state ^= state << 13;
  state ^= state >> 7;
  state ^= state << 17;
  return state >> (state & 63);
}

int main(void) {
  unsigned long long wide = 0, doubles = 0;
  unsigned singles = 0;
  union { double value; unsigned long long bits; } d;
  union { float value; unsigned bits; } f;
  for (int i = 0; i < 100; i++) {
    unsigned long long a = next();
    unsigned long long b = next() | 1;
    long long negative = -(long long)(a >> 1);
    wide = wide * 31 + a / b + a % b + negative / (long long)b + negative % (long long)b + (negative >> (b & 63));
    double x = negative, y = b;
    d.value = (x + y) * x / y - (int)a;
    doubles = doubles * 31 + d.bits + (x < -y) + (long long)(x / 3);
    f.value = ((float)x - (float)b) / (float)y * 0.3f;
    singles = singles * 31 + f.bits;
  }
  printf("%llx %llx %x\n", wide, doubles, singles);
  return 0;
}
