// out: 3
// out: 7
// out: 6 -3 0
#include <stdio.h>
void send(chanend c[n], unsigned n) { for (int i = 0; i < n; i++) c[i] <: i; }
void add(chanend c[n], unsigned n) { int sum = 0, x; for (int i = 0; i < n; i++) { c[i] :> x; sum += x; } printf("%d\n", sum); }
void channels(static const unsigned n) { chan c[n]; par { send(c, n); add(c, n); } }
void inThread(static const unsigned n) { par { { int a[n]; a[2] = 7; printf("%d\n", a[2]); } {} } }
int triangle(static const int n) { int a[n + 1]; a[n] = n; return n ? triangle(n - 1) + a[n] : 0; }
int same(static const int n) { return n; }
int negated(static const int n) { return same(-n); }
int inverted(static const int n) { return same(!n); }

int main(void) {
  channels(3);
  inThread(3);
  printf("%d %d %d\n", triangle(3), negated(3), inverted(3));
  return 0;
}
