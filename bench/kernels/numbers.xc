// checksum: 656893896
static unsigned gcd(unsigned a, unsigned b) { return b ? gcd(b, a % b) : a; }

static unsigned power(unsigned base, unsigned exponent, unsigned modulus) {
  unsigned result = 1;
  for (base %= modulus; exponent; exponent >>= 1) {
    if (exponent & 1)
      result = result * base % modulus;
    base = base * base % modulus;
  }
  return result;
}

static int digitSum(int n) {
  int sum = 0;
  for (; n; n /= 10)
    sum += n % 10;
  return sum;
}

static int collatz(int n) {
  int steps = 0;
  while (n != 1) {
    n = n % 2 ? 3 * n + 1 : n / 2;
    steps++;
  }
  return steps;
}

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  for (int i = 1; i <= 60; i++) {
    seed = seed * 1664525 + 1013904223;
    sum += gcd(seed >> 12, 30030) + power(seed, i * 37, 1000 + (seed >> 20));
    sum = sum * 5 + digitSum((int)seed) + collatz(i);
  }
  return sum;
}
