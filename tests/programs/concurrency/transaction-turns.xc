// out: 0 10 30
#include <stdio.h>
transaction swap(chanend c, int n, int &sum) {
  for (int i = 0; i < n; i++) { int x; c <: i; c :> x; sum += x; }
}
transaction counted(chanend c, int n, int &sum) { c <: n; swap(c, n, sum); }
transaction echo(chanend c) {
  int n;
  c :> n;
  while (n--) { int x; c :> x; c <: 10 * x; }
}

int main(void) {
  chan c;
  int sums[3] = {0};
  par {
    { master counted(c, 0, sums[0]); master { counted(c, 2, sums[1]); } master counted(c, 3, sums[2]); }
    { slave echo(c); select { case echo(c): break; } select { case slave { echo(c); }: break; } }
  }
  printf("%d %d %d\n", sums[0], sums[1], sums[2]);
  return 0;
}
