// checksum: 127530
static unsigned char grid[40][40];
static short dist[40][40];
static unsigned short queue[1600];
static const int dx[4] = {1, -1, 0, 0}, dy[4] = {0, 0, 1, -1};

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  for (int y = 0; y < 40; y++)
    for (int x = 0; x < 40; x++) {
      seed = seed * 1103515245 + 12345;
      grid[y][x] = (seed >> 28) < 3;
    }
  for (int r = 0; r < 4; r++) {
    int head = 0, tail = 0;
    for (int y = 0; y < 40; y++)
      for (int x = 0; x < 40; x++)
        dist[y][x] = -1;
    dist[20][r * 9] = 0;
    queue[tail++] = 20 * 64 + r * 9;
    while (head < tail) {
      int at = queue[head++], x = at & 63, y = at >> 6;
      for (int d = 0; d < 4; d++) {
        int nx = x + dx[d], ny = y + dy[d];
        if (nx < 0 || ny < 0 || nx >= 40 || ny >= 40 || grid[ny][nx] || dist[ny][nx] >= 0)
          continue;
        dist[ny][nx] = dist[y][x] + 1;
        sum += dist[ny][nx];
        queue[tail++] = ny * 64 + nx;
      }
    }
  }
  return sum;
}
