// needs: machine
// out: 7 15 42
// out: 3 6
// out: 55 11 22
// out: 9 5
// out: 78
#include <stdio.h>

int counter = 42;
int twice(int x) { return 2 * x; }

static int count_down(int n) {
  int steps;
  asm("ldc %0, 0\n"
      ".Lagain%=: add %0, %0, 1\n"
      "sub r11, %1, %0\n"
      "bt r11, .Lagain%="
      : "=&r"(steps) : "r"(n) : "r11");
  return steps;
}

int main(void) {
  int a = 1, b = 2, c = 12, sum, all, global, v[2] = {4, 5};
  asm("add %0, %1, %2" : "=r"(sum) : "r"(b), "n"(5));
  asm("or %0, %1, %2; or %0, %0, %3" : "=&r"(all) : "r"(a), "r"(b), "r"(c));
  asm("ldw %0, dp[counter]" : "=r"(global));
  printf("%d %d %d\n", sum, all, global);

  // Each copy has its own label.
  printf("%d %d\n", count_down(3), count_down(6));

  // Values outlive clobbers, declared or not, and a call.
  asm volatile("ldc %0, 11" : "=r"(a));
  asm volatile("ldc %0, 22" : "=r"(b));
  asm volatile("ldc r0, 0; ldc r1, 0; ldc r4, 0; ldc r5, 0" : : : "r0", "r1", "r4", "r5");
  asm volatile("ldc r2, 0; ldc r3, 0; ldc r11, 0");
  asm volatile("mov r0, %1; bl twice; add %0, r0, %1" : "=r"(c) : "r"(a));
  printf("%d %d %d\n", b + c, a, b);

  asm("stw %0, %1[0]" : : "r"(19 % 10), "r"(v) : "memory");
  printf("%d %d\n", v[0], v[1]);

  // Every register at once.
  asm("add %0, %1, %2; add %0, %0, %3; add %0, %0, %4; add %0, %0, %5; add %0, %0, %6; add %0, %0, %7;"
      "add %0, %0, %8; add %0, %0, %9; add %0, %0, %10; add %0, %0, %11; add %0, %0, 11; add %0, %0, 1"
      : "=&r"(sum) : "r"(1), "r"(2), "r"(3), "r"(4), "r"(5), "r"(6), "r"(7), "r"(8), "r"(9), "r"(10), "r"(a));
  printf("%d\n", sum);
  return 0;
}
