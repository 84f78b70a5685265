// checksum: 43032
static char first[80], second[70];

static int least(int a, int b) { return a < b ? a : b; }

int edits(const char a[], int m, const char b[], int n) {
  int previous[81], current[81];
  for (int j = 0; j <= n; j++)
    previous[j] = j;
  for (int i = 1; i <= m; i++) {
    current[0] = i;
    for (int j = 1; j <= n; j++) {
      int change = previous[j - 1] + (a[i - 1] != b[j - 1]);
      current[j] = least(change, least(previous[j], current[j - 1]) + 1);
    }
    for (int j = 0; j <= n; j++)
      previous[j] = current[j];
  }
  return previous[n];
}

unsigned kernel(unsigned seed) {
  for (int i = 0; i < 80; i++) {
    seed = seed * 1664525 + 1013904223;
    first[i] = 'a' + (seed >> 16) % 5;
    if (i < 70)
      second[i] = 'a' + (seed >> 8) % 5;
  }
  return edits(first, 80, second, 70) * 1000 + edits(second, 50, first, 60);
}
