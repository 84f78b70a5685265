int reversedSum(const int values[n], static const unsigned n) {
  int reversed[n];
  char flags[2 * n + 1] = {0};
  int sum = 0;
  flags[0] = 1;
  for (unsigned i = 0; i < n; i++) reversed[n - 1 - i] = values[i];
  for (unsigned i = 0; i < n; i++) sum = 10 * sum + reversed[i] + flags[2 * n - i];
  return sum + 1000000 * flags[0];
}
