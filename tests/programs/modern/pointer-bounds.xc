// out: 6 3 2 b
// exit: fails
// stderr: out of bounds
// stderr: pointer-bounds\.xc:8
#include <stdio.h>
int sum(const int *p, int n) {
  int total = 0;
  while (n--) total += p[n];
  return total;
}

int main(void) {
  int values[3] = {1, 2, 3};
  int *end = &values[3], *p = values;
  const char *text = "ab";
  int steps = 0;
  for (; p != end; p++) steps++;
  int second = p[-2];
  printf("%d %d %d %c\n", sum(values, 3), steps, second, text[1]);
  return sum(&values[1], 3);
}
