// out: 1 7 21 144 123
#include <stdio.h>
int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
void stage(chanend from, chanend to, int digit) { int x; from :> x; to <: x * 10 + digit; }
void ends(chanend from, chanend to, int &result) { to <: 0; from :> result; }

int main(void) {
  chan inner, across, ring[4];
  int a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, received, sum, deep, digits;
  par {
    deep = fibonacci(12);
    {
      int x;
      par { inner <: 7; inner :> x; }
      across <: x;
    }
    across :> received;
    sum = a + b + c + d + e + f;
  }
  par {
    par (int i = 1; i < 4; i++) stage(ring[i - 1], ring[i], i);
    ends(ring[3], ring[0], digits);
  }
  printf("%d %d %d %d %d\n", a, received, sum, deep, digits);
  return 0;
}
