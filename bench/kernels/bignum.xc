// checksum: 2492075101
#define LIMBS 48
static unsigned short a[LIMBS], b[LIMBS], product[2 * LIMBS];

void multiply(unsigned short z[], const unsigned short x[], const unsigned short y[], int n) {
  for (int i = 0; i < 2 * n; i++)
    z[i] = 0;
  for (int i = 0; i < n; i++) {
    unsigned carry = 0;
    for (int j = 0; j < n; j++) {
      carry += (unsigned)x[i] * y[j] + z[i + j];
      z[i + j] = carry;
      carry >>= 16;
    }
    z[i + n] = carry;
  }
}

unsigned shorten(unsigned short z[], int n) {
  unsigned rest = 0;
  while (n--) {
    rest = rest << 16 | z[n];
    z[n] = rest / 10000;
    rest %= 10000;
  }
  return rest;
}

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  for (int i = 0; i < LIMBS; i++) {
    seed = seed * 1664525 + 1013904223;
    a[i] = seed >> 16;
    b[i] = seed >> 7;
  }
  multiply(product, a, b, LIMBS);
  for (int i = 0; i < 20; i++)
    sum = sum * 11 + shorten(product, 2 * LIMBS);
  return sum;
}
