// checksum: 62756592
#define POINTS 128
static short real[POINTS], imaginary[POINTS], sine[POINTS];

static void transform(short re[], short im[], int n) {
  for (int i = 1, j = 0; i < n; i++) {
    int bit = n >> 1;
    for (; j & bit; bit >>= 1)
      j ^= bit;
    j |= bit;
    if (i < j) {
      short held = re[i]; re[i] = re[j]; re[j] = held;
      held = im[i]; im[i] = im[j]; im[j] = held;
    }
  }
  for (int half = 1; half < n; half *= 2) {
    int stride = n / (2 * half);
    for (int k = 0; k < half; k++) {
      int c = sine[k * stride + POINTS / 4], s = -sine[k * stride];
      for (int i = k; i < n; i += 2 * half) {
        int j = i + half;
        int x = (c * re[j] - s * im[j]) >> 15, y = (c * im[j] + s * re[j]) >> 15;
        re[j] = (re[i] - x) >> 1;
        im[j] = (im[i] - y) >> 1;
        re[i] = (re[i] + x) >> 1;
        im[i] = (im[i] + y) >> 1;
      }
    }
  }
}

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  for (int i = 0; i < POINTS / 2; i++) {
    sine[i] = i * (POINTS / 2 - i) * 31;
    sine[i + POINTS / 2] = -sine[i];
  }
  for (int frame = 0; frame < 3; frame++) {
    for (int i = 0; i < POINTS; i++) {
      seed = seed * 1664525 + 1013904223;
      real[i] = (int)seed >> 18;
      imaginary[i] = 0;
    }
    transform(real, imaginary, POINTS);
    for (int i = 0; i < POINTS; i++)
      sum += real[i] * real[i] + imaginary[i] * imaginary[i];
  }
  return sum;
}
