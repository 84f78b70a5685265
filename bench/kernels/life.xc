// checksum: 3690917771
#define ROWS 18
#define COLUMNS 24
static char cells[ROWS][COLUMNS], next[ROWS][COLUMNS];

static int neighbours(int row, int column) {
  int count = 0;
  for (int dy = -1; dy <= 1; dy++)
    for (int dx = -1; dx <= 1; dx++)
      if (dx || dy)
        count += cells[(row + dy + ROWS) % ROWS][(column + dx + COLUMNS) % COLUMNS];
  return count;
}

unsigned kernel(unsigned seed) {
  unsigned sum = 0;
  for (int row = 0; row < ROWS; row++)
    for (int column = 0; column < COLUMNS; column++) {
      seed = seed * 1664525 + 1013904223;
      cells[row][column] = seed >> 30 == 0;
    }
  for (int generation = 0; generation < 3; generation++) {
    for (int row = 0; row < ROWS; row++)
      for (int column = 0; column < COLUMNS; column++) {
        int count = neighbours(row, column);
        next[row][column] = count == 3 || (count == 2 && cells[row][column]);
        sum = sum * 3 + next[row][column];
      }
    for (int row = 0; row < ROWS; row++)
      for (int column = 0; column < COLUMNS; column++)
        cells[row][column] = next[row][column];
  }
  return sum;
}
