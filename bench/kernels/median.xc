// checksum: 2120902
static unsigned char picture[32][32], result[32][32];

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  for (int y = 0; y < 32; y++)
    for (int x = 0; x < 32; x++) {
      seed = seed * 69069 + 5;
      picture[y][x] = seed >> 24;
    }
  for (int y = 0; y < 32; y++)
    for (int x = 0; x < 32; x++) {
      unsigned char w[9];
      int n = 0;
      for (int j = -1; j <= 1; j++)
        for (int i = -1; i <= 1; i++) {
          int yy = y + j, xx = x + i, k;
          unsigned char v;
          if (yy < 0 || yy > 31 || xx < 0 || xx > 31)
            continue;
          v = picture[yy][xx];
          for (k = n++; k > 0 && w[k - 1] > v; k--)
            w[k] = w[k - 1];
          w[k] = v;
        }
      result[y][x] = w[n / 2];
      sum += result[y][x] * (x ^ y);
    }
  return sum;
}
