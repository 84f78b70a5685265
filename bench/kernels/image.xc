// checksum: 767086924
#define WIDTH 40
#define HEIGHT 30
static unsigned char picture[WIDTH * HEIGHT], blurred[WIDTH * HEIGHT];
static const int weights[3][3] = {{1, 2, 1}, {2, 5, 2}, {1, 2, 1}};
static unsigned histogram[16];

static void blur(unsigned char to[], const unsigned char from[], int width, int height) {
  for (int y = 1; y < height - 1; y++)
    for (int x = 1; x < width - 1; x++) {
      int sum = 0;
      for (int dy = -1; dy <= 1; dy++)
        for (int dx = -1; dx <= 1; dx++)
          sum += weights[dy + 1][dx + 1] * from[(y + dy) * width + x + dx];
      sum /= 16;
      to[y * width + x] = sum > 255 ? 255 : sum;
    }
}

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  for (int i = 0; i < WIDTH * HEIGHT; i++) {
    seed = seed * 1664525 + 1013904223;
    picture[i] = seed >> 24;
  }
  blur(blurred, picture, WIDTH, HEIGHT);
  blur(picture, blurred, WIDTH, HEIGHT);
  for (int i = 0; i < WIDTH * HEIGHT; i++)
    histogram[picture[i] >> 4]++;
  for (int i = 0; i < 16; i++)
    sum = sum * 131 + histogram[i];
  return sum;
}
