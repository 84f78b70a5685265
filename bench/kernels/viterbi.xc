// checksum: 2855248758
static unsigned char rx[600], from[300][16];
static unsigned short metric[16], next[16];

static int parity(unsigned x) {
  x ^= x >> 4;
  x ^= x >> 2;
  x ^= x >> 1;
  return x & 1;
}

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  int s = 0;
  for (int i = 0; i < 600; i++) {
    seed = seed * 1664525 + 1013904223;
    rx[i] = seed >> 31;
  }
  for (int t = 0; t < 300; t++) {
    for (int n = 0; n < 16; n++) {
      unsigned best = 65535;
      for (int b = 0; b < 2; b++) {
        int p = (n >> 1) | (b << 3), reg = p << 1 | (n & 1);
        unsigned m = metric[p] + (parity(reg & 0x13) != rx[2 * t]) + (parity(reg & 0x1d) != rx[2 * t + 1]);
        if (m < best) {
          best = m;
          from[t][n] = p;
        }
      }
      next[n] = best;
    }
    for (int n = 0; n < 16; n++)
      metric[n] = next[n];
  }
  for (int t = 299; t >= 0; t--) {
    sum = sum * 2 + (s & 1) + (sum >> 31);
    s = from[t][s];
  }
  return sum;
}
