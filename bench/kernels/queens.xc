// checksum: 4000928
#define SIZE 7
static char column[SIZE], rising[2 * SIZE], falling[2 * SIZE];
static int placed;

static int solve(int row) {
  int found = 0;
  if (row == SIZE)
    return 1;
  for (int x = 0; x < SIZE; x++) {
    if (column[x] || rising[row + x] || falling[row - x + SIZE])
      continue;
    column[x] = 1; rising[row + x] = 1; falling[row - x + SIZE] = 1;
    placed++;
    found += solve(row + 1);
    column[x] = 0; rising[row + x] = 0; falling[row - x + SIZE] = 0;
  }
  return found;
}

static int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

unsigned kernel(unsigned seed) {
  int found = solve(0);
  return found * 100000 + placed + fibonacci(14 + seed % 2);
}
