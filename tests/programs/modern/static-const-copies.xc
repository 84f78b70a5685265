// Functions that need a `static const` parameter as a true constant are copied for each value, and share their statics.
// out: 0 1 4
// out: 0 1
// out: 24 16 3
#include <stdio.h>

void square(chanend c, int i) { c <: i * i; }
void show(chanend c[n], unsigned n) {
  for (unsigned i = 0; i < n; i++) {
    int x;
    c[i] :> x;
    printf(i + 1 < n ? "%d " : "%d\n", x);
  }
}
void farm(static const unsigned n) {
  chan c[n];
  par {
    show(c, n);
    par (unsigned i = 0; i < n; i++) square(c[i], i);
  }
}
void smaller(static const unsigned n) { farm(n - 1); }

{int, int} grid(static const int width) {
  static int calls;
  int cells[2][width];
  return {sizeof cells, ++calls};
}

int main(void) {
  int first, second, calls;
  farm(3);
  smaller(3);
  {first, void} = grid(3);
  {second, void} = grid(2);
  {void, calls} = grid(3);
  printf("%d %d %d\n", first, second, calls);
  return 0;
}
