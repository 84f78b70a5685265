// out: 1432 4 -126 4 144 11 50
#include <stdio.h>
int calls;
int count(int x) { calls++; return x; }
int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
int next(void) { static int last = 10; return last++; }
int pick(int x) {
  int result = 0;
  switch (x) {
  case 0: case 1: result = 5; break;
  case 2:
    result = 1;
#pragma fallthrough
  case 3: result += 20; break;
  default: return -1;
  case 4: case 5: case 7: result = x * x; break;
  case 1000: case -8: result = 9; break;
  }
  return result;
}

int main(void) {
  int sum = 0, i = 0, j;
  unsigned char wraps = 250;
  signed char small = 120;
  do {
    if (i == 2) continue;
    for (j = 0; ; j++) { if (j > i) break; sum += j; }
  } while (++i < 6);
  for (i = 0, j = 9; i < j; i++, j--) sum += pick(i) * pick(j);
  wraps += 10;
  small += 10;
  if (count(0) && count(1) || !count(2) || count(3) && count(4)) sum++;
  next();
  printf("%d %d %d %d %d %d %d\n", sum, wraps, small, calls, fibonacci(12), next(), pick(-8) + pick(3) + pick(2));
  return 0;
}
